/* Join the tables of the four suits, with one hand in each lane. */

/* The least cost of making so much from two tables together. */
INLINE vec together(const struct table *one, const struct table *other, int melds, int eye)
{
    vec cost = all(NEVER);
    EACH_ENTRY(mine, my_eye, melds)
        if (my_eye <= eye)
            lower(&cost,
                  added(one->at[mine][my_eye].cost, other->at[melds - mine][eye - my_eye].cost));
    return cost;
}

/* Min-plus convolution, of the costs alone. */
NOT_INLINE void join(struct table *restrict joined, const struct table *one, const struct table *other,
                 int most_melds)
{
    EACH_ENTRY(melds, eye, most_melds)
        joined->at[melds][eye].cost = together(one, other, melds, eye);
}

/* The table of something that has so many melds for nothing, and can make no more. */
INLINE void only_melds(struct table *table, vec given)
{
    EACH_ENTRY(melds, eye, MOST_MELDS)
        table->at[melds][eye] =
            (struct entry){.cost = eye ? all(FAR) : ~equal(given, all(melds)) & FAR};
}

/* The cheapest ways to make `needed` melds and an eye from all four suits. */
NOT_INLINE struct way join_suits(const struct suits *suits, number needed, int void_suit, bool marks)
{
    int most = suits->most_melds;
    struct table nothing, given, halves[2], with_given[2], others;
    const struct table *of[SUITS], *half[2] = {&halves[0], &halves[1]};
    for (int suit = 0; suit < SUITS; suit++)
        of[suit] = &suits->of[suit];
    if (void_suit != NO_VOID) {
        only_melds(&nothing, all(0));
        of[void_suit] = &nothing;
    }
    for (int i = 0; i < 2; i++)
        join(&halves[i], of[2 * i], of[2 * i + 1], most);
    /* A lane that needs fewer melds than the most is given the difference. */
    if (in_any_lane(below(needed, most))) {
        only_melds(&given, all(most) - needed);
        for (int i = 0; i <= marks; i++) {
            join(&with_given[i], &halves[i], &given, most);
            half[i] = &with_given[i];
        }
    }
    struct way way = {together(half[0], &halves[1], most, 1), these(0)};
    for (int suit = 0; marks && suit < SUITS; suit++) {
        join(&others, of[suit ^ 1], half[1 - suit / 2], most);
        EACH_ENTRY(melds, eye, most) {
            struct entry entry = of[suit]->at[melds][eye];
            vec taken = equal(added(entry.cost, others.at[most - melds][1 - eye].cost), way.cost);
            way.borrows.part[suit] |= entry.low & taken;
            way.borrows.part[SUITS] |= entry.ninth & taken & (uint8_t)(1 << suit);
        }
    }
    way.cost |= at_least(way.cost, FAR);
    return way;
}
