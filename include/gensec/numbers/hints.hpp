// Hints to the optimiser. With a cheap f, one call on the usual path of a step spills its whole
// state and adds a fifth to the time of a solve. GCC makes such calls once a file has many solves,
// so that path is inlined by force, and the rare ones are kept out of it.
// These macros are not for users. Before C++23 only the GNU spelling applies to a lambda.
#pragma once

#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define GENSEC_INLINE __attribute__((always_inline))
#define GENSEC_OUT_OF_LINE __attribute__((noinline))
#define GENSEC_UNROLL _Pragma("GCC unroll 9") // degrees up to 8 in full
#else
#define GENSEC_INLINE
#define GENSEC_OUT_OF_LINE
#define GENSEC_UNROLL
#endif
