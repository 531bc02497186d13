/*
 * Tables for one hand. A suit has a group of 16 lanes, with lane 2 * melds + eye for each entry of
 * its table, so four suits are swept side by side.
 */
#include "hand.h"

/* The parts of `struct entry`, a group for each suit. */
struct suits {
    uint8_t cost[SUITS * GROUP], low[SUITS * GROUP], ninth[SUITS * GROUP];
};

INLINE vec one_more_eye(vec v) { return (vec)((vec16)v << 8 | NEVER); }

INLINE struct entry with_meld(struct entry e)
{
    return (struct entry){slide(e.cost), slide(e.low), slide(e.ninth)};
}

INLINE struct entry with_eye(struct entry e)
{
    return (struct entry){one_more_eye(e.cost), one_more_eye(e.low), one_more_eye(e.ninth)};
}

INLINE vec making_nothing(void)
{
    static const uint8_t first[GROUP] = {NEVER};
    return ~load_groups(first, 0);
}

/* `held` and `supply` have a suit's ranks in each group. `no_chows` is NEVER for honours. */
INLINE struct entry sweep_groups(vec held, vec supply, vec no_chows)
{
    /* By the chows begun two ranks back and one rank back. */
    struct entry table[3][3] = {{{.cost = making_nothing()}}};
    vec by_rank[COPIES + 1];
    UNROLLED for (int copies = 0; copies <= COPIES; copies++)
        by_rank[copies] = price(held, supply, copies, NEVER);

    UNROLLED for (int rank = 0; rank < RANKS; rank++) {
        struct chows most = chows_at(rank);
        struct entry next[3][3], prices[COPIES + 1];
        UNROLLED for (int copies = 1; copies <= COPIES; copies++)
            prices[copies] = paying(spread(by_rank[copies], rank), rank);
        UNROLLED for (int recent = 0; recent <= 2; recent++)
        UNROLLED for (int fresh = 0; fresh <= 2; fresh++) {
            if (recent > most.recent || fresh > most.fresh)
                continue;
            /* The cheapest ways with no more copies, with an eye, and with a pong. */
            struct entry with[4];
            UNROLLED for (int more = 0; more <= 3; more++)
            UNROLLED for (int old = 0; old <= 2; old++) {
                int used = old + recent + fresh + more;
                if (more == 1 || used > COPIES || old > most.old)
                    continue;
                struct entry way = {table[old][recent].cost, table[old][recent].low, all(0)};
                if (used)
                    way = (struct entry){plus(way.cost, prices[used].cost),
                                         way.low | prices[used].low, prices[used].ninth};
                if (old)
                    keep_cheaper(&with[more], way);
                else
                    with[more] = way;
            }
            if (recent + fresh + 2 <= COPIES)
                keep_cheaper(&with[0], with_eye(with[2]));
            if (recent + fresh + 3 <= COPIES)
                keep_cheaper(&with[0], with_meld(with[3]));
            UNROLLED for (int chow = 0; chow < fresh; chow++)
                with[0] = with_meld(with[0]);
            if (fresh)
                with[0].cost |= no_chows;
            next[recent][fresh] = with[0];
        }
        UNROLLED for (int recent = 0; recent <= 2; recent++)
        UNROLLED for (int fresh = 0; fresh <= 2; fresh++)
            if (recent <= most.recent && fresh <= most.fresh)
                table[recent][fresh] = next[recent][fresh];
    }
    return table[0][0];
}

/* Sweep four suits whose ranks lie `step` apart. `no_chows` has a group for each. */
INLINE void sweep_four(const uint8_t *held, const uint8_t *supply, size_t step,
                       const uint8_t *no_chows, bool marks, struct suits *suits)
{
    ROLLED for (int suit = 0; suit < SUITS; suit += GROUPS) {
        struct entry table = sweep_groups(load_groups(held + step * suit, step),
                                          load_groups(supply + step * suit, step),
                                          load_groups(no_chows + GROUP * suit, GROUP));
        store(suits->cost + GROUP * suit, table.cost);
        if (marks) {
            store(suits->low + GROUP * suit, table.low);
            store(suits->ninth + GROUP * suit, table.ninth);
        }
    }
}

static __attribute__((noinline)) void sweep_four_with_marks(const uint8_t *held,
                                                            const uint8_t *supply, size_t step,
                                                            const uint8_t *no_chows,
                                                            struct suits *suits)
{
    sweep_four(held, supply, step, no_chows, true, suits);
}

