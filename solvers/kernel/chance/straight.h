/*
 * Hands with no detour left. Their nearest targets only ever shrink, so the list of those targets,
 * as the tiles that each borrows and spares, is all that their value depends on. A tile that every
 * target spares is junk, and is dropped from the list. Very many hands then have the same list,
 * both before a draw and after it. docs/algorithms.md walks a hand through this file.
 *
 * Here a target's `lasts` are only those that it borrows. If just one tile may come last, it is not
 * yet among the `needs`.
 */

/* The targets that are left after some draw or some discard. */
struct cell {
    print sum;
    kinds used; /* the kinds that some of them does not spare */
};

/* A step to the targets that need or spare `kind`, which is KINDS for all the targets. */
struct step {
    print scale; /* takes all that has been drawn or dropped out of a target's print */
    print key;
    kinds dropped;
    int kind;
    row row;
};

/* The room that a depth of the recursion needs, before its targets. */
struct frame {
    struct cell cells[KINDS + 1];
    struct step steps[KINDS];
};

INLINE void add_to_cell(struct cell *cell, print print, kinds spares)
{
    cell->sum += print;
    cell->used |= ~spares;
}

/* Which of some kinds are spared more often by one target of a cell than by another. */
static kinds uneven(const struct search *search, struct list list, kinds needed, kinds spared,
                    kinds among)
{
    kinds found = 0;
    EACH_BIT(kind, among) {
        unsigned seen = 0;
        EACH_TARGET(target, list)
            seen |= !((needed & ~target->needs) | (spared & ~target->spares))
                    << counts_of(search, target)[kind];
        found |= (kinds)(count(seen) > 1) << kind;
    }
    return found;
}

/*
 * The kinds to drop a copy of. Where every useful draw must be kept, it can pay to give up a
 * target, and to give one up by a second copy takes two discards. So there the first is no junk.
 */
INLINE kinds junk_of(const struct search *search, struct list list, struct cell cell, kinds needed,
                     kinds spared, kinds pairs)
{
    kinds junk = ~cell.used, doubtful = junk & pairs & ~spared;
    return doubtful ? junk & ~uneven(search, list, needed, spared, doubtful) : junk;
}

/* The kinds that `junk_of` must look into. */
INLINE kinds held_pairs(const struct search *search)
{
    return search->query->may_decline ? 0 : having(search->held, 2, EVERY_KIND);
}

INLINE struct step step_to(const struct search *search, struct cell cell, kinds junk, int kind,
                           print scale)
{
    /* There is seldom more than one, and a branch on whether there is one would often be wrong. */
    scale *= search->symbols->spared[__builtin_ctzll(junk | BIT(NO_DISCARD))].out;
    EACH_BIT(other, junk & (junk - 1))
        scale *= search->symbols->spared[other].out;
    return (struct step){scale, cell.sum * scale, junk, kind, 0};
}

INLINE void drop(struct search *search, struct list list, kinds junk)
{
    EACH_BIT(kind, junk) {
        int held = --search->held[kind];
        EACH_TARGET(target, list)
            target->spares ^= (kinds)(counts_of(search, target)[kind] == held) << kind;
    }
}

INLINE void take_back(struct search *search, kinds junk)
{
    EACH_BIT(kind, junk)
        search->held[kind]++;
}

/* The kind, as a bit, of a tile that a target borrows and that alone may come last. */
INLINE kinds sole_last(const struct search *search, const struct target *target)
{
    if (!search->lasts_matter)
        return 0;
    int last = __builtin_ctzll(target->lasts & target->needs);
    bool is_once = counts_of(search, target)[last] == search->held[last] + 1;
    return (target->lasts & target->needs) == BIT(last) && is_once ? BIT(last) : 0;
}

INLINE void hold_back_sole_lasts(const struct search *search, struct list list)
{
    if (search->lasts_matter)
        EACH_TARGET(target, list) {
            target->needs |= target->lasts;
            target->needs ^= sole_last(search, target);
        }
}

static row before_draw(struct search *, int depth, struct list, int deficiency, int junk,
                       const struct step *);

