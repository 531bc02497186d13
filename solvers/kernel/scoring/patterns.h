/* Patterns that sets of kinds make within and across the suits. */
#ifndef SCORING_PATTERNS_H
#define SCORING_PATTERNS_H

#include "kinds.h"

INLINE bool only_ranks(kinds set, unsigned ranks) { return within(set, IN_EACH_SUIT(ranks)); }

INLINE unsigned in_any_suit(kinds set)
{
    return ranks_in(set, 0) | ranks_in(set, 1) | ranks_in(set, 2);
}

/* The kinds that begin so many of a set in one suit, each `step` ranks above the last. */
INLINE kinds pure_steps(kinds set, int count, int step)
{
    kinds firsts = IN_EACH_SUIT(0777 >> (count - 1) * step);
    for (int i = 0; i < count; i++)
        firsts &= set >> i * step;
    return firsts;
}

/* Whether a set has a kind of each suit, each `step` ranks above the last. */
INLINE bool mixed_steps(kinds set, int step)
{
    unsigned m = ranks_in(set, 0), p = ranks_in(set, 1), s = ranks_in(set, 2);
    unsigned around_m = (p << step & s >> step) | (s << step & p >> step);
    unsigned around_p = (m << step & s >> step) | (s << step & m >> step);
    unsigned around_s = (m << step & p >> step) | (p << step & m >> step);
    return (m & around_m) | (p & around_p) | (s & around_s);
}

#endif
