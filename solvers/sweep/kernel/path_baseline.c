/* The arithmetic for SSE2 or NEON, which every x86-64 or AArch64 processor has. */
#define LANES 16
#include "one_hand.h"

const struct path path_baseline = {"baseline", one_hand, many_rows};
