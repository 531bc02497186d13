/*
 * Compile SHAPE for vectors of LANES bytes, with NAMED giving its entry points their suffix.
 * 16 bytes is SSE2 or NEON, which every x86-64 or AArch64 processor has. Rules with jokers have
 * the sweep compiled again, with WILD set, so the others pay nothing for them.
 */
#include <stdlib.h>
#include <string.h>

#include "../kernel.h"

#ifdef WILD
#define ENTRY(function) NAMED(wild_##function)
#else
#define WILD 0
#define ENTRY(function) NAMED(function)
#endif

#define PRAGMA(text) _Pragma(#text)
#ifdef __clang__
#define TARGET(name) \
    PRAGMA(clang attribute push(__attribute__((target(name))), apply_to = function))
#else
#define TARGET(name) PRAGMA(GCC target(name))
#endif

#if LANES == 16
#define NAMED(function) function##_baseline
#include SHAPE

#elif defined(__x86_64__)
#include <immintrin.h>
/* dispatch.c asks the processor for each of these. */
#if LANES == 32
#define NAMED(function) function##_avx2
TARGET("avx2,bmi,bmi2,lzcnt,popcnt")
#else
#define NAMED(function) function##_avx512
TARGET("avx512bw,bmi,bmi2,lzcnt,popcnt")
#endif
#include SHAPE
#ifdef __clang__
#pragma clang attribute pop
#endif
#endif
