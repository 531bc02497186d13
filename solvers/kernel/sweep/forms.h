/*
 * Every winning form, and the choice among them. This is compiled once for each shape, whose
 * hand.h and suits.h say what a `number` and a set of `kinds` are: those of one hand, or of one
 * hand in each lane.
 */

/*
 * A winning hand has one copy of each `fixed` kind, and then some groups of equal tiles from
 * `among`. With no such groups, it has melds and an eye instead.
 */
struct form {
    int flag;
    uint64_t fixed, among;
    int groups, size, per_kind;
};

static const struct form FORMS[] = {
    {MELDS, .fixed = 0},
    {SEVEN_PAIRS, .among = EVERY_KIND, .groups = 7, .size = 2, .per_kind = 1},
    {ANY_SEVEN_PAIRS, .among = EVERY_KIND, .groups = 7, .size = 2, .per_kind = 2},
    {THIRTEEN_ORPHANS, .fixed = ORPHANS, .among = ORPHANS, .groups = 1, .size = 1, .per_kind = 1},
    {HONOURS_AND_KNITTED, .among = HONOURS, .groups = 14, .size = 1, .per_kind = 1},
    {KNITTED_STRAIGHT, .fixed = 0},
};
enum { FORM_COUNT = sizeof FORMS / sizeof *FORMS };

/* A knitted form has six layouts: the ways to lay 147, 258 and 369 over the suits. */
INLINE int layouts_of(struct form form)
{
    return form.flag & (KNITTED_STRAIGHT | HONOURS_AND_KNITTED) ? 6 : 1;
}

INLINE struct form laid_out(struct form form, int layout)
{
#define NINE(m, p, s) (0111 << (m) | 0111 << (9 + (p)) | 0111 << (18 + (s)))
    static const uint32_t nines[] = {NINE(0, 1, 2), NINE(0, 2, 1), NINE(1, 0, 2),
                                     NINE(1, 2, 0), NINE(2, 0, 1), NINE(2, 1, 0)};
    form.fixed |= form.flag == KNITTED_STRAIGHT ? nines[layout] : 0;
    form.among |= form.flag == HONOURS_AND_KNITTED ? nines[layout] : 0;
    return form;
}

/* How many melds the form's own tiles stand in for. A hand that needs fewer cannot take it. */
INLINE int melds_replaced(struct form form) { return form.groups ? 4 : form.flag == MELDS ? 0 : 3; }

INLINE uint64_t lacking(int void_suit)
{
    return void_suit == NO_VOID ? EVERY_KIND : EVERY_KIND & ~SUIT(void_suit);
}

INLINE struct way fixed_tiles(const struct hand *hand, uint64_t fixed, kinds allowed)
{
    kinds missing = without(these(fixed), holding(hand, 1));
    kinds gone = without(these(fixed), both(supplied(hand, 1), allowed));
    return (struct way){count(missing) | is_any(gone), missing};
}

/* Take the cheapest groups. A kind's second group never costs less than its first. */
INLINE struct way cheapest_groups(const struct hand *hand, struct form form, kinds allowed)
{
    number within[3] = {0}; /* how many groups cost at most 0, 1 and 2 */
    kinds costing[3] = {0}; /* the kinds with a group that costs just so much */
    UNROLLED for (int nth = 1; nth <= form.per_kind; nth++) {
        int copies = nth * form.size + (form.fixed != 0);
        kinds in_reach = both(supplied(hand, copies), both(these(form.among), allowed));
        kinds cheaper = these(0);
        UNROLLED for (int cost = 0; cost <= form.size; cost++) {
            kinds cheap =
                cost == form.size ? in_reach : both(in_reach, holding(hand, copies - cost));
            within[cost] += count(cheap);
            costing[cost] = either(costing[cost], without(cheap, cheaper));
            cheaper = cheap;
        }
    }
    number wanted = constant(form.groups);
    struct way way = {less(within[form.size], wanted), these(0)};
    UNROLLED for (int cost = 1; cost <= form.size; cost++) {
        way.cost = sum(way.cost, excess(wanted, within[cost - 1]));
        way.borrows = either(way.borrows, only_if(less(within[cost - 1], wanted), costing[cost]));
    }
    return way;
}

INLINE void set_aside(struct hand *hand, struct form form)
{
    EACH_BIT(kind, form.fixed) {
        hand->held[kind] = excess(hand->held[kind], constant(1));
        hand->supply[kind] = excess(hand->supply[kind], constant(1));
    }
    hand->melds = excess(hand->melds, constant(melds_replaced(form)));
}

/* Sweep what the fixed tiles leave, for its one meld at most. */
static struct way melds_beside(const struct hand *hand, struct form form, int void_suit, bool marks)
{
    struct hand rest = *hand;
    struct suits suits;
    set_aside(&rest, form);
    sweep_hand(&rest, 1, marks, &suits);
    return join_suits(&suits, rest.melds, void_suit, marks);
}

/* Keep the cheaper way, or on a tie all that either borrows. */
INLINE void keep_cheaper(struct way *best, struct way way, bool marks)
{
    if (marks)
        best->borrows = either(only_if(~less(way.cost, best->cost), best->borrows),
                               only_if(~less(best->cost, way.cost), way.borrows));
    best->cost = smaller(best->cost, way.cost);
}

INLINE void try_form(struct way *best, struct form form, const struct hand *hand,
                     const struct suits *suits, int void_suit, bool marks)
{
    kinds allowed = these(lacking(void_suit));
    struct way way = fixed_tiles(hand, form.fixed, allowed);
    way.cost |= less(hand->melds, constant(melds_replaced(form)));
    /* Fixed tiles alone usually cost more than the best so far. A tie matters only for marks. */
    if (form.fixed && !in_any_lane(less(way.cost, sum(best->cost, constant(marks)))))
        return;
    struct way rest = form.groups          ? cheapest_groups(hand, form, allowed)
                      : form.flag == MELDS ? join_suits(suits, hand->melds, void_suit, marks)
                                           : melds_beside(hand, form, void_suit, marks);
    keep_cheaper(best, (struct way){sum(way.cost, rest.cost), either(way.borrows, rest.borrows)},
                 marks);
}

/* Better a way with some of the forms. Only MELDS reads `suits`. */
INLINE struct way try_forms(struct way best, int forms, const struct hand *hand,
                            const struct suits *suits, const struct rules *rules, bool marks)
{
    EACH_BIT(void_suit, rules->voids) {
        /* Unrolled, each row of FORMS is a constant, and only the work that it needs is left. */
        UNROLLED for (int i = 0; i < FORM_COUNT; i++)
            if (forms & FORMS[i].flag)
                ROLLED for (int layout = 0; layout < layouts_of(FORMS[i]); layout++)
                    try_form(&best, laid_out(FORMS[i], layout), hand, suits, void_suit, marks);
    }
    best.borrows = only_if(less(best.cost, constant(NEVER)), best.borrows);
    return best;
}

/* Return the deficiency, given the hand's tables. With `marks`, return the useful kinds too. */
INLINE struct way solve(const struct hand *hand, const struct suits *suits,
                        const struct rules *rules, bool marks)
{
    struct way none = {constant(NEVER), these(0)};
    return try_forms(none, rules->forms, hand, suits, rules, marks);
}
