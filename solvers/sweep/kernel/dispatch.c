/* Ask the processor, at run time, which paths it can run. */
#include "kernel.h"

const struct path *const *usable_paths(void)
{
#ifdef __x86_64__
    static const struct path *const paths[] = {&path_avx512, &path_avx2, &path_baseline, NULL};
    if (!__builtin_cpu_supports("avx2"))
        return paths + 2;
    if (!__builtin_cpu_supports("avx512bw"))
        return paths + 1;
#else
    static const struct path *const paths[] = {&path_baseline, NULL};
#endif
    return paths;
}
