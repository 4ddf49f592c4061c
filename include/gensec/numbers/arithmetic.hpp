// Gives signs, magnitudes and finiteness, for any number and in constant expressions.
//
// The common helpers of this layer are function objects, and others are called as `detail::name`.
// Argument-dependent lookup would otherwise find a user's own `is_zero` or `scaled`.
#pragma once

#include <gensec/numbers/compiler.hpp>
#include <gensec/numbers/concepts.hpp>

#include <cmath>
#include <concepts>
#include <limits>
#include <type_traits>

namespace gensec::detail {

inline constexpr auto smaller = []<class T>(const T& a, const T& b) -> T {
    if constexpr (simd_vector<T>) return fmin(a, b);
    else return b < a ? b : a;
};

inline constexpr auto larger = []<class T>(const T& a, const T& b) -> T {
    if constexpr (simd_vector<T>) return fmax(a, b);
    else return a < b ? b : a;
};

inline constexpr auto clamped = []<class T>(const T& x, const T& low, const T& high) -> T {
    return smaller(larger(x, low), high);
};

inline constexpr auto magnitude = []<field T>(const T& x) -> real_t<T> {
    if constexpr (complex_number<T> || simd_vector<T>) {
        return abs(x);
    } else {
        if constexpr (standard_float<T>)
            if (!std::is_constant_evaluated()) return std::abs(x);
        return x < T(0) ? T(-x) : x;
    }
};

inline constexpr auto gap = []<field T>(const T& a, const T& b) -> real_t<T> {
    return magnitude(T(a - b));
};

inline constexpr auto is_zero = []<number T>(const T& x) -> bool { return x == T(0); };
inline constexpr auto is_negative = []<real_number T>(const T& x) -> bool { return x < T(0); };

/// Compares signs without multiplying, which could underflow. Zero counts as positive.
inline constexpr auto same_sign = []<real_number T>(const T& a, const T& b) -> bool {
    return is_negative(a) == is_negative(b);
};

/// Says whether one is below zero and the other above.
inline constexpr auto changes_sign = []<real_number T>(const T& a, const T& b) -> bool {
    return (a < T(0) && T(0) < b) || (b < T(0) && T(0) < a);
};

inline constexpr auto with_sign_of = []<real_number T>(const T& sign, const T& size) -> T {
    return is_negative(sign) ? T(-size) : size;
};

inline constexpr auto is_nan = []<number T>(const T& x) -> bool {
    const auto equals_itself = [](const real_t<T>& part) -> bool {
        return part == part; // NOLINT(misc-redundant-expression): false for NaN alone
    };
    if constexpr (complex_number<T>) return !equals_itself(x.real()) || !equals_itself(x.imag());
    else return !equals_itself(x);
};

/// Says whether f has a sign at a sample, which it has unless it is zero or NaN.
inline constexpr auto is_signed = [](const auto& point) -> bool {
    return !is_nan(point.fx) && !is_zero(point.fx);
};

inline constexpr auto is_finite = []<number T>(const T& x) -> bool {
    if constexpr (complex_number<T>) {
        using real = real_t<T>;
        const real most = number_traits<real>::largest();
        return magnitude(real(x.real())) <= most && magnitude(real(x.imag())) <= most;
    } else if constexpr (floating_number<T>) {
        return magnitude(x) <= number_traits<T>::largest();
    } else {
        return true;
    }
};

/// Gives NaN, or zero in a type that has none.
template <number T> constexpr T not_a_number() {
    if constexpr (std::numeric_limits<real_t<T>>::has_quiet_NaN)
        return T(std::numeric_limits<real_t<T>>::quiet_NaN());
    else return T(0);
}

} // namespace gensec::detail
