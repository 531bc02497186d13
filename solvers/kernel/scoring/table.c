/* Check the facts of a table, work out what all its wins share, and choose the scorer. */
#include "table.h"

static bool in_range(const struct facts *facts)
{
    if (facts->game > MCR || facts->melds > HAND_MELDS || facts->indicators > MOST_INDICATORS ||
        facts->norths > COPIES || facts->red_melded > NUMBER_SUITS)
        return false;
    bool fine = EAST <= facts->round_wind && facts->round_wind <= NORTH &&
                EAST <= facts->seat_wind && facts->seat_wind <= NORTH;
    for (int i = 0; i < facts->indicators; i++)
        fine &= facts->indicator[i] < KINDS;
    for (int i = 0; i < facts->melds; i++) {
        int type = facts->meld[i].type, kind = facts->meld[i].kind;
        fine &= type <= CONCEALED_KONG && kind < KINDS && (type != CHOW || CHOW_STARTS >> kind & 1);
    }
    return fine;
}

static void declare(const struct facts *facts, struct declared *declared)
{
    for (int i = 0; i < facts->melds; i++) {
        int type = facts->meld[i].type, kind = facts->meld[i].kind;
        for (int tile = 0; tile < (type >= KONG ? COPIES : 3); tile++)
            declared->counts[type == CHOW ? kind + tile : kind]++;
        *(type == CHOW ? &declared->chows : &declared->pongs) |= KIND(kind);
        declared->kongs |= type >= KONG ? KIND(kind) : 0;
        declared->chow_count += type == CHOW;
        declared->kong_count += type >= KONG;
        declared->concealed_kongs += type == CONCEALED_KONG;
    }
    declared->layers = layers_of(declared->counts);
    declared->closed = declared->concealed_kongs == facts->melds;
}

bool prepare_table(const struct facts *facts, struct table *table)
{
    if (!in_range(facts))
        return false;
    memset(table, 0, sizeof *table);
    table->facts = *facts;
    declare(facts, &table->declared);
    (facts->game == MCR ? prepare_mcr : prepare_riichi)(table);
    return true;
}

struct scorer scorer_of(const struct table *table)
{
    if (table->facts.game == MCR)
        return (struct scorer){table, mcr_legal, mcr_points, table->always_legal};
    return (struct scorer){table, riichi_legal, riichi_points, table->always_legal};
}

bool judge_win(const struct table *table, const struct win *win, int last, struct verdict *verdict)
{
    verdict->items = verdict->fu = 0;
    return (table->facts.game == MCR ? judge_mcr : judge_riichi)(table, win, last, verdict);
}
