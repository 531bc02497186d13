/* A vector of LANES bytes, in groups of 16. Only this file knows an instruction set. */
#include "kernel.h"

typedef uint8_t vec __attribute__((vector_size(LANES)));
typedef int8_t signed_vec __attribute__((vector_size(LANES)));
typedef uint16_t vec16 __attribute__((vector_size(LANES)));
typedef uint64_t vec64 __attribute__((vector_size(LANES)));
enum { GROUP = 16, GROUPS = LANES / GROUP };

/* Unrolling makes the loop's index a constant, so tables of vectors stay in registers. */
#ifdef __clang__
/* Given a count, Clang copies the body that often even where it does not yet know the bounds. */
#define UNROLLED _Pragma("clang loop unroll(full)")
/* It declines a loop that would grow too long, which is no fault. */
#pragma clang diagnostic ignored "-Wpass-failed"
#else
#define UNROLLED _Pragma("GCC unroll 16")
#endif
#define ROLLED _Pragma("GCC unroll 1")

/*
 * plus, minus    saturating sum and difference
 * least          minimum
 * mean           half the sum, rounded up
 * zip_low, _high interleave the low or the high halves of two vectors, group by group
 * spread         fill each group with its byte i
 * pick           in each group, the bytes at these places, with 0 for a negative place
 * slide          move each group up two bytes, or four, with NEVER coming in
 * later_groups   the groups of two vectors in a row, from group n of the first
 * lane_bits      a bit for each lane of a comparison
 * load_groups    16 bytes for each group, from addresses `step` apart
 */
#if defined(__x86_64__)
#include <immintrin.h>

#define PIECE(p) _mm_loadu_si128((const __m128i *)(p))
#if LANES == 64
#define X86(op) _mm512_##op
typedef __m512i native;
INLINE vec later_groups(vec a, vec b, int n)
{
    return n == 1   ? (vec)_mm512_alignr_epi64((native)b, (native)a, 2)
           : n == 2 ? (vec)_mm512_alignr_epi64((native)b, (native)a, 4)
           : n == 3 ? (vec)_mm512_alignr_epi64((native)b, (native)a, 6)
                    : a;
}
INLINE uint64_t lane_bits(vec v) { return _mm512_movepi8_mask((native)v); }
INLINE vec load_groups(const uint8_t *p, size_t step)
{
    if (__builtin_constant_p(step) && !step)
        return (vec)_mm512_broadcast_i32x4(PIECE(p));
    native v = _mm512_inserti32x4(_mm512_castsi128_si512(PIECE(p)), PIECE(p + step), 1);
    v = _mm512_inserti32x4(v, PIECE(p + 2 * step), 2);
    return (vec)_mm512_inserti32x4(v, PIECE(p + 3 * step), 3);
}
#elif LANES == 32
#define X86(op) _mm256_##op
typedef __m256i native;
INLINE vec later_groups(vec a, vec b, int n)
{
    return n ? (vec)_mm256_permute2x128_si256((native)a, (native)b, 0x21) : a;
}
INLINE uint64_t lane_bits(vec v) { return (uint32_t)_mm256_movemask_epi8((native)v); }
INLINE vec load_groups(const uint8_t *p, size_t step)
{
    if (__builtin_constant_p(step) && !step)
        return (vec)_mm256_broadcastsi128_si256(PIECE(p));
    return (vec)_mm256_set_m128i(PIECE(p + step), PIECE(p));
}
/* As `slide`, by three bytes or six. */
INLINE vec slide_threes(vec v, bool twice)
{
    return twice ? (vec)_mm256_alignr_epi8((native)v, _mm256_set1_epi8(-1), 10)
                 : (vec)_mm256_alignr_epi8((native)v, _mm256_set1_epi8(-1), 13);
}
/* Move the first group to the second, with NEVER coming in. */
INLINE vec slide_group(vec v)
{
    return (vec)_mm256_inserti128_si256(_mm256_set1_epi8(-1), _mm256_castsi256_si128((native)v), 1);
}
#else
#define X86(op) _mm_##op
typedef __m128i native;
INLINE uint64_t lane_bits(vec v) { return (uint16_t)_mm_movemask_epi8((native)v); }
INLINE vec load_groups(const uint8_t *p, size_t step) { return (void)step, (vec)PIECE(p); }
#endif

INLINE vec plus(vec a, vec b) { return (vec)X86(adds_epu8)((native)a, (native)b); }
INLINE vec minus(vec a, vec b) { return (vec)X86(subs_epu8)((native)a, (native)b); }
INLINE vec least(vec a, vec b) { return (vec)X86(min_epu8)((native)a, (native)b); }
INLINE vec mean(vec a, vec b) { return (vec)X86(avg_epu8)((native)a, (native)b); }
INLINE vec zip_low(vec a, vec b) { return (vec)X86(unpacklo_epi8)((native)a, (native)b); }
INLINE vec zip_high(vec a, vec b) { return (vec)X86(unpackhi_epi8)((native)a, (native)b); }
#if LANES == 16
INLINE vec spread(vec v, int i) { return (vec)_mm_set1_epi8((char)v[i]); }
INLINE vec slide(vec v, bool twice)
{
    return twice ? (vec)_mm_slli_si128((native)v, 4) | (vec){NEVER, NEVER, NEVER, NEVER}
                 : (vec)_mm_slli_si128((native)v, 2) | (vec){NEVER, NEVER};
}
INLINE vec pick(vec v, vec places)
{
    vec picked;
    UNROLLED for (int i = 0; i < GROUP; i++)
        picked[i] = v[places[i] % GROUP];
    return picked & (vec)(places < GROUP);
}
#else
INLINE vec spread(vec v, int i) { return (vec)X86(shuffle_epi8)((native)v, X86(set1_epi8)(i)); }
INLINE vec slide(vec v, bool twice)
{
    return twice ? (vec)X86(alignr_epi8)((native)v, X86(set1_epi8)(-1), 12)
                 : (vec)X86(alignr_epi8)((native)v, X86(set1_epi8)(-1), 14);
}
INLINE vec pick(vec v, vec places) { return (vec)X86(shuffle_epi8)((native)v, (native)places); }
#endif

