/*
 * The forms when some kinds are wild, in both shapes.
 *
 * A winning hand's *lack* is the tiles that it needs and that are neither held nor live. Only
 * jokers can make that up, so it may be at most `spare`: the jokers held and live. Forms of equal
 * groups are counted exactly. Melds are swept as if any lack would do, which gives a lower bound
 * and nearly always the truth. Where that is not sure, the answer is *in doubt*.
 */

/* Put one kind of a set in another's place. */
INLINE kinds renamed(kinds set, int kind, int name)
{
    number is_in = is_any(both(set, these(BIT(kind))));
    return either(without(set, these(BIT(kind) | BIT(name))), only_if(is_in, these(BIT(name))));
}

/* Count the jokers apart from the other tiles, and those under the kinds that they play as. */
INLINE void take_out_jokers(struct hand *hand, const struct rules *rules)
{
    uint64_t wild = kinds_with(rules->wild);
    kinds live = live_kinds(hand);
    hand->live_jokers = both(live, these(wild));
    hand->live = without(live, these(wild));
    hand->jokers = hand->spare = constant(0);
    hand->copies = rules->copies;
    EACH_BIT(kind, wild) {
        hand->jokers += hand->held[kind];
        hand->spare += hand->supply[kind];
        hand->held[kind] = hand->supply[kind] = constant(0);
    }
    if (rules->stand_in < KINDS) {
        hand->held[rules->face] = hand->held[rules->stand_in];
        hand->supply[rules->face] = hand->supply[rules->stand_in];
        hand->held[rules->stand_in] = hand->supply[rules->stand_in] = constant(0);
        hand->live = renamed(hand->live, rules->stand_in, rules->face);
    }
}

/* From a way to a winning hand, give the deficiency and the useful kinds. Any live joker is one. */
INLINE struct way with_jokers(struct way way, const struct hand *hand, const struct rules *rules)
{
    number can_win = less(way.cost, constant(NEVER));
    kinds useful = both(way.borrows, hand->live);
    if (rules->stand_in < KINDS)
        useful = renamed(useful, rules->face, rules->stand_in);
    return (struct way){excess(way.cost, hand->jokers) | ~can_win,
                        only_if(can_win, either(useful, hand->live_jokers))};
}

/* Single tiles: those held, then those live, and jokers for the rest. */
INLINE struct way wild_singles(const struct hand *hand, struct form form, uint64_t usable,
                               number spare)
{
    int copies = 1 + (form.fixed != 0);
    kinds among = these(form.among & usable), held = both(holding(hand, copies), among);
    kinds in_reach = both(supplied(hand, copies), among);
    number wanted = constant(form.groups), cost = excess(wanted, count(held));
    number fails = less(spare, excess(wanted, count(in_reach))) | less(count(among), wanted);
    return (struct way){cost | fails, only_if(less(constant(0), cost), without(in_reach, held))};
}

/*
 * Pairs, in this order: those held, those with one tile held and one live, as many with one held
 * and none live as the jokers allow, and then new pairs with a lack of 0, 1 and 2.
 */
INLINE struct way wild_pairs(const struct hand *hand, struct form form, uint64_t usable,
                             number spare)
{
    number held = {0}, half = {0}, stuck = {0}, fresh = {0}, scarce = {0};
    kinds halves = these(0), new_pairs = these(0), scarce_pairs = these(0);
    UNROLLED for (int copies = 2; copies <= 2 * form.per_kind; copies += 2) {
        kinds whole = both(holding(hand, copies), these(usable));
        kinds begun = both(holding(hand, copies - 1), these(usable));
        kinds both_there = both(supplied(hand, copies), these(usable));
        kinds one_there = without(both(supplied(hand, copies - 1), these(usable)), both_there);
        kinds needs_one = without(both(begun, both_there), whole);
        held += count(whole);
        half += count(needs_one);
        stuck += count(both(one_there, begun));
        fresh += count(without(both_there, begun));
        scarce += count(without(one_there, begun));
        halves = either(halves, needs_one);
        new_pairs = either(new_pairs, without(both_there, begun));
        scarce_pairs = either(scarce_pairs, without(one_there, begun));
    }
    number wanted = excess(constant(form.groups), held), left = excess(wanted, half);
    number mended = smaller(smaller(stuck, left), spare), new = left - mended;
    number lack = mended + excess(new, fresh) + excess(new, fresh + scarce);
    /* Jokers can make any number of equal pairs, but distinct ones need as many kinds. */
    bool has_kinds = __builtin_popcountll(usable) >= (form.per_kind == 1 ? form.groups : 1);
    new_pairs = either(new_pairs, only_if(less(fresh, new) | less(lack, spare), scarce_pairs));
    return (struct way){(wanted + new) | less(spare, lack) | constant(has_kinds ? 0 : NEVER),
                        either(only_if(less(constant(0), wanted), halves),
                               only_if(less(constant(0), new), new_pairs))};
}

