// The one include of xsimd. Later versions have renamed some operations, so only the basic ones
// are used.
#pragma once

// GCC 12.2 warns, wrongly, inside its own AVX-512 intrinsics (its bug 105593).
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ == 12
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#include <xsimd/xsimd.hpp>
#pragma GCC diagnostic pop
#else
#include <xsimd/xsimd.hpp>
#endif
