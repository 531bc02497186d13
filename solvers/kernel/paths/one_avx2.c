#define LANES 32
#define SHAPE "../sweep/one/all.h"
#include "compile.h"