#elif defined(__aarch64__) && defined(__AARCH64EL__)
#include <arm_neon.h>

typedef uint8x16_t native;
INLINE vec plus(vec a, vec b) { return (vec)vqaddq_u8((native)a, (native)b); }
INLINE vec minus(vec a, vec b) { return (vec)vqsubq_u8((native)a, (native)b); }
INLINE vec least(vec a, vec b) { return (vec)vminq_u8((native)a, (native)b); }
INLINE vec mean(vec a, vec b) { return (vec)vrhaddq_u8((native)a, (native)b); }
INLINE vec zip_low(vec a, vec b) { return (vec)vzip1q_u8((native)a, (native)b); }
INLINE vec zip_high(vec a, vec b) { return (vec)vzip2q_u8((native)a, (native)b); }
INLINE vec spread(vec v, int i) { return (vec)vdupq_n_u8(v[i]); }
INLINE vec slide(vec v, bool twice)
{
    return twice ? (vec)vextq_u8(vdupq_n_u8(NEVER), (native)v, 12)
                 : (vec)vextq_u8(vdupq_n_u8(NEVER), (native)v, 14);
}
INLINE vec pick(vec v, vec places) { return (vec)vqtbl1q_u8((native)v, (native)places); }
INLINE uint64_t lane_bits(vec v)
{
    native bits = (native)(v & (vec){1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128});
    return vaddv_u8(vget_low_u8(bits)) | vaddv_u8(vget_high_u8(bits)) << 8;
}
INLINE vec load_groups(const uint8_t *p, size_t step) { return (void)step, (vec)vld1q_u8(p); }

#else
#error "The kernel needs x86-64 or little-endian AArch64."
#endif

#if LANES == 16
INLINE vec later_groups(vec a, vec b, int n) { return (void)b, (void)n, a; }
#endif

INLINE vec all(uint8_t byte) { return (vec){0} + byte; }
INLINE void lower(vec *best, vec cost) { *best = least(*best, cost); }

/* Comparisons give 255 where true, so `cost | condition` forbids and `n - condition` counts. */
INLINE vec equal(vec a, vec b) { return (vec)(a == b); }
INLINE vec at_least(vec v, uint8_t n) { return equal(minus(all(n), v), all(0)); }
INLINE vec below(vec v, uint8_t n) { return equal(minus(v, all(n - 1)), all(0)); }
INLINE vec choose(vec condition, vec yes, vec no) { return (yes & condition) | (no & ~condition); }

INLINE vec load(const uint8_t *p)
{
    vec v;
    memcpy(&v, p, LANES);
    return v;
}

INLINE void store(uint8_t *p, vec v) { memcpy(p, &v, LANES); }

/* `v` in the lanes where two vectors are equal, and 0 elsewhere. */
INLINE vec where_equal(vec a, vec b, vec v)
{
#if LANES == 64
    return (vec)_mm512_maskz_mov_epi8(_mm512_cmpeq_epi8_mask((native)a, (native)b), (native)v);
#else
    return equal(a, b) & v;
#endif
}

/* A bit for each lane with at least `n`. */
INLINE uint64_t bits_at_least(vec v, uint8_t n)
{
#if LANES == 64
    return _mm512_cmpge_epu8_mask((native)v, (native)all(n));
#else
    return lane_bits(at_least(v, n));
#endif
}

/* Both are under 128. */
INLINE vec above(vec a, vec b) { return (vec)((signed_vec)a > (signed_vec)b); }

INLINE vec bits_set(vec v)
{
#if LANES > 16
    static const uint8_t in_nibble[GROUP] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    vec table = load_groups(in_nibble, 0);
    return pick(table, v & 0x0f) + pick(table, (vec)((vec16)v >> 4) & 0x0f);
#else
    v -= (vec)((vec16)v >> 1) & 0x55;
    v = (v & 0x33) + ((vec)((vec16)v >> 2) & 0x33);
    return (v + (vec)((vec16)v >> 4)) & 0x0f;
#endif
}

/* Floats, in vectors no wider than 32 bytes: the rows of them that we have are short. */
enum { FLOATS = LANES == 16 ? 4 : 8 };
typedef float floats __attribute__((vector_size(4 * FLOATS), aligned(4), may_alias));

INLINE floats greater_floats(floats a, floats b)
{
#if defined(__aarch64__)
    return vmaxq_f32(a, b);
#elif LANES == 16
    return _mm_max_ps(a, b);
#else
    return _mm256_max_ps(a, b);
#endif
}
