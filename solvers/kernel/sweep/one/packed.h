/*
 * With 32 lanes, four suits take two sweeps. But for up to four melds the three number suits fit
 * in one: the eye is the group, and the lane is 3 * melds + suit. Honours have no chows, and so
 * cost little by themselves.
 */
enum { MOST_PACKED = 4, NOWHERE = 128 };

#define THREE(n) n, n, n
#define FIVE_TIMES(...) __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__
static const vec SUIT_OF_LANE = {FIVE_TIMES(0, 1, 2), 0, FIVE_TIMES(0, 1, 2), 0};

/* Some counts by rank and then by suit, with five ranks in the first group. */
INLINE vec by_rank(const uint8_t *counts)
{
    const vec rank = {THREE(0), THREE(1), THREE(2), THREE(3), THREE(4), NOWHERE,
                      THREE(5), THREE(6), THREE(7), THREE(8), THREE(NOWHERE), NOWHERE};
    vec mixed = all(0);
    UNROLLED for (int suit = 0; suit < SUITS - 1; suit++)
        mixed |= pick(load_groups(counts + RANKS * suit, 0),
                      rank | ~equal(SUIT_OF_LANE, all(suit)));
    return mixed;
}

/* One part of the tables of a suit and the next, each in its own group again. */
INLINE vec unpacked(vec part, int suit, vec honours)
{
    const vec first = {0, 3, 6, 9,  12, THREE(NOWHERE), 0, 0, 0, 0, 0, 0, 0, 0,
                       1, 4, 7, 10, 13, THREE(NOWHERE)};
    vec places = first + (uint8_t)suit, flipped = ~part; /* so that nowhere gives NEVER */
    const uint8_t *by_eye = (const uint8_t *)&flipped;
    vec tables = ~zip_low(pick(load_groups(by_eye, 0), places),
                          pick(load_groups(by_eye + GROUP, 0), places));
    return choose(in_suit(SUITS - 1, suit / GROUPS), honours, tables);
}

INLINE void sweep_packed(const struct hand *hand, bool marks, struct suits *suits)
{
    struct ranks ranks;
    struct entry honours[3][3] = {{{.cost = making_nothing()}}};
    price_groups(&ranks, hand, NUMBER_KINDS, 0, marks);
    UNROLLED for (int rank = 0; rank < KINDS - NUMBER_KINDS; rank++)
        step(honours, &ranks, false, rank, (struct chows){0}, false);

    vec barred = all(0);
#if WILD
    barred = equal(by_rank(hand->copies), all(0));
#endif
    ranks.suit = SUIT_OF_LANE;
    price_ranks(&ranks, by_rank(hand->held), by_rank(hand->supply), barred, marks);
    struct entry three = sweep_ranks(&ranks, true, ~(vec){THREE(NEVER)});
    UNROLLED for (int suit = 0; suit < SUITS; suit += GROUPS)
        keep_tables(suits, suit,
                    (struct entry){unpacked(three.cost, suit, honours[0][0].cost),
                                   unpacked(three.low, suit, honours[0][0].low),
                                   unpacked(three.ninth, suit, all(0))},
                    marks);
}
