#define LANES 32
#define SHAPE "../sweep/many/all.h"
#include "compile.h"
