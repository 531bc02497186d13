/* Whether a hand waited on its last tile alone, as the wait fan of MCR ask. */
#ifndef SCORING_WAITS_H
#define SCORING_WAITS_H

#include "readings.h"

INLINE kinds suit_around(int kind)
{
    return kind < NUMBER_KINDS ? IN_SUIT(kind / RANKS, 0777) : HONOUR_TILES;
}

/* The kinds that equal this one modulo 3. */
INLINE kinds in_step_with(int kind) { return (kinds)0111111111111 << kind % 3; }

/* The kinds that could share a meld with one of these. */
INLINE kinds beside(kinds set)
{
    return set | (set & IN_EACH_SUIT(0377)) << 1 | (set & IN_EACH_SUIT(0776)) >> 1;
}

INLINE bool are_melds(struct layers rest)
{
    while (rest.one) {
        kinds first = rest.one & -rest.one;
        if (first & rest.three)
            rest = without(without(without(rest, first), first), first);
        else if (first & runs_in(rest.one))
            rest = without(rest, 7 * first);
        else
            return false;
    }
    return true;
}

/* Five copies in melds include a pong. */
INLINE bool are_melds_with(struct layers rest, kinds tile)
{
    return are_melds(rest.four & tile ? without(without(rest, tile), tile) : with(rest, tile));
}

/* Whether a hand of 14 tiles, with another kind in place of `last`, is seven pairs. */
INLINE bool waits_for_other_pair(struct layers hand, kinds last)
{
    kinds odd = hand.one ^ hand.two ^ hand.three ^ hand.four;
    return odd & last && !several(odd ^ last);
}

/*
 * `hand` is melds and an eye. Say whether another kind, in place of `last`, makes it so too, even
 * one whose copies are all held. Only the suits of `last` and of the eye can change.
 */
static bool has_other_wait(struct layers hand, int eye, int last)
{
    kinds own = suit_around(last), both = own | suit_around(eye);
    struct layers before = without(hand, KIND(last));
    kinds others = beside(before.one) & both & ~KIND(last);
    /* Where the eye is elsewhere, the new tile keeps a suit's sum, or turns the eye into a meld. */
    if (own != both)
        others &= (own & in_step_with(last)) | (~own & in_step_with(eye));
    FOR_EACH_KIND(other, others) {
        kinds changed = own | suit_around(other);
        struct layers after = only(before, changed);
        if (!(changed & KIND(eye))) {
            if (are_melds_with(after, KIND(other)))
                return true;
            continue;
        }
        /* The sum of the last tile and the eye stays the same modulo 3. */
        kinds eyes = own & in_step_with(eye + last + 2 * other);
        if (eyes & KIND(other) & after.one && are_melds(without(after, KIND(other))))
            return true;
        FOR_EACH_KIND(pair, eyes & after.two & ~KIND(other))
            if (are_melds_with(without(without(after, KIND(pair)), KIND(pair)), KIND(other)))
                return true;
    }
    return false;
}

#endif
