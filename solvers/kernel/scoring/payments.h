/* What han and fu pay in riichi, and what they are expected to pay with luck. */
#ifndef SCORING_PAYMENTS_H
#define SCORING_PAYMENTS_H

#include "dora.h"
#include "yaku.h"

enum { SEVEN_PAIRS_FU = 25, MANGAN = 2000 };

static int basic_points(int han, int fu)
{
    /* Mangan, haneman, baiman, sanbaiman and yakuman, from five han up. */
    static const int limits[] = {MANGAN, 3000, 3000, 4000, 4000, 4000, 6000, 6000, 8000};
    if (han >= 5)
        return limits[han - 5];
    return fu << (han + 2) < MANGAN ? fu << (han + 2) : MANGAN;
}

INLINE int round_up(int number, int step) { return (number + step - 1) / step * step; }

/* All that the winner gets. In sanma nobody pays the missing player's share of a self-draw. */
static int payment(const struct facts *facts, int basic)
{
    bool dealer = facts->seat_wind == EAST;
    int others = facts->game == SANMA ? 2 : 3;
    if (!facts->on_draw)
        return round_up((dealer ? 6 : 4) * basic, 100);
    return round_up(2 * basic, 100) + (others - 1) * round_up((dealer ? 2 : 1) * basic, 100);
}

static void fill_payments(struct table *table)
{
    const struct facts *facts = &table->facts;
    for (int step = 1; step < FU_STEPS; step++) {
        float *row = table->riichi.payment[step];
        int fu = step > 1 ? 10 * step : SEVEN_PAIRS_FU;
        for (int han = 1; han <= COUNTED_YAKUMAN + MOST_LUCK; han++)
            row[han] = han > COUNTED_YAKUMAN ? row[han - 1] : payment(facts, basic_points(han, fu));
    }
}

INLINE float expected_points(const struct table *table, struct yaku yaku, int fu,
                             const struct bonus *bonus)
{
    int han = yaku.han + sure_han(bonus);
    const float *row = table->riichi.payment[fu == SEVEN_PAIRS_FU ? 1 : fu / 10];
    if (yaku.han >= YAKUMAN)
        return yaku.han / YAKUMAN * row[COUNTED_YAKUMAN];
    row += han < COUNTED_YAKUMAN ? han : COUNTED_YAKUMAN;
    /* As a gain over no luck, so that a sure payment comes out exact. */
    float gain = 0;
    for (int luck = 1; luck <= USUAL_LUCK; luck++)
        gain += bonus->odds[luck] * (row[luck] - row[0]);
    for (int luck = USUAL_LUCK + 1; luck <= bonus->most; luck++)
        gain += bonus->odds[luck] * (row[luck] - row[0]);
    return row[0] + gain;
}

#endif
