/* Hands with a detour left. Their targets come and go, so they are known by their path. */

/* A list of targets, and what is true of it as a whole. */
struct outcome {
    struct list list;
    int deficiency, least_cost;
    kinds needs;
    bool can_win; /* whether some target borrows a legal last tile */
};

INLINE struct outcome no_targets(struct target *room)
{
    return (struct outcome){{room, 0}, NEVER, NEVER, 0, false};
}

/* A target that borrows no legal last tile must discard one and draw it again. */
INLINE void keep_within(int bound, struct outcome *outcome, struct target target)
{
    int draws = target.cost + !(target.needs & target.lasts);
    if (target.lasts && draws <= bound) {
        outcome->list.targets[outcome->list.size++] = target;
        outcome->deficiency = smaller(outcome->deficiency, draws);
        outcome->least_cost = smaller(outcome->least_cost, target.cost);
        outcome->needs |= target.needs;
        outcome->can_win |= draws == target.cost;
    }
}

/* The targets within a bound once a kind is drawn. The search's hand is still the one before. */
INLINE struct list after_draw(const struct search *search, struct list list, int kind, int bound,
                              struct target *room)
{
    list = within(list, BIT(kind), 0, bound, room);
    EACH_TARGET(target, list)
        if (target->needs >> kind & 1) {
            target->cost--;
            target->needs ^= (kinds)(counts_of(search, target)[kind] == search->held[kind] + 1)
                             << kind;
            target->print *= search->symbols->borrowed[kind][search->kb[kind]].out;
        } else {
            target->spares |= BIT(kind);
            target->print *= search->symbols->spared[kind].in;
        }
    return list;
}

/* The same for a discard, which a target that does not spare it must draw again. */
INLINE struct outcome after_discard(const struct search *search, struct list list, int kind,
                                    int bound, struct target *room)
{
    struct outcome outcome = no_targets(room);
    kinds live = having(search->kb, 1, EVERY_KIND);
    list = within(list, 0, BIT(kind), bound, room);
    for (size_t i = 0; i < list.size; i++) {
        struct target target = room[i];
        int borrowed = counts_of(search, &target)[kind] - search->held[kind];
        if (borrowed >= search->kb[kind])
            continue;
        if (borrowed < 0) {
            target.spares ^= (kinds)(borrowed == -1) << kind;
            target.print *= search->symbols->spared[kind].out;
        } else {
            target.cost++;
            target.needs |= BIT(kind);
            target.print *= search->symbols->borrowed[kind][search->kb[kind] - borrowed].in;
        }
        target.lasts &= live;
        keep_within(bound, &outcome, target);
    }
    return outcome;
}

static const float *value_of(struct search *, int depth, struct outcome, int bound, print path);

/* Fill in the best values after keeping a kind. Return whether it can be kept. */
INLINE bool keep(struct search *search, int depth, struct outcome hand, int drawn, int bound,
                 print path, struct target *room, float *best)
{
    struct list held = after_draw(search, hand.list, drawn, bound, room);
    /* An exchange matters only if some target uses the draw, and spares or awaits the discard. */
    kinds discards = 0, awaited = 0, junk = EVERY_KIND;
    EACH_TARGET(target, held) {
        if (!target->cost && target->lasts >> drawn & 1) {
            consider_paying(search, best, search->readies->won,
                            search->pays ? pay_of(search, target, drawn) : 1);
            return true;
        }
        if (!(target->spares >> drawn & 1)) {
            discards |= target->spares;
            awaited |= target->needs & target->lasts || target->cost == bound ? 0 : target->lasts;
        }
        junk &= target->spares;
    }
    discards = junk ? junk & -junk : discards | awaited;

    bool is_kept = false;
    search->held[drawn]++, search->kb[drawn]--;
    EACH_BIT(kind, discards) {
        struct outcome next = after_discard(search, held, kind, bound, room + held.size);
        /* A plain chance never loses ground. Points may, within the bound. */
        if (!next.can_win || (!search->pays && next.deficiency > hand.deficiency))
            continue;
        search->held[kind]--;
        const float *values =
            value_of(search, depth + 1, next, bound,
                     path + search->symbols->drawn[drawn] + search->symbols->discarded[kind]);
        search->held[kind]++;
        if (next.deficiency < hand.deficiency)
            consider(search, best, values);
        else
            consider_later(search, best, values, next.deficiency - hand.deficiency + 1);
        is_kept = true;
    }
    search->held[drawn]--, search->kb[drawn]++;
    return is_kept;
}

/* The values of a hand of 3n+1 tiles. `path` is the print of its draws and discards. */
static const float *value_of(struct search *search, int depth, struct outcome hand, int bound,
                             print path)
{
    if (hand.least_cost == bound)
        return straight(search, depth, hand.list, bound);
    print key = path + bound * search->symbols->bound;
    /* Pays depend on which of the discards came first. */
    if (search->pays)
        EACH_TARGET(target, hand.list)
            key += target->print;
    row known = recall(search, key);
    if (known)
        return values_of(search, known);
    size_t targets = 2 * hand.list.size * sizeof(struct target);
    char *room = scratch(search, depth, targets + KINDS * search->stride * sizeof(float));
    if (!room)
        return values_of(search, NO_ROW);
    struct options options = {0};
    float *best = (float *)(room + targets);
    EACH_BIT(drawn, hand.needs)
        add_option(&options, search->kb[drawn], zeroed(search, best + options.size * search->stride));
    kinds waiting = hand.needs;
    for (int pass = 0; pass < 2; pass++)
        EACH_BIT(drawn, waiting) {
            int option = count(hand.needs & (BIT(drawn) - 1));
            if (search->ending || !(pass || claim(search, key * search->symbols->drawn[drawn])))
                continue;
            waiting ^= BIT(drawn);
            if (!keep(search, depth, hand, drawn, bound - 1, path, (struct target *)room,
                      best + option * search->stride))
                options.copies[option] = 0;
        }
    bool may_decline = search->query->may_decline || hand.deficiency < bound;
    uint64_t work = WORK_TO_WANDER * (hand.list.size + search->query->draws);
    return values_of(search, conclude(search, key, hand.deficiency, may_decline, &options, work));
}
