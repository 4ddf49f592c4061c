// Gives all of gensec, with find_root_digits. This header needs Boost.Multiprecision.
#pragma once

#include <gensec/gensec.hpp>

#ifdef GENSEC_VERSION_MAJOR // Otherwise that header has said what is wrong.
GENSEC_BEGIN_EXACT_COMPARISONS
#include <gensec/drivers/find_root_digits.hpp>
GENSEC_END_EXACT_COMPARISONS

#include <boost/multiprecision/number.hpp>
#endif
