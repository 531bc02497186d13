#define LANES 16
#define SHAPE "../sweep/one/all.h"
#include "compile.h"
