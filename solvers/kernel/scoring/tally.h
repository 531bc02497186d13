/* Add up the fan of MCR stage by stage, and leave out those that others exclude. */
#ifndef SCORING_TALLY_H
#define SCORING_TALLY_H

#include "fan.h"
#include "fan_table.h"

/* Fan are numbered from the cheapest here, since only the first 32 of those can come twice. */
INLINE int place_of(enum fan fan) { return FAN_END - 1 - fan; }

INLINE void count_fan(struct tally *tally, enum fan fan, int times)
{
    /* The cheapest fan come and go too often for a branch to be foreseen. */
    if (FAN_TABLE[fan].value > 2 && __builtin_expect(!times, 1))
        return;
    int place = place_of(fan);
    uint64_t found = times != 0;
    tally->found[place / 64] |= found << place % 64;
    tally->repeats |= place < 32 ? (times - found) << 2 * place : 0;
    tally->sum += times * FAN_TABLE[fan].value;
    for (int i = 0; i < MOST_EXCLUDED; i++) {
        int other = place_of(FAN_TABLE[fan].excludes[i]);
        if (other != place_of(none))
            tally->excluded[other / 64] |= found << other % 64;
    }
}

INLINE void count_stage(struct tally *tally, enum stage now, const struct hand *hand)
{
#define COUNT_FAN(fan, name, value, stage, ...) \
    if (stage == now) \
        count_fan(tally, fan, has_##fan(hand));
    ALL_FAN(COUNT_FAN)
}

INLINE int times_of(const struct tally *tally, int place)
{
    return 1 + (place < 32 ? tally->repeats >> 2 * place & 3 : 0);
}

INLINE int total_of(const struct tally *tally)
{
    int total = tally->sum;
    for (int word = 0; word < 2; word++)
        FOR_EACH_KIND(bit, tally->found[word] & tally->excluded[word]) {
            int place = 64 * word + bit;
            total -= times_of(tally, place) * FAN_TABLE[place_of(place)].value;
        }
    return total;
}

#endif
