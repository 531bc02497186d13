/* The recurrence: a hand's values, from the best values after each kind that it may keep. */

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

#define EACH_VECTOR(i, search) \
    ROLLED for (int i = 0, all_##i = (search)->stride / FLOATS; i < all_##i; i++)

/* Begin a kind that may be kept, and return its row. */
INLINE float *add_option(const struct search *search, struct options *options, int copies)
{
    float *best = options->best + options->size * search->stride;
    options->copies[options->size++] = copies;
    EACH_VECTOR(i, search)
        ((volatile floats *)best)[i] = (floats){0}; /* A call of memset would be slower. */
    return best;
}

/* Take the values after a discard, wherever they are the best so far. */
INLINE void consider(const struct search *search, float *best, const float *values)
{
    EACH_VECTOR(i, search)
        ((floats *)best)[i] = greater_floats(((floats *)best)[i], ((const floats *)values)[i]);
}

INLINE pair pair_at(const float *values, int place)
{
    return (pair){values[2 * place], values[2 * place + 1]};
}

INLINE pair only(pair_of_flags condition, pair value)
{
    return (pair)((pair_of_flags)value & condition);
}
INLINE pair greater(pair a, pair b) { return only(a > b, a) + only(a <= b, b); }

static row settle(struct search *search, int deficiency, const struct options *options)
{
    row row = new_row(search);
    if (search->ending)
        return ZEROS;
    float *values = values_of(search, row), useful = 0;
    int draws = search->query->draws, stride = search->stride;
    /* When every useful tile is kept, the sum over them can come first. */
    int forced = search->query->may_decline ? 0 : options->size;
    EACH_VECTOR(i, search) {
        floats sum = {0};
        useful = 0;
        ROLLED for (int option = 0; option < forced; option++) {
            sum += options->copies[option] * ((const floats *)(options->best + option * stride))[i];
            useful += options->copies[option];
        }
        ((floats *)values)[i] = sum;
    }

    pair value = {0, deficiency == 1}, zero = {0};
    for (int place = 1; place < search->pairs; place++) {
        float unseen = search->wall - draws + (deficiency - 2 + place);
        pair gains = pair_at(values, place) - useful * value, kept = zero + useful;
        ROLLED for (int option = forced; option < options->size; option++) {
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
