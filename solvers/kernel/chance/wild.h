/*
 * List the winning hands near a hand with jokers, as the tiles that one would hold. One set of
 * naturals has many covers, so a path through the kinds chooses only how many naturals each has,
 * and carries every cover that is still possible. Each form's paths make a small graph, and one
 * walk through all the graphs at once meets each hand once.
 */
#include "covers.h"

/* Where a path is. Paths that are at the same place go on alike. */
struct wild_place {
    int8_t left[COVER_STATES]; /* as in cover_kind */
    uint8_t kind, dropped, borrowed, graph, unused[2];
};

struct wild_node {
    struct wild_place place;
    uint32_t next[COPIES + 1]; /* by the naturals of its kind */
    uint32_t choices;          /* a bit for each of those that leads to a win */
};

/* Nodes are numbered from 2. */
enum { DEAD_END, PATH_END, MOST_GRAPHS = 3 * 6 * FORM_COUNT };

struct wild_lister {
    const uint8_t *hand, *kb;
    uint8_t held[KINDS], supply[KINDS]; /* the naturals, by their faces */
    uint8_t kind_of[KINDS];             /* where a face is counted: KINDS if only jokers make it */
    uint8_t counts[KINDS + 1];
    uint64_t wild;
    int bound, most_dropped, jokers_left;
    struct covering covering;
    struct wild_node *nodes;
    uint32_t *slots, size, room; /* twice as many slots as there is room for nodes */
    bool failed;
    bool (*found)(void *context, const uint8_t *counts, int cost);
    void *context;
};

INLINE uint32_t *slot_of(const struct wild_lister *lister, const struct wild_place *place)
{
    uint64_t words[3], hash = 0;
    memcpy(words, place, sizeof words);
    for (int i = 0; i < 3; i++)
        hash = (hash ^ hash >> 29 ^ words[i]) * UINT64_C(0x9e3779b97f4a7c15);
    for (uint32_t at = hash >> 36;; at++) {
        uint32_t *slot = &lister->slots[at & (2 * lister->room - 1)];
        if (!*slot || !memcmp(&lister->nodes[*slot].place, place, sizeof *place))
            return slot;
    }
}

static bool more_nodes(struct wild_lister *lister)
{
    size_t room = lister->room ? 4 * lister->room : 1024;
    struct wild_node *nodes = realloc(lister->nodes, room * sizeof *nodes);
    lister->nodes = nodes ? nodes : lister->nodes;
    uint32_t *slots = nodes ? calloc(2 * room, sizeof *slots) : NULL;
    if (!slots)
        return !(lister->failed = true);
    free(lister->slots);
    lister->slots = slots;
    lister->room = room;
    for (uint32_t node = PATH_END + 1; node < lister->size; node++)
        *slot_of(lister, &nodes[node].place) = node;
    return true;
}

/* Return the node of a place, having made all that follow it. */
static uint32_t node_at(struct wild_lister *lister, struct wild_place place)
{
    if (place.kind == KINDS)
        return place.dropped - place.borrowed <= lister->jokers_left ? PATH_END : DEAD_END;
    uint32_t known = *slot_of(lister, &place);
    if (known)
        return lister->nodes[known].choices ? known : DEAD_END;
    struct wild_node node = {.place = place};
    int held = lister->held[place.kind];
    for (int copies = 0; copies <= lister->supply[place.kind] && !lister->failed; copies++) {
        struct wild_place after = place;
        after.kind++;
        after.dropped += excess(held, copies);
        after.borrowed += excess(copies, held);
        if (after.dropped <= lister->most_dropped && after.borrowed <= lister->bound &&
            cover_kind(&lister->covering, place.left, place.kind, copies,
                       lister->most_dropped - after.dropped, after.left))
            node.next[copies] = node_at(lister, after);
        node.choices |= (node.next[copies] != DEAD_END) << copies;
    }
    if (lister->failed || (lister->size == lister->room && !more_nodes(lister)))
        return DEAD_END;
    lister->nodes[lister->size] = node;
    *slot_of(lister, &place) = lister->size++;
    return node.choices ? lister->size - 1 : DEAD_END;
}

