/* The targets that a search starts with: list them, and have each scored once. */

enum { TARGETS_WORTH_THREADS = 2000, TARGETS_AT_ONCE = 256 };

struct start {
    struct search *search;
    int bound;
    kinds discards;
    struct buffer targets, goals, pays;
    /*
     * A target that must draw the first discard again may pay otherwise than one that spares it.
     * So it has a copy for that discard. The copies follow the others, by kind.
     */
    size_t listed, copies_end[KINDS + 1];
    size_t next_to_score;
    kinds begun, settled; /* of the discards */
    struct answer *answer;
};

INLINE struct list all_targets(const struct start *start)
{
    return (struct list){start->targets.data, start->targets.used / sizeof(struct target)};
}

/* With a draw to spare, a held tile may be discarded and come last. */
INLINE kinds may_come_last(const struct start *start, const uint8_t *counts, kinds needs, int cost)
{
    if (cost == start->bound || !start->search->query->may_redraw_last)
        return needs;
    return having(counts, 1, having(start->search->kb, 1, EVERY_KIND));
}

static void add_target(struct start *start, struct target target, const uint8_t *counts,
                       kinds scored)
{
    struct search *search = start->search;
    if (!spend(search, WORK_TO_LIST + search->query->work_to_score))
        return;
    target.goal = start->goals.used / sizeof(struct goal);
    target.lasts = EVERY_KIND;
    struct goal *goal = append(search, &start->goals, sizeof *goal);
    struct target *place = append(search, &start->targets, sizeof target);
    if (goal && place) {
        memcpy(goal->counts, counts, KINDS);
        goal->first_pay = start->pays.used / sizeof(float);
        goal->scored = scored;
        *place = target;
    }
    if (scored)
        append(search, &start->pays, count(scored) * sizeof(float));
}

static void add_listed(struct lister *lister, struct target target)
{
    struct start *start = lister->context;
    if (!start->search->query->scorer)
        add_target(start, target, lister->goal, 0);
    else if (target.cost < start->bound || (target.spares | BIT(NO_DISCARD)) & start->discards)
        add_target(start, target, lister->goal,
                   may_come_last(start, lister->goal, target.needs, target.cost));
}

static void add_copies(struct start *start)
{
    struct search *search = start->search;
    uint32_t *near = scratch(search, 0, start->listed * sizeof *near), size = 0;
    for (uint32_t i = 0; near && i < start->listed; i++)
        if (all_targets(start).targets[i].cost < start->bound)
            near[size++] = i;
    for (int kind = 0; kind <= NO_DISCARD; kind++) {
        for (uint32_t i = 0; (start->discards & EVERY_KIND) >> kind & 1 && i < size; i++) {
            struct target target = all_targets(start).targets[near[i]];
            uint8_t counts[PADDED] = {0};
            memcpy(counts, ((struct goal *)start->goals.data)[target.goal].counts, KINDS);
            int borrowed = counts[kind] - search->held[kind];
            if (borrowed >= 0 && borrowed < search->kb[kind])
                add_target(start, target, counts,
                           may_come_last(start, counts, target.needs | BIT(kind), target.cost + 1));
        }
        start->copies_end[kind] = all_targets(start).size;
    }
}

static void score(const struct start *start, struct target *target, const uint8_t *held)
{
    const struct scorer *scorer = start->search->query->scorer;
    const struct goal *goal = &start->search->goals[target->goal];
    uint8_t counts[PADDED] = {0};
    float points[KINDS], *pays = (float *)start->pays.data + goal->first_pay;
    memcpy(counts, goal->counts, KINDS);
    struct win win = {counts, held, start->search->query->kb};
    kinds lasts =
        scorer->always_legal ? goal->scored : scorer->legal(scorer->table, &win, goal->scored);
    target->lasts = lasts = lasts ? scorer->points(scorer->table, &win, lasts, points) : 0;
    uint64_t seed = lasts;
    EACH_BIT(kind, goal->scored) {
        uint32_t bits;
        *pays = lasts >> kind & 1 ? points[kind] : 0;
        memcpy(&bits, pays++, sizeof bits);
        seed = lasts >> kind & 1 ? mixed(seed) + bits : seed;
    }
    target->print *= next_symbol(&seed);
}

static void score_some(void *work, bool is_first)
{
    struct start *start = work;
    struct list list = all_targets(start);
    for (size_t first; (first = ADD(&start->next_to_score, TARGETS_AT_ONCE)) < list.size;) {
        for (size_t i = first; i < first + TARGETS_AT_ONCE && i < list.size; i++) {
            uint8_t held[PADDED];
            memcpy(held, start->search->query->hand, PADDED);
            int kind = 0;
            while (i >= start->listed && i >= start->copies_end[kind])
                kind++;
            held[kind] -= i >= start->listed;
            score(start, &list.targets[i], held);
        }
        if (is_first)
            report(start->search);
        if (LOAD(&start->search->tally->ending))
            return;
    }
}

/* Do a job on as many threads as the targets are worth. */
static void share(struct start *start, void (*job)(void *work, bool is_first))
{
    struct search *search = start->search;
    int threads = search->query->host ? search->query->threads : 1;
    if ((size_t)threads > 1 + start->listed / TARGETS_WORTH_THREADS)
        threads = 1 + start->listed / TARGETS_WORTH_THREADS;
    if (threads > 1 && !search->memory->claims)
        search->memory->claims = calloc(CLAIMS, sizeof(uint32_t));
    if ((search->has_company = threads > 1 && search->memory->claims))
        search->query->host->together(threads, job, start);
    else
        job(start, true);
    search->has_company = false;
}

static void list_targets(struct start *start)
{
    struct search *search = start->search;
    start->targets.used = start->goals.used = start->pays.used = start->next_to_score = 0;
    list_goals(search, 0, start->bound, add_listed, start);
    start->listed = all_targets(start).size;
    if (search->query->first_discard_tells)
        add_copies(start);
    search->goals = start->goals.data;
    if (search->query->scorer && append(search, &start->pays, 0) && !search->ending) {
        search->pays = start->pays.data;
        share(start, score_some);
    }
}

/* The targets after a first discard, or none. `room` must have room for all. */
static struct outcome after_first(const struct search *search, const struct start *start, int kind,
                                  struct target *room)
{
    struct list list = {start->targets.data, start->listed};
    if (kind == NO_DISCARD) {
        struct outcome outcome = no_targets(room);
        EACH_TARGET(target, list)
            keep_within(start->bound, &outcome, *target);
        return outcome;
    }
    if (search->query->first_discard_tells) {
        size_t size = 0;
        EACH_TARGET(target, list)
            if (target->spares >> kind & 1)
                room[size++] = *target;
        for (size_t i = kind ? start->copies_end[kind - 1] : start->listed;
             i < start->copies_end[kind]; i++)
            room[size++] = list.targets[i];
        list = (struct list){room, size};
    }
    return after_discard(search, list, kind, start->bound, room);
}
