/* Batches: turn rows into lanes, check them, do the job, and turn the lanes back into rows. */
#include <stdlib.h>

#include "forms.h"

/* Three windows of 16 columns cover a row without reading past its end. */
#define EACH_WINDOW(column) \
    UNROLLED for (int w = 0, column = 0; w < 3; column = ++w == 1 ? GROUP : KINDS - GROUP)

/* Transpose the 16 by 16 bytes of each group. */
INLINE void transpose(vec v[GROUP])
{
    UNROLLED for (int round = 0; round < 4; round++) {
        vec zipped[GROUP];
        UNROLLED for (int i = 0; i < GROUP / 2; i++) {
            zipped[2 * i] = zip_low(v[i], v[i + GROUP / 2]);
            zipped[2 * i + 1] = zip_high(v[i], v[i + GROUP / 2]);
        }
        UNROLLED for (int i = 0; i < GROUP; i++)
            v[i] = zipped[i];
    }
}

/* Lanes past the last row are empty, and their results are dropped. */
static void read_rows(vec *columns, const uint8_t *rows, size_t count)
{
    uint8_t padded[LANES * KINDS];
    if (count < LANES) {
        memset(padded, 0, sizeof padded);
        rows = memcpy(padded, rows, count * KINDS);
    }
    EACH_WINDOW(column) {
        vec v[GROUP];
        UNROLLED for (int i = 0; i < GROUP; i++)
            v[i] = load_groups(rows + i * KINDS + column, GROUP * KINDS);
        transpose(v);
        UNROLLED for (int i = w < 2 ? 0 : 2 * GROUP - column; i < GROUP; i++)
            columns[column + i] = v[i];
    }
}

static void write_rows(uint8_t *rows, const vec *columns, size_t count)
{
    EACH_WINDOW(column) {
        vec v[GROUP];
        memcpy(v, &columns[column], sizeof v);
        transpose(v);
        for (size_t row = 0; row < count; row++)
            memcpy(rows + row * KINDS + column, (uint8_t *)&v[row % GROUP] + row / GROUP * GROUP,
                   GROUP);
    }
}

/* Fill the lanes from `first` on, and return a bit for each illegal row. */
static uint64_t read_hands(struct hands *hands, const struct batch *batch, size_t first,
                           size_t count, const struct rules *rules)
{
    vec excess = all(0), size = all(0);
    read_rows(hands->held, batch->hands + first * KINDS, count);
    if (batch->kbs)
        read_rows(hands->supply, batch->kbs + first * KINDS, count);
    for (int kind = 0; kind < KINDS; kind++) {
        vec held = hands->held[kind], copies = all(rules->copies[kind]);
        vec listed = batch->kbs ? plus(held, hands->supply[kind]) : held;
        hands->supply[kind] = batch->kbs ? listed : copies;
        excess |= minus(listed, copies);
        size = plus(size, held);
    }
    size_t next = (first + LANES) * KINDS;
    hands->upcoming[0] = (uintptr_t)batch->hands + next;
    hands->upcoming[1] = (uintptr_t)(batch->kbs ? batch->kbs : batch->hands) + next;
    hands->melds = all(0);
    for (int melds = 1; melds <= rules->melds; melds++)
        hands->melds -= at_least(size, 3 * melds);
    vec over = size - hands->melds * 3;
    vec fits = equal(over, all(batch->job == DISCARDS ? 2 : 1)) |
               equal(over, all(batch->job == USEFUL ? 1 : 2));
    return lane_bits(at_least(excess, 1) | ~fits) & UINT64_MAX >> (64 - count);
}

/* In each round, every lane discards the next kind that it holds. */
static void discards(const struct hands *hands, const struct rules *rules, vec *numbers,
                     vec *copies, struct table *behind)
{
    vec untried[KINDS], thrown[KINDS], useful[KINDS];
    for (int kind = 0; kind < KINDS; kind++) {
        untried[kind] = at_least(hands->held[kind], 1);
        numbers[kind] = all(NEVER);
        copies[kind] = all(0);
    }
    for (;;) {
        struct hands after = *hands;
        vec chosen = all(0), live = all(0);
        for (int kind = 0; kind < KINDS; kind++) {
            thrown[kind] = untried[kind] & ~chosen;
            untried[kind] &= chosen;
            chosen |= thrown[kind];
            /* The tile leaves the supply too, since it never comes back. */
            after.held[kind] -= thrown[kind] & 1;
            after.supply[kind] -= thrown[kind] & 1;
        }
        if (!lane_bits(chosen))
            return;
        vec cost = solve(&after, rules, useful, behind);
        for (int kind = 0; kind < KINDS; kind++)
            live += useful[kind] & (after.supply[kind] - after.held[kind]);
        for (int kind = 0; kind < KINDS; kind++) {
            numbers[kind] &= cost | ~thrown[kind];
            copies[kind] |= live & thrown[kind];
        }
    }
}

static void do_job(const struct hands *hands, const struct batch *batch, size_t first, size_t count,
                   const struct rules *rules, struct table *behind)
{
    vec numbers[KINDS], tiles[KINDS];
    if (batch->job == DISCARDS) {
        discards(hands, rules, numbers, tiles, behind);
        write_rows(batch->numbers + first * KINDS, numbers, count);
    } else {
        numbers[0] = solve(hands, rules, batch->job == USEFUL ? tiles : NULL, behind);
        memcpy(batch->numbers + first, numbers, count);
    }
    for (int kind = 0; batch->job == USEFUL && kind < KINDS; kind++)
        tiles[kind] &= 1;
    if (batch->job != DEFICIENCY)
        write_rows(batch->tiles + first * KINDS, tiles, count);
}

static ptrdiff_t many_rows(const struct batch *batch, const struct rules *rules)
{
    /* Too large for the stack of a small thread. */
    struct table *behind = NULL;
    if (batch->job != DEFICIENCY && !(behind = aligned_alloc(LANES, KINDS * sizeof *behind)))
        return -1;
    size_t done = 0;
    while (done < batch->rows) {
        struct hands hands;
        size_t count = batch->rows - done < LANES ? batch->rows - done : LANES;
        uint64_t illegal = read_hands(&hands, batch, done, count, rules);
        if (illegal) {
            done += __builtin_ctzll(illegal);
            break;
        }
        do_job(&hands, batch, done, count, rules, behind);
        done += count;
    }
    free(behind);
    return done;
}
