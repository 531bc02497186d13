#define LANES 64
#define SHAPE "../sweep/one/all.h"
#include "compile.h"
