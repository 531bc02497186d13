#define LANES 64
#define SHAPE "../one/all.h"
#include "compile.h"
