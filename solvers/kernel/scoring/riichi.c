/* Score riichi and sanma as Tenhou does. A hand is read once, for all of its last tiles. */
#include "payments.h"

enum { WAITS = 4 }; /* narrow, two-sided, and on a pong of simples or of orphans */

/* What one reading is worth when any of `lasts` completes it. */
struct outcome {
    kinds lasts;
    struct yaku yaku;
    int fu;
    const struct reading *reading;
};

struct outcomes {
    struct reading readings[MOST_READINGS];
    struct outcome list[MOST_READINGS * WAITS], *end;
};

/* The fu of open pongs. Being concealed doubles them, and being a kong makes them fourfold. */
INLINE int pong_fu(kinds pongs) { return 2 * (size_of(pongs) + size_of(pongs & ORPHAN_TILES)); }

INLINE struct hand hand_at(const struct table *table)
{
    return (struct hand){.facts = &table->facts, .declared = &table->declared,
                         .value_tiles = table->riichi.value_tiles};
}

void prepare_riichi(struct table *table)
{
    const struct facts *facts = &table->facts;
    struct riichi_table *own = &table->riichi;
    own->value_tiles = DRAGON_TILES | KIND(facts->round_wind) | KIND(facts->seat_wind);
    struct hand hand = hand_at(table);
    struct yaku given = with_given_yaku((struct yaku){0, 0}, &hand);
    own->given.which = given.which, own->given.han = given.han; /* leaves the padding zero */
    table->always_legal = given.han || table->declared.pongs & own->value_tiles;

    for (int i = 0; i < facts->melds; i++) {
        static const int times[] = {[CHOW] = 0, [PONG] = 1, [KONG] = 4, [CONCEALED_KONG] = 8};
        own->meld_fu += times[facts->meld[i].type] * pong_fu(KIND(facts->meld[i].kind));
    }
    own->uras = facts->riichi && table->declared.closed ? facts->indicators : 0;
    for (int i = 0; i < facts->indicators; i++)
        own->dora[dora_of(facts->indicator[i], facts->game)]++;
    /* Downwards, so that in sanma 1m has the last word on 9m. */
    for (int kind = KINDS - 1; kind >= 0; kind--)
        own->indicator_of[dora_of(kind, facts->game)] = kind;
    fill_payments(table);
}

INLINE struct hand hand_of(const struct table *table, const struct win *win)
{
    struct hand hand = hand_at(table);
    hand.concealed = layers_of(win->counts);
    hand.tiles = hand.concealed.one | table->declared.layers.one;
    hand.triples = hand.concealed.three | table->declared.pongs;
    return hand;
}

INLINE int read_hand(const struct hand *hand, const struct win *win, struct reading *readings)
{
    struct layers tiles = hand->concealed;
    int melds = HAND_MELDS - hand->facts->melds;
    int count = read_melds(tiles, possible_eyes(win->counts, tiles), melds, readings);
    /* Seven pairs that are also melds are ryanpeikou, which is worth more. */
    if (count || melds < HAND_MELDS)
        return count;
    bool pairs = is_seven_pairs(tiles) && !tiles.four;
    readings[0] = (struct reading){.form = pairs ? SEVEN_PAIRS : THIRTEEN_ORPHANS};
    return pairs || is_thirteen_orphans(tiles);
}

/* `fu` is that of the groups and the wait. */
INLINE void add_outcome(struct outcomes *outcomes, const struct hand *hand, struct outcome outcome)
{
    outcome.yaku = with_wait_yaku(outcome.yaku, hand);
    if (!outcome.lasts || !outcome.yaku.han)
        return;
    bool closed = hand->declared->closed, on_draw = hand->facts->on_draw;
    if (hand->form == SEVEN_PAIRS)
        outcome.fu = SEVEN_PAIRS_FU;
    else if (closed && pinfu(hand))
        outcome.fu = on_draw ? 20 : 30;
    else /* an open hand with no fu at all gets 30 too */
        outcome.fu = round_up(20 + outcome.fu + (on_draw ? 2 : closed ? 10 : !outcome.fu), 10);
    *outcomes->end++ = outcome;
}

INLINE void add_reading(struct outcomes *outcomes, const struct table *table, struct hand hand,
                        struct yaku yaku, const struct reading *reading, kinds lasts)
{
    hand.form = reading->form;
    hand.eye = reading->eye;
    hand.pongs = reading->pongs | table->declared.pongs;
    hand.chows = reading->chows | table->declared.chows;
    if (reading->chow_count > size_of(reading->chows)) {
        kinds unpaired = 0;
        for (int i = 0; i < reading->chow_count; i++)
            unpaired ^= KIND(reading->chow[i]);
        hand.twin_chows = (reading->chow_count - size_of(unpaired)) / 2;
    }
    hand.concealed_pongs = size_of(reading->pongs) + table->declared.concealed_kongs;
    yaku = with_reading_yaku(yaku, &hand);

