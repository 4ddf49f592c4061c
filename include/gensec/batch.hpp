// Gives all of gensec, with find_root_batch. This header needs xsimd, and uses OpenMP if it is
// enabled.
#pragma once

#include <gensec/gensec.hpp>

#ifdef GENSEC_VERSION_MAJOR // Otherwise that header has said what is wrong.
GENSEC_BEGIN_EXACT_COMPARISONS
#include <gensec/drivers/find_root_batch.hpp>
GENSEC_END_EXACT_COMPARISONS
#endif
