#define LANES 32
#define SHAPE "../many/rows.h"
#include "compile.h"
