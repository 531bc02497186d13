#define LANES 32
#define WILD 1
#define SHAPE "../sweep/one/all.h"
#include "compile.h"
