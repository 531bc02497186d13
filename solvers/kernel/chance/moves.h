/* What a draw or a discard does to a list of targets that differ in cost. */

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
