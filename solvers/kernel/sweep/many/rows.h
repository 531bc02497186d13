/* Batches: turn rows into lanes, check them, do the job, and turn the lanes back into rows. */
#include "suits.h"

#include "../forms.h"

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
static void read_rows(vec *columns, const uint8_t *rows, size_t some)
{
    uint8_t padded[LANES * KINDS];
    if (some < LANES) {
        memset(padded, 0, sizeof padded);
        rows = memcpy(padded, rows, some * KINDS);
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

static void write_rows(uint8_t *rows, const vec *columns, size_t some)
{
    EACH_WINDOW(column) {
        vec v[GROUP];
        memcpy(v, &columns[column], sizeof v);
        transpose(v);
        for (size_t row = 0; row < some; row++)
            memcpy(rows + row * KINDS + column, (uint8_t *)&v[row % GROUP] + row / GROUP * GROUP,
                   GROUP);
    }
}

/* Fill the lanes from row `first` on, and return a bit for each illegal row. */
static uint64_t read_hands(struct hand *hand, const struct batch *batch, size_t first, size_t some,
                           const struct rules *rules)
{
    vec over = all(0), size = all(0);
    read_rows(hand->held, batch->hands + first * KINDS, some);
    if (batch->kbs)
        read_rows(hand->supply, batch->kbs + first * KINDS, some);
    for (int kind = 0; kind < KINDS; kind++) {
        vec held = hand->held[kind], copies = all(rules->copies[kind]);
        vec listed = batch->kbs ? plus(held, hand->supply[kind]) : held;
        hand->supply[kind] = batch->kbs ? listed : copies;
        over |= minus(listed, copies);
        size = plus(size, held);
    }
    size_t next = (first + 4 * LANES) * KINDS;
    hand->upcoming[0] = (uintptr_t)batch->hands + next;
    hand->upcoming[1] = (uintptr_t)(batch->kbs ? batch->kbs : batch->hands) + next;
    hand->melds = all(0);
    for (int melds = 1; melds <= rules->melds; melds++)
        hand->melds -= at_least(size, 3 * melds);
    vec rest = size - hand->melds * 3;
    vec fits = equal(rest, all(batch->job == DISCARDS ? 2 : 1)) |
               equal(rest, all(batch->job == USEFUL ? 1 : 2));
    return lane_bits(at_least(over, 1) | ~fits) & UINT64_MAX >> (64 - some);
}

static struct way solve_with_marks(const struct hand *hand, const struct suits *suits,
                                   const struct rules *rules)
{
    return solve(hand, suits, rules, true);
}

/* Sweep, in each lane, only the suit of the kind `thrown`, and take the others from `whole`. */
static void sweep_changed(const struct hand *hand, vec thrown, const struct suits *whole,
                          struct suits *suits)
{
    vec in_suit[SUITS], held[RANKS] = {0}, supply[RANKS] = {0};
    struct lanes lanes;
    struct table changed;
    UNROLLED for (int suit = 0; suit < SUITS; suit++)
        in_suit[suit] = below(thrown - (uint8_t)(RANKS * suit), RANKS);
    EVERY(kind) {
        held[kind % RANKS] |= hand->held[kind] & in_suit[kind / RANKS];
        supply[kind % RANKS] |= hand->supply[kind] & in_suit[kind / RANKS];
    }
    lanes.held = held;
    lanes.supply = supply;
    lanes.no_chows = in_suit[SUITS - 1] & FAR;
    lanes.upcoming = hand->upcoming;
    suits->most_melds = whole->most_melds;
    sweep_suit(&lanes, false, whole->most_melds, true, &changed);
    for (int suit = 0; suit < SUITS; suit++)
        EACH_ENTRY(melds, eye, whole->most_melds) {
            struct entry new = changed.at[melds][eye], old = whole->of[suit].at[melds][eye];
            suits->of[suit].at[melds][eye] = (struct entry){
                choose(in_suit[suit], new.cost, old.cost), choose(in_suit[suit], new.low, old.low),
                choose(in_suit[suit], new.ninth, old.ninth)};
        }
}

/* In each round, every lane discards the next kind that it holds. */
static void discards(const struct hand *hand, const struct suits *whole, const struct rules *rules,
                     size_t some, uint8_t *numbers, uint8_t *copies)
{
    struct hand after = *hand;
    struct suits suits;
    memset(numbers, NEVER, some * KINDS);
    memset(copies, 0, some * KINDS);
    for (vec first = all(0), thrown, live; ; first = thrown + 1) {
        /* Kinds before `first` wrap round, and so are never the least. */
        thrown = all(NEVER);
        EVERY(kind)
            lower(&thrown, equal(hand->held[kind], all(0)) | (all(kind) - first));
        thrown = least(plus(thrown, first), all(KINDS));
        uint64_t lanes = lane_bits(below(thrown, KINDS)) & UINT64_MAX >> (64 - some);
        if (!lanes)
            return;
        /* The tile leaves the supply too, since it never comes back. */
        EVERY(kind) {
            vec one = where_equal(thrown, all(kind), all(1));
            after.held[kind] = hand->held[kind] - one;
            after.supply[kind] = hand->supply[kind] - one;
        }
        sweep_changed(&after, thrown, whole, &suits);
        struct way way = solve_with_marks(&after, &suits, rules);
        live = all(0);
        EVERY(kind)
            live += has(way.borrows, kind) & (hand->supply[kind] - hand->held[kind]);
        EACH_BIT(lane, lanes) {
            numbers[lane * KINDS + thrown[lane]] = way.cost[lane];
            copies[lane * KINDS + thrown[lane]] = live[lane];
        }
    }
}

static void do_job(const struct hand *hand, const struct batch *batch, size_t first, size_t some,
                   const struct rules *rules)
{
    struct suits suits;
    sweep_hand(hand, rules->melds, batch->job != DEFICIENCY, &suits);
    if (batch->job == DEFICIENCY) {
        vec cost = solve(hand, &suits, rules, false).cost;
        memcpy(batch->numbers + first, &cost, some);
    } else if (batch->job == USEFUL) {
        vec flags[KINDS];
        struct way way = solve_with_marks(hand, &suits, rules);
        EVERY(kind)
            flags[kind] = has(way.borrows, kind) & 1;
        memcpy(batch->numbers + first, &way.cost, some);
        write_rows(batch->tiles + first * KINDS, flags, some);
    } else {
        discards(hand, &suits, rules, some, batch->numbers + first * KINDS,
                 batch->tiles + first * KINDS);
    }
}

bool NAMED(many)(const struct batch *batch, const struct rules *rules)
{
    bool all_legal = true;
    for (size_t first = 0; first < batch->rows; first += LANES) {
        struct hand hand;
        size_t some = batch->rows - first < LANES ? batch->rows - first : LANES;
        uint64_t illegal = read_hands(&hand, batch, first, some, rules);
        do_job(&hand, batch, first, some, rules);
        all_legal &= !illegal;
        EACH_BIT(lane, illegal)
            batch->numbers[(first + lane) * (batch->job == DISCARDS ? KINDS : 1)] = ILLEGAL;
    }
    return all_legal;
}
