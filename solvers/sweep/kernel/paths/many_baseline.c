#define LANES 16
#define SHAPE "../many/rows.h"
#include "compile.h"
