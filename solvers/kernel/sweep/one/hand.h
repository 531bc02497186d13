/* The shape for one hand: a number is a byte, and a set of kinds is a word. */
#include "../step.h"

typedef uint8_t number;
typedef uint64_t kinds;

struct hand {
    number held[PADDED];
    number supply[PADDED]; /* held + KB */
    number melds;          /* how many the hand must make */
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
INLINE number constant(int n) { return n; }
INLINE number less(number a, number b) { return -(a < b); }
INLINE number smaller(number a, number b) { return a < b ? a : b; }
INLINE number sum(number a, number b) { return a + b < NEVER ? a + b : NEVER; }
INLINE number excess(number a, number b) { return a - smaller(a, b); }
INLINE number unscaled(number cost) { return cost / COST_UNIT; }
INLINE bool in_any_lane(number condition) { return condition; }

INLINE kinds these(uint64_t set) { return set; }
INLINE kinds both(kinds a, kinds b) { return a & b; }
INLINE kinds either(kinds a, kinds b) { return a | b; }
INLINE kinds without(kinds a, kinds b) { return a & ~b; }
INLINE kinds only_if(number condition, kinds set) { return set & (int8_t)condition; }
INLINE number is_any(kinds set) { return -(set != 0); }
INLINE number count(kinds set) { return __builtin_popcountll(set); }

/* Which of some kinds have this many copies or more. */
INLINE kinds having(const number *counts, int copies, uint64_t among)
{
    kinds set = 0;
    UNROLLED for (int kind = 0; kind < KINDS; kind += LANES)
        set |= bits_at_least(load(counts + kind), copies) << kind;
    return set & among;
}

INLINE kinds holding(const struct hand *hand, int n) { return having(hand->held, n, EVERY_KIND); }
INLINE kinds supplied(const struct hand *hand, int n)
{
    return having(hand->supply, n, EVERY_KIND);
}

INLINE kinds live_kinds(const struct hand *hand)
{
    kinds set = 0;
    UNROLLED for (int kind = 0; kind < KINDS; kind += LANES)
        set |= bits_at_least(load(hand->supply + kind) - load(hand->held + kind), 1) << kind;
    return set;
}

/* Fill in a hand, and return its size, or 0 if it is no legal position. */
INLINE int read_hand(struct hand *hand, const uint8_t *held, const uint8_t *kb,
                     const struct rules *rules)
{
    vec over = all(0);
    UNROLLED for (int kind = 0; kind < PADDED; kind += LANES) {
        vec copies = load(rules->copies + kind);
        vec listed = kb ? plus(load(held + kind), load(kb + kind)) : load(held + kind);
        over |= minus(listed, copies);
        store(hand->held + kind, load(held + kind));
        store(hand->supply + kind, kb ? listed : copies);
    }
    int size = 0;
    UNROLLED for (int copies = 1; copies <= (WILD ? MOST_WILD_COPIES : COPIES); copies++)
        size += count(having(held, copies, EVERY_KIND));
    hand->melds = size / 3;
    return bits_at_least(over, 1) || size % 3 == 0 || size / 3 > rules->melds ? 0 : size;
}
