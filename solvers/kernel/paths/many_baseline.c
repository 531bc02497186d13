#define LANES 16
#define SHAPE "../sweep/many/all.h"
#include "compile.h"