/* The best values after a draw, over the discards. `deficiency` is that after both. */
static row after_useful_draw(struct search *search, int depth, struct list before, int deficiency,
                             int junk, const struct step *step)
{
    size_t targets = before.size * sizeof(struct target);
    struct frame *frame = scratch(search, depth, sizeof *frame + targets);
    if (!frame)
        return NO_ROW;
    int drawn = step->kind, held = ++search->held[drawn];
    search->kb[drawn]--;
    struct list list = needing(before, drawn, (struct target *)(frame + 1));
    EACH_TARGET(target, list) {
        kinds met = (kinds)(counts_of(search, target)[drawn] == held) << drawn;
        target->needs &= ~met;
        target->lasts &= ~met;
    }
    hold_back_sole_lasts(search, list);
    drop(search, list, step->dropped);
    junk += count(step->dropped);

    /* To give up a target while there is junk can pay only if its tiles would have to be kept. */
    struct cell *cells = frame->cells, whole = {0};
    kinds discards = 0, pairs = held_pairs(search);
    EACH_TARGET(target, list) {
        add_to_cell(&whole, target->print, target->spares);
        discards |= target->spares;
    }
    discards = junk && search->query->may_decline ? 0 : discards;
    EACH_BIT(kind, discards)
        cells[kind] = (struct cell){0};
    if (discards)
        EACH_TARGET(target, list)
            EACH_BIT(kind, target->spares)
                add_to_cell(&cells[kind], target->print, target->spares);
    cells[NO_DISCARD] = whole;

    struct step *end = frame->steps;
    EACH_BIT(kind, discards | (kinds)(junk > 0) << NO_DISCARD) {
        kinds dropped = junk_of(search, list, cells[kind], 0, BIT(kind) & EVERY_KIND, pairs);
        *end = step_to(search, cells[kind], dropped, kind, step->scale);
        fetch(search, end++->key);
    }
    for (struct step *next = frame->steps; next < end; next++)
        if (!(next->row = recall(search, next->key)))
            next->row = before_draw(search, depth + 1, list, deficiency, junk - 1, next);
    take_back(search, step->dropped);
    search->held[drawn]--, search->kb[drawn]++;

    row best = end - frame->steps == 1 ? frame->steps->row : new_row(search);
    if (search->ending)
        return NO_ROW;
    if (end - frame->steps > 1) {
        float *values = values_of(search, best);
        copy_row(search, values, values_of(search, frame->steps->row));
        for (struct step *next = frame->steps + 1; next < end; next++)
            consider(search, values, values_of(search, next->row));
    }
    return remember(search, step->key, best, 0);
}

/* Sort the targets into a cell for each draw, and value every cell. */
INLINE void farther(struct search *search, int depth, struct list list, int deficiency, int junk,
                    print scale, struct frame *frame, struct options *options)
{
    kinds useful = 0, pairs = held_pairs(search);
    EACH_TARGET(target, list)
        useful |= target->needs;
    EACH_BIT(kind, useful)
        frame->cells[kind] = (struct cell){0};
    EACH_TARGET(target, list) {
        struct target copy = *target;
        EACH_BIT(kind, copy.needs)
            add_to_cell(&frame->cells[kind], copy.print, copy.spares);
    }
    /* All the keys come first, so that their slots are fetched together. */
    struct step *end = frame->steps;
    EACH_BIT(kind, useful) {
        print out = search->symbols->borrowed[kind][search->kb[kind]].out;
        kinds dropped = junk_of(search, list, frame->cells[kind], BIT(kind), 0, pairs);
        *end = step_to(search, frame->cells[kind], dropped, kind, scale * out);
        end->key += search->symbols->after_draw;
        fetch(search, end++->key);
    }
    for (int pass = !search->has_company || deficiency == 3; pass < 2; pass++)
        for (struct step *step = frame->steps; step < end; step++)
            if (!step->row && !(step->row = recall(search, step->key)) &&
                (pass || claim(search, step->key)))
                step->row = after_useful_draw(search, depth + 1, list, deficiency - 1, junk, step);
    for (struct step *step = frame->steps; step < end; step++)
        add_option(options, search->kb[step->kind], values_of(search, step->row));
}

/* Value a list that has not been met, after a discard. */
static row before_draw(struct search *search, int depth, struct list before, int deficiency,
                       int junk, const struct step *step)
{
    size_t targets = before.size * sizeof(struct target);
    struct frame *frame = scratch(search, depth, sizeof *frame + targets);
    if (!frame)
        return NO_ROW;
    struct list list = sparing(before, step->kind, (struct target *)(frame + 1));
    drop(search, list, step->dropped);
    junk += count(step->dropped);
    struct options options;
    options.size = 0;
    if (deficiency > 2)
        farther(search, depth, list, deficiency, junk, step->scale, frame, &options);
    else if (search->pays)
        two_away(search, list, &options, true);
    else
        two_away(search, list, &options, false);
    take_back(search, step->dropped);
    return conclude(search, step->key, deficiency, search->query->may_decline, &options,
                    list.size + search->query->draws);
}

/* The values of a hand whose targets all cost `deficiency`. The list is spoilt. */
static const float *straight(struct search *search, int depth, struct list list, int deficiency)
{
    if (deficiency == 1)
        return one_away(search, list);
    struct cell whole = {0};
    EACH_TARGET(target, list)
        add_to_cell(&whole, target->print, target->spares);
    kinds junk = junk_of(search, list, whole, 0, 0, held_pairs(search));
    struct step step = step_to(search, whole, junk, NO_DISCARD, 1);
    if (!(step.row = recall(search, step.key))) {
        EACH_TARGET(target, list)
            target->lasts &= target->needs;
        hold_back_sole_lasts(search, list);
        step.row = before_draw(search, depth, list, deficiency, 0, &step);
    }
    return values_of(search, step.row);
}