/* A way, and whether it is in doubt. If so its cost is still a lower bound. */
struct guess {
    struct way way;
    number doubt;
};

/*
 * Judge what the sweep found. Without marks, its cost has the lack of a nearest hand in it. With
 * marks, every nearest hand that borrows a live kind must be within `spare`. Such a hand's lack is
 * less than its cost, and at most half of it if it borrows no kind that is gone.
 */
INLINE struct guess judged(struct way way, kinds live, number spare, bool marks)
{
    if (!marks) {
        number lack = way.cost & (COST_UNIT - 1), is_cut = less(constant(MOST_SCALED), way.cost);
        way.cost = unscaled(way.cost);
        return (struct guess){way, less(spare, lack) | is_cut};
    }
    number lack = excess(way.cost, is_any(both(way.borrows, live)) & 1);
    number borrows_gone = is_any(without(way.borrows, live));
    number is_far = less(sum(sum(spare, spare), constant(1)), way.cost);
    return (struct guess){way, less(spare, lack) & (borrows_gone | is_far)};
}

static struct guess wild_melds(const struct hand *hand, const struct suits *suits, struct form form,
                               int void_suit, number spare, bool marks)
{
    return form.fixed ? judged(melds_beside(hand, form, void_suit, marks), these(0), spare, marks)
                      : judged(join_suits(suits, hand->melds, void_suit, marks), hand->live, spare,
                               marks);
}

/* A pong of jokers needs a kind that has few other tiles in the hand. Among five, one has. */
enum { ENOUGH_KINDS = 5 };

/*
 * Return the nearest winning hand's cost, given the hand's tables, and with `marks` its borrows.
 * With `exactly` in place of tables, there are no marks and nothing is in doubt.
 */
typedef number exact_melds(const struct hand *, struct form, uint64_t usable, number spare);

INLINE struct guess solve_wild(const struct hand *hand, const struct suits *suits,
                               const struct rules *rules, bool marks, exact_melds *exactly)
{
    struct way best = {constant(NEVER), these(0)};
    number sure = constant(NEVER), doubted = constant(NEVER); /* the least cost of each sort */
    EACH_BIT(void_suit, rules->voids)
    UNROLLED for (int i = 0; i < FORM_COUNT; i++)
    if (rules->forms & FORMS[i].flag)
    ROLLED for (int layout = 0; layout < layouts_of(FORMS[i]); layout++) {
        struct form form = laid_out(FORMS[i], layout);
        uint64_t usable = kinds_with(rules->copies) & lacking(void_suit);
        kinds missing = without(these(form.fixed), holding(hand, 1));
        number gone = count(without(these(form.fixed), supplied(hand, 1)));
        number cost = count(missing) | less(hand->spare, gone) |
                      less(hand->melds, constant(melds_replaced(form)));
        if (form.fixed & ~usable || !in_any_lane(less(cost, sum(sure, constant(marks)))))
            continue;
        number spare = hand->spare - gone;
        struct guess rest = {{constant(0), these(0)}, constant(0)};
        if (form.groups)
            rest.way = form.size == 1 ? wild_singles(hand, form, usable, spare)
                                      : wild_pairs(hand, form, usable, spare);
        else if (exactly)
            rest.way.cost = exactly(hand, form, usable, spare);
        else if (__builtin_popcountll(usable) < ENOUGH_KINDS)
            rest.doubt = constant(NEVER);
        else
            rest = wild_melds(hand, suits, form, void_suit, spare, marks);
        cost = sum(cost, rest.way.cost);
        sure = smaller(sure, cost | rest.doubt);
        doubted = smaller(doubted, cost | ~rest.doubt);
        keep_cheaper(&best, (struct way){cost, either(missing, rest.way.borrows)}, marks);
    }
    return (struct guess){best, less(doubted, sum(sure, constant(marks)))};
}
