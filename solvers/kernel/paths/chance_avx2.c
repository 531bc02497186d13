#define LANES 32
#define SHAPE "../chance/all.h"
#include "compile.h"
