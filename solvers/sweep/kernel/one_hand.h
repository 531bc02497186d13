/*
 * The sweep for one hand. Each suit has a group of 16 lanes, and lane 2 * melds + eye holds
 * the least cost of making that much from the suit. The suits are swept side by side.
 */
#include "rows.h"

enum { SUITS = 4 };

INLINE vec with_melds(vec costs, int melds)
{
    return melds == 1 ? slide(costs) : slide(slide(costs));
}

INLINE vec with_eye(vec costs) { return (vec)((vec16)costs << 8 | NEVER); }

/* `held` and `supply` have a suit's ranks in each group. `no_chows` is NEVER for the honours. */
INLINE vec sweep_suits(vec held, vec supply, vec no_chows)
{
    static const uint8_t nothing[GROUP] = {NEVER};
    vec table[3][3], by_rank[COPIES + 1];
    table[0][0] = ~load_groups(nothing, 0);
    UNROLLED for (int copies = 0; copies <= COPIES; copies++)
        by_rank[copies] = price(held, supply, copies);

    UNROLLED for (int rank = 0; rank < 9; rank++) {
        struct chows most = forwards(rank);
        vec next[3][3], prices[COPIES + 1];
        UNROLLED for (int copies = 1; copies <= COPIES; copies++)
            prices[copies] = spread(by_rank[copies], rank);
        UNROLLED for (int recent = 0; recent <= 2; recent++)
        UNROLLED for (int fresh = 0; fresh <= 2; fresh++) {
            if (recent > most.recent || fresh > most.fresh)
                continue;
            /* The least cost with no more copies, with an eye, and with a pong. */
            vec with[4];
            UNROLLED for (int more = 0; more <= 3; more++)
            UNROLLED for (int old = 0; old <= 2; old++) {
                int used = old + recent + fresh + more;
                if (more == 1 || used > COPIES || old > most.old)
                    continue;
                vec cost = used ? plus(table[old][recent], prices[used]) : table[old][recent];
                with[more] = old ? least(with[more], cost) : cost;
            }
            if (recent + fresh + 2 <= COPIES)
                lower(&with[0], with_eye(with[2]));
            if (recent + fresh + 3 <= COPIES)
                lower(&with[0], with_melds(with[3], 1));
            next[recent][fresh] = fresh ? with_melds(with[0], fresh) | no_chows : with[0];
        }
        UNROLLED for (int recent = 0; recent <= 2; recent++)
        UNROLLED for (int fresh = 0; fresh <= 2; fresh++)
            if (recent <= most.recent && fresh <= most.fresh)
                table[recent][fresh] = next[recent][fresh];
    }
    return table[0][0];
}

/* Min-plus convolution: the costs of two suits together, group by group. */
INLINE vec join(vec left, vec right)
{
    vec both = all(NEVER), eyed = with_eye(left);
    UNROLLED for (int melds = 0; melds <= MOST_MELDS; melds++) {
        lower(&both, least(plus(left, spread(right, 2 * melds)),
                           plus(eyed, spread(right, 2 * melds + 1))));
        left = slide(left);
        eyed = slide(eyed);
    }
    return both;
}

INLINE int melds_and_eye(const uint8_t *held, const uint8_t *supply, int melds)
{
    static const uint8_t is_honours[SUITS * GROUP] = {[3 * GROUP ... SUITS * GROUP - 1] = NEVER};
    uint8_t costs[2 * SUITS * GROUP] = {0};
    for (int suit = 0; suit < SUITS; suit += GROUPS) {
        vec swept = sweep_suits(load_groups(held + 9 * suit, 9), load_groups(supply + 9 * suit, 9),
                                load(is_honours + GROUP * suit));
        memcpy(costs + GROUP * suit, &swept, LANES);
    }
    UNROLLED for (int half = SUITS / 2; half > 0; half /= 2)
    UNROLLED for (int suit = 0; suit < half; suit += GROUPS) {
        vec both = join(load_groups(costs + GROUP * suit, GROUP),
                        load_groups(costs + GROUP * (suit + half), GROUP));
        memcpy(costs + GROUP * suit, &both, LANES);
    }
    return costs[2 * melds + 1];
}

