/* What the jobs share: from the tiles in the lanes to their answers, with jokers or without. */

/* Turn the counts of some tiles into a hand that the forms can take. */
INLINE void prepare(struct hand *hand, const struct rules *rules)
{
#if WILD
    take_out_jokers(hand, rules);
#endif
    note_sets(hand, rules);
}

/* The deficiency and, with marks, the useful kinds. `doubts` gets a bit for each lane in doubt. */
INLINE struct way answer(const struct hand *hand, const struct suits *suits,
                         const struct rules *rules, bool marks, uint64_t *doubts)
{
#if WILD
    struct guess guess = solve_wild(hand, suits, rules, marks, NULL);
    *doubts = lane_bits(guess.doubt);
    return with_jokers(guess.way, hand, rules);
#else
    *doubts = 0;
    return solve(hand, suits, rules, marks);
#endif
}

NOT_INLINE struct way answer_with_marks(const struct hand *hand, const struct suits *suits,
                                        const struct rules *rules, uint64_t *doubts)
{
    return answer(hand, suits, rules, true, doubts);
}

NOT_INLINE number answer_without_marks(const struct hand *hand, const struct suits *suits,
                                       const struct rules *rules, uint64_t *doubts)
{
    return answer(hand, suits, rules, false, doubts).cost;
}

/* Ask the other shape about one lane of some tiles, less the kind `thrown`, which may be KINDS. */
static struct outlook settle(const struct hand *tiles, int lane, int thrown, enum job job,
                             const struct rules *rules)
{
    uint8_t held[PADDED] = {0}, kb[PADDED] = {0};
    struct outlook outlook = {0};
    for (int kind = 0; kind < KINDS; kind++) {
        held[kind] = tiles->held[kind][lane] - (kind == thrown);
        kb[kind] = tiles->supply[kind][lane] - tiles->held[kind][lane];
    }
    ENTRY(one)(job, held, kb, rules, &outlook);
    EACH_BIT(kind, outlook.useful)
        outlook.live += kb[kind];
    return outlook;
}
