#define LANES 16
#define SHAPE "../sweep/many/rows.h"
#include "compile.h"
