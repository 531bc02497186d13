/* The table of a built-in scorer: all that a win's worth depends on, but its concealed tiles. */
#ifndef SCORING_TABLE_H
#define SCORING_TABLE_H

#include "readings.h"
#include "scoring.h"

enum game { RIICHI, SANMA, MCR };
enum meld_type { CHOW, PONG, KONG, CONCEALED_KONG };

enum {
    MOST_INDICATORS = 5,
    COUNTED_YAKUMAN = 13,                                /* more han than these pay no more */
    MOST_LUCK = NUMBER_SUITS + COPIES * MOST_INDICATORS, /* han from red fives and ura dora */
    FU_STEPS = 18,                                       /* tens of fu, with 25 in place of 10 */
    MOST_ITEMS = 32,
};

/* Python packs this byte for byte. */
struct facts {
    uint8_t game, round_wind, seat_wind, norths, open_tanyao;
    uint8_t on_draw, riichi; /* riichi counts only in a closed hand */
    uint8_t at_hand;         /* the win is there for the taking, so the next four are known */
    uint8_t last_of_wall, after_kong, robs_kong, last_copy;
    uint8_t red_held, red_live; /* a bit for each suit */
    uint8_t red_melded;         /* how many */
    uint8_t indicators, indicator[MOST_INDICATORS];
    uint8_t melds;
    struct {
        uint8_t type, kind; /* a chow's lowest */
    } meld[HAND_MELDS];
};

/* The melds on the table. */
struct declared {
    struct layers layers;
    kinds chows, pongs, kongs; /* kongs are pongs too */
    uint8_t counts[PADDED];
    uint8_t chow_count, kong_count, concealed_kongs;
    bool closed;
};

/* Some yaku, as bits in the order of their table, and their han. */
struct yaku {
    uint64_t which;
    int han;
};

struct riichi_table {
    struct yaku given;  /* whatever the concealed tiles are */
    kinds value_tiles;
    uint8_t meld_fu, uras;
    uint8_t dora[KINDS];         /* the han for a tile of each kind */
    uint8_t indicator_of[KINDS]; /* the kind that makes each a dora */
    float payment[FU_STEPS][COUNTED_YAKUMAN + MOST_LUCK + 1];
};

/* Some fan of MCR, as sets with a bit for each. */
struct tally {
    uint64_t found[2], excluded[2];
    uint64_t repeats; /* two bits for each of the cheapest: how many more times it is found */
    int64_t sum;      /* of all that are found */
};

struct table {
    struct facts facts;
    struct declared declared;
    bool always_legal;
    struct riichi_table riichi;
    struct tally mcr; /* whatever the concealed tiles are */
};

/* Why a win pays what it does. */
struct verdict {
    struct reading reading;
    float points;
    int value, fu; /* han or fan, without luck. A yakuman is 13 han */
    int items;
    struct item {
        const char *name;
        int times;
    } item[MOST_ITEMS];
};

/* Fill every byte of a table. Return false if the facts are out of range. */
bool prepare_table(const struct facts *, struct table *);
struct scorer scorer_of(const struct table *);
/* Fill the verdict, if the hand has a yaku or a fan. With too few fan it has no points. */
bool judge_win(const struct table *, const struct win *, int last, struct verdict *);

/* The same for each game. */
void prepare_riichi(struct table *);
uint64_t riichi_legal(const void *table, const struct win *, uint64_t lasts);
uint64_t riichi_points(const void *table, const struct win *, uint64_t lasts, float *points);
bool judge_riichi(const struct table *, const struct win *, int last, struct verdict *);

void prepare_mcr(struct table *);
uint64_t mcr_legal(const void *table, const struct win *, uint64_t lasts);
uint64_t mcr_points(const void *table, const struct win *, uint64_t lasts, float *points);
bool judge_mcr(const struct table *, const struct win *, int last, struct verdict *);

INLINE void add_item(struct verdict *verdict, const char *name, int times)
{
    if (times && verdict->items < MOST_ITEMS)
        verdict->item[verdict->items++] = (struct item){name, times};
}

#endif
