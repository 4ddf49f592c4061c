// Hints to the optimiser. With a cheap f, one call on the usual path of a step spills its whole
// state and adds a fifth to the time of a solve. GCC makes such calls once a file has many solves,
// so that path is inlined by force, and the rare ones are kept out of it. A build for size gets no
// hints. These macros are not for users. Before C++23 only the GNU spelling applies to a lambda.
#pragma once

#if defined(__GNUC__) && defined(__OPTIMIZE__) && !defined(__OPTIMIZE_SIZE__)
#define GENSEC_INLINE __attribute__((always_inline))
#define GENSEC_OUT_OF_LINE __attribute__((noinline))
#define GENSEC_UNROLL _Pragma("GCC unroll 9") // degrees up to 8 in full
#else
#define GENSEC_INLINE
#define GENSEC_OUT_OF_LINE
#define GENSEC_UNROLL
#endif

namespace gensec::detail {

/// Whether to leave out code that only saves time, as under -Os.
#ifdef __OPTIMIZE_SIZE__
inline constexpr bool prefers_small_code = true;
#else
inline constexpr bool prefers_small_code = false;
#endif

} // namespace gensec::detail
