#define LANES 16
#define SHAPE "../one/calls.h"
#include "compile.h"
