/*
 * Tables for one hand. A suit has a group of 16 lanes, with lane 2 * melds + eye for each entry of
 * its table, so four suits are swept side by side.
 */
#include "hand.h"

/* The parts of `struct entry`, a group for each suit. */
struct suits {
    uint8_t cost[SUITS * GROUP], low[SUITS * GROUP], ninth[SUITS * GROUP];
};

INLINE vec one_more_eye(vec v) { return (vec)((vec16)v << 8 | NEVER); }

/* The ninth rank is marked last of all, so there is never a mark of it to move. */
INLINE struct entry with_melds(struct entry e, int melds)
{
    return (struct entry){slide(e.cost, melds == 2), slide(e.low, melds == 2), all(0)};
}

INLINE struct entry with_eye(struct entry e)
{
    return (struct entry){one_more_eye(e.cost), (vec)((vec16)e.low << 8), all(0)};
}

INLINE vec making_nothing(void)
{
    static const uint8_t first[PADDED] = {[0] = NEVER, [16] = NEVER, [32] = NEVER, [48] = NEVER};
    return ~load(first);
}

/* Pass one rank. The table is by the chows begun two ranks back and one rank back. */
INLINE void step(struct entry table[3][3], const vec *by_rank, vec no_chows, int rank,
                 struct chows most, bool is_last)
{
    struct entry next[3][3], prices[MOST_USED + 1];
    UNROLLED for (int copies = 0; copies <= MOST_USED; copies++)
        prices[copies] =
            paying(copies ? spread(by_rank[copies], rank) : all(0), is_last ? 8 : rank & 7);
    UNROLLED for (int recent = 0; recent <= 2; recent++) {
        if (recent > most.recent)
            continue;
        struct endings endings;
        endings.possible = 0;
        UNROLLED for (int old = 0; old <= 2; old++)
        UNROLLED for (int alike = 0; alike <= MOST_USED; alike++) {
            if (old > most.old || !may_use(old + recent, alike))
                continue;
            struct entry way = table[old][recent];
            way = pongs_in(alike) ? with_melds(way, pongs_in(alike)) : way;
            may_end(&endings, old + alike, eyes_in(alike) ? with_eye(way) : way);
        }
        UNROLLED for (int fresh = 0; fresh <= 2; fresh++) {
            if (fresh > most.fresh)
                continue;
            struct entry way = pass_rank(&endings, prices, recent + fresh, true);
            if (fresh) {
                way = with_melds(way, fresh);
                way.cost |= no_chows;
            }
            next[recent][fresh] = way;
        }
    }
    UNROLLED for (int recent = 0; recent <= 2; recent++)
    UNROLLED for (int fresh = 0; fresh <= 2; fresh++)
        if (recent <= most.recent && fresh <= most.fresh)
            table[recent][fresh] = next[recent][fresh];
}

/* `held` and `supply` have a suit's ranks in each group. `no_chows` is NEVER for honours. */
INLINE struct entry sweep_groups(vec held, vec supply, vec barred, vec no_chows, bool marks)
{
    struct entry table[3][3] = {{{.cost = making_nothing()}}};
    vec by_rank[MOST_USED + 1];
    UNROLLED for (int copies = 0; copies <= MOST_USED; copies++)
        by_rank[copies] = price(held, supply, barred, copies, marks);
    UNROLLED for (int rank = 0; rank < 2; rank++)
        step(table, by_rank, no_chows, rank, chows_at(rank), false);
    /* The middle ranks are alike. Sharing their code keeps it in the processor's cache. */
    ROLLED for (int rank = 2; rank < 7; rank++)
        step(table, by_rank, no_chows, rank, chows_at(2), false);
    step(table, by_rank, no_chows, 7, chows_at(7), false);
    step(table, by_rank, no_chows, 8, chows_at(8), true);
    return table[0][0];
}

INLINE void sweep_four(const struct hand *hand, bool marks, struct suits *suits)
{
    static const uint8_t no_chows[SUITS * GROUP] = {[3 * GROUP ... SUITS * GROUP - 1] = NEVER};
    ROLLED for (int suit = 0; suit < SUITS; suit += GROUPS) {
        vec barred = all(0);
#if WILD
        barred = equal(load_groups(hand->copies + RANKS * suit, RANKS), all(0));
#endif
        struct entry table = sweep_groups(load_groups(hand->held + RANKS * suit, RANKS),
                                          load_groups(hand->supply + RANKS * suit, RANKS), barred,
                                          load(no_chows + GROUP * suit), marks);
        store(suits->cost + GROUP * suit, table.cost);
        if (marks) {
            store(suits->low + GROUP * suit, table.low);
            store(suits->ninth + GROUP * suit, table.ninth);
        }
    }
}

/* Inlined, the suits would be cut out of a hand byte by byte, where now they are loaded. */
NOT_INLINE void sweep_costs(const struct hand *hand, struct suits *suits)
{
    sweep_four(hand, false, suits);
}
NOT_INLINE void sweep_marks(const struct hand *hand, struct suits *suits)
{
    sweep_four(hand, true, suits);
}

