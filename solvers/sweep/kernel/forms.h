/* Every winning form, and the choice among them, with one hand in each lane. */
#include "many_hands.h"

#define EACH_KIND(kind, set) \
    for (uint64_t rest = (set), kind; rest && (kind = __builtin_ctzll(rest), 1); rest &= rest - 1)

/* One of the six ways to lay 147, 258 and 369 over the suits. */
INLINE uint64_t knitted(int layout)
{
    int first = layout / 2, second = (first + 1 + layout % 2) % 3, third = 3 - first - second;
    return 0111 << first | 0111 << (9 + second) | 0111 << (18 + third);
}

/* Note a form's cost, when it would borrow any of these kinds that the hand has none of. */
INLINE void offer_singles(const struct hands *hands, uint64_t kinds, vec cost, struct best *best)
{
    lower(&best->cost, cost);
    if (best->borrowing)
        EACH_KIND(kind, kinds) {
            vec borrows = equal(price(hands->held[kind], hands->supply[kind], 1), all(1));
            lower(&best->borrowing[kind], cost | ~borrows);
        }
}

INLINE vec price_of_singles(const struct hands *hands, uint64_t kinds)
{
    vec cost = all(0);
    EACH_KIND(kind, kinds)
        cost = plus(cost, price(hands->held[kind], hands->supply[kind], 1));
    return cost;
}

/* The cost of a kind's first pair (copies = 2) or of its second (copies = 4). */
INLINE vec price_of_pair(const struct hands *hands, int kind, int copies)
{
    return least(minus(all(copies), hands->held[kind]), all(2)) |
           below(hands->supply[kind], copies);
}

/* Take the seven cheapest pairs. A second pair never costs less than its first. */
static void seven_pairs(const struct hands *hands, int most_copies, vec open, struct best *best)
{
    vec within[3] = {0}; /* how many pairs cost at most 0, 1 and 2 */
    for (int copies = 2; copies <= most_copies; copies += 2)
        for (int kind = 0; kind < KINDS; kind++) {
            vec in_reach = least(minus(hands->supply[kind], all(copies - 1)), all(1));
            within[0] += least(minus(hands->held[kind], all(copies - 1)), in_reach);
            within[1] += least(minus(hands->held[kind], all(copies - 2)), in_reach);
            within[2] += in_reach;
        }
    vec cost = (minus(all(7), within[0]) + minus(all(7), within[1])) | below(within[2], 7) | open;
    lower(&best->cost, cost);
    if (!best->borrowing)
        return;
    for (int copies = 2; copies <= most_copies; copies += 2)
        for (int kind = 0; kind < KINDS; kind++) {
            vec pair = price_of_pair(hands, kind, copies);
            vec taken = (equal(pair, all(1)) & below(within[0], 7)) |
                        (equal(pair, all(2)) & below(within[1], 7));
            lower(&best->borrowing[kind], cost | ~taken);
        }
}

static void thirteen_orphans(const struct hands *hands, vec open, struct best *best)
{
    vec second_copy = all(NEVER);
    EACH_KIND(kind, ORPHANS)
        lower(&second_copy, least(price_of_pair(hands, kind, 2), all(1)) |
                                below(hands->supply[kind], 2));
    vec cost = plus(price_of_singles(hands, ORPHANS), second_copy) | open;
    offer_singles(hands, ORPHANS, cost, best);
    if (best->borrowing)
        EACH_KIND(kind, ORPHANS) {
            vec doubled = equal(second_copy, all(1)) & at_least(hands->supply[kind], 2);
            lower(&best->borrowing[kind], cost | ~doubled);
        }
}

/* Any 14 of the 16 kinds of a layout and the honours. */
static void honours_and_knitted(const struct hands *hands, vec open, struct best *best)
{
    for (int layout = 0; layout < 6; layout++) {
        uint64_t kinds = knitted(layout) | HONOURS;
        vec held = all(0), in_reach = all(0);
        EACH_KIND(kind, kinds) {
            held -= at_least(hands->held[kind], 1);
            in_reach -= at_least(hands->supply[kind], 1);
        }
        offer_singles(hands, kinds, minus(all(14), held) | below(in_reach, 14) | open, best);
    }
}

/* Set nine tiles aside as three melds, and sweep the rest. */
static void knitted_straight(const struct hands *hands, struct best *best, struct table *behind)
{
    for (int layout = 0; layout < 6; layout++) {
        struct hands others = *hands;
        others.melds -= 3; /* a hand too short wraps round, and matches no start */
        EACH_KIND(kind, knitted(layout)) {
            others.held[kind] = minus(others.held[kind], all(1));
            others.supply[kind] = minus(others.supply[kind], all(1));
        }
        vec nine = price_of_singles(hands, knitted(layout));
        offer_singles(hands, knitted(layout), sweep(&others, 1, nine, best, behind), best);
    }
}

static void all_forms(const struct hands *hands, const struct rules *rules, struct best *best,
                      struct table *behind)
{
    vec open = below(hands->melds, 4);
    if (rules->forms & MELDS)
        sweep(hands, rules->melds <= 4 ? 4 : 5, all(0), best, behind);
    if (rules->forms & SEVEN_PAIRS)
        seven_pairs(hands, rules->forms & DISTINCT_PAIRS ? 2 : 4, open, best);
    if (rules->forms & THIRTEEN_ORPHANS)
        thirteen_orphans(hands, open, best);
    if (rules->forms & KNITTED_STRAIGHT)
        knitted_straight(hands, best, behind);
    if (rules->forms & HONOURS_AND_KNITTED)
        honours_and_knitted(hands, open, best);
}

/* Return the deficiency. If `useful` is not NULL, set it to 255 for each useful kind. */
static vec solve(const struct hands *hands, const struct rules *rules, vec *useful,
                 struct table *behind)
{
    struct best best = {all(NEVER), useful};
    if (useful)
        memset(useful, NEVER, KINDS * sizeof(vec));
    if (rules->voids >> NO_VOID & 1)
        all_forms(hands, rules, &best, behind);
    for (int suit = 0; suit < NO_VOID; suit++)
        if (rules->voids >> suit & 1) {
            struct hands lacking = *hands;
            memset(&lacking.held[9 * suit], 0, 9 * sizeof(vec));
            memset(&lacking.supply[9 * suit], 0, 9 * sizeof(vec));
            all_forms(&lacking, rules, &best, behind);
        }
    for (int kind = 0; useful && kind < KINDS; kind++)
        useful[kind] = equal(useful[kind], best.cost) & below(best.cost, NEVER);
    return best.cost;
}
