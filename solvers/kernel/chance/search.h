/*
 * The chance to win. A hand with deficiency d and k detours left keeps at most d + k more draws:
 * its bound. So only the winning hands within the bound matter. They are listed once, and each
 * draw and discard filters the list. solvers/chance/twin.py is the same search in Python.
 */
#include "store.h"

#include "goals.h"
#include "recurrence.h"
#include "straight.h"

/* A list of targets, and what is true of it as a whole. */
struct outcome {
    struct list list;
    int deficiency;
    kinds needs;
};

INLINE void keep_if(bool wanted, struct outcome *outcome, struct target target)
{
    if (wanted) {
        outcome->list.targets[outcome->list.size++] = target;
        outcome->deficiency = smaller(outcome->deficiency, target.cost);
        outcome->needs |= target.needs;
    }
}

/* The targets within a bound once a kind is drawn. The search's hand is still the one before. */
INLINE struct outcome after_draw(const struct search *search, struct list list, int kind, int bound,
                                 struct target *room)
{
    struct outcome outcome = {{room, 0}, .deficiency = NEVER};
    list = within(list, BIT(kind), 0, bound, room);
    for (size_t i = 0; i < list.size; i++) {
        struct target target = room[i];
        if (target.needs >> kind & 1) {
            target.cost--;
            target.needs ^= (kinds)(counts_of(search, &target)[kind] == search->held[kind] + 1)
                            << kind;
            target.print *= search->symbols->borrowed[kind][search->kb[kind]].out;
        } else {
            target.spares |= BIT(kind);
            target.print *= search->symbols->spared[kind].in;
        }
        keep_if(true, &outcome, target);
    }
    return outcome;
}

/* The same for a discard, which a target that does not spare it must draw again. */
INLINE struct outcome after_discard(const struct search *search, struct list list, int kind,
                                    int bound, struct target *room)
{
    struct outcome outcome = {{room, 0}, .deficiency = NEVER};
    list = within(list, 0, BIT(kind), bound, room);
    for (size_t i = 0; i < list.size; i++) {
        struct target target = room[i];
        int borrowed = counts_of(search, &target)[kind] - search->held[kind];
        if (borrowed < 0) {
            target.spares ^= (kinds)(borrowed == -1) << kind;
            target.print *= search->symbols->spared[kind].out;
        } else {
            target.cost++;
            target.needs |= BIT(kind);
            target.print *= search->symbols->borrowed[kind][search->kb[kind] - borrowed].in;
        }
        keep_if(borrowed < search->kb[kind], &outcome, target);
    }
    return outcome;
}

static row value_of(struct search *, int depth, struct outcome, int bound, print path);

/* Fill in the best values after keeping a kind, over the discards that lose no ground. */
INLINE void keep(struct search *search, int depth, struct outcome hand, int drawn, int bound,
                 print path, struct target *room, float *best)
{
    struct outcome held = after_draw(search, hand.list, drawn, bound, room);
    if (!held.deficiency) {
        consider(search, best, values_of(search, WON));
        return;
    }
    /* An exchange matters only if some target uses the draw and spares the discard. */
    kinds discards = 0, junk = EVERY_KIND;
    for (const struct target *target = room; target < room + held.list.size; target++) {
        discards |= target->spares >> drawn & 1 ? 0 : target->spares;
        junk &= target->spares;
    }
    discards = junk ? junk & -junk : discards;

    search->held[drawn]++, search->kb[drawn]--;
    EACH_BIT(kind, discards) {
        struct outcome next = after_discard(search, held.list, kind, bound, room + held.list.size);
        if (next.deficiency > hand.deficiency)
            continue;
        search->held[kind]--;
        row row = value_of(search, depth + 1, next, bound,
                           path + search->symbols->drawn[drawn] + search->symbols->discarded[kind]);
        search->held[kind]++;
        /* A hand that is no nearer needs one draw more for the same place in its row. */
        consider(search, best, values_of(search, row) - 2 * (next.deficiency == hand.deficiency));
    }
    search->held[drawn]--, search->kb[drawn]++;
}

