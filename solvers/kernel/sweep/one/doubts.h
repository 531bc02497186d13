/* Settle an answer with jokers that is in doubt. Few are, so this is plain rather than fast. */

enum { LACKS = 3 * MOST_MELDS + 3 };

/* By the chows begun two ranks back and one back, and by lack: a table, in each group. */
struct lacking_tables {
    vec cost[3][3][LACKS];
};

INLINE void clear_tables(struct lacking_tables *tables, int spare)
{
    for (int state = 0; state < 9; state++)
        for (int lack = 0; lack <= spare; lack++)
            tables->cost[state / 3][state % 3][lack] = all(NEVER);
}

/* Pass a kind from one state, in every way that the jokers allow. */
INLINE void pass_kind(const struct hand *hand, int kind, int spare, int most_chows, int old,
                      int recent, const vec *from, vec (*to)[LACKS])
{
    for (int lack = 0; lack <= spare; lack++) {
        int most = hand->supply[kind] + spare - lack;
        for (int eye = 0; eye <= 1; eye++) {
            vec with_pongs = eye ? one_more_eye(from[lack]) : from[lack];
            for (int alike = 2 * eye; old + recent + alike <= most && alike < LACKS; alike += 3) {
                vec way = with_pongs;
                int used = old + recent + alike;
                for (int fresh = 0; fresh <= most_chows && used <= most; fresh++, used++) {
                    lower(&to[fresh][lack + excess(used, hand->supply[kind])],
                          plus(way, all(excess(used, hand->held[kind]))));
                    way = slide(way, false);
                }
                with_pongs = slide(with_pongs, false);
            }
        }
    }
}

/* Sweep all the kinds in one go, with no cap on copies, and with the lack so far in the state. */
static number melds_within(const struct hand *whole, struct form form, uint64_t usable,
                           number jokers)
{
    struct hand hand = *whole;
    struct lacking_tables tables[2], *from = tables, *to = tables + 1, *passed;
    int spare = smaller(jokers, LACKS - 1);
    uint64_t starts = usable & usable >> 1 & usable >> 2 & 0177177177;
    set_aside(&hand, form);
    clear_tables(from, spare);
    from->cost[0][0][0] = making_nothing();
    EACH_BIT(kind, usable) {
        clear_tables(to, spare);
        for (int old = 0; old <= 2 * (int)(starts << 2 >> kind & 1); old++)
            for (int recent = 0; recent <= 2 * (int)(starts << 1 >> kind & 1); recent++)
                pass_kind(&hand, kind, spare, 2 * (starts >> kind & 1), old, recent,
                          from->cost[old][recent], to->cost[recent]);
        passed = from, from = to, to = passed;
    }
    number cost = NEVER;
    for (int lack = 0; lack <= spare; lack++)
        cost = smaller(cost, from->cost[0][0][lack][2 * hand.melds + 1]);
    return cost;
}

/* The cost of the nearest winning hand. */
NOT_INLINE number wild_cost(const struct hand *hand, const struct rules *rules)
{
    struct suits suits;
    sweep_hand(hand, rules->melds, false, &suits);
    struct guess guess = solve_wild(hand, &suits, rules, false, NULL);
    return (guess.doubt ? solve_wild(hand, NULL, rules, false, melds_within) : guess).way.cost;
}

/* The same, and the kinds that it may borrow. In doubt, each kind is drawn to see if it helps. */
NOT_INLINE struct way wild_way(struct hand *hand, const struct rules *rules)
{
    struct suits suits;
    sweep_hand(hand, rules->melds, true, &suits);
    struct guess guess = solve_wild(hand, &suits, rules, true, NULL);
    if (!guess.doubt)
        return guess.way;
    struct way way = {wild_cost(hand, rules), 0};
    bool is_narrowed = way.cost == guess.way.cost &&
                       count(kinds_with(rules->copies)) >= ENOUGH_KINDS + RANKS;
    EACH_BIT(kind, way.cost == NEVER ? 0 : hand->live & (is_narrowed ? guess.way.borrows : ~0ull)) {
        hand->held[kind]++;
        way.borrows |= (kinds)(wild_cost(hand, rules) < way.cost) << kind;
        hand->held[kind]--;
    }
    return way;
}
