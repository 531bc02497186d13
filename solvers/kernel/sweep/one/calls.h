/* The jobs, for one hand. */

static struct way solve_with_marks(const struct hand *hand, const struct suits *suits,
                                   const struct rules *rules)
{
    return solve(hand, suits, rules, true);
}

/* Copy the tables of a hand, with one suit's replaced by a table of `changed`. */
INLINE void replace_table(struct suits *suits, const struct suits *whole, int suit,
                          const struct suits *changed, int place)
{
    UNROLLED for (size_t at = 0; at < sizeof *suits; at += LANES) {
        size_t part = at / (SUITS * GROUP) * (SUITS * GROUP);
        vec new = load_groups((const uint8_t *)changed + part + GROUP * place, 0);
        store((uint8_t *)suits + at,
              choose(in_suit(suit, (at - part) / LANES), new, load((const uint8_t *)whole + at)));
    }
}

/* The tile leaves the supply too, since it never comes back. */
INLINE void discard(struct hand *after, const struct hand *hand, int kind)
{
    static const uint8_t one[2 * PADDED] = {[PADDED] = 1};
    UNROLLED for (int at = 0; at < PADDED; at += LANES) {
        store(after->held + at, load(hand->held + at) - load(one + PADDED - kind + at));
        store(after->supply + at, load(hand->supply + at) - load(one + PADDED - kind + at));
    }
    after->melds = hand->melds;
}

/* A discard changes one suit, so four discards need one sweep. */
NOT_INLINE int discards(const struct hand *hand, const struct rules *rules,
                        struct outlook *outlooks)
{
    struct suits whole, changed;
    struct hand after[SUITS];
    uint8_t held[SUITS * GROUP] = {0}, supply[SUITS * GROUP] = {0}, no_chows[SUITS * GROUP] = {0};
    int choices = 0;
    EACH_BIT(kind, having(hand->held, 1, EVERY_KIND))
        outlooks[choices++].kind = kind;
    sweep_hand(hand, rules->melds, true, &whole);

    for (struct outlook *four = outlooks; four < outlooks + choices; four += SUITS) {
        int some = smaller(outlooks + choices - four, SUITS);
        for (int i = 0; i < some; i++) {
            int first = four[i].kind / RANKS * RANKS;
            discard(&after[i], hand, four[i].kind);
            memcpy(held + GROUP * i, after[i].held + first, GROUP);
            memcpy(supply + GROUP * i, after[i].supply + first, GROUP);
            memset(no_chows + GROUP * i, first == NUMBER_KINDS ? NEVER : 0, GROUP);
        }
        sweep_marks(&(struct ranks){held, supply, no_chows, GROUP}, &changed);
        for (int i = 0; i < some; i++) {
            struct suits suits;
            replace_table(&suits, &whole, four[i].kind / RANKS, &changed, i);
            struct way way = solve_with_marks(&after[i], &suits, rules);
            four[i].cost = way.cost;
            four[i].useful = way.borrows;
        }
    }

    uint8_t kb[PADDED];
    UNROLLED for (int at = 0; at < PADDED; at += LANES)
        store(kb + at, load(hand->supply + at) - load(hand->held + at));
    for (int i = 0; i < choices; i++) {
        outlooks[i].live = 0;
        UNROLLED for (int copies = 1; copies <= COPIES; copies++)
            outlooks[i].live += count(having(kb, copies, outlooks[i].useful));
    }
    return choices;
}

int NAMED(one)(enum job job, const uint8_t *held, const uint8_t *kb, const struct rules *rules,
               struct outlook *outlooks)
{
    struct hand hand;
    struct suits suits;
    int size = read_hand(&hand, held, kb, rules);
    if (!size || (job != DEFICIENCY && size % 3 != (job == DISCARDS ? 2 : 1)))
        return 0;
    if (job == DISCARDS)
        return discards(&hand, rules, outlooks);
    struct way way;
    if (job == USEFUL) {
        sweep_hand(&hand, rules->melds, true, &suits);
        way = solve_with_marks(&hand, &suits, rules);
    } else {
        sweep_hand(&hand, rules->melds, false, &suits);
        way = solve(&hand, &suits, rules, false);
    }
    *outlooks = (struct outlook){.cost = way.cost, .useful = way.borrows};
    return 1;
}
