#define LANES 32
#define SHAPE "../one/calls.h"
#include "compile.h"
