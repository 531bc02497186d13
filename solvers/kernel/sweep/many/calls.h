/* The jobs, for many hands. */

/* Settle the rows in doubt, and mark those that are illegal. */
static void mend_rows(const struct batch *batch, size_t first, uint64_t doubts, uint64_t illegal,
                      const struct rules *rules)
{
    EACH_BIT(lane, doubts & ~illegal) {
        size_t row = first + lane;
        uint8_t held[PADDED] = {0}, kb[PADDED] = {0};
        struct outlook outlook;
        memcpy(held, batch->hands + row * KINDS, KINDS);
        if (batch->kbs)
            memcpy(kb, batch->kbs + row * KINDS, KINDS);
        /* Another thread may have spoilt the row since it was checked. */
        if (!ENTRY(one)(batch->job, held, batch->kbs ? kb : NULL, rules, &outlook))
            continue;
        batch->numbers[row] = outlook.cost;
        for (int kind = 0; batch->job == USEFUL && kind < KINDS; kind++)
            batch->tiles[row * KINDS + kind] = outlook.useful >> kind & 1;
    }
    EACH_BIT(lane, illegal)
        batch->numbers[(first + lane) * (batch->job == DISCARDS ? KINDS : 1)] = ILLEGAL;
}

INLINE void write_numbers(uint8_t *numbers, vec found, size_t some)
{
    if (some == LANES)
        store(numbers, found);
    else
        memcpy(numbers, &found, some);
}

/* Do a job for one vector of prepared hands, and return their doubts. */
static uint64_t sweep_rows(const struct hand *tiles, const struct hand *hand,
                           const struct batch *batch, size_t first, size_t some,
                           const struct rules *rules)
{
    struct suits suits;
    uint64_t doubts = 0;
    sweep_hand(hand, rules->melds, batch->job != DEFICIENCY, &suits);
    if (batch->job == DEFICIENCY) {
        write_numbers(batch->numbers + first, answer_without_marks(hand, &suits, rules, &doubts),
                      some);
    } else if (batch->job == USEFUL) {
        vec flags[KINDS];
        struct way way = answer_with_marks(hand, &suits, rules, &doubts);
        EVERY(kind)
            flags[kind] = has(way.borrows, kind) & 1;
        write_numbers(batch->numbers + first, way.cost, some);
        write_rows(batch->tiles + first * KINDS, flags, some);
    } else {
        all_discards(tiles, &suits, rules, some, batch->numbers + first * KINDS,
                     batch->tiles + first * KINDS);
    }
    return doubts & first_lanes(some);
}

bool ENTRY(many)(const struct batch *batch, const struct rules *rules)
{
    if (!WILD && rules->wilds)
        return NAMED(wild_many)(batch, rules);
    bool all_legal = true;
    for (size_t first = 0; first < batch->rows; first += LANES) {
        struct hand hand, tiles;
        size_t some = batch->rows - first < LANES ? batch->rows - first : LANES;
        uint64_t illegal = read_hands(&hand, batch, first, some, rules);
        all_legal &= !illegal;
        prefetch_rows(batch->hands, first);
        if (batch->job == DISCARDS)
            tiles = hand;
        prepare(&hand, rules);
        prefetch_rows(batch->kbs, first);
        mend_rows(batch, first, sweep_rows(&tiles, &hand, batch, first, some, rules), illegal, rules);
    }
    return all_legal;
}
