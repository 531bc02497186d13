/* The han that are no yaku: dora, red fives and Norths, those that are sure and those of luck. */
#ifndef SCORING_DORA_H
#define SCORING_DORA_H

#include "table.h"

enum { FIVE = 4, USUAL_LUCK = NUMBER_SUITS + COPIES };

struct bonus {
    int dora, red_fives, norths;
    int most;                  /* the luck is at most this many han, USUAL_LUCK or more */
    float odds[MOST_LUCK + 1]; /* the chance of each number of han */
};

static inline int dora_of(int indicator, enum game game)
{
    if (indicator >= EAST)
        return indicator == NORTH ? EAST : indicator == RED ? WHITE : indicator + 1;
    if (game == SANMA && indicator == 0)
        return RANKS - 1;
    return indicator % RANKS == RANKS - 1 ? indicator - (RANKS - 1) : indicator + 1;
}

INLINE int sure_han(const struct bonus *bonus)
{
    return bonus->dora + bonus->red_fives + bonus->norths;
}

INLINE uint8_t borrowed(const struct win *win, int kind)
{
    uint8_t count = win->counts[kind], held = win->held[kind];
    return count - (count < held ? count : held);
}

/* The copies of a kind that the KB still has when the hand is won. */
INLINE uint8_t left_over(const struct win *win, int kind)
{
    uint8_t live = win->kb[kind], taken = borrowed(win, kind);
    return live - (live < taken ? live : taken);
}

/* Count the sure red fives, and write the chances of drawing none to three more. */
INLINE int count_red_fives(const struct facts *facts, const struct win *win, float *odds)
{
    int sure = facts->red_melded;
    odds[0] = 1, odds[1] = odds[2] = odds[3] = 0;
    for (int suit = 0; suit < NUMBER_SUITS; suit++) {
        int five = RANKS * suit + FIVE, live = win->kb[five];
        sure += facts->red_held >> suit & (win->held[five] > 0) & (win->counts[five] > 0);
        if (!(facts->red_live >> suit & 1) || !live)
            continue;
        float chance = (float)(live - left_over(win, five)) / live;
        for (int han = NUMBER_SUITS; han > 0; han--)
            odds[han] = odds[han] * (1 - chance) + odds[han - 1] * chance;
        odds[0] *= 1 - chance;
    }
    return sure;
}

/* Count the dora, and write the chances that one ura indicator is worth none to four han. */
INLINE int count_dora(const struct table *table, const struct win *win, kinds tiles, float *odds)
{
    const struct riichi_table *riichi = &table->riichi;
    int dora = 0, norths = table->facts.norths;
    uint64_t hits = 0; /* byte n: the indicators that are worth n han */
    FOR_EACH_KIND(kind, tiles | (norths ? KIND(NORTH) : 0)) {
        int copies = win->counts[kind] + table->declared.counts[kind] + (kind == NORTH) * norths;
        dora += copies * riichi->dora[kind];
        hits += (uint64_t)left_over(win, riichi->indicator_of[kind]) << 8 * (copies & 7);
    }
    uint8_t left = 0;
    for (int kind = 0; kind < 48; kind++) /* whole vectors */
        left += left_over(win, kind);
    float each = riichi->uras && left ? 1.0f / left : 0;
    odds[0] = 1;
    for (int han = 1; han <= COPIES; han++) {
        odds[han] = each * (uint8_t)(hits >> 8 * han);
        odds[0] -= odds[han];
    }
    return dora;
}

/* The chances of the han so far, up to `most`, and those of one more ura indicator together. */
INLINE void add_ura(const float *before, int most, const float *ura, float *after)
{
    for (int han = most + COPIES; han >= 0; han--) {
        float chance = 0;
        for (int hit = 0; hit <= COPIES; hit++)
            if (0 <= han - hit && han - hit <= most)
                chance += before[han - hit] * ura[hit];
        after[han] = chance;
    }
}

INLINE void count_bonus(const struct table *table, const struct win *win, kinds tiles,
                        struct bonus *bonus)
{
    float red[NUMBER_SUITS + 1], ura[COPIES + 1];
    bonus->norths = table->facts.norths;
    bonus->red_fives = count_red_fives(&table->facts, win, red);
    bonus->dora = count_dora(table, win, tiles, ura);
    add_ura(red, NUMBER_SUITS, ura, bonus->odds);
    bonus->most = USUAL_LUCK;
    for (int i = 1; i < table->riichi.uras; i++, bonus->most += COPIES)
        add_ura(bonus->odds, bonus->most, ura, bonus->odds);
}

#endif
