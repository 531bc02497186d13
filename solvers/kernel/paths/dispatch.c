/* Ask the processor, at run time, which paths it can run. */
#include "../kernel.h"

#define PATH(name) {#name, one_##name, many_##name, chances_##name}

one_hand one_avx512, one_avx2, one_baseline;
many_hands many_avx512, many_avx2, many_baseline;
search_of_chances chances_avx512, chances_avx2, chances_baseline;

const struct path *usable_paths(void)
{
#ifdef __x86_64__
    static const struct path paths[] = {PATH(avx512), PATH(avx2), PATH(baseline), {0}};
    if (!__builtin_cpu_supports("avx2"))
        return paths + 2;
    if (!__builtin_cpu_supports("avx512bw"))
        return paths + 1;
#else
    static const struct path paths[] = {PATH(baseline), {0}};
#endif
    return paths;
}
