/* The sweep, in the shape for one hand. */
#include "suits.h"

#include "../forms.h"
#include "calls.h"
