#define LANES 32
#define SHAPE "../sweep/many/rows.h"
#include "compile.h"
