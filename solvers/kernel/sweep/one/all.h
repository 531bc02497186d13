/* The sweep, in the shape for one hand. */
#include "suits.h"

#include "../forms.h"
#if WILD
#include "../jokers.h"
#include "doubts.h"
#endif
#include "calls.h"