    int eye_values = !!(hand.eye & DRAGON_TILES) + (hand.eye == KIND(hand.facts->seat_wind)) +
                     (hand.eye == KIND(hand.facts->round_wind));
    int fu = table->riichi.meld_fu + 2 * pong_fu(reading->pongs) + 2 * eye_values;
    kinds single = hand.form == MELDS ? narrow_waits(reading) : hand.tiles;
    add_outcome(outcomes, &hand, (struct outcome){lasts & single, yaku, fu + 2, reading});

    hand.two_sided = true;
    kinds ends = lasts & open_ends(reading->chows);
    add_outcome(outcomes, &hand, (struct outcome){ends, yaku, fu, reading});

    kinds thirds = lasts & reading->pongs;
    if (!thirds)
        return;
    int opened = !hand.facts->on_draw;
    hand.two_sided = false;
    hand.concealed_pongs -= opened;
    kinds orphans = thirds & ORPHAN_TILES, simples = thirds & ~ORPHAN_TILES;
    add_outcome(outcomes, &hand, (struct outcome){simples, yaku, fu - 2 * opened, reading});
    add_outcome(outcomes, &hand, (struct outcome){orphans, yaku, fu - 4 * opened, reading});
}

/* List the outcomes that have a yaku, and return the last tiles that have one. */
static kinds list_outcomes(const struct table *table, const struct win *win,
                           const struct hand *hand, kinds lasts, struct outcomes *outcomes)
{
    struct yaku yaku = with_tile_yaku(table->riichi.given, hand);
    outcomes->end = outcomes->list;
    for (int i = 0, count = read_hand(hand, win, outcomes->readings); i < count; i++)
        add_reading(outcomes, table, *hand, yaku, &outcomes->readings[i], lasts);
    kinds legal = 0;
    for (const struct outcome *outcome = outcomes->list; outcome < outcomes->end; outcome++)
        legal |= outcome->lasts;
    return legal;
}

uint64_t riichi_points(const void *table, const struct win *win, uint64_t lasts, float *points)
{
    struct hand hand = hand_of(table, win);
    struct outcomes outcomes;
    struct bonus bonus;
    FOR_EACH_KIND(last, lasts)
        points[last] = 0;
    kinds legal = list_outcomes(table, win, &hand, lasts, &outcomes);
    if (!legal)
        return 0;
    count_bonus(table, win, hand.tiles, &bonus);
    for (const struct outcome *outcome = outcomes.list; outcome < outcomes.end; outcome++) {
        float worth = expected_points(table, outcome->yaku, outcome->fu, &bonus);
        FOR_EACH_KIND(last, outcome->lasts)
            points[last] = worth > points[last] ? worth : points[last];
    }
    return legal;
}

/* Whether the tiles leave room for a yaku of a reading or of a wait, in an open hand. */
INLINE bool may_read_yaku(const struct hand *hand)
{
    kinds chows = runs_in(hand->concealed.one) | hand->declared->chows;
    return in_all_suits(chows) || chows & chows >> 3 & chows >> 6 & RANK(1) || /* three chows */
           at_least_three(hand->triples) ||                                    /* three pongs */
           !(hand->tiles & IN_EACH_SUIT(0070));                                /* chanta */
}

uint64_t riichi_legal(const void *given, const struct win *win, uint64_t lasts)
{
    const struct table *table = given;
    struct hand hand = hand_of(table, win);
    struct outcomes outcomes;
    if (with_tile_yaku(table->riichi.given, &hand).han)
        return lasts & hand.concealed.one;
    if (!table->declared.closed && !may_read_yaku(&hand))
        return 0;
    return list_outcomes(table, win, &hand, lasts, &outcomes);
}

bool judge_riichi(const struct table *table, const struct win *win, int last,
                  struct verdict *verdict)
{
#define NAME_YAKU(name, if_closed, ...) {#name, if_closed == YAKUMAN},
    static const struct {
        const char *name;
        bool is_yakuman;
    } all[] = {ALL_YAKU(NAME_YAKU)};

    struct hand hand = hand_of(table, win);
    struct outcomes outcomes;
    struct bonus bonus;
    if (!list_outcomes(table, win, &hand, KIND(last), &outcomes))
        return false;
    /* No reading has twice the fu of one with more han, so han come first. */
    const struct outcome *best = outcomes.list;
    for (const struct outcome *other = best + 1; other < outcomes.end; other++)
        if (other->yaku.han != best->yaku.han ? other->yaku.han > best->yaku.han
                                              : other->fu > best->fu)
            best = other;
    count_bonus(table, win, hand.tiles, &bonus);

    int yakuman = best->yaku.han / YAKUMAN;
    verdict->reading = *best->reading;
    verdict->points = expected_points(table, best->yaku, best->fu, &bonus);
    verdict->value = yakuman ? yakuman * COUNTED_YAKUMAN : best->yaku.han + sure_han(&bonus);
    verdict->fu = best->fu;
    for (int bit = 0; bit < YAKU_COUNT; bit++)
        if (all[bit].is_yakuman || !yakuman)
            add_item(verdict, all[bit].name, best->yaku.which >> bit & 1);
    if (!yakuman) {
        add_item(verdict, "dora", bonus.dora);
        add_item(verdict, "red_five", bonus.red_fives);
        add_item(verdict, "north", bonus.norths);
    }
    return true;
}