/* The set of kinds with this many copies or more. */
INLINE uint64_t having(const uint8_t *counts, int copies)
{
    uint64_t kinds = 0;
    UNROLLED for (int kind = 0; kind < KINDS; kind += LANES)
        kinds |= lane_bits(at_least(load(counts + kind), copies)) << kind;
    return kinds;
}

INLINE int count(uint64_t kinds) { return __builtin_popcountll(kinds); }
INLINE int smaller(int a, int b) { return a < b ? a : b; }

INLINE int pairs_cost(const uint8_t *held, const uint8_t *supply, int most_copies)
{
    int whole = 0, begun = 0, in_reach = 0;
    for (int copies = 2; copies <= most_copies; copies += 2) {
        whole += count(having(held, copies));
        begun += count(having(held, copies - 1) & having(supply, copies));
        in_reach += count(having(supply, copies));
    }
    return in_reach < 7 ? NEVER : 14 - smaller(whole, 7) - smaller(begun, 7);
}

INLINE int orphans_cost(const uint8_t *held, const uint8_t *supply)
{
    if (ORPHANS & ~having(supply, 1) || !(ORPHANS & having(supply, 2)))
        return NEVER;
    return count(ORPHANS & ~having(held, 1)) + !(ORPHANS & having(held, 2));
}

static int best_form(const uint8_t *held, const uint8_t *supply, int melds, int forms)
{
    int cost = forms & MELDS ? melds_and_eye(held, supply, melds) : NEVER;
    if (melds == 4 && forms & SEVEN_PAIRS)
        cost = smaller(cost, pairs_cost(held, supply, forms & DISTINCT_PAIRS ? 2 : 4));
    if (melds == 4 && forms & THIRTEEN_ORPHANS)
        cost = smaller(cost, orphans_cost(held, supply));
    return cost;
}

static int one_hand(const uint8_t *hand, const uint8_t *kb, const struct rules *rules)
{
    if (rules->forms & (KNITTED_STRAIGHT | HONOURS_AND_KNITTED)) {
        /* These forms are written only for batches, so this is a batch of one. */
        uint8_t cost;
        struct batch batch = {DEFICIENCY, 1, hand, kb, &cost, NULL};
        return many_rows(&batch, rules) == 1 ? cost : ILLEGAL;
    }

    uint8_t supply[PADDED];
    vec excess = all(0);
    UNROLLED for (int kind = 0; kind < PADDED; kind += LANES) {
        vec copies = load(rules->copies + kind);
        vec listed = kb ? plus(load(hand + kind), load(kb + kind)) : load(hand + kind);
        excess |= minus(listed, copies);
        listed = kb ? listed : copies;
        memcpy(supply + kind, &listed, LANES);
    }
    int size = 0;
    UNROLLED for (int copies = 1; copies <= COPIES; copies++)
        size += count(having(hand, copies));
    if (lane_bits(at_least(excess, 1)) || size % 3 == 0 || size / 3 > rules->melds)
        return ILLEGAL;

    if (rules->voids >> NO_VOID & 1)
        return best_form(hand, supply, size / 3, rules->forms);
    int cost = NEVER;
    for (int suit = 0; suit < NO_VOID; suit++)
        if (rules->voids >> suit & 1) {
            uint8_t lacking[2][PADDED];
            memset((uint8_t *)memcpy(lacking[0], hand, PADDED) + 9 * suit, 0, 9);
            memset((uint8_t *)memcpy(lacking[1], supply, PADDED) + 9 * suit, 0, 9);
            cost = smaller(cost, best_form(lacking[0], lacking[1], size / 3, rules->forms));
        }
    return cost;
}
