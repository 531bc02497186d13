#define LANES 16
#define SHAPE "../chance/all.h"
#include "compile.h"