/* The lanes hold every number of melds, so this shape has no use for `most_melds`. */
INLINE void sweep_hand(const struct hand *hand, int most_melds, bool marks, struct suits *suits)
{
    (void)most_melds;
    (marks ? sweep_marks : sweep_costs)(hand, suits);
}

/* A group for each suit, in as many vectors as that takes. */
enum { VECTORS = SUITS / GROUPS };
struct four {
    vec part[VECTORS];
};

/* Put in each suit's place the suit that is `n` later, going round. */
INLINE struct four turned(struct four costs, int n)
{
    struct four later;
    UNROLLED for (int i = 0; i < VECTORS; i++)
        later.part[i] = later_groups(costs.part[(i + n / GROUPS) % VECTORS],
                                     costs.part[(i + n / GROUPS + 1) % VECTORS], n % GROUPS);
    return later;
}

/* Min-plus convolution: the costs of two suits together, group by group. */
INLINE struct four join(struct four ones, struct four others)
{
    UNROLLED for (int i = 0; i < VECTORS; i++) {
        vec left = ones.part[i], right = others.part[i], eyed = one_more_eye(left);
        ones.part[i] = all(NEVER);
        UNROLLED for (int melds = 0; melds <= MOST_MELDS; melds++) {
            lower(&ones.part[i], least(plus(left, spread(right, 2 * melds)),
                                       plus(eyed, spread(right, 2 * melds + 1))));
            left = slide(left, false);
            eyed = slide(eyed, false);
        }
    }
    return ones;
}

/* NEVER in the lanes of vector `i` that are a suit's. */
INLINE vec in_suit(int suit, int i)
{
    static const uint8_t middle[(2 * SUITS - 1) * GROUP] = {[3 * GROUP ... 4 * GROUP - 1] = NEVER};
    return load(middle + (SUITS - 1 - suit) * GROUP + i * LANES);
}

/* A void suit can only make nothing. */
INLINE struct four costs_of(const struct suits *suits, int void_suit)
{
    struct four costs;
    UNROLLED for (int i = 0; i < VECTORS; i++) {
        costs.part[i] = load(suits->cost + i * LANES);
        if (void_suit != NO_VOID)
            costs.part[i] |= in_suit(void_suit, i) & making_nothing();
    }
    return costs;
}

INLINE uint8_t least_of_first_group(vec v)
{
    UNROLLED for (int bits = 32; bits >= 8; bits /= 2)
        lower(&v, (vec)((vec64)v >> bits));
    return smaller(v[0], v[GROUP / 2]);
}

/* All the ranks that the entries of each group borrow, a suit after another. */
INLINE kinds all_ranks(vec low, vec ninth)
{
    vec16 lows = (vec16)low, ninths = (vec16)(ninth & 1);
    vec64 ranks = (vec64)((lows >> 8 | (lows & 0xff)) | (ninths << 8 | (ninths & 0x100)));
    ranks |= ranks >> 32;
    ranks |= ranks >> 16;
    kinds set = 0;
    UNROLLED for (int group = 0; group < GROUPS; group++)
        set |= (kinds)(uint16_t)(ranks[2 * group] | ranks[2 * group + 1]) << RANKS * group;
    return set;
}

/* The cheapest ways to make `melds` melds and an eye from all four suits. */
INLINE struct way join_suits(const struct suits *suits, number melds, int void_suit, bool marks)
{
    static const uint8_t lanes[GROUP] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    struct four costs = costs_of(suits, void_suit), pairs = join(costs, turned(costs, 2));
    /* The last two pairs are the first two again. Saying so saves their work. */
    UNROLLED for (int i = 0; i < VECTORS / 2; i++)
        pairs.part[i + VECTORS / 2] = pairs.part[i];
    if (!marks) {
        number cost = join(pairs, turned(pairs, 1)).part[0][2 * melds + 1];
        return (struct way){cost | less(FAR - 1, cost), 0};
    }
    /* For each entry, the least cost of a winning hand that takes it. */
    struct four through = costs, others = join(turned(costs, 2), turned(pairs, 1));
    vec complement = all(2 * melds + 1) - load_groups(lanes, 0);
    UNROLLED for (int i = 0; i < VECTORS; i++)
        through.part[i] = plus(through.part[i], ~pick(~others.part[i], complement));
    number cost = least_of_first_group(through.part[0]);
    struct way way = {cost | less(FAR - 1, cost), 0};
    UNROLLED for (int i = 0; i < VECTORS; i++) {
        vec taken = equal(through.part[i], all(cost));
        vec low = load(suits->low + i * LANES), ninth = load(suits->ninth + i * LANES);
        way.borrows |= all_ranks(low & taken, ninth & taken) << RANKS * GROUPS * i;
    }
    return way;
}