/* The lanes hold every number of melds, so this shape has no use for `most_melds`. */
INLINE void sweep_hand(const struct hand *hand, int most_melds, bool marks, struct suits *suits)
{
    static const uint8_t no_chows[SUITS * GROUP] = {[3 * GROUP ... SUITS * GROUP - 1] = NEVER};
    (void)most_melds;
    if (marks)
        sweep_four_with_marks(hand->held, hand->supply, RANKS, no_chows, suits);
    else
        sweep_four(hand->held, hand->supply, RANKS, no_chows, false, suits);
}

/* Min-plus convolution: the costs of two suits together, for `suits` groups of each. */
INLINE void join(uint8_t *joined, const uint8_t *ones, const uint8_t *others, int suits)
{
    UNROLLED for (int at = 0; at < suits * GROUP; at += LANES) {
        vec left = load_groups(ones + at, GROUP), right = load_groups(others + at, GROUP);
        vec cost = all(NEVER), eyed = one_more_eye(left);
        UNROLLED for (int melds = 0; melds <= MOST_MELDS; melds++) {
            lower(&cost, least(plus(left, spread(right, 2 * melds)),
                               plus(eyed, spread(right, 2 * melds + 1))));
            left = slide(left);
            eyed = slide(eyed);
        }
        /* Each suit stands twice, so that the others follow it in order. */
        store(joined + at, cost);
        store(joined + at + SUITS * GROUP, cost);
    }
}

/* The costs of the suits, twice over. A void suit can only make nothing. */
INLINE void list_costs(uint8_t *costs, const struct suits *suits, int void_suit)
{
    UNROLLED for (int at = 0; at < 2 * SUITS * GROUP; at += LANES)
        store(costs + at, load_groups(suits->cost + at % (SUITS * GROUP), GROUP));
    vec nothing = making_nothing();
    for (int suit = void_suit; void_suit != NO_VOID && suit < 2 * SUITS; suit += SUITS)
        memcpy(costs + suit * GROUP, &nothing, GROUP);
}

/* For each entry of each suit, the least cost of a winning hand that takes it. */
INLINE void cost_through(uint8_t *through, const uint8_t *costs, int melds)
{
    static const uint8_t lanes[GROUP] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    uint8_t pairs[2 * SUITS * GROUP], others[2 * SUITS * GROUP];
    join(pairs, costs, costs + GROUP, SUITS);
    join(others, costs + GROUP, pairs + 2 * GROUP, SUITS);
    vec complement = all(2 * melds + 1) - load_groups(lanes, 0);
    UNROLLED for (int at = 0; at < SUITS * GROUP; at += LANES)
        store(through + at, plus(load_groups(costs + at, GROUP), ~pick(~load(others + at), complement)));
}

INLINE uint8_t any_of_group(const uint8_t *group)
{
    uint64_t halves[2];
    memcpy(halves, group, GROUP);
    uint64_t bits = halves[0] | halves[1];
    bits |= bits >> 32;
    bits |= bits >> 16;
    return bits | bits >> 8;
}

/* The cheapest ways to make `melds` melds and an eye from all four suits. */
INLINE struct way join_suits(const struct suits *suits, number melds, int void_suit, bool marks)
{
    uint8_t costs[2 * SUITS * GROUP], joined[2 * SUITS * GROUP];
    list_costs(costs, suits, void_suit);
    if (!marks) {
        join(joined, costs, costs + 2 * GROUP, 2);
        join(costs, joined, joined + GROUP, 1);
        return (struct way){costs[2 * melds + 1], 0};
    }
    struct way way = {NEVER, 0};
    uint8_t low[SUITS * GROUP];
    uint64_t ninth = 0;
    cost_through(joined, costs, melds);
    for (int lane = 0; lane < GROUP; lane++)
        way.cost = smaller(way.cost, joined[lane]);
    UNROLLED for (int at = 0; at < SUITS * GROUP; at += LANES) {
        vec taken = equal(load(joined + at), all(way.cost));
        store(low + at, load_groups(suits->low + at, GROUP) & taken);
        ninth |= lane_bits(load_groups(suits->ninth + at, GROUP) & taken) << at;
    }
    UNROLLED for (int suit = 0; suit < SUITS; suit++) {
        kinds ranks = any_of_group(low + GROUP * suit) | !!(uint16_t)(ninth >> GROUP * suit) << 8;
        way.borrows |= ranks << RANKS * suit;
    }
    return way;
}
