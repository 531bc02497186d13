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
    /*
     * Where later rows of hands and KBs would be. Transposing would stall on them, so the
     * sweep prefetches them as it goes, which is harmless past the end.
     */
    uintptr_t upcoming[2];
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
INLINE bool in_any_lane(number condition) { return lane_bits(condition); }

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

/* Which of some kinds have this many copies or more. */
INLINE kinds having(const number *counts, int copies, uint64_t among)
{
    kinds set = these(0);
    EVERY(kind)
        if (among >> kind & 1)
            set.part[part_of(kind)] = add_if_above(set.part[part_of(kind)], bit_of(kind),
                                                   counts[kind], copies - 1);
    return set;
}
