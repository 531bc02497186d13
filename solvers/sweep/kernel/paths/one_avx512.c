#define LANES 64
#define SHAPE "../one/calls.h"
#include "compile.h"
