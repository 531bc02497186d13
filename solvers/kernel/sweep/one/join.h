/* Join the tables of one hand's four suits. */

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
