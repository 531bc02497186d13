/* The search for chances, which lists winning hands with the help of the sweep. */
#include <float.h>

#include "../sweep/one/suits.h"

#include "../sweep/forms.h"

#include "query.h"
#include "targets.h"

#include "state.h"
#include "wild.h"

#include "goals.h"
#include "legal.h"
#include "arena.h"

#include "memory.h"

#include "recurrence.h"

#include "ready.h"

#include "straight.h"

#include "moves.h"

#include "exchanges.h"

#include "wander.h"

#include "start.h"

#include "search.h"