/* Take so many jokers from some wild kinds, in each way within the bound. */
static bool share_jokers(struct wild_lister *lister, uint64_t wild, int wanted, int cost)
{
    if (!wild)
        return wanted || lister->found(lister->context, lister->counts, cost);
    int kind = __builtin_ctzll(wild), held = lister->hand[kind];
    int most = smaller(wanted, held + smaller(lister->kb[kind], lister->bound - cost));
    wild &= wild - 1;
    for (int share = wild ? 0 : wanted; share <= most; share++) {
        lister->counts[kind] = share;
        if (!share_jokers(lister, wild, wanted - share, cost + excess(share, held)))
            return false;
    }
    return true;
}

/* Go on from a node of each graph that has the path so far, with so many tiles still wanted. */
static bool walk_graphs(struct wild_lister *lister, const uint32_t *at, int graphs, int kind,
                        int wanted)
{
    uint32_t choices = 0, next[MOST_GRAPHS];
    for (int i = 0; i < graphs; i++)
        choices |= lister->nodes[at[i]].choices;
    EACH_BIT(copies, choices) {
        int left = 0;
        ROLLED for (int i = 0; i < graphs; i++)
            left += (next[left] = lister->nodes[at[i]].next[copies]) != DEAD_END;
        lister->counts[lister->kind_of[kind]] = copies;
        int cost = lister->nodes[at[0]].place.borrowed + excess(copies, lister->held[kind]);
        if (!(kind + 1 < KINDS ? walk_graphs(lister, next, left, kind + 1, wanted - copies)
                               : share_jokers(lister, lister->wild, wanted - copies, cost)))
            return false;
    }
    return true;
}

/* Make the graph of each form under each void suit. Write their first nodes, and count them. */
static int make_graphs(struct wild_lister *lister, const struct rules *rules, int melds,
                       uint32_t *first)
{
    uint64_t in_play = 0;
    for (int kind = 0; kind < KINDS; kind++)
        in_play |= (uint64_t)(rules->copies[kind] > 0) << kind;
    int graphs = 0, tried = 0;
    EACH_BIT(void_suit, rules->voids)
        ROLLED for (int i = 0; i < FORM_COUNT; i++)
            for (int layout = 0; rules->forms & FORMS[i].flag && layout < layouts_of(FORMS[i]);
                 layout++) {
                struct form form = lister->covering.form = laid_out(FORMS[i], layout);
                lister->covering.usable = in_play & lacking(void_suit);
                if (!can_be_made(&lister->covering, melds))
                    continue;
                find_needs(&lister->covering, lister->held, lister->most_dropped);
                struct wild_place start = {.graph = tried++};
                memset(start.left, -1, COVER_STATES);
                start.left[!form.groups] = form.groups ? form.groups : melds - melds_replaced(form);
                graphs += (first[graphs] = node_at(lister, start)) != DEAD_END;
            }
    return graphs;
}

/*
 * Pass `found` the counts and the cost of each winning hand that costs at most `bound`. Return
 * false as soon as it does, or if memory fails.
 */
static bool list_wild(const struct rules *rules, const uint8_t *hand, const uint8_t *kb, int bound,
                      bool (*found)(void *context, const uint8_t *counts, int cost), void *context)
{
    struct wild_lister lister = {hand, kb, .found = found, .context = context};
    lister.size = PATH_END + 1;
    int size = 0, stand_in = rules->stand_in;
    for (int kind = 0; kind < KINDS; kind++) {
        bool is_wild = rules->wild[kind];
        int natural = is_wild ? stand_in : kind == stand_in ? KINDS : kind;
        lister.wild |= (uint64_t)is_wild << kind;
        lister.kind_of[kind] = natural;
        lister.held[kind] = natural < KINDS ? hand[natural] : 0;
        lister.supply[kind] = natural < KINDS ? hand[natural] + kb[natural] : 0;
        lister.jokers_left += is_wild ? kb[kind] : 0;
        size += hand[kind];
    }
    /* Each tile dropped is one to draw, as is the tile that a hand of 3n+1 is short of. */
    int is_short = size % 3 == 1;
    lister.bound = smaller(bound, MOST_DROPPED);
    lister.most_dropped = lister.bound - is_short;
    lister.jokers_left -= is_short;
    if (lister.most_dropped < 0)
        return true;

    uint32_t first[MOST_GRAPHS];
    int graphs = more_nodes(&lister) ? make_graphs(&lister, rules, size / 3, first) : 0;
    bool finished = !lister.failed && walk_graphs(&lister, first, graphs, 0, size + is_short);
    free(lister.nodes);
    free(lister.slots);
    return finished;
}
