/* What the binding, the dispatch and the arithmetic know of each other. */
#ifndef KERNEL_H
#define KERNEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    KINDS = 34,
    NUMBER_KINDS = 27,
    PADDED = 64, /* one hand's counts, with zeros up to the widest vector */
    COPIES = 4,
    MOST_MELDS = 5,
    NEVER = 255, /* the cost of the impossible: saturating sums keep it */
};

/* The bits of rules.forms, in the order of Python's Form, then one option. */
enum {
    MELDS = 1,
    SEVEN_PAIRS = 2,
    THIRTEEN_ORPHANS = 4,
    KNITTED_STRAIGHT = 8,
    HONOURS_AND_KNITTED = 16,
    DISTINCT_PAIRS = 32,
};

/* Bit s of rules.voids lets a hand win without suit s, and this bit with every suit. */
enum { NO_VOID = 3 };

/* Python packs this byte for byte. */
struct rules {
    uint8_t copies[PADDED];
    uint8_t melds, forms, voids;
};

enum job { DEFICIENCY, USEFUL, DISCARDS };

/* Every array is contiguous. A row of hands, kbs or tiles is KINDS bytes. */
struct batch {
    enum job job;
    size_t rows;
    const uint8_t *hands;
    const uint8_t *kbs; /* NULL when nothing is gone */
    uint8_t *numbers;   /* the deficiency: one a row, or for DISCARDS one a kind */
    uint8_t *tiles;     /* USEFUL: 1 for each useful kind. DISCARDS: the useful copies */
};

enum { ILLEGAL = -1 };

/* The arithmetic, as compiled for one instruction set. */
struct path {
    const char *name;
    /* The deficiency, or ILLEGAL. Counts are PADDED long, and kb may be NULL. */
    int (*one)(const uint8_t *hand, const uint8_t *kb, const struct rules *);
    /* How many rows come before the first illegal one, or -1 when out of memory. */
    ptrdiff_t (*many)(const struct batch *, const struct rules *);
};

extern const struct path path_baseline, path_avx2, path_avx512;

/* The paths that this processor can run, fastest first, then NULL. */
const struct path *const *usable_paths(void);

#endif
