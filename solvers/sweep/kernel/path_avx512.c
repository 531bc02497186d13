/* The arithmetic for AVX-512. */
#ifdef __x86_64__
#include <immintrin.h>
#include <stdlib.h>
#include <string.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx512bw"))), apply_to = function)
#else
#pragma GCC target("avx512bw")
#endif

#define LANES 64
#include "one_hand.h"

#ifdef __clang__
#pragma clang attribute pop
#endif

const struct path path_avx512 = {"avx512", one_hand, many_rows};
#endif
