#define LANES 64
#define SHAPE "../chance/all.h"
#include "compile.h"
