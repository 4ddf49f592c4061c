// Base-2 logarithms of any floating number, held in a double. They only ever guide the choice of
// the next point, so their precision limits no result, and they span any type's range.
#pragma once

#include <gensec/numbers/exponents.hpp>

#include <cmath>
#include <concepts>
#include <numbers>
#include <type_traits>

namespace gensec::detail {

/// Stands for log2(0): far below the logarithm of any value, yet safe to compute with.
inline constexpr double log2_of_zero = -0x1p40;

/// Enough terms of either series below for a double.
inline constexpr int series_terms = 24;

/// log2(x) for x in [1/4, 4].
constexpr double log2_near_one(double x) {
    if (!std::is_constant_evaluated()) return std::log2(x);
    const double z = (x - 1) / (x + 1); // ln x = 2 atanh z
    double sum = 0;
    for (int n = 2 * series_terms; n >= 0; --n) sum = sum * z * z + 1.0 / (2 * n + 1);
    return 2 * z * sum / std::numbers::ln2;
}

/// 2^x for x in [0, 1].
constexpr double exp2_of_fraction(double x) {
    if (!std::is_constant_evaluated()) return std::exp2(x);
    double sum = 1;
    for (int n = series_terms; n > 0; --n) sum = 1 + sum * x * std::numbers::ln2 / n;
    return sum;
}

/// log2 |a / b| for finite a and b. The quotient may be beyond T's range, and
/// scaling both by a power of two changes nothing.
inline constexpr auto log2_ratio = []<floating_number T>(const T& a, const T& b)
                                       GENSEC_OUT_OF_LINE -> double {
    if constexpr (ieee_binary<T>) {
        if (!std::is_constant_evaluated())
            if (const exponent_t apart =
                    layout<T>::biased_exponent(a) - layout<T>::biased_exponent(b);
                std::isnormal(a) && std::isnormal(b) && larger(apart, -apart) < layout<T>::bias - 1)
                return std::log2(std::abs(static_cast<double>(a) / static_cast<double>(b)));
    }
    if (is_zero(a)) return log2_of_zero;
    if (is_zero(b)) return -log2_of_zero;
    return static_cast<double>(exponent_of(a) - exponent_of(b)) +
           log2_near_one(detail::significand_of(a) / detail::significand_of(b));
};

/// x * 2^power, for a power that is not NaN.
inline constexpr auto times_exp2 = []<floating_number T>(const T& x, double power)
                                       GENSEC_OUT_OF_LINE -> T {
    if (power <= log2_of_zero) return T(0);
    const double bounded = smaller(power, -log2_of_zero);
    auto whole = static_cast<exponent_t>(bounded);
    if (static_cast<double>(whole) > bounded) --whole;
    const T half_factor =
        from_significand<T>(exp2_of_fraction(bounded - static_cast<double>(whole))) / T(2);
    return scaled(T(x * half_factor), whole + 1);
};

inline constexpr auto square_root = []<field T>(const T& x) -> T {
    if constexpr (simd_vector<T>) {
        return sqrt(x);
    } else {
        if constexpr (std::floating_point<T>)
            if (!std::is_constant_evaluated()) return std::sqrt(x);
        return times_exp2(T(1), log2_ratio(x, T(1)) / 2);
    }
};

} // namespace gensec::detail
