/* All that is compiled in the shape for one hand. */
#include "suits.h"

#include "../forms.h"
#include "calls.h"

#include "../chance/query.h"
#include "../chance/search.h"
