// Signs, magnitudes and finiteness, for any number and in constant expressions.
#pragma once

#include <gensec/numbers/concepts.hpp>

#include <cmath>
#include <concepts>
#include <limits>
#include <type_traits>

#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__ && !defined(GENSEC_ALLOW_FAST_MATH)
#pragma GCC warning                                                                                \
    "gensec: -ffast-math hides NaN and infinity, which voids the solvers' guarantees. Define GENSEC_ALLOW_FAST_MATH to accept that."
#endif

namespace gensec::detail {

template <class T> constexpr T smaller(const T& a, const T& b) { return b < a ? b : a; }
template <class T> constexpr T larger(const T& a, const T& b) { return a < b ? b : a; }

template <class T> constexpr T clamped(const T& x, const T& low, const T& high) {
    return smaller(larger(x, low), high);
}

template <number T> constexpr real_t<T> magnitude(const T& x) {
    if constexpr (complex_number<T>) {
        return abs(x);
    } else {
        if constexpr (std::floating_point<T>)
            if (!std::is_constant_evaluated()) return std::abs(x);
        return x < T(0) ? T(-x) : x;
    }
}

template <number T> constexpr real_t<T> gap(const T& a, const T& b) { return magnitude<T>(a - b); }

template <number T> constexpr bool is_zero(const T& x) { return x == T(0); }
template <real_number T> constexpr bool is_negative(const T& x) { return x < T(0); }

/// Compares signs without multiplying, which could underflow. Zero counts as positive.
template <real_number T> constexpr bool same_sign(const T& a, const T& b) {
    return is_negative(a) == is_negative(b);
}

/// Whether one is below zero and the other above.
template <real_number T> constexpr bool changes_sign(const T& a, const T& b) {
    return (a < T(0) && T(0) < b) || (b < T(0) && T(0) < a);
}

template <real_number T> constexpr T with_sign_of(const T& sign, const T& size) {
    return is_negative(sign) ? T(-size) : size;
}

template <number T> constexpr bool is_nan(const T& x) {
    if constexpr (complex_number<T>)
        return is_nan<real_t<T>>(x.real()) || is_nan<real_t<T>>(x.imag());
    else return !(x == x); // NOLINT(misc-redundant-expression): only NaN differs from itself
}

template <number T> constexpr bool is_finite(const T& x) {
    if constexpr (complex_number<T>)
        return is_finite<real_t<T>>(x.real()) && is_finite<real_t<T>>(x.imag());
    else if constexpr (floating_number<T>) return magnitude(x) <= number_traits<T>::largest();
    else return true;
}

/// NaN, or zero in a type that has none.
template <number T> constexpr T not_a_number() {
    if constexpr (std::numeric_limits<real_t<T>>::has_quiet_NaN)
        return T(std::numeric_limits<real_t<T>>::quiet_NaN());
    else return T(0);
}

/// Whether dividing by x must be avoided. IEEE hardware just gives infinity or NaN, which the
/// callers reject anyway; a constant expression would not compile, and other types may throw.
template <number T> constexpr bool traps_division(const T& x) {
    return (!std::floating_point<T> || std::is_constant_evaluated()) && is_zero(x);
}

} // namespace gensec::detail
