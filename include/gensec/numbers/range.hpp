// The least and the greatest magnitudes that the solvers use.
#pragma once

#include <gensec/numbers/exponents.hpp>

#include <limits>
#include <type_traits>

namespace gensec::detail {

/// The least positive value that arithmetic keeps. A thread may be set to flush subnormal numbers
/// to zero, as audio code and programs linked with -ffast-math are, so that is tried each time.
template <floating_number T> constexpr T least_positive() {
    if constexpr (ieee_binary<T>) {
        if (!std::is_constant_evaluated()) {
            const T normal = (std::numeric_limits<T>::min)();
            volatile T probe = normal;
            probe = probe / 2;
            if (!(probe > 0)) return normal;
        }
    }
    return number_traits<T>::smallest();
}

/// What an infinite end stands for: the largest value of T, but no more than quadruple precision's.
/// Beyond that a multiprecision sine or exponential would run for hours.
template <floating_number T> constexpr T far_end() {
    constexpr exponent_t widest_exponent = 16384;
    const T most = number_traits<T>::largest();
    return exponent_of(most) < widest_exponent ? most : power_of_two<T>(widest_exponent);
}

/// An end as given, or `far_end` for an infinite one.
template <floating_number T> constexpr T made_finite(const T& end) {
    return is_finite(end) || is_nan(end) ? end : with_sign_of(end, far_end<T>());
}

} // namespace gensec::detail
