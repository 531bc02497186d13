/* What a scorer is, to those who call one. No scorer knows the search. */
#ifndef SCORING_H
#define SCORING_H

#include "../kernel.h"

/* A winning hand, and where it is won from. Counts are PADDED long, and of concealed tiles. */
struct win {
    const uint8_t *counts; /* the complete hand, with its last tile */
    const uint8_t *held;   /* the tiles that play starts from, perhaps with one to spare */
    const uint8_t *kb;     /* the KB at that start */
};

/*
 * `lasts` has a bit for each kind to try as the last tile. Both functions return those of them
 * that make a legal win. They keep no state, so several threads may call them at once.
 */
struct scorer {
    const void *table;
    uint64_t (*legal)(const void *table, const struct win *, uint64_t lasts);
    /* Also write the expected points for each kind of `lasts`: 0 where the win is not legal. */
    uint64_t (*points)(const void *table, const struct win *, uint64_t lasts, float points[KINDS]);
    bool always_legal; /* so that `legal` need not be asked */
};

#endif
