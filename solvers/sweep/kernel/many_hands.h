/* The sweep for melds and an eye, with one hand in each lane. */
#include "lanes.h"

/* Sets of kinds, a bit for each. In octal, three digits are a suit. */
#define CHOW_STARTS UINT64_C(0177177177)
#define HONOURS UINT64_C(0177000000000)
#define ORPHANS (HONOURS | 0401401401)

struct hands {
    vec held[KINDS];
    vec supply[KINDS]; /* held + KB */
    vec melds;         /* how many the hand must make */
    /*
     * Where the next rows of hands and KBs would be. Transposing would stall on them, so the
     * sweep prefetches them as it goes, which is harmless past the end.
     */
    uintptr_t upcoming[2];
};

/*
 * The least cost of a winning hand, and for each kind the least cost of one that borrows it.
 * A kind is useful where the two are equal. Forms only ever lower them.
 */
struct best {
    vec cost;
    vec *borrowing; /* NULL when only the cost is wanted */
};

/* The least cost by chows begun two kinds back, chows begun one back, melds begun, and eye. */
struct table {
    vec cost[3][3][MOST_MELDS + 1][2];
};

/* How many chows may have begun two kinds back and one kind back, and may begin here. */
struct chows {
    unsigned old : 2, recent : 2, fresh : 2; /* bit fields, to be built in a register */
};

/* Three equal chows are also three pongs, so at most two begin at a kind. */
INLINE int chows_from(int kind) { return kind >= 0 && CHOW_STARTS >> kind & 1 ? 2 : 0; }

INLINE struct chows forwards(int kind)
{
    return (struct chows){chows_from(kind - 2), chows_from(kind - 1), chows_from(kind)};
}

INLINE struct chows backwards(int kind)
{
    return (struct chows){chows_from(kind), chows_from(kind - 1), chows_from(kind - 2)};
}

/* Pass one kind. Entries with fewer melds than open chows are never written or read. */
INLINE void step_to(int goal, const struct table *restrict from, struct table *restrict to,
                    const vec *restrict prices, struct chows most)
{
    UNROLLED for (int recent = 0; recent <= 2; recent++)
    UNROLLED for (int fresh = 0; fresh <= 2; fresh++) {
        if (recent > most.recent || fresh > most.fresh)
            continue;
        vec next[MOST_MELDS + 1][2];
        UNROLLED for (int old = 0; old <= 2; old++) {
            int used = old + recent + fresh;
            if (used > COPIES || (old && !most.old))
                continue;
            /* Downwards, so that an entry is set before an eye or a pong lowers it. */
            UNROLLED for (int melds = MOST_MELDS; melds >= 0; melds--)
            UNROLLED for (int eye = 1; eye >= 0; eye--) {
                if (melds < used || melds > goal)
                    continue;
                vec before = from->cost[old][recent][melds - fresh][eye];
                vec cost = plus(before, prices[used]); /* prices[0] may forbid */
                next[melds][eye] = old ? least(next[melds][eye], cost) : cost;
                if (!eye && used + 2 <= COPIES)
                    lower(&next[melds][1], plus(before, prices[used + 2]));
                if (melds < goal && used + 3 <= COPIES)
                    lower(&next[melds + 1][eye], plus(before, prices[used + 3]));
            }
        }
        UNROLLED for (int melds = 0; melds <= MOST_MELDS; melds++)
        UNROLLED for (int eye = 0; eye <= 1; eye++)
            if (melds >= recent + fresh && melds <= goal)
                to->cost[recent][fresh][melds][eye] = next[melds][eye];
    }
}

/* One copy of the step for each goal in use: the rest of a knitted straight, four, and five. */
static __attribute__((noinline)) void step(int goal, const struct table *from, struct table *to,
                                           const vec *prices, struct chows most)
{
    if (goal == 1)
        step_to(1, from, to, prices, most);
    else if (goal == 4)
        step_to(4, from, to, prices, most);
    else
        step_to(5, from, to, prices, most);
}

INLINE void list_prices(vec *prices, const struct hands *hands, int kind)
{
    UNROLLED for (int copies = 0; copies <= COPIES; copies++)
        prices[copies] = price(hands->held[kind], hands->supply[kind], copies);
}

/* A lane that needs fewer melds than the goal starts with the difference. */
INLINE void start(struct table *table, int goal, vec needed)
{
    for (int melds = 0; melds <= goal; melds++) {
        table->cost[0][0][melds][0] = ~equal(needed, all(goal - melds));
        table->cost[0][0][melds][1] = all(NEVER);
    }
}

/* Join a forward and a backward table. Both have counted the chows that cross between them. */
INLINE vec meet(int goal, const struct table *ahead, const struct table *behind, struct chows most)
{
    vec cost = all(NEVER);
    for (int recent = 0; recent <= most.recent; recent++)
        for (int fresh = 0; fresh <= most.fresh; fresh++)
            for (int melds = recent + fresh; melds <= goal; melds++) {
                const vec *left = ahead->cost[recent][fresh][melds];
                const vec *right = behind->cost[fresh][recent][goal - melds + recent + fresh];
                lower(&cost, least(plus(left[0], right[1]), plus(left[1], right[0])));
            }
    return cost;
}

/*
 * Sweep the kinds in order, with `extra` added to every cost, and return the cost. The useful
 * tiles need a backward sweep too, and `behind` is the room for its KINDS tables.
 */
static vec sweep(const struct hands *hands, int goal, vec extra, struct best *best,
                 struct table *behind)
{
    vec prices[COPIES + 1];
    struct table ahead[2];

    if (best->borrowing) {
        start(&behind[KINDS - 1], goal, all(goal));
        for (int kind = KINDS - 1; kind > 0; kind--) {
            list_prices(prices, hands, kind);
            step(goal, &behind[kind], &behind[kind - 1], prices, backwards(kind));
        }
    }
    start(&ahead[0], goal, hands->melds);
    for (int kind = 0; kind < KINDS; kind++) {
        struct table *from = &ahead[kind % 2], *to = &ahead[1 - kind % 2];
        UNROLLED for (int i = 0; i < 2; i++)
            __builtin_prefetch((const void *)(hands->upcoming[i] + kind * LANES), 0, 2);
        list_prices(prices, hands, kind);
        if (best->borrowing) {
            vec borrowing[COPIES + 1];
            UNROLLED for (int copies = 0; copies <= COPIES; copies++)
                borrowing[copies] = prices[copies] | below(prices[copies], 1);
            step(goal, from, to, borrowing, forwards(kind));
            vec cost = meet(goal, to, &behind[kind], forwards(kind));
            lower(&best->borrowing[kind], plus(cost, extra));
        }
        step(goal, from, to, prices, forwards(kind));
    }
    vec cost = plus(ahead[KINDS % 2].cost[0][0][goal][1], extra);
    lower(&best->cost, cost);
    return cost;
}
