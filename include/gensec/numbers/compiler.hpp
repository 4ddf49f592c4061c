// Gives hints to the compiler, and reads its flags. These macros are not for users.
#pragma once

#include <concepts>

// Some flags assume away NaN and infinity.
#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__ && !defined(GENSEC_ALLOW_FAST_MATH)
#pragma GCC warning                                                                                \
    "gensec: -ffast-math hides NaN and infinity, which voids the solvers' guarantees. Define GENSEC_ALLOW_FAST_MATH to accept that."
#elif defined(_M_FP_FAST) && !defined(GENSEC_ALLOW_FAST_MATH)
#pragma message(                                                                                   \
    "gensec: warning: /fp:fast hides NaN and infinity, which voids the solvers' guarantees. Define GENSEC_ALLOW_FAST_MATH to accept that.")
#endif

// The solvers compare floats exactly, and mean to. The user's own code keeps the warning.
#ifdef __GNUC__
#define GENSEC_BEGIN_EXACT_COMPARISONS                                                             \
    _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic ignored \"-Wfloat-equal\"")
#define GENSEC_END_EXACT_COMPARISONS _Pragma("GCC diagnostic pop")
#else
#define GENSEC_BEGIN_EXACT_COMPARISONS
#define GENSEC_END_EXACT_COMPARISONS
#endif

// With a cheap f, one call on the usual path of a step spills its whole state and adds a fifth to
// the time of a solve. GCC makes such calls once a file has many solves, so that path is inlined by
// force, and the rare ones are kept out of it. A build for size gets no such hints.
// Before C++23 only the GNU spelling applies to a lambda.
#if defined(__GNUC__) && defined(__OPTIMIZE__) && !defined(__OPTIMIZE_SIZE__)
#define GENSEC_INLINE __attribute__((always_inline))
#define GENSEC_OUT_OF_LINE __attribute__((noinline))
#define GENSEC_UNROLL _Pragma("GCC unroll 9") // Degrees up to 8 are unrolled in full.
#else
#define GENSEC_INLINE
#define GENSEC_OUT_OF_LINE
#define GENSEC_UNROLL
#endif

namespace gensec::detail {

/// Says whether to leave out code that only saves time, as under -Os.
#ifdef __OPTIMIZE_SIZE__
inline constexpr bool prefers_small_code = true;
#else
inline constexpr bool prefers_small_code = false;
#endif

/// Passes on a condition that nearly always holds. GCC takes any other for the toss of a coin, so
/// after a dozen checks of the input it would think that a solve is seldom reached, and compile it
/// for size.
template <class Mask> GENSEC_INLINE constexpr Mask usually(const Mask& holds) {
#ifdef __GNUC__
    if constexpr (std::same_as<Mask, bool>) return __builtin_expect(holds ? 1 : 0, 1) != 0;
    else
#endif
        return holds;
}

} // namespace gensec::detail
