/*
 * The values that a search knows, which its threads share. A value depends on its key alone, and
 * its work is counted by the one thread that stores it. So any number of threads give one answer.
 *
 * A hand's values are a row: for each place, a float for each channel. Place 0 is zeros, and place
 * 1 is for one draw fewer than the deficiency. So a hand and one a step nearer line up.
 */

enum { SHARD_BITS = 4, SHARDS = 1 << SHARD_BITS, FIRST_SLOT_BITS = 7, CLAIMS = 1 << 12 };
/* Chunk n has the rows from 2^n up to twice that, so no row moves. Row 0 is none. */
typedef uint32_t row;
enum { FIRST_CHUNK = 9, CHUNKS = 32, ROWS_AT_ONCE = 64 };
enum { NO_ROW = 1 }; /* zeros, for a search that has ended */
enum { LONGEST_ROW = CHANNELS * (MOST_DRAWS + 3) + FLOATS };

/* A print's low bits are its weakest, so a slot keeps the top 96. */
struct slot {
    uint64_t high, rest; /* rest is 32 more bits, and the row */
};

struct table {
    size_t last;
    _Alignas(sizeof(struct slot)) struct slot slots[];
};

struct memory {
    struct table *tables[SHARDS];
    float *chunks[CHUNKS];
    uint32_t *claims;
    /* Apart from the above, since these are written all the time. */
    _Alignas(CACHE_LINE) uint32_t rows;
    struct arena arena;
    struct shard {
        _Alignas(CACHE_LINE) int locked;
        size_t filled;
    } shards[SHARDS];
};

INLINE float *values_of(const struct search *search, row row)
{
    int chunk = 31 - __builtin_clz(row);
    return LOAD(&search->memory->chunks[chunk]) + (size_t)(row ^ 1u << chunk) * search->stride;
}

static bool take_rows(struct search *search)
{
    uint32_t first = ADD(&search->memory->rows, ROWS_AT_ONCE);
    int chunk = 31 - __builtin_clz(first);
    float **place = &search->memory->chunks[chunk], *rows = NULL;
    /* The thread that takes a chunk's first rows makes it. */
    if (first == 1u << chunk) {
        if (chunk < CHUNKS - 1)
            rows = take(&search->memory->arena, ((size_t)search->stride << chunk) * sizeof *rows);
        if (!rows)
            end_with(search, OUT_OF_MEMORY);
        STORE(place, rows);
    }
    while (!LOAD(place))
        if ((search->ending = LOAD(&search->tally->ending)))
            return false;
    search->next_row = first;
    search->end_row = first + ROWS_AT_ONCE;
    return true;
}

/* Return a row to fill, or 0 if the search has ended. */
INLINE row new_row(struct search *search)
{
    if (search->ending || (search->next_row == search->end_row && !take_rows(search)))
        return 0;
    return search->next_row++;
}

INLINE int shard_of(print key) { return key >> (128 - SHARD_BITS); }

INLINE size_t first_place(const struct table *table, uint64_t high)
{
    return high >> 20 & table->last;
}

INLINE void fetch(const struct search *search, print key)
{
    const struct table *table = LOAD(&search->memory->tables[shard_of(key)]);
    __builtin_prefetch(&table->slots[first_place(table, key >> 64)]);
}

INLINE void fetch_row(const struct search *search, row row)
{
    const float *values = values_of(search, row);
    __builtin_prefetch(values);
    __builtin_prefetch(values + 16);
    __builtin_prefetch(values + search->stride - 1);
}

/* Find a key's slot, or the empty one where it belongs, and what its `rest` then was. */
INLINE struct slot *find(struct table *table, uint64_t high, uint32_t middle, uint64_t *rest)
{
    for (size_t place = first_place(table, high);; place = (place + 1) & table->last) {
        struct slot *slot = &table->slots[place];
        *rest = LOAD(&slot->rest);
        if (!*rest || (slot->high == high && *rest >> 32 == middle))
            return slot;
    }
}

INLINE row recall(const struct search *search, print key)
{
    uint64_t rest;
    find(LOAD(&search->memory->tables[shard_of(key)]), key >> 64, key >> 32, &rest);
    return (row)rest;
}

/* The old table stays, since other threads may be reading it. */
static void grow_table(struct search *search, int shard)
{
    struct table *old = search->memory->tables[shard];
    size_t size = old ? 4 * (old->last + 1) : 1 << FIRST_SLOT_BITS;
    struct table *table = take(&search->memory->arena, sizeof *table + size * sizeof(struct slot));
    if (!table) {
        end_with(search, OUT_OF_MEMORY);
        return;
    }
    table->last = size - 1;
    memset(table->slots, 0, size * sizeof(struct slot));
    uint64_t rest;
    for (size_t i = 0; old && i <= old->last; i++)
        if (old->slots[i].rest)
            *find(table, old->slots[i].high, old->slots[i].rest >> 32, &rest) = old->slots[i];
    STORE(&search->memory->tables[shard], table);
}

/* Store a filled row, and count the work that it took unless another thread was first. */
static row remember(struct search *search, print key, row row, uint64_t work)
{
    struct shard *shard = &search->memory->shards[shard_of(key)];
    if (search->has_company)
        lock(&shard->locked);
    struct table *table = search->memory->tables[shard_of(key)];
    uint64_t rest = 0;
    /* A table that could not grow takes no more. */
    if (2 * shard->filled <= table->last + 1) {
        struct slot *slot = find(table, key >> 64, key >> 32, &rest);
        if (!rest) {
            slot->high = key >> 64;
            STORE(&slot->rest, (uint64_t)key >> 32 << 32 | row);
            if (2 * ++shard->filled > table->last)
                grow_table(search, shard_of(key));
        }
    }
    STORE(&shard->locked, 0);
    spend(search, rest ? 0 : work);
    return row;
}

/*
 * Whether no other thread has lately begun on this. Threads all make the same search, but each
 * leaves for last what another has begun, and by then it is mostly known.
 */
INLINE bool claim(const struct search *search, print key)
{
    uint32_t tag = key >> 64;
    return !search->has_company || SWAP(&search->memory->claims[(key >> 96) % CLAIMS], tag) != tag;
}

static void open_memory(struct search *search, struct memory *memory)
{
    static float zeros[LONGEST_ROW];
    *memory = (struct memory){.chunks = {zeros}, .rows = 1 << FIRST_CHUNK};
    search->memory = memory;
    for (int shard = 0; shard < SHARDS; shard++)
        grow_table(search, shard);
}

static void close_memory(struct memory *memory)
{
    release(&memory->arena);
    free(memory->claims);
}
