#define LANES 64
#define SHAPE "../many/rows.h"
#include "compile.h"
