/* Tables for many hands, with one hand in each lane. */
#include "hand.h"

/* One part of a table: by melds, and by eye. */
struct grid {
    vec at[MOST_MELDS + 1][2];
};

/* The parts of `struct entry`, for each suit. */
struct suits {
    int most_melds;
    struct grid cost[SUITS], low[SUITS], ninth[SUITS];
};

/* Where a sweep puts its table. With no marks, it needs only the first. */
struct table {
    struct grid *cost, *low, *ninth;
};

/* A suit in each lane, as what each number of copies of each rank costs. */
struct prices {
    vec at[RANKS][MOST_USED + 1];
    vec no_chows; /* with marks: FAR in the lanes that have honours */
};

/* Midway through a suit: by chows begun two ranks back and one back, melds begun, and eye. */
struct midway {
    vec cost[3][3][MOST_MELDS + 1][2], low[3][3][MOST_MELDS + 1][2];
};

/* What a step is compiled for. All but the first are constants, which leave it few branches. */
struct stage {
    int most_melds, rank;
    struct chows most;
    bool marks, is_last;
};

#define EACH_ENTRY(melds, eye, most) \
    UNROLLED for (int melds = 0; melds <= MOST_MELDS; melds++) \
    UNROLLED for (int eye = 0; eye <= 1; eye++) \
        if (melds <= (most))

/* Whether so many melds and eyes fit in the first ranks. No other entry is written or read. */
INLINE bool fits(int finished, int eye, int ranks)
{
    return finished >= 0 && eye >= 0 && (ranks > 1 || finished + eye <= ranks * (1 + WILD));
}

/* Pass one rank, for one count of recent chows, of melds so far, and of eyes. */
INLINE void step_entry(struct stage stage, const struct midway *restrict from,
                       struct midway *restrict to, const struct table *table,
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
        if (stage.is_last) {
            table->cost->at[melds][eye] = least(best.cost, all(FAR));
            if (stage.marks)
                table->low->at[melds][eye] = best.low, table->ninth->at[melds][eye] = best.ninth;
        } else {
            to->cost[recent][fresh][melds + fresh][eye] = best.cost;
            if (stage.marks)
                to->low[recent][fresh][melds + fresh][eye] = best.low;
        }
    }
}

/* Pass one rank. The last writes the table. */
INLINE void step(struct stage stage, int rank, const struct prices *suit, struct midway midway[2],
                 const struct table *table)
{
    struct entry prices[2][MOST_USED + 1]; /* without a fresh chow, and with one */
    UNROLLED for (int copies = 0; copies <= MOST_USED; copies++) {
        vec cost = copies ? suit->at[rank][copies] : all(0);
        prices[0][copies] = prices[1][copies] = paying(cost, stage.rank == 8 ? 8 : rank & 7);
        if (stage.marks) /* Only discards put honours beside other suits, and they mark. */
            prices[1][copies].cost |= suit->no_chows;
    }
    UNROLLED for (int recent = 0; recent <= 2; recent++)
        EACH_ENTRY(melds, eye, stage.most_melds)
            if (recent <= stage.most.recent && fits(melds - recent, eye, stage.rank + 1))
                step_entry(stage, &midway[rank % 2], &midway[1 - rank % 2], table, prices, recent,
                           melds, eye);
}

/* Clang takes minutes over a function that has all the steps. GCC makes it a little faster. */
#ifdef __clang__
#define APART NOT_INLINE
#else
#define APART INLINE
#endif

/* Define the step of one stage, with marks and without. */
#define STEP_FOR(name, stage_rank, chows, is_last, with_marks) \
    APART void name(int most_melds, int rank, const struct prices *suit, struct midway midway[2], \
                    const struct table *table) \
    { \
        const bool marks = with_marks; \
        step((struct stage){most_melds, stage_rank, chows, marks, is_last}, rank, suit, midway, \
             table); \
    }
