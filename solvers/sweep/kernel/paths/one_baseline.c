#define LANES 16
#define SHAPE "../one/all.h"
#include "compile.h"
