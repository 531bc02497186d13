#define LANES 64
#define SHAPE "../sweep/many/all.h"
#include "compile.h"
