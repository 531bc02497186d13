/* The shape for many hands: each has a lane, in every number and every set. */
#include "../step.h"

typedef vec number;

/* A part for the first eight ranks of each suit, and a last with a bit for each suit's ninth. */
enum { PARTS = SUITS + 1 };
typedef struct {
    vec part[PARTS];
} kinds;

struct hand {
    number held[KINDS];
    number supply[KINDS]; /* held + KB */
    number melds;         /* how many the hand must make */
    kinds holding[COPIES + 1], supplied[COPIES + 1]; /* the kinds with so many copies or more */
#if WILD
    number jokers, spare;    /* the jokers held, and those held or live */
    kinds live, live_jokers; /* the kinds that the KB has */
    const uint8_t *copies;   /* the rules' */
#endif
};

/* The least cost of something, and the kinds that some cheapest way to it borrows. */
struct way {
    number cost;
    kinds borrows;
};

/* A condition is a number too: NEVER where it holds, and 0 elsewhere. */
INLINE number constant(int n) { return all(n); }
INLINE number less(number a, number b) { return at_least(minus(b, a), 1); }
INLINE number smaller(number a, number b) { return least(a, b); }
INLINE number sum(number a, number b) { return plus(a, b); }
INLINE number excess(number a, number b) { return minus(a, b); }
INLINE number unscaled(number cost) { return (vec)((vec16)cost / COST_UNIT) & 0x0f; }
INLINE bool in_any_lane(number condition) { return lane_bits(condition); }

INLINE uint64_t first_lanes(size_t some) { return UINT64_MAX >> (64 - some); }

INLINE int part_of(int kind) { return kind % RANKS == 8 ? SUITS : kind / RANKS; }
INLINE uint8_t bit_of(int kind) { return 1 << (kind % RANKS == 8 ? kind / RANKS : kind % RANKS); }
INLINE number has(kinds set, int kind)
{
    return ~equal(set.part[part_of(kind)] & bit_of(kind), all(0));
}

#define EVERY(kind) _Pragma("GCC unroll 34") for (int kind = 0; kind < KINDS; kind++)
#define EACH_PART(expression) \
    kinds result; \
    UNROLLED for (int i = 0; i < PARTS; i++) \
        result.part[i] = (expression); \
    return result

INLINE uint8_t ninths(uint64_t set) { return (set >> 8 & 1) | (set >> 16 & 2) | (set >> 24 & 4); }
INLINE kinds these(uint64_t set) { EACH_PART(all(i < SUITS ? set >> RANKS * i : ninths(set))); }
INLINE kinds both(kinds a, kinds b) { EACH_PART(a.part[i] & b.part[i]); }
INLINE kinds either(kinds a, kinds b) { EACH_PART(a.part[i] | b.part[i]); }
INLINE kinds without(kinds a, kinds b) { EACH_PART(a.part[i] & ~b.part[i]); }
INLINE kinds only_if(number condition, kinds set) { EACH_PART(set.part[i] & condition); }

INLINE number is_any(kinds set)
{
    return at_least(set.part[0] | set.part[1] | set.part[2] | set.part[3] | set.part[4], 1);
}

INLINE number count(kinds set)
{
    number total = all(0);
    UNROLLED for (int i = 0; i < PARTS; i++)
        total += bits_set(set.part[i]);
    return total;
}

/*
 * The kinds with a count above a limit, or above each kind's own. The mean of an even byte and a
 * comparison is the byte moved down a bit, with the comparison at its top.
 */
INLINE kinds kinds_above(const number *counts, const number *limits, int step)
{
    kinds set = these(0);
    EVERY(kind)
        set.part[part_of(kind)] =
            mean(set.part[part_of(kind)], above(counts[kind], limits[kind * step]));
    set.part[SUITS - 1] = (vec)((vec16)set.part[SUITS - 1] >> 1);
    set.part[SUITS] = (vec)((vec16)set.part[SUITS] >> 5);
    return set;
}

INLINE kinds live_kinds(const struct hand *hand)
{
    return kinds_above(hand->supply, hand->held, 1);
}

/* Work out the sets that the rules' forms will ask for. */
NOT_INLINE void note_sets(struct hand *hand, const struct rules *rules)
{
    int most = rules->forms & ANY_SEVEN_PAIRS ? 4 : 2;
    ROLLED for (int copies = 1; copies <= most; copies++) {
        vec limit = all(copies - 1);
        hand->holding[copies] = kinds_above(hand->held, &limit, 0);
        hand->supplied[copies] = kinds_above(hand->supply, &limit, 0);
    }
}

INLINE kinds holding(const struct hand *hand, int copies) { return hand->holding[copies]; }
INLINE kinds supplied(const struct hand *hand, int copies) { return hand->supplied[copies]; }
