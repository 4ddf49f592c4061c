// Warns of compiler flags that assume away NaN and infinity.
#pragma once

#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__ && !defined(GENSEC_ALLOW_FAST_MATH)
#pragma GCC warning                                                                                \
    "gensec: -ffast-math hides NaN and infinity, which voids the solvers' guarantees. Define GENSEC_ALLOW_FAST_MATH to accept that."
#elif defined(_M_FP_FAST) && !defined(GENSEC_ALLOW_FAST_MATH)
#pragma message(                                                                                   \
    "gensec: warning: /fp:fast hides NaN and infinity, which voids the solvers' guarantees. Define GENSEC_ALLOW_FAST_MATH to accept that.")
#endif
