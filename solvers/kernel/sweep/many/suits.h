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
    return finished >= 0 && eye >= 0 && (ranks > 2 || finished + eye <= ranks);
}

/* Pass one rank, for one count of recent chows, of melds so far, and of eyes. */
INLINE void step_entry(struct stage stage, const struct midway *restrict from,
                       struct midway *restrict to, struct table *restrict table,
                       struct entry prices[2][COPIES + 1], int recent, int melds, int eye)
{
    struct endings endings;
    endings.possible = 0;
    UNROLLED for (int old = 0; old <= 2; old++)
    UNROLLED for (int alike = 0; alike <= 3; alike++) {
        int before = melds - (alike == 3), eyes = eye - (alike == 2);
        if (old <= stage.most.old && alike != 1 && recent + old + alike <= COPIES &&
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
        struct entry best = pass_rank(&endings, prices[fresh > 0], recent + fresh, false);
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
    vec no_chows; /* FAR in the lanes that have honours */
    const uintptr_t *upcoming;
    struct midway midway[2];
};

/* Pass one rank. The last writes the table. */
INLINE void step(struct stage stage, int rank, struct lanes *lanes, struct table *table)
{
    struct entry prices[2][COPIES + 1]; /* without a fresh chow, and with one */
    UNROLLED for (int i = 0; i < 2; i++)
        __builtin_prefetch((const void *)(lanes->upcoming[i] + rank * LANES), 0, 2);
    UNROLLED for (int copies = 0; copies <= COPIES; copies++) {
        vec cost = price(lanes->held[rank], lanes->supply[rank], copies);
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

NOT_INLINE void sweep_suit(struct lanes *lanes, bool only_honours,
                                                 int most_melds, bool marks, struct table *table)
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
        sweep_suit(&lanes, suit == SUITS - 1, most_melds, marks, &suits->of[suit]);
        upcoming[0] += RANKS * LANES;
        upcoming[1] += RANKS * LANES;
    }
}

/* The least cost of making so much from two tables together. */
INLINE vec together(const struct table *one, const struct table *other, int melds, int eye)
{
    vec cost = all(NEVER);
    EACH_ENTRY(mine, my_eye, melds)
        if (my_eye <= eye)
            lower(&cost, one->at[mine][my_eye].cost + other->at[melds - mine][eye - my_eye].cost);
    return cost;
}

/* Min-plus convolution, of the costs alone. */
static void join(struct table *restrict joined, const struct table *one, const struct table *other,
                 int most_melds)
{
    EACH_ENTRY(melds, eye, most_melds)
        joined->at[melds][eye].cost = together(one, other, melds, eye);
}

/* The table of something that has so many melds for nothing, and can make no more. */
INLINE void only_melds(struct table *table, vec given)
{
    EACH_ENTRY(melds, eye, MOST_MELDS)
        table->at[melds][eye] =
            (struct entry){.cost = eye ? all(FAR) : ~equal(given, all(melds)) & FAR};
}

/* The cheapest ways to make `needed` melds and an eye from all four suits. */
static struct way join_suits(const struct suits *suits, number needed, int void_suit, bool marks)
{
    int most = suits->most_melds;
    struct table nothing, given, halves[2], with_given[2], others;
    const struct table *of[SUITS], *half[2] = {&halves[0], &halves[1]};
    for (int suit = 0; suit < SUITS; suit++)
        of[suit] = &suits->of[suit];
    if (void_suit != NO_VOID) {
        only_melds(&nothing, all(0));
        of[void_suit] = &nothing;
    }
    for (int i = 0; i < 2; i++)
        join(&halves[i], of[2 * i], of[2 * i + 1], most);
    /* A lane that needs fewer melds than the most is given the difference. */
    if (in_any_lane(below(needed, most))) {
        only_melds(&given, all(most) - needed);
        for (int i = 0; i <= marks; i++) {
            join(&with_given[i], &halves[i], &given, most);
            half[i] = &with_given[i];
        }
    }
    struct way way = {together(half[0], &halves[1], most, 1), these(0)};
    for (int suit = 0; marks && suit < SUITS; suit++) {
        join(&others, of[suit ^ 1], half[1 - suit / 2], most);
        EACH_ENTRY(melds, eye, most) {
            struct entry entry = of[suit]->at[melds][eye];
            vec taken = equal(entry.cost + others.at[most - melds][1 - eye].cost, way.cost);
            way.borrows.part[suit] |= entry.low & taken;
            way.borrows.part[SUITS] |= entry.ninth & taken & (uint8_t)(1 << suit);
        }
    }
    way.cost |= at_least(way.cost, FAR);
    return way;
}