#define STEP(name, ...) \
    STEP_FOR(name##_plain, __VA_ARGS__, false) STEP_FOR(name##_marked, __VA_ARGS__, true)

STEP(honour, 6, (struct chows){0}, false)
STEP(last_honour, 6, (struct chows){0}, true)
STEP(first, 0, chows_at(0), false)
STEP(second, 1, chows_at(1), false)
/* The middle ranks share their code, or it would overflow the processor's cache. */
STEP(middle, 2, ((struct chows){2, 2, marks ? chows_from(rank) : 2}), false)
STEP(eighth, 7, chows_at(7), false)
STEP(ninth, 8, chows_at(8), true)

INLINE void sweep_ranks(const struct prices *suit, bool only_honours, int most_melds, bool marks,
                        const struct table *table)
{
#define PASS(name, rank) \
    (marks ? name##_marked(most_melds, rank, suit, midway, table) \
           : name##_plain(most_melds, rank, suit, midway, table))
    struct midway midway[2];
    if (only_honours && (marks || WILD)) {
        EACH_ENTRY(melds, eye, most_melds) {
            midway[0].cost[0][0][melds][eye] = all(melds || eye ? FAR : 0);
            midway[0].low[0][0][melds][eye] = all(0);
        }
        ROLLED for (int rank = 0; rank < 6; rank++)
            PASS(honour, rank);
        PASS(last_honour, 6);
        return;
    }
    midway[0].cost[0][0][0][0] = midway[0].low[0][0][0][0] = all(0);
    PASS(first, 0);
    PASS(second, 1);
    ROLLED for (int rank = 2; rank < 7 + marks; rank++)
        PASS(middle, rank);
    if (!marks)
        PASS(eighth, 7);
    PASS(ninth, 8);
#undef PASS
}

/* There are marks unless `low` is NULL. */
NOT_INLINE void sweep_suit(const struct prices *suit, bool only_honours, int most_melds,
                           struct grid *cost, struct grid *low, struct grid *ninth)
{
    if (low)
        sweep_ranks(suit, only_honours, most_melds, true, &(struct table){cost, low, ninth});
    else
        sweep_ranks(suit, only_honours, most_melds, false, &(struct table){cost, NULL, NULL});
}

INLINE void price_rank(vec *prices, vec held, vec supply, vec barred, bool marks)
{
    UNROLLED for (int copies = 1; copies <= MOST_USED; copies++)
        prices[copies] = price(held, supply, barred, copies, marks);
}

INLINE void price_suit(struct prices *prices, const struct hand *hand, int suit, bool marks)
{
    prices->no_chows = all(0);
    for (int kind = RANKS * suit; kind < RANKS * (suit + 1) && kind < KINDS; kind++) {
        vec barred = all(0);
#if WILD
        barred = all(hand->copies[kind] ? 0 : NEVER);
#endif
        price_rank(prices->at[kind - RANKS * suit], hand->held[kind], hand->supply[kind], barred,
                   marks);
    }
}

/*
 * The costs of the honours. Without jokers, take the cheapest pongs. The eye is then a kind with
 * only two copies to be had, or else one more pong less a tile.
 */
NOT_INLINE void sweep_honours(const struct hand *hand, int most_melds, struct grid *costs)
{
    if (WILD) {
        struct prices prices;
        price_suit(&prices, hand, SUITS - 1, false);
        sweep_suit(&prices, true, most_melds, costs, NULL, NULL);
        return;
    }
    vec within[4] = {0}, only_an_eye = all(NEVER), pongs = all(0);
    UNROLLED for (int kind = NUMBER_KINDS; kind < KINDS; kind++) {
        vec held = hand->held[kind], has_pong = above(hand->supply[kind], all(2));
        UNROLLED for (int cost = 0; cost <= 3; cost++)
            within[cost] -= cost == 3 ? has_pong : has_pong & above(held, all(2 - cost));
        lower(&only_an_eye, minus(all(2), held) | ~equal(hand->supply[kind], all(2)));
    }
    UNROLLED for (int melds = 0; melds <= MOST_MELDS; melds++) {
        vec more = all(melds + 1), one_more = minus(more, within[0]) + minus(more, within[1]) +
                                              minus(more, within[2]);
        vec too_many = above(more, within[3]);
        costs->at[melds][0] = pongs;
        costs->at[melds][1] = least(plus(pongs, only_an_eye), minus(one_more, all(1)) | too_many);
        pongs = one_more | too_many;
    }
}

static void sweep_hand(const struct hand *hand, int most_melds, bool marks, struct suits *suits)
{
    suits->most_melds = most_melds;
    if (!marks)
        sweep_honours(hand, most_melds, &suits->cost[SUITS - 1]);
    for (int suit = 0; suit < SUITS - !marks; suit++) {
        struct prices prices;
        price_suit(&prices, hand, suit, marks);
        sweep_suit(&prices, suit == SUITS - 1, most_melds, &suits->cost[suit],
                   marks ? &suits->low[suit] : NULL, &suits->ninth[suit]);
    }
}
