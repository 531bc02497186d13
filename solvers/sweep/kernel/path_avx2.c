/* The arithmetic for AVX2. */
#ifdef __x86_64__
#include <immintrin.h>
#include <stdlib.h>
#include <string.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2"))), apply_to = function)
#else
#pragma GCC target("avx2")
#endif

#define LANES 32
#include "one_hand.h"

#ifdef __clang__
#pragma clang attribute pop
#endif

const struct path path_avx2 = {"avx2", one_hand, many_rows};
#endif
