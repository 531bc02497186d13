/* The search for chances, which lists winning hands with the help of the sweep. */
#include "../sweep/one/suits.h"

#include "../sweep/forms.h"

#include "query.h"
#include "search.h"
