#define LANES 64
#define WILD 1
#define SHAPE "../sweep/many/all.h"
#include "compile.h"
