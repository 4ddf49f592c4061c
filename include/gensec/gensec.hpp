// gensec solves f(x) = 0 without derivatives. This header needs the standard library only.
#pragma once

#if (defined(_MSVC_LANG) ? _MSVC_LANG : __cplusplus) <= 201703L
#error "gensec needs C++20: compile with -std=c++20, or with /std:c++20 for MSVC"
#else

#include <gensec/numbers/compiler.hpp>

GENSEC_BEGIN_EXACT_COMPARISONS
// This comes first, so that a compiler lists no long chain of includes above its messages.
#include <gensec/solvers/common/type_checks.hpp>

#include <gensec/drivers/find_all_roots.hpp>
#include <gensec/drivers/find_root.hpp>
#include <gensec/drivers/find_threshold.hpp>
#include <gensec/drivers/implicit_root.hpp>
#include <gensec/drivers/mistaken_calls.hpp>
#include <gensec/drivers/root_path.hpp>
#include <gensec/drivers/root_tracker.hpp>
#include <gensec/drivers/roots_in_order.hpp>
#include <gensec/interpolation/divided_differences.hpp>
#include <gensec/solvers/bracketed_secant.hpp>
#include <gensec/solvers/generalized_secant.hpp>
#include <gensec/theory/order.hpp>
#include <gensec/version.hpp>
GENSEC_END_EXACT_COMPARISONS

#endif
