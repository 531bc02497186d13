/* Tables for many hands, with one hand in each lane. */
#include "hand.h"

struct table {
    struct entry at[MOST_MELDS + 1][2];
};

struct suits {
    int most_melds;
    struct table of[SUITS];
};

/* Midway through a suit: by chows begun two ranks back and one back, melds begun, and eye. */
struct midway {
    vec cost[3][3][MOST_MELDS + 1][2], low[3][3][MOST_MELDS + 1][2];
};

/* What a step is compiled for. All but the first are constants, which leave it few branches. */
struct stage {
    int most_melds, rank;
    struct chows most;
    bool marks;
};

#define EACH_ENTRY(melds, eye, most) \
    UNROLLED for (int melds = 0; melds <= MOST_MELDS; melds++) \
    UNROLLED for (int eye = 0; eye <= 1; eye++) \
        if (melds <= (most))

/* Whether so many melds and eyes fit in the first ranks. No other entry is written or read. */
INLINE bool fits(int finished, int eye, int ranks)
{
    return finished >= 0 && eye >= 0 && (ranks > 2 || finished + eye <= ranks * (1 + WILD));
}

/* Pass one rank, for one count of recent chows, of melds so far, and of eyes. */
INLINE void step_entry(struct stage stage, const struct midway *restrict from,
                       struct midway *restrict to, struct table *restrict table,
                       struct entry prices[2][MOST_USED + 1], int recent, int melds, int eye)
{
    struct endings endings;
    endings.possible = 0;
    UNROLLED for (int old = 0; old <= 2; old++)
    UNROLLED for (int alike = 0; alike <= MOST_USED; alike++) {
        int before = melds - pongs_in(alike), eyes = eye - eyes_in(alike);
        if (old <= stage.most.old && may_use(old + recent, alike) &&
            fits(before - old - recent, eyes, stage.rank))
            may_end(&endings, old + alike,
                    (struct entry){from->cost[old][recent][before][eyes],
                                   stage.marks ? from->low[old][recent][before][eyes] : all(0),
                                   all(0)});
    }
    UNROLLED for (int fresh = 0; fresh <= 2; fresh++) {
        if (fresh > stage.most.fresh || melds + fresh > MOST_MELDS ||
            melds + fresh > stage.most_melds)
            continue;
        struct entry best = pass_rank(&endings, prices[fresh > 0], recent + fresh, WILD);
        if (table) {
            table->at[melds][eye].cost = least(best.cost, all(FAR));
            if (stage.marks)
                table->at[melds][eye].low = best.low, table->at[melds][eye].ninth = best.ninth;
        } else {
            to->cost[recent][fresh][melds + fresh][eye] = best.cost;
            if (stage.marks)
                to->low[recent][fresh][melds + fresh][eye] = best.low;
        }
    }
}

/* A suit in each lane, and room to sweep it. */
struct lanes {
    const vec *held, *supply;
    vec barred[RANKS]; /* with jokers: NEVER for a kind that is not in play */
    vec no_chows;      /* FAR in the lanes that have honours */
    const uintptr_t *upcoming;
    struct midway midway[2];
};

/* Pass one rank. The last writes the table. */
INLINE void step(struct stage stage, int rank, struct lanes *lanes, struct table *table)
{
    struct entry prices[2][MOST_USED + 1]; /* without a fresh chow, and with one */
    UNROLLED for (int i = 0; i < 2; i++)
        __builtin_prefetch((const void *)(lanes->upcoming[i] + rank * LANES), 0, 2);
    UNROLLED for (int copies = 0; copies <= MOST_USED; copies++) {
        vec cost = price(lanes->held[rank], lanes->supply[rank], WILD ? lanes->barred[rank] : all(0),
                         copies, stage.marks);
        prices[0][copies] = prices[1][copies] = paying(cost, stage.rank == 8 ? 8 : rank & 7);
        if (stage.marks) /* Only discards put honours beside other suits, and they mark. */
            prices[1][copies].cost |= lanes->no_chows;
    }
    UNROLLED for (int recent = 0; recent <= 2; recent++)
        EACH_ENTRY(melds, eye, stage.most_melds)
            if (recent <= stage.most.recent && fits(melds - recent, eye, stage.rank + 1))
                step_entry(stage, &lanes->midway[rank % 2], &lanes->midway[1 - rank % 2], table,
                           prices, recent, melds, eye);
}

INLINE void sweep_ranks(struct lanes *lanes, bool only_honours, int most_melds, bool marks,
                        struct table *table)
{
#define STAGE(rank, most) (struct stage){most_melds, rank, most, marks}
    if (only_honours) {
        EACH_ENTRY(melds, eye, most_melds) {
            lanes->midway[0].cost[0][0][melds][eye] = all(melds || eye ? FAR : 0);
            lanes->midway[0].low[0][0][melds][eye] = all(0);
        }
        ROLLED for (int rank = 0; rank < 6; rank++)
            step(STAGE(6, (struct chows){0}), rank, lanes, NULL);
        step(STAGE(6, (struct chows){0}), 6, lanes, table);
        return;
    }
    lanes->midway[0].cost[0][0][0][0] = lanes->midway[0].low[0][0][0][0] = all(0);
    UNROLLED for (int rank = 0; rank < 3; rank++)
        step(STAGE(rank, chows_at(rank)), rank, lanes, NULL);
    /* The middle ranks are alike, and share their code. */
    ROLLED for (int rank = 3; rank < 7; rank++)
        step(STAGE(3, chows_at(3)), rank, lanes, NULL);
    step(STAGE(7, chows_at(7)), 7, lanes, NULL);
    step(STAGE(8, chows_at(8)), 8, lanes, table);
#undef STAGE
}

NOT_INLINE void sweep_suit(struct lanes *lanes, bool only_honours, int most_melds, bool marks,
                           struct table *table)
{
    if (marks)
        sweep_ranks(lanes, only_honours, most_melds, true, table);
    else
        sweep_ranks(lanes, only_honours, most_melds, false, table);
}

static void sweep_hand(const struct hand *hand, int most_melds, bool marks, struct suits *suits)
{
    struct lanes lanes;
    uintptr_t upcoming[2] = {hand->upcoming[0], hand->upcoming[1]};
    lanes.no_chows = all(0);
    lanes.upcoming = upcoming;
    suits->most_melds = most_melds;
    for (int suit = 0; suit < SUITS; suit++) {
        lanes.held = hand->held + RANKS * suit;
        lanes.supply = hand->supply + RANKS * suit;
#if WILD
        for (int rank = 0; rank < RANKS; rank++)
            lanes.barred[rank] = all(hand->copies[RANKS * suit + rank] ? 0 : NEVER);
#endif
        sweep_suit(&lanes, suit == SUITS - 1, most_melds, marks, &suits->of[suit]);
        upcoming[0] += RANKS * LANES;
        upcoming[1] += RANKS * LANES;
    }
}
