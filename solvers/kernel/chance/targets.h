/* Winning hands, as seen from the hand that the search is at, and lists of them. */

struct target {
    print print;         /* of the tiles that it borrows and spares, and of what it pays */
    kinds needs, spares; /* the kinds that it has more of, and fewer of */
    kinds lasts;         /* the kinds that may be its last tile */
    uint32_t goal;       /* where its counts are */
    int32_t cost;
};

/* What never changes of a winning hand. */
struct goal {
    uint8_t counts[KINDS];
    uint32_t first_pay; /* where its points are: one for each kind of `scored` */
    kinds scored;
};

struct list {
    struct target *targets;
    size_t size;
};

#define EACH_TARGET(target, list) \
    for (struct target *target = (list).targets, *end_##target = target + (list).size; \
         target < end_##target; target++)

/* Copy the targets that would be within a bound after a draw, a discard or both. */
INLINE struct list within(struct list list, kinds drawn, kinds discarded, int32_t bound,
                          struct target *room)
{
    struct list kept = {room, 0};
    /* Testing 64 at once spares a branch on each. */
    for (size_t first = 0; first < list.size; first += 64) {
        const struct target *some = list.targets + first;
        uint64_t close = 0;
        ROLLED for (size_t i = list.size - first < 64 ? list.size - first : 64; i--;) {
            int32_t dearer = !!(discarded & ~some[i].spares), cheaper = !!(drawn & some[i].needs);
            close = 2 * close + (some[i].cost + dearer <= bound + cheaper);
        }
        EACH_BIT(i, close)
            room[kept.size++] = some[i];
    }
    return kept;
}

INLINE struct list with_bit(struct list list, size_t field, int kind, struct target *room)
{
    struct list kept = {room, 0};
    for (size_t first = 0; first < list.size; first += 64) {
        const struct target *some = list.targets + first;
        uint64_t chosen = 0;
        ROLLED for (size_t i = list.size - first < 64 ? list.size - first : 64; i--;)
            chosen = 2 * chosen + (*(const kinds *)((const char *)&some[i] + field) >> kind & 1);
        EACH_BIT(i, chosen)
            room[kept.size++] = some[i];
    }
    return kept;
}

/* Copy the targets that need a kind. */
INLINE struct list needing(struct list list, int kind, struct target *room)
{
    return with_bit(list, offsetof(struct target, needs), kind, room);
}

/* Copy those that spare it, or all for NO_DISCARD. */
INLINE struct list sparing(struct list list, int kind, struct target *room)
{
    if (kind == NO_DISCARD)
        return (struct list){memcpy(room, list.targets, list.size * sizeof *room), list.size};
    return with_bit(list, offsetof(struct target, spares), kind, room);
}
