#define LANES 64
#define WILD 1
#define SHAPE "../sweep/one/all.h"
#include "compile.h"
