/*
 * Hands with no detour left. Their nearest targets only ever shrink, so the list of those targets,
 * as the tiles that each borrows and spares, is all that their value depends on. A tile that every
 * target spares is junk, and is dropped from the list. Very many hands then have the same list.
 * docs/algorithms.md walks a hand through this file.
 *
 * Here a target's `lasts` are only those that it borrows. If just one tile may come last, it is not
 * yet among the `needs`.
 */

/* The targets that are left after some draw and some discard. */
struct cell {
    print sum;
    kinds used; /* the kinds that some of them does not spare */
};

/* A step to the targets that need `drawn` and spare `discarded`. Either may be KINDS, for none. */
struct step {
    print scale; /* takes all that has been drawn or dropped out of a target's print */
    print key;
    kinds dropped;
    uint8_t drawn, discarded;
};

struct edge {
    struct step step;
    float *best;
    const float *values;
};

enum { MOST_EDGES = KINDS * (MOST_COST + 1) };

INLINE void add_to_cell(struct cell *cell, const struct target *target)
{
    cell->sum += target->print;
    cell->used |= ~target->spares;
}

/* Take a copy of each of some kinds out of a print. */
INLINE print without_spares(const struct search *search, print value, kinds spares)
{
    /* There is seldom more than one, and a branch on whether there is one would often be wrong. */
    value *= search->symbols->spared[__builtin_ctzll(spares | BIT(NO_DISCARD))].out;
    EACH_BIT(kind, spares & (spares - 1))
        value *= search->symbols->spared[kind].out;
    return value;
}

static const float *take_step(struct search *, int depth, struct list, int deficiency, int junk,
                              const struct step *);

/* Sort the targets into a cell for each draw and each discard, and value every cell. */
INLINE void farther(struct search *search, int depth, struct list list, int deficiency, int junk,
                    print scale, struct cell *cells, struct options *options)
{
    struct edge *edges = (struct edge *)(cells + MOST_EDGES);
    kinds useful = 0, spares = 0, discards[KINDS];
    for (size_t i = 0; i < list.size; i++) {
        useful |= list.targets[i].needs;
        spares |= list.targets[i].spares;
    }
    /* Column 0 is for a discard of junk, which loses no target. */
    int column[KINDS + 1], columns = 1, first_cell[KINDS], size = 0;
    column[NO_DISCARD] = 0;
    EACH_BIT(kind, spares)
        column[kind] = columns++;
    EACH_BIT(kind, useful) {
        first_cell[kind] = size;
        size += columns;
        discards[kind] = 0;
    }
    memset(cells, 0, size * sizeof *cells);
    for (const struct target *target = list.targets; target < list.targets + list.size; target++)
        EACH_BIT(drawn, target->needs) {
            struct target copy = *target;
            struct cell *line = cells + first_cell[drawn];
            discards[drawn] |= copy.spares;
            add_to_cell(line, &copy);
            EACH_BIT(discarded, copy.spares)
                add_to_cell(line + column[discarded], &copy);
        }

    /* All the keys come first, so that their slots are fetched together. */
    struct edge *end = edges;
    EACH_BIT(drawn, useful) {
        const struct cell *line = cells + first_cell[drawn];
        float *best = add_option(search, options, search->kb[drawn]);
        print after = scale * search->symbols->borrowed[drawn][search->kb[drawn]].out;
        /*
         * A kind that all these targets spare is as good as junk. To give up a target instead can
         * pay only where its tiles would have to be kept.
         */
        kinds of_junk = (kinds)(junk || ~line->used) << NO_DISCARD;
        kinds others = of_junk && search->query->may_decline ? 0 : discards[drawn] & line->used;
        EACH_BIT(discarded, others | of_junk) {
            struct cell cell = line[column[discarded]];
            print rest = without_spares(search, after, ~cell.used), key = cell.sum * rest;
            fetch(search, key);
            *end++ = (struct edge){{rest, key, ~cell.used, drawn, discarded}, best, 0};
        }
    }
    for (int pass = !search->has_company || deficiency == 3; pass < 2; pass++)
        for (struct edge *edge = edges; edge < end; edge++) {
            if (!edge->values && !(edge->values = recall(search, edge->step.key)) &&
                (pass || claim(search, edge->step.key)))
                edge->values =
                    take_step(search, depth + 1, list, deficiency - 1, junk - 1, &edge->step);
            __builtin_prefetch(edge->values);
        }
    for (const struct edge *edge = edges; edge < end; edge++)
        consider(search, edge->best, edge->values);
}

/* Value a list that has not been met, and that has this deficiency after the step. */
static const float *take_step(struct search *search, int depth, struct list before, int deficiency,
                              int junk, const struct step *step)
{
    size_t cells = MOST_EDGES * (sizeof(struct cell) + sizeof(struct edge));
    size_t targets = before.size * sizeof(struct target);
    char *room = scratch(search, depth, targets + cells + room_for_options(search));
    if (!room)
        return NO_VALUES;
    kinds drawn = BIT(step->drawn) & EVERY_KIND, discarded = BIT(step->discarded) & EVERY_KIND;
    /* The targets' costs are never brought up to date, since they stay equal. */
    int32_t bound = before.targets->cost - !!drawn;
    struct list list = within(before, drawn, discarded, bound, (struct target *)room);

    if (drawn)
        search->held[step->drawn]++, search->kb[step->drawn]--;
    EACH_TARGET(target, list) {
        kinds met = drawn && counts_of(search, target)[step->drawn] == search->held[step->drawn];
        target->lasts &= drawn ? ~(met << step->drawn) : target->needs;
        target->needs ^= met << step->drawn;
    }
    if (search->pays && !search->query->scorer->always_legal)
        EACH_TARGET(target, list) {
            int last = __builtin_ctzll(target->lasts);
            if (target->lasts == BIT(last) && counts_of(search, target)[last] == search->held[last] + 1)
                target->needs &= ~target->lasts;
        }
    EACH_BIT(kind, step->dropped) {
        search->held[kind]--, junk++;
        EACH_TARGET(target, list)
            target->spares ^= (kinds)(counts_of(search, target)[kind] == search->held[kind]) << kind;
    }
    struct options options;
    options.size = 0;
    options.best = (float *)(room + targets + cells);
    if (deficiency > 2)
        farther(search, depth, list, deficiency, junk, step->scale, (struct cell *)(room + targets),
                &options);
    else if (search->pays)
        two_away(search, list, &options, true);
    else
        two_away(search, list, &options, false);
    EACH_BIT(kind, drawn)
        search->held[kind]--, search->kb[kind]++;
    EACH_BIT(kind, step->dropped)
        search->held[kind]++;
    return conclude(search, step->key, deficiency, search->query->may_decline, &options,
                    list.size + search->query->draws);
}

/* The values of a hand whose targets all cost `deficiency`. */
static const float *straight(struct search *search, int depth, struct list list, int deficiency)
{
    if (deficiency == 1)
        return one_away(search, list);
    struct cell whole = {0};
    EACH_TARGET(target, list)
        add_to_cell(&whole, target);
    print scale = without_spares(search, 1, ~whole.used);
    struct step step = {scale, whole.sum * scale, ~whole.used, KINDS, KINDS};
    const float *known = recall(search, step.key);
    return known ? known : take_step(search, depth, list, deficiency, 0, &step);
}
