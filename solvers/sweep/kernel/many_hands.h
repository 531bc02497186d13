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
 * The least cost of a winning hand, and for each kind the least cost of one that pays for a copy
 * of it. A kind is useful where the two are equal. Forms only ever lower them.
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

/*
 * Pass one kind, for one count of recent chows, of melds so far, and of eyes. Entries with fewer
 * melds than open chows are never written or read.
 */
INLINE void step_entry(int goal, const struct table *restrict from, struct table *restrict to,
                       const vec *restrict prices, struct chows most, int recent, int melds,
                       int eye)
{
    /* Old chows, an eye and a pong all end here. Ways that take as many copies share a sum. */
    vec ending[COPIES + 1] = {0};
    bool possible[COPIES + 1] = {false};
    UNROLLED for (int old = 0; old <= 2; old++)
    UNROLLED for (int alike = 0; alike <= 3; alike++) {
        int copies = old + alike, pongs = alike == 3, eyes = alike == 2;
        if (old > most.old || alike == 1 || eyes > eye || recent + copies > COPIES ||
            old + recent + pongs > melds)
            continue;
        vec cost = from->cost[old][recent][melds - pongs][eye - eyes];
        ending[copies] = possible[copies] ? least(ending[copies], cost) : cost;
        possible[copies] = true;
    }
    UNROLLED for (int fresh = 0; fresh <= 2; fresh++) {
        if (fresh > most.fresh || melds + fresh > goal)
            continue;
        vec cost = recent + fresh ? plus(ending[0], prices[recent + fresh]) : ending[0];
        UNROLLED for (int copies = 1; copies <= COPIES; copies++)
            if (possible[copies] && recent + fresh + copies <= COPIES)
                lower(&cost, plus(ending[copies], prices[recent + fresh + copies]));
        to->cost[recent][fresh][melds + fresh][eye] = cost;
    }
}

INLINE void step_entries(int goal, const struct table *restrict from, struct table *restrict to,
                         const vec *restrict prices, struct chows most)
{
    UNROLLED for (int recent = 0; recent <= 2; recent++) {
        if (recent > most.recent)
            break;
        UNROLLED for (int melds = 0; melds <= MOST_MELDS; melds++)
        UNROLLED for (int eye = 0; eye <= 1; eye++)
            if (recent <= melds && melds <= goal)
                step_entry(goal, from, to, prices, most, recent, melds, eye);
    }
}

/* The limits become constants, so that no entry has a branch. */
INLINE void step_to(int goal, const struct table *from, struct table *to, const vec *prices,
                    struct chows most)
{
    if (most.old && most.fresh)
        step_entries(goal, from, to, prices, (struct chows){2, 2, 2});
    else if (most.old)
        step_entries(goal, from, to, prices, (struct chows){2, most.recent, 0});
    else if (most.fresh)
        step_entries(goal, from, to, prices, (struct chows){0, most.recent, 2});
    else
        step_entries(goal, from, to, prices, (struct chows){0, 0, 0});
}

/* One copy of the step for each goal in use: the rest of a knitted straight, four, and five. */
static __attribute__((noinline)) void step(int goal, const struct table *restrict from,
                                           struct table *restrict to, const vec *restrict prices,
                                           struct chows most)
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
            /* Pay for one copy beforehand. A hand that does not borrow it comes out dearer. */
            vec prepaid[COPIES + 1];
            UNROLLED for (int copies = 0; copies <= COPIES; copies++)
                prepaid[copies] = minus(prices[copies], all(1));
            step(goal, from, to, prepaid, forwards(kind));
            vec cost = plus(meet(goal, to, &behind[kind], forwards(kind)), all(1));
            lower(&best->borrowing[kind], plus(cost, extra));
        }
        step(goal, from, to, prices, forwards(kind));
    }
    vec cost = plus(ahead[KINDS % 2].cost[0][0][goal][1], extra);
    lower(&best->cost, cost);
    return cost;
}
