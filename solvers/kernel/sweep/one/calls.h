/* The jobs, for one hand. */

INLINE struct way answer(struct hand *hand, const struct rules *rules, bool marks)
{
#if WILD
    take_out_jokers(hand, rules);
    struct way way = marks ? wild_way(hand, rules) : (struct way){wild_cost(hand, rules), 0};
    return with_jokers(way, hand, rules);
#else
    struct suits suits;
    sweep_hand(hand, rules->melds, marks, &suits);
    return solve(hand, &suits, rules, marks);
#endif
}

int ENTRY(one)(enum job job, const uint8_t *held, const uint8_t *kb, const struct rules *rules,
               struct outlook *outlooks)
{
    if (!WILD && rules->wilds)
        return NAMED(wild_one)(job, held, kb, rules, outlooks);
    struct hand hand;
    int size = read_hand(&hand, held, kb, rules);
    if (!size || (job != DEFICIENCY && size % 3 != (job == DISCARDS ? 2 : 1)))
        return 0;
    if (job == DISCARDS)
        return ENTRY(discards)(hand.held, hand.supply, hand.melds, rules, outlooks);
    struct way way = job == USEFUL ? answer(&hand, rules, true) : answer(&hand, rules, false);
    *outlooks = (struct outlook){.cost = way.cost, .useful = way.borrows};
    return 1;
}
