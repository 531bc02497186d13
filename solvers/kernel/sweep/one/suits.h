/*
 * Tables for one hand. A suit has a group of 16 lanes, with lane 2 * melds + eye for each entry of
 * its table, so four suits are swept side by side. packed.h has a tighter layout for AVX2.
 */
#include "hand.h"

/* The parts of `struct entry`, a group for each suit. */
struct suits {
    uint8_t cost[SUITS * GROUP], low[SUITS * GROUP], ninth[SUITS * GROUP];
};

/* NEVER in the lanes of vector `i` that are a suit's. */
INLINE vec in_suit(int suit, int i)
{
    static const uint8_t middle[(2 * SUITS - 1) * GROUP] = {[3 * GROUP ... 4 * GROUP - 1] = NEVER};
    return load(middle + (SUITS - 1 - suit) * GROUP + i * LANES);
}

INLINE vec one_more_eye(vec v) { return (vec)((vec16)v << 8 | NEVER); }

/* The ninth rank is marked last of all, so there is never a mark of it to move. */
INLINE struct entry with_melds(struct entry e, int melds, bool packed)
{
#if LANES == 32
    if (packed)
        return (struct entry){slide_threes(e.cost, melds == 2), slide_threes(e.low, melds == 2),
                              all(0)};
#endif
    (void)packed;
    return (struct entry){slide(e.cost, melds == 2), slide(e.low, melds == 2), all(0)};
}

INLINE struct entry with_eye(struct entry e, bool packed)
{
#if LANES == 32
    if (packed)
        return (struct entry){slide_group(e.cost), slide_group(e.low), all(0)};
#endif
    (void)packed;
    return (struct entry){one_more_eye(e.cost), (vec)((vec16)e.low << 8), all(0)};
}

INLINE vec making_nothing(void)
{
    static const uint8_t first[PADDED] = {[0] = NEVER, [16] = NEVER, [32] = NEVER, [48] = NEVER};
    return ~load(first);
}

/* What so many copies of each rank cost, and where in the lanes they go. */
struct ranks {
    vec prices[MOST_USED + 1];
    vec no_chows; /* NEVER for honours */
    vec suit;     /* if packed: each lane's */
};

INLINE vec price_at(const struct ranks *ranks, bool packed, int copies, int rank)
{
    if (!packed)
        return spread(ranks->prices[copies], rank);
    const uint8_t *group = (const uint8_t *)&ranks->prices[copies] + GROUP * (rank >= 5);
    return pick(load_groups(group, 0), ranks->suit + (uint8_t)(3 * (rank >= 5 ? rank - 5 : rank)));
}

/* Pass one rank. The table is by the chows begun two ranks back and one rank back. */
INLINE void step(struct entry table[3][3], const struct ranks *ranks, bool packed, int rank,
                 struct chows most, bool is_last)
{
    struct entry next[3][3], prices[MOST_USED + 1];
    UNROLLED for (int copies = 0; copies <= MOST_USED; copies++)
        prices[copies] =
            paying(copies ? price_at(ranks, packed, copies, rank) : all(0), is_last ? 8 : rank & 7);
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
            way = pongs_in(alike) ? with_melds(way, pongs_in(alike), packed) : way;
            may_end(&endings, old + alike, eyes_in(alike) ? with_eye(way, packed) : way);
        }
        UNROLLED for (int fresh = 0; fresh <= 2; fresh++) {
            if (fresh > most.fresh)
                continue;
            struct entry way = pass_rank(&endings, prices, recent + fresh, true);
            if (fresh) {
                way = with_melds(way, fresh, packed);
                way.cost |= packed ? all(0) : ranks->no_chows;
            }
            next[recent][fresh] = way;
        }
    }
    UNROLLED for (int recent = 0; recent <= 2; recent++)
    UNROLLED for (int fresh = 0; fresh <= 2; fresh++)
        if (recent <= most.recent && fresh <= most.fresh)
            table[recent][fresh] = next[recent][fresh];
}

INLINE void price_ranks(struct ranks *ranks, vec held, vec supply, vec barred, bool marks)
{
    UNROLLED for (int copies = 0; copies <= MOST_USED; copies++)
        ranks->prices[copies] = price(held, supply, barred, copies, marks);
}

/* Price a suit in each group, from one kind on and so many kinds apart. */
INLINE void price_groups(struct ranks *ranks, const struct hand *hand, int kind, size_t apart,
                         bool marks)
{
    vec barred = all(0);
#if WILD
    barred = equal(load_groups(hand->copies + kind, apart), all(0));
#endif
    price_ranks(ranks, load_groups(hand->held + kind, apart),
                load_groups(hand->supply + kind, apart), barred, marks);
}

INLINE struct entry sweep_ranks(const struct ranks *ranks, bool packed, vec nothing)
{
    struct entry table[3][3] = {{{.cost = nothing}}};
    UNROLLED for (int rank = 0; rank < 2; rank++)
        step(table, ranks, packed, rank, chows_at(rank), false);
    /* The middle ranks are alike. Sharing their code keeps it in the processor's cache. */
    ROLLED for (int rank = 2; rank < 7; rank++)
        step(table, ranks, packed, rank, chows_at(2), false);
    step(table, ranks, packed, 7, chows_at(7), false);
    step(table, ranks, packed, 8, chows_at(8), true);
    return table[0][0];
}

INLINE void keep_tables(struct suits *suits, int suit, struct entry table, bool marks)
{
    store(suits->cost + GROUP * suit, table.cost);
    if (marks) {
        store(suits->low + GROUP * suit, table.low);
        store(suits->ninth + GROUP * suit, table.ninth);
    }
}

INLINE void sweep_four(const struct hand *hand, bool marks, struct suits *suits)
{
    ROLLED for (int suit = 0; suit < SUITS; suit += GROUPS) {
        struct ranks ranks;
        ranks.no_chows = in_suit(SUITS - 1, suit / GROUPS);
        price_groups(&ranks, hand, RANKS * suit, RANKS, marks);
        keep_tables(suits, suit, sweep_ranks(&ranks, false, making_nothing()), marks);
    }
}

#if LANES == 32
#include "packed.h"
#endif

INLINE void sweep_tightly(const struct hand *hand, bool marks, struct suits *suits)
{
#if LANES == 32
    if (hand->melds <= MOST_PACKED) {
        sweep_packed(hand, marks, suits);
        return;
    }
#endif
    sweep_four(hand, marks, suits);
}

/* Inlined, the suits would be cut out of a hand byte by byte, where now they are loaded. */
NOT_INLINE void sweep_costs(const struct hand *hand, struct suits *suits)
{
    sweep_tightly(hand, false, suits);
}
NOT_INLINE void sweep_marks(const struct hand *hand, struct suits *suits)
{
    sweep_tightly(hand, true, suits);
}

/* The lanes hold every number of melds, so this shape has no use for `most_melds`. */
INLINE void sweep_hand(const struct hand *hand, int most_melds, bool marks, struct suits *suits)
{
    (void)most_melds;
    (marks ? sweep_marks : sweep_costs)(hand, suits);
}

#include "join.h"
