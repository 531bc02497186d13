/* The state of a search: its position, its memory, its count of work, and the values it knows. */

/* What each thing counts for in the work. solvers/chance/twin.py has the same figures. */
enum { WORK_TO_LIST = 32, WORK_TO_WANDER = 16 };
enum { WORK_BETWEEN_POLLS = 1 << 17, MOST_DRAWS = COPIES * KINDS };

/* A winning hand, as seen from the hand that the search is at. */
struct target {
    print print;         /* of the tiles that it borrows and spares */
    kinds needs, spares; /* the kinds that it has more of, and fewer of */
    uint32_t goal;       /* where its counts are */
    uint32_t cost;
};

struct list {
    struct target *targets;
    size_t size;
};

/* Copy the targets that would be within a bound after a draw, a discard or both. */
INLINE struct list within(struct list list, kinds drawn, kinds discarded, uint32_t bound,
                          struct target *room)
{
    struct list kept = {room, 0};
    /* Testing 64 at once spares a branch on each. */
    for (size_t first = 0; first < list.size; first += 64) {
        const struct target *some = list.targets + first;
        uint64_t close = 0;
        ROLLED for (size_t i = list.size - first < 64 ? list.size - first : 64; i--;) {
            uint32_t dearer = !!(discarded & ~some[i].spares), cheaper = !!(drawn & some[i].needs);
            close = 2 * close + (some[i].cost + dearer <= bound + cheaper);
        }
        EACH_BIT(i, close)
            room[kept.size++] = some[i];
    }
    return kept;
}

struct buffer {
    void *data;
    size_t used, room; /* in bytes */
};

/*
 * The values of a hand: pairs (win, ready) by the draws left. The first pair is zeros, and the next
 * is for one draw fewer than the deficiency. So a hand and one a step nearer line up.
 */
typedef uint32_t row;
enum { ZEROS = 1, WON = 2 }; /* row 0 is none, and lets a reader start before row 1 */

struct slot {
    uint64_t high;
    uint32_t middle;
    row row;
};

struct search {
    const struct query *query;
    const struct symbols *symbols;
    uint8_t held[PADDED], kb[PADDED];
    int wall;          /* the size of the KB at the start */
    int pairs, stride; /* the pairs in a row, and its floats */
    enum ending ending;
    uint64_t work, next_poll;
    struct buffer goals, rows;
    struct buffer frames[2 * MOST_DRAWS + 8]; /* scratch for each depth of the recursion */
    struct slot *slots;
    size_t filled;
    int slot_bits;
    row by_waits[MOST_DRAWS + 1];
};

/* Count some work, and return whether the search may go on. */
INLINE bool spend(struct search *search, uint64_t work)
{
    if (search->ending)
        return false;
    search->work += work;
    if (search->work > search->query->limit) {
        search->ending = PAST_LIMIT;
    } else if (search->work >= search->next_poll) {
        search->next_poll = search->work + WORK_BETWEEN_POLLS;
        if (search->query->should_stop(search->query->context))
            search->ending = STOPPED;
    }
    return !search->ending;
}

static bool enlarge(struct search *search, struct buffer *buffer, size_t room)
{
    room += room / 2 + 4096;
    void *data = realloc(buffer->data, room);
    if (data)
        *buffer = (struct buffer){data, buffer->used, room};
    else
        search->ending = OUT_OF_MEMORY;
    return data;
}

/* Return room for more bytes, or NULL. What the buffer had may move. */
INLINE void *append(struct search *search, struct buffer *buffer, size_t size)
{
    if (buffer->used + size > buffer->room && !enlarge(search, buffer, buffer->used + size))
        return NULL;
    buffer->used += size;
    return (char *)buffer->data + buffer->used - size;
}

INLINE void *scratch(struct search *search, int depth, size_t size)
{
    search->frames[depth].used = 0;
    return append(search, &search->frames[depth], size);
}

INLINE const uint8_t *counts_of(const struct search *search, const struct target *target)
{
    return (const uint8_t *)search->goals.data + (size_t)target->goal * KINDS;
}

INLINE float *values_of(const struct search *search, row row)
{
    return (float *)search->rows.data + (size_t)row * search->stride;
}

INLINE row new_row(struct search *search)
{
    size_t size = search->stride * sizeof(float);
    if (!append(search, &search->rows, size))
        return ZEROS;
    return (uint32_t)(search->rows.used / sizeof(float)) / search->stride - 1;
}

/* A print's low bits are its weakest, so a slot keeps the top 96. */
INLINE struct slot *first_slot(const struct search *search, uint64_t high)
{
    return &search->slots[high >> (64 - search->slot_bits)];
}

INLINE struct slot *find(const struct search *search, uint64_t high, uint32_t middle)
{
    struct slot *slot = first_slot(search, high);
    size_t last = ((size_t)1 << search->slot_bits) - 1;
    while (slot->row && (slot->high != high || slot->middle != middle))
        slot = search->slots + ((slot + 1 - search->slots) & last);
    return slot;
}

INLINE row recall(const struct search *search, print key)
{
    return find(search, key >> 64, key >> 32)->row;
}

static void more_slots(struct search *search, int bits)
{
    struct slot *old = search->slots, *slots = calloc((size_t)1 << bits, sizeof *slots);
    size_t size = old ? (size_t)1 << search->slot_bits : 0;
    if (!slots) {
        search->ending = OUT_OF_MEMORY;
        return;
    }
    search->slots = slots;
    search->slot_bits = bits;
    for (size_t i = 0; i < size; i++)
        if (old[i].row)
            *find(search, old[i].high, old[i].middle) = old[i];
    free(old);
}

INLINE row remember(struct search *search, print key, row row)
{
    if (++search->filled >> (search->slot_bits - 2))
        more_slots(search, search->slot_bits + 1);
    if (!search->ending)
        *find(search, key >> 64, key >> 32) = (struct slot){key >> 64, key >> 32, row};
    return row;
}
