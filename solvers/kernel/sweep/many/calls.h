/* The jobs, for many hands. */

static void do_job(struct hand *tiles, const struct batch *batch, size_t first, size_t some,
                   const struct rules *rules)
{
    struct suits suits;
    struct hand faces, *hand = WILD ? &faces : tiles;
    uint64_t doubts = 0;
    uint8_t *numbers = batch->numbers + first * (batch->job == DISCARDS ? KINDS : 1);
    uint8_t *rows = batch->job == DEFICIENCY ? NULL : batch->tiles + first * KINDS;
    if (WILD)
        faces = *tiles;
    prepare(hand, rules);
    sweep_hand(hand, rules->melds, batch->job != DEFICIENCY, &suits);
    if (batch->job == DEFICIENCY) {
        vec cost = answer(hand, &suits, rules, false, &doubts).cost;
        memcpy(numbers, &cost, some);
    } else if (batch->job == USEFUL) {
        vec flags[KINDS];
        struct way way = answer_with_marks(hand, &suits, rules, &doubts);
        EVERY(kind)
            flags[kind] = has(way.borrows, kind) & 1;
        memcpy(numbers, &way.cost, some);
        write_rows(rows, flags, some);
    } else {
        all_discards(tiles, &suits, rules, some, numbers, rows);
    }
    EACH_BIT(lane, doubts & UINT64_MAX >> (64 - some)) {
        struct outlook outlook = settle(tiles, lane, KINDS, batch->job, rules);
        numbers[lane] = outlook.cost;
        for (int kind = 0; rows && kind < KINDS; kind++)
            rows[lane * KINDS + kind] = outlook.useful >> kind & 1;
    }
}

bool ENTRY(many)(const struct batch *batch, const struct rules *rules)
{
    if (!WILD && rules->wilds)
        return NAMED(wild_many)(batch, rules);
    bool all_legal = true;
    for (size_t first = 0; first < batch->rows; first += LANES) {
        struct hand hand;
        size_t some = batch->rows - first < LANES ? batch->rows - first : LANES;
        uint64_t illegal = read_hands(&hand, batch, first, some, rules);
        do_job(&hand, batch, first, some, rules);
        all_legal &= !illegal;
        EACH_BIT(lane, illegal)
            batch->numbers[(first + lane) * (batch->job == DISCARDS ? KINDS : 1)] = ILLEGAL;
    }
    return all_legal;
}