/* The value of a hand of 3n+1 tiles. `path` is the print of its draws and discards. */
static row value_of(struct search *search, int depth, struct outcome hand, int bound, print path)
{
    if (hand.deficiency == bound)
        return straight(search, depth, hand.list, bound);
    print key = path + bound * search->symbols->bound;
    row known = recall(search, key);
    if (known)
        return known;
    size_t targets = 2 * hand.list.size * sizeof(struct target);
    char *room = spend(search, WORK_TO_WANDER * (hand.list.size + search->query->draws))
                     ? scratch(search, depth, targets + room_for_options(search))
                     : NULL;
    if (!room)
        return ZEROS;
    struct options options = {.best = (float *)(room + targets)};
    EACH_BIT(drawn, hand.needs)
        if (!search->ending)
            keep(search, depth, hand, drawn, bound - 1, path, (struct target *)room,
                 add_option(search, &options, search->kb[drawn]));
    return remember(search, key, settle(search, hand.deficiency, &options));
}

/* Value the discards that have this bound. */
static void value_discards(struct search *search, const struct hand *hand, int bound,
                           struct answer *answer)
{
    struct list list = list_targets(search, hand, bound, &search->frames[0]);
    struct target *room = scratch(search, 1, (list.size + 1) * sizeof *room);
    kinds valued = 0;
    for (int kind = 0; kind <= NO_DISCARD && !search->ending; kind++) {
        if (search->query->bounds[kind] != bound)
            continue;
        struct outcome next = {{room, 0}, .deficiency = NEVER};
        if (kind == NO_DISCARD)
            for (size_t i = 0; i < list.size; i++)
                keep_if(true, &next, list.targets[i]);
        else
            next = after_discard(search, list, kind, bound, room);
        int place = search->query->draws - next.deficiency + 2;
        if (place < 1 || place >= search->pairs) {
            search->ending = NO_POSITION;
            return;
        }
        search->held[kind]--;
        row row = value_of(search, 2, next, bound, search->symbols->discarded[kind % KINDS]);
        search->held[kind]++;
        answer->win[kind] = values_of(search, row)[2 * place];
        answer->ready[kind] = values_of(search, row)[2 * place + 1];
        valued |= BIT(kind);
    }
    answer->valued |= search->ending ? 0 : valued;
}

enum ending NAMED(chances)(const struct query *query, struct answer *answer)
{
    struct search search = {query, query->symbols, .next_poll = WORK_BETWEEN_POLLS};
    struct hand hand;
    int size = read_hand(&hand, query->hand, query->kb, query->rules), least = NEVER, most = 0;
    for (int kind = 0; kind <= NO_DISCARD; kind++) {
        int bound = query->bounds[kind];
        search.wall += query->kb[kind];
        if (bound && (kind == NO_DISCARD ? size % 3 != 1 : size % 3 != 2 || !query->hand[kind]))
            return NO_POSITION;
        least = bound ? smaller(least, bound) : least;
        most = bound > most ? bound : most;
    }
    if (query->draws > search.wall || query->nearest < 1 || least < query->nearest ||
        query->nearest > query->draws + 1 || most > query->draws + 1)
        return NO_POSITION;
    memcpy(search.held, query->hand, PADDED);
    memcpy(search.kb, query->kb, PADDED);
    search.pairs = query->draws - query->nearest + 3;
    search.stride = (2 * search.pairs + FLOATS - 1) / FLOATS * FLOATS;

    more_slots(&search, 11);
    /* A hand that has won is ready from its second pair on, and has won from its third. */
    float *first = append(&search, &search.rows, (WON + 1) * search.stride * sizeof(float));
    for (int i = 0; first && i < (WON + 1) * search.stride; i++)
        first[i] = i >= WON * search.stride + 3;
    *answer = (struct answer){0};
    for (int bound = least; bound <= most && !search.ending; bound++)
        if (memchr(query->bounds, bound, NO_DISCARD + 1))
            value_discards(&search, &hand, bound, answer);
    answer->work = search.work;

    for (size_t i = 0; i < sizeof search.frames / sizeof *search.frames; i++)
        free(search.frames[i].data);
    free(search.goals.data);
    free(search.rows.data);
    free(search.slots);
    return search.ending;
}
