/*
 * What the sweep of a suit is in both shapes. It passes the ranks in order, and chooses the chows,
 * the pong and the eye that begin at each. It ends with the suit's table: for each number of melds,
 * with and without the eye, the least cost and the ranks that some cheapest way borrows.
 */
#include "lanes.h"

/* Sets of kinds, a bit for each. In octal, three digits are a suit. */
#define EVERY_KIND UINT64_C(0177777777777)
#define HONOURS UINT64_C(0177000000000)
#define ORPHANS (HONOURS | 0401401401)
#define SUIT(suit) (UINT64_C(0777) << RANKS * (suit))
#define BIT(kind) (UINT64_C(1) << (kind))

#define EACH_KIND(kind, set) \
    for (uint64_t kind##s = (set), kind; kind##s && (kind = __builtin_ctzll(kind##s), 1); \
         kind##s &= kind##s - 1)

/* A cost, and the ranks borrowed: a bit for each of the first eight, and a flag for the ninth. */
struct entry {
    vec cost, low, ninth;
};

/* Keep the cheaper of two entries, or on a tie all that either borrows. */
INLINE void keep_cheaper(struct entry *best, struct entry other)
{
    vec cost = least(best->cost, other.cost);
    vec stays = equal(best->cost, cost), enters = equal(other.cost, cost);
    *best = (struct entry){cost, (best->low & stays) | (other.low & enters),
                           (best->ninth & stays) | (other.ninth & enters)};
}

/* Using so many copies of a rank costs those not held, and `too_dear` past the supply. */
INLINE vec price(vec held, vec supply, int copies, uint8_t too_dear)
{
    return copies ? minus(all(copies), held) | (below(supply, copies) & too_dear) : all(0);
}

INLINE struct entry paying(vec cost, int rank)
{
    vec borrows = at_least(cost, 1);
    return (struct entry){cost, borrows & (uint8_t)(1 << rank), rank == 8 ? borrows : all(0)};
}

/* How many chows may have begun two ranks back and one rank back, and may begin here. */
struct chows {
    int old, recent, fresh;
};

/* Three equal chows are also three pongs, so at most two begin at a rank. */
INLINE int chows_from(int rank) { return rank >= 0 && rank < RANKS - 2 ? 2 : 0; }

INLINE struct chows chows_at(int rank)
{
    return (struct chows){chows_from(rank - 2), chows_from(rank - 1), chows_from(rank)};
}
