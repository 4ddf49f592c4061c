// Includes xsimd, which no other header does. Later versions have renamed some operations, so only
// the basic ones are used.
#pragma once

#include <array>

// xsimd has functions with the names of these macros of <windows.h>.
#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max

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

#pragma pop_macro("max")
#pragma pop_macro("min")

namespace gensec::detail {

template <class Vector> auto unpacked(const Vector& values) {
    std::array<typename Vector::value_type, Vector::size> each;
    values.store_unaligned(each.data());
    return each;
}

} // namespace gensec::detail
