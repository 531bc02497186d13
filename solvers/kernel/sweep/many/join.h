/* Join the tables of the four suits, with one hand in each lane. */

/* The least cost of making so much from two tables together. */
INLINE vec together(const struct grid *one, const struct grid *other, int melds, int eye)
{
    vec cost = all(NEVER);
    EACH_ENTRY(mine, my_eye, melds)
        if (my_eye <= eye)
            lower(&cost, plus(one->at[mine][my_eye], other->at[melds - mine][eye - my_eye]));
    return cost;
}

/* Min-plus convolution. */
NOT_INLINE void join(struct grid *restrict joined, const struct grid *one, const struct grid *other,
                     int most_melds)
{
    EACH_ENTRY(melds, eye, most_melds)
        joined->at[melds][eye] = together(one, other, melds, eye);
}

/* The costs of something that has so many melds for nothing, and can make no more. */
INLINE void only_melds(struct grid *costs, vec given)
{
    EACH_ENTRY(melds, eye, MOST_MELDS)
        costs->at[melds][eye] = eye ? all(NEVER) : ~equal(given, all(melds));
}

/*
 * Return the least cost of `needed` melds and an eye from all four suits. Give `others`, unless
 * it is NULL, the costs of all the suits but each, as if `most` melds were needed.
 */
NOT_INLINE vec join_costs(const struct grid costs[SUITS], int most, vec needed, int void_suit,
                          struct grid others[SUITS])
{
    struct grid nothing, given, halves[2], with_given[2];
    const struct grid *of[SUITS], *half[2] = {&halves[0], &halves[1]};
    if (void_suit != NO_VOID)
        only_melds(&nothing, all(0));
    for (int suit = 0; suit < SUITS; suit++)
        of[suit] = suit == void_suit && suit != NO_VOID ? &nothing : &costs[suit];
    for (int i = 0; i < 2; i++)
        join(&halves[i], of[2 * i], of[2 * i + 1], most);
    /* A lane that needs fewer melds than the most is given the difference. */
    if (in_any_lane(below(needed, most))) {
        only_melds(&given, all(most) - needed);
        for (int i = 0; i <= (others != NULL); i++) {
            join(&with_given[i], &halves[i], &given, most);
            half[i] = &with_given[i];
        }
    }
    for (int suit = 0; others && suit < SUITS; suit++)
        join(&others[suit], of[suit ^ 1], half[1 - suit / 2], most);
    return together(half[0], &halves[1], most, 1);
}

/* The cheapest ways to make `needed` melds and an eye from all four suits. */
NOT_INLINE struct way join_suits(const struct suits *suits, number needed, int void_suit,
                                 bool marks)
{
    int most = suits->most_melds;
    struct grid others[SUITS];
    struct way way = {join_costs(suits->cost, most, needed, void_suit, marks ? others : NULL),
                      these(0)};
    for (int suit = 0; marks && suit < SUITS; suit++) {
        vec low = all(0), ninth = all(0);
        EACH_ENTRY(melds, eye, suit == void_suit && suit != NO_VOID ? -1 : most) {
            vec rest = others[suit].at[most - melds][1 - eye];
            vec taken = equal(plus(suits->cost[suit].at[melds][eye], rest), way.cost);
            low |= suits->low[suit].at[melds][eye] & taken;
            ninth |= suits->ninth[suit].at[melds][eye] & taken;
        }
        way.borrows.part[suit] = low;
        way.borrows.part[SUITS] |= ninth & (uint8_t)(1 << suit);
    }
    way.cost |= at_least(way.cost, FAR);
    return way;
}
