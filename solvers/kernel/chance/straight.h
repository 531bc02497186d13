/*
 * Hands with no detour left. Their nearest targets only ever shrink, so the list of those targets,
 * as the tiles that each borrows and spares, is all that their value depends on. A tile that every
 * target spares is junk, and is dropped from the list. Very many hands then have the same list.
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
    row row;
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

INLINE int live_copies(const struct search *search, kinds set)
{
    int copies = 0;
    EACH_BIT(kind, set)
        copies += search->kb[kind];
    return copies;
}

/* Two draws from a win, a target has one tile to spare at most. The most waits are best. */
INLINE void two_away(struct search *search, struct list list, struct options *options)
{
    uint8_t most_waits[KINDS] = {0};
    kinds useful = 0, spares = 0;
    for (size_t i = 0; i < list.size; i++)
        spares |= list.targets[i].spares | (kinds)!list.targets[i].spares << NO_DISCARD;
    EACH_BIT(discarded, spares) {
        kinds waits[KINDS], drawn = 0;
        uint8_t live[KINDS];
        for (size_t i = 0; i < list.size; i++) {
            kinds needs = list.targets[i].needs;
            if (list.targets[i].spares != (BIT(discarded) & EVERY_KIND))
                continue;
            int two[2] = {__builtin_ctzll(needs), 63 - __builtin_clzll(needs)};
            UNROLLED for (int first = 0; first < 2; first++) {
                int kind = two[first], wait = two[1 - first];
                if (!(drawn >> kind & 1))
                    waits[kind] = live[kind] = 0;
                /* A winning hand that groups in two ways is listed twice. */
                live[kind] += waits[kind] >> wait & 1 ? 0 : search->kb[wait] - (wait == kind);
                waits[kind] |= BIT(wait);
                drawn |= BIT(kind);
                most_waits[kind] = live[kind] > most_waits[kind] ? live[kind] : most_waits[kind];
            }
        }
        useful |= drawn;
    }
    EACH_BIT(kind, useful) {
        row row = waiting_on(search, most_waits[kind]);
        consider(search, add_option(search, options, search->kb[kind]), values_of(search, row));
    }
}

static row take_step(struct search *, int depth, struct list, int deficiency, int junk,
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
            __builtin_prefetch(first_slot(search, key >> 64));
            *end++ = (struct edge){{rest, key, ~cell.used, drawn, discarded}, best, 0};
        }
    }
    for (struct edge *edge = edges; edge < end; edge++) {
        if (!(edge->row = recall(search, edge->step.key)))
            edge->row = take_step(search, depth + 1, list, deficiency - 1, junk - 1, &edge->step);
        __builtin_prefetch(values_of(search, edge->row));
    }
    for (const struct edge *edge = edges; edge < end; edge++)
        consider(search, edge->best, values_of(search, edge->row));
}

/* Value a list that has not been met, and that has this deficiency after the step. */
static row take_step(struct search *search, int depth, struct list before, int deficiency, int junk,
                     const struct step *step)
{
    size_t cells = MOST_EDGES * (sizeof(struct cell) + sizeof(struct edge));
    size_t targets = before.size * sizeof(struct target);
    char *room =
        search->ending ? NULL : scratch(search, depth, targets + cells + room_for_options(search));
    if (!room)
        return ZEROS;
    kinds drawn = BIT(step->drawn) & EVERY_KIND, discarded = BIT(step->discarded) & EVERY_KIND;
    /* The targets' costs are never brought up to date, since they stay equal. */
    uint32_t bound = before.targets->cost - !!drawn;
    struct list list = within(before, drawn, discarded, bound, (struct target *)room);
    if (!spend(search, list.size + search->query->draws))
        return ZEROS;

    EACH_BIT(kind, drawn) {
        search->held[kind]++, search->kb[kind]--;
        for (struct target *target = list.targets; target < list.targets + list.size; target++)
            target->needs ^= (kinds)(counts_of(search, target)[kind] == search->held[kind]) << kind;
    }
    EACH_BIT(kind, step->dropped) {
        search->held[kind]--, junk++;
        for (struct target *target = list.targets; target < list.targets + list.size; target++)
            target->spares ^= (kinds)(counts_of(search, target)[kind] == search->held[kind])
                              << kind;
    }
    struct options options;
    options.size = 0;
    options.best = (float *)(room + targets + cells);
    if (deficiency == 2)
        two_away(search, list, &options);
    else
        farther(search, depth, list, deficiency, junk, step->scale, (struct cell *)(room + targets),
                &options);
    EACH_BIT(kind, drawn)
        search->held[kind]--, search->kb[kind]++;
    EACH_BIT(kind, step->dropped)
        search->held[kind]++;
    return remember(search, step->key, settle(search, deficiency, &options));
}

/* The value of a hand whose targets all cost `deficiency`. */
static row straight(struct search *search, int depth, struct list list, int deficiency)
{
    struct cell whole = {0};
    kinds useful = 0;
    for (size_t i = 0; i < list.size; i++) {
        add_to_cell(&whole, &list.targets[i]);
        useful |= list.targets[i].needs;
    }
    if (deficiency == 1)
        return waiting_on(search, live_copies(search, useful));
    print scale = without_spares(search, 1, ~whole.used);
    struct step step = {scale, whole.sum * scale, ~whole.used, KINDS, KINDS};
    row known = recall(search, step.key);
    return known ? known : take_step(search, depth, list, deficiency, 0, &step);
}
