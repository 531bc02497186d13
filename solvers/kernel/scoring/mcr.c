/* Score by the Mahjong Competition Rules. A hand is read once, for all of its last tiles. */
#include "fan.h"
#include "fan_table.h"
#include "waits.h"

enum { LEAST_FAN = 8, BASIC_POINTS = 8, OTHER_PLAYERS = 3 };

/* Fan are numbered from the cheapest here, since only the first 32 of those can come twice. */
INLINE int place_of(enum fan fan) { return FAN_END - 1 - fan; }

INLINE void count_fan(struct tally *tally, enum fan fan, int times)
{
    if (!times)
        return;
    int place = place_of(fan);
    tally->found[place / 64] |= (uint64_t)1 << place % 64;
    tally->repeats |= place < 32 ? (uint64_t)(times - 1) << 2 * place : 0;
    tally->sum += times * FAN_TABLE[fan].value;
    for (int i = 0; i < MOST_EXCLUDED; i++) {
        int other = place_of(FAN_TABLE[fan].excludes[i]);
        if (other != place_of(none))
            tally->excluded[other / 64] |= (uint64_t)1 << other % 64;
    }
}

INLINE void count_stage(struct tally *tally, enum stage now, const struct hand *hand)
{
#define COUNT_FAN(fan, name, value, stage, ...) \
    if (stage == now) \
        count_fan(tally, fan, has_##fan(hand));
    ALL_FAN(COUNT_FAN)
}

INLINE int times_of(const struct tally *tally, int place)
{
    return 1 + (place < 32 ? tally->repeats >> 2 * place & 3 : 0);
}

INLINE int total_of(const struct tally *tally)
{
    int total = tally->sum;
    for (int word = 0; word < 2; word++)
        FOR_EACH_KIND(bit, tally->found[word] & tally->excluded[word]) {
            int place = 64 * word + bit;
            total -= times_of(tally, place) * FAN_TABLE[place_of(place)].value;
        }
    return total;
}

void prepare_mcr(struct table *table)
{
    struct hand hand = {.facts = &table->facts, .declared = &table->declared};
    count_stage(&table->mcr, GIVEN, &hand);
    table->always_legal = total_of(&table->mcr) >= LEAST_FAN;
}

INLINE struct hand hand_of(const struct table *table, const struct win *win, struct tally *tally)
{
    struct hand hand = {.facts = &table->facts, .declared = &table->declared,
                        .concealed = layers_of(win->counts)};
    hand.tiles = hand.concealed.one | table->declared.layers.one;
    *tally = table->mcr;
    count_stage(tally, TILES, &hand);
    return hand;
}

static int read_knitted(struct layers tiles, int melds, struct reading *readings)
{
    static const uint8_t layouts[][NUMBER_SUITS] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2},
                                                    {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    for (int i = 0; i < 6; i++) {
        kinds nine = 0;
        for (int suit = 0; suit < NUMBER_SUITS; suit++)
            nine |= IN_SUIT(suit, 0111 << layouts[i][suit]);
        bool has_all = within(nine, tiles.one);
        struct layers rest = without(tiles, nine);
        if (has_all && read_melds(rest, rest.two, melds - 3, readings)) {
            readings->form = KNITTED_STRAIGHT;
            readings->knitted = nine;
            return 1;
        }
        if (!tiles.two && size_of(tiles.one) == 14 && within(rest.one, HONOUR_TILES)) {
            *readings = (struct reading){.form = HONOURS_AND_KNITTED, .knitted = has_all * nine};
            return 1;
        }
    }
    return 0;
}

INLINE int read_hand(const struct hand *hand, const struct win *win, struct reading *readings)
{
    struct layers tiles = hand->concealed;
    int melds = HAND_MELDS - hand->facts->melds;
    int count = read_melds(tiles, possible_eyes(win->counts, tiles), melds, readings);
    if (melds == HAND_MELDS && is_seven_pairs(tiles))
        readings[count++] = (struct reading){.form = SEVEN_PAIRS};
    if (count || melds < 3)
        return count;
    readings[0] = (struct reading){.form = THIRTEEN_ORPHANS};
    return is_thirteen_orphans(tiles) ? 1 : read_knitted(tiles, melds, readings);
}

INLINE void count_reading(struct tally *tally, struct hand *hand, const struct reading *reading)
{
    const struct declared *declared = hand->declared;
    hand->reading = reading;
    hand->eye = reading->eye;
    hand->pongs = reading->pongs | declared->pongs;
    hand->chows = reading->chows | declared->chows;
    hand->chow_count = reading->chow_count + declared->chow_count;
    hand->pong_count = size_of(hand->pongs);
    hand->concealed_pongs = size_of(reading->pongs) + declared->concealed_kongs;
    count_stage(tally, FORM, hand);
    if (hand->chow_count >= 2)
        count_stage(tally, CHOWS, hand);
    if (hand->pongs)
        count_stage(tally, PONGS, hand);
}

/* The lasts whose other three copies lie open on the table. */
INLINE kinds last_copies(const struct table *table, const struct win *win, kinds lasts)
{
    kinds found = lasts & table->declared.layers.three;
    FOR_EACH_KIND(last, lasts) {
        bool is_last = table->facts.at_hand ? table->facts.last_copy && win->counts[last] == 1
                                            : win->kb[last] == 1 && !win->held[last];
        found |= (kinds)is_last << last;
    }
    return found;
}

/* The lasts that open a pong, as a discard does that fits no chow. */
INLINE kinds opening(const struct hand *hand)
{
    const struct reading *reading = hand->reading;
    kinds in_chows = reading->chows | reading->chows << 1 | reading->chows << 2 | reading->knitted;
    return hand->facts->on_draw ? 0 : reading->pongs & ~in_chows;
}

INLINE kinds narrow_waits(const struct reading *reading)
{
    return reading->eye | middles(reading->chows) | edges(reading->chows);
}

INLINE bool is_only_wait(const struct hand *hand)
{
    const struct reading *reading = hand->reading;
    if (!hand->facts->melds && waits_for_other_pair(hand->concealed, hand->last))
        return false;
    return !has_other_wait(without(hand->concealed, reading->knitted), lowest(reading->eye),
                           lowest(hand->last));
}

/*
 * Finish the tally for one last tile, or for none as the plain case. Unless `exact`, a wait is
 * looked at only where it decides whether the win is legal.
 */
INLINE int count_last(struct tally *tally, struct hand hand, kinds last, kinds copies, bool exact)
{
    hand.last = last;
    hand.is_last_copy = last & copies;
    hand.concealed_pongs -= !!(last & opening(&hand));
    count_stage(tally, LAST, &hand);
    int total = total_of(tally);
    if (last & narrow_waits(hand.reading) && (exact || !total || total == LEAST_FAN - 1) &&
        is_only_wait(&hand)) {
        count_stage(tally, WAIT, &hand);
        total = total_of(tally);
    }
    if (total)
        return total;
    count_stage(tally, OTHERWISE, &hand);
    return total_of(tally);
}

INLINE float payment(const struct facts *facts, int fan)
{
    return OTHER_PLAYERS * BASIC_POINTS + (facts->on_draw ? OTHER_PLAYERS * fan : fan);
}

/* Without `points`, only find the legal lasts. */
INLINE kinds score(const struct table *table, const struct win *win, kinds lasts, float *points)
{
    struct tally of_tiles;
    struct hand hand = hand_of(table, win, &of_tiles);
    /* A later fan that excludes one of these is worth more than it. */
    if (!points && of_tiles.sum >= LEAST_FAN && total_of(&of_tiles) >= LEAST_FAN)
        return lasts;
    struct reading readings[MOST_READINGS];
    kinds legal = 0, copies = last_copies(table, win, lasts);
    for (int i = 0, count = read_hand(&hand, win, readings); i < count; i++) {
        struct tally of_reading = of_tiles;
        count_reading(&of_reading, &hand, &readings[i]);
        struct tally tally = of_reading;
        int plain = count_last(&tally, hand, 0, 0, false);

        kinds special = copies | (hand.concealed_pongs >= 2 ? opening(&hand) : 0);
        if (points || plain == LEAST_FAN - 1 || plain == LEAST_FAN)
            special |= narrow_waits(&readings[i]);
        if (has_full_flush(&hand))
            special = lasts;
        legal |= plain >= LEAST_FAN ? lasts & ~special : 0;
        FOR_EACH_KIND(last, points ? lasts : lasts & special & ~legal) {
            int fan = plain;
            if (special >> last & 1) {
                tally = of_reading;
                fan = count_last(&tally, hand, KIND(last), copies, points && plain + 5 >= LEAST_FAN);
            }
            if (fan < LEAST_FAN)
                continue;
            legal |= KIND(last);
            if (points && payment(hand.facts, fan) > points[last])
                points[last] = payment(hand.facts, fan);
        }
    }
    return legal;
}

uint64_t mcr_legal(const void *table, const struct win *win, uint64_t lasts)
{
    return score(table, win, lasts, NULL);
}

uint64_t mcr_points(const void *table, const struct win *win, uint64_t lasts, float *points)
{
    FOR_EACH_KIND(last, lasts)
        points[last] = 0;
    return score(table, win, lasts, points);
}

bool judge_mcr(const struct table *table, const struct win *win, int last, struct verdict *verdict)
{
    struct tally of_tiles, best = {.sum = 0};
    struct hand hand = hand_of(table, win, &of_tiles);
    struct reading readings[MOST_READINGS];
    verdict->value = 0;
    for (int i = 0, count = read_hand(&hand, win, readings); i < count; i++) {
        struct tally tally = of_tiles;
        count_reading(&tally, &hand, &readings[i]);
        int fan = count_last(&tally, hand, KIND(last), last_copies(table, win, KIND(last)), true);
        if (fan > verdict->value) {
            verdict->value = fan;
            verdict->reading = readings[i];
            best = tally;
        }
    }
    verdict->points = verdict->value >= LEAST_FAN ? payment(hand.facts, verdict->value) : 0;
    for (enum fan fan = none + 1; fan < FAN_END; fan++) {
        int place = place_of(fan);
        if ((best.found[place / 64] & ~best.excluded[place / 64]) >> place % 64 & 1)
            add_item(verdict, FAN_TABLE[fan].name, times_of(&best, place));
    }
    return verdict->value;
}
