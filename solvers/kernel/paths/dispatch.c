/* Ask the processor, at run time, which paths it can run. */
#include "../kernel.h"

#define PATH(name) {#name, one_##name, many_##name, chances_##name}

one_hand one_avx512, one_avx2, one_baseline;
many_hands many_avx512, many_avx2, many_baseline;
search_of_chances chances_avx512, chances_avx2, chances_baseline;

#ifdef __x86_64__
#include <cpuid.h>

static bool has(unsigned features, unsigned wanted) { return (features & wanted) == wanted; }

/*
 * How many of the wide paths cannot run. __builtin_cpu_supports would need a table from the
 * compiler's own library, which Zig leaves empty and Clang on Windows does not link.
 */
static int out_of_reach(void)
{
    /* The registers that the system must save when it switches threads. */
    enum { YMM = 0x06, ZMM = 0xe6 };
    unsigned a, b, c, d, saved;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !has(c, bit_OSXSAVE | bit_AVX | bit_POPCNT))
        return 2;
    __asm__("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    if (!has(saved, YMM) || !__get_cpuid(0x80000001, &a, &b, &c, &d) || !has(c, bit_LZCNT))
        return 2;
    if (!__get_cpuid_count(7, 0, &a, &b, &c, &d) || !has(b, bit_AVX2 | bit_BMI | bit_BMI2))
        return 2;
    return has(saved, ZMM) && has(b, bit_AVX512F | bit_AVX512BW) ? 0 : 1;
}
#endif

const struct path *usable_paths(void)
{
#ifdef __x86_64__
    static const struct path paths[] = {PATH(avx512), PATH(avx2), PATH(baseline), {0}};
    return paths + out_of_reach();
#else
    static const struct path paths[] = {PATH(baseline), {0}};
    return paths;
#endif
}
