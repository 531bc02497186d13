#define LANES 32
#define SHAPE "../one/all.h"
#include "compile.h"
