/* The recurrence: a hand's values, from the best values after each kind that it may keep. */

enum { FLOATS = 8 }; /* rows are whole vectors of these */
typedef float pair __attribute__((vector_size(2 * sizeof(float))));
typedef int32_t pair_of_flags __attribute__((vector_size(sizeof(pair))));

/* A smaller gain, as a share of the value, is rounding. */
#define LEAST_GAIN 1e-5f

struct options {
    int size;
    float copies[KINDS];
    float *best; /* a row for each */
};

INLINE size_t room_for_options(const struct search *search)
{
    return KINDS * search->stride * sizeof(float);
}

/* Begin a kind that may be kept, and return its row. */
INLINE float *add_option(const struct search *search, struct options *options, int copies)
{
    float *best = options->best + options->size * search->stride;
    options->copies[options->size++] = copies;
    for (int at = 0; at < search->stride; at += FLOATS)
        memset(best + at, 0, FLOATS * sizeof(float));
    return best;
}

/* Take the values after a discard, wherever they are the best so far. */
INLINE void consider(const struct search *search, float *restrict best, const float *restrict values)
{
    ROLLED for (int at = 0; at < search->stride; at += FLOATS)
        ROLLED for (int i = at; i < at + FLOATS; i++)
            best[i] = values[i] > best[i] ? values[i] : best[i];
}

INLINE pair pair_at(const float *values, int place)
{
    return (pair){values[2 * place], values[2 * place + 1]};
}

INLINE pair only(pair_of_flags condition, pair value) { return (pair)((pair_of_flags)value & condition); }
INLINE pair greater(pair a, pair b) { return only(a > b, a) + only(a <= b, b); }

static row settle(struct search *search, int deficiency, const struct options *options)
{
    row row = new_row(search);
    if (search->ending)
        return ZEROS;
    float *values = values_of(search, row), useful = 0;
    int draws = search->query->draws, stride = search->stride;
    memset(values, 0, stride * sizeof(float));
    /* When every useful tile is kept, the sum over them can come first. */
    for (int option = 0; !search->query->may_decline && option < options->size; option++) {
        const float *restrict best = options->best + option * stride;
        float copies = options->copies[option];
        useful += copies;
        ROLLED for (int at = 0; at < stride; at += FLOATS)
            ROLLED for (int i = at; i < at + FLOATS; i++)
                values[i] += copies * best[i];
    }

    pair value = {0, deficiency == 1}, zero = {0};
    for (int place = 1; place < search->pairs; place++) {
        float unseen = search->wall - draws + (deficiency - 2 + place);
        pair gains = pair_at(values, place) - useful * value, kept = zero + useful;
        for (int option = 0; search->query->may_decline && option < options->size; option++) {
            pair gain = pair_at(options->best + option * stride, place) - value;
            gains += options->copies[option] * only(gain > 0, gain);
            kept += only(gain > LEAST_GAIN * value, zero + options->copies[option]);
        }
        value += gains * (1 / greater(kept, zero + (unseen > 1 ? unseen : 1)));
        memcpy(values + 2 * place, &value, sizeof value);
    }
    return row;
}

/* A ready hand with no detour left depends only on its live waits. */
INLINE row waiting_on(struct search *search, int waits)
{
    if (!search->by_waits[waits]) {
        float won[2 * (MOST_DRAWS + FLOATS)];
        memcpy(won, values_of(search, WON), search->stride * sizeof(float));
        search->by_waits[waits] = settle(search, 1, &(struct options){1, {waits}, won});
    }
    return search->by_waits[waits];
}
