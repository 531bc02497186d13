/* What the Python module, the dispatch and the arithmetic know of each other. */
#ifndef KERNEL_H
#define KERNEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define INLINE static inline __attribute__((always_inline))
#ifdef __clang__
#define NOT_INLINE static __attribute__((noinline))
#else /* GCC would compile a copy for each constant argument. */
#define NOT_INLINE static __attribute__((noinline, noclone))
#endif

enum {
    KINDS = 34,
    NUMBER_KINDS = 27,
    SUITS = 4,
    RANKS = 9,
    PADDED = 64, /* one hand's counts, with zeros up to the widest vector */
    COPIES = 4,
    MOST_WILD_COPIES = 8,
    MOST_MELDS = 5,
    ILLEGAL = 254, /* in place of a cost: this is no position, or not of the job's size */
    NEVER = 255,   /* the cost of the impossible: saturating sums keep it */
};

/* The bits of rules.forms: Python's Form in order, then seven pairs that need not differ. */
enum {
    MELDS = 1,
    SEVEN_PAIRS = 2,
    THIRTEEN_ORPHANS = 4,
    KNITTED_STRAIGHT = 8,
    HONOURS_AND_KNITTED = 16,
    ANY_SEVEN_PAIRS = 32,
};

/* Bit s of rules.voids lets a hand win without suit s, and this bit with every suit. */
enum { NO_VOID = 3 };

/* Python packs this byte for byte. */
struct rules {
    uint8_t copies[PADDED];
    uint8_t wild[PADDED]; /* NEVER for each kind whose tiles are jokers */
    uint8_t melds, forms, voids;
    uint8_t wilds;          /* how many kinds are wild */
    uint8_t stand_in, face; /* tiles of the one kind play as the other. Both are KINDS if none do */
};

enum job { DEFICIENCY, USEFUL, DISCARDS };

/* A deficiency and its useful kinds. After a discard, also that kind and the useful copies. */
struct outlook {
    uint8_t cost, kind, live;
    bool is_joker;
    uint64_t useful;
};

/* Every array is contiguous. A row of hands, kbs or tiles is KINDS bytes. */
struct batch {
    enum job job;
    size_t rows;
    const uint8_t *hands;
    const uint8_t *kbs; /* NULL when nothing is gone */
    uint8_t *numbers;   /* the deficiency: one a row, or for DISCARDS one a kind */
    uint8_t *tiles;     /* USEFUL: 1 for each useful kind. DISCARDS: the useful copies */
};

/*
 * One hand, with counts PADDED long. kb may be NULL. Return how many outlooks were written,
 * which is 0 for an illegal position. Discards come in the order of kinds.
 */
typedef int one_hand(enum job, const uint8_t *hand, const uint8_t *kb, const struct rules *,
                     struct outlook *);

/* Many hands. Return whether all are legal. The others have ILLEGAL as their first number. */
typedef bool many_hands(const struct batch *, const struct rules *);

/* The chances of one hand. chance/query.h has the rest. */
struct query;
struct answer;
enum ending { FINISHED, PAST_LIMIT, STOPPED, OUT_OF_MEMORY, NO_POSITION };
typedef enum ending search_of_chances(const struct query *, struct answer *);

/* The arithmetic, as compiled for one instruction set. */
struct path {
    const char *name;
    one_hand *one;
    many_hands *many;
    search_of_chances *chances;
};

/* The paths that this processor can run, fastest first, up to one with no name. */
const struct path *usable_paths(void);

#endif
