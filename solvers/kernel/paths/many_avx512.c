#define LANES 64
#define SHAPE "../sweep/many/rows.h"
#include "compile.h"
