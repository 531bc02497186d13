#define LANES 32
#define WILD 1
#define SHAPE "../sweep/many/all.h"
#include "compile.h"
