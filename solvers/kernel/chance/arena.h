/* Room that lasts as long as a search, and never moves. Any of its threads may take some. */
#ifdef __linux__
#include <sys/mman.h>
#endif

enum { CACHE_LINE = 64, FIRST_BLOCK = 1 << 20, HUGE_PAGE = 1 << 21, BLOCK = 2 * HUGE_PAGE };

struct block {
    struct block *earlier;
};

struct arena {
    struct block *blocks;
    char *next;
    size_t left;
    int locked;
};

INLINE void lock(int *locked)
{
    while (SWAP(locked, 1))
        while (LOAD(locked))
            ;
}

static char *new_block(struct arena *arena, size_t size)
{
    size_t unit = size < BLOCK ? CACHE_LINE : HUGE_PAGE;
    struct block *block = malloc(sizeof *block + unit + size);
    if (!block)
        return NULL;
    block->earlier = arena->blocks;
    arena->blocks = block;
    char *room = (char *)(block + 1) + (-(uintptr_t)(block + 1) & (unit - 1));
#ifdef MADV_HUGEPAGE
    /* A large search reads all over its memory, and small pages would cost it a tenth more time. */
    if (unit == HUGE_PAGE)
        madvise(room, size, MADV_HUGEPAGE);
#endif
    return room;
}

/* Return room that starts a cache line, or NULL. */
static void *take(struct arena *arena, size_t size)
{
    char *room = NULL;
    size += -size & (CACHE_LINE - 1);
    lock(&arena->locked);
    if (size > arena->left && size <= BLOCK / 2) {
        size_t whole = arena->blocks || size > FIRST_BLOCK ? BLOCK : FIRST_BLOCK;
        arena->next = new_block(arena, whole);
        arena->left = arena->next ? whole : 0;
    }
    if (size <= arena->left)
        room = arena->next, arena->next += size, arena->left -= size;
    else if (size > BLOCK / 2)
        room = new_block(arena, size);
    STORE(&arena->locked, 0);
    return room;
}

static void release(struct arena *arena)
{
    for (struct block *block = arena->blocks, *earlier; block; block = earlier) {
        earlier = block->earlier;
        free(block);
    }
}
