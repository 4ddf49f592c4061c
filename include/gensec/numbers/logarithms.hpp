// Base-2 logarithms of any floating number, held in a double. They only ever guide the choice of
// the next point, so their precision limits no result, and they span any type's range.
#pragma once

#include <gensec/numbers/exponents.hpp>

#include <cmath>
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
            if (const double ratio = std::abs(static_cast<double>(a) / static_cast<double>(b));
                std::isnormal(ratio))
                return std::log2(ratio);
    }
    if (is_zero(a)) return log2_of_zero;
    if (is_zero(b)) return -log2_of_zero;
    return static_cast<double>(exponent_of(a) - exponent_of(b)) +
           log2_near_one(detail::significand_of(a) / detail::significand_of(b));
};

/// log2 x for x > 0, to three digits and in a few instructions: a cubic that is exact at 1 and 2.
template <floating_number T> GENSEC_INLINE constexpr double rough_log2(const T& x) {
    const double t = detail::significand_of(x) - 1;
    return static_cast<double>(exponent_of(x)) + t + t * (1 - t) * (0.4229 - 0.1592 * t);
}

/// 2^power for power <= 0, likewise.
template <floating_number T> GENSEC_INLINE constexpr T rough_exp2(double power) {
    const double bounded = larger(power, log2_of_zero);
    const exponent_t whole = static_cast<exponent_t>(bounded) - 1;
    const double t = bounded - static_cast<double>(whole);
    return scaled(from_significand<T>(1 + t - t * (1 - t) * (0.3044 + 0.0782 * t)), whole);
}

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

/// 2^a + 2^b, as its logarithm and the share of it that is 2^a.
struct log2_sum {
    double value = 0;
    double first_share = 0;

    constexpr log2_sum(double a, double b) {
        const double negligible = 2 * std::numeric_limits<double>::digits;
        const double power = -smaller(gap(a, b), negligible);
        const double lesser =
            std::is_constant_evaluated() ? times_exp2(1.0, power) : std::exp2(power);
        value = larger(a, b) + log2_near_one(1 + lesser);
        first_share = (a < b ? lesser : 1) / (1 + lesser);
    }
};

} // namespace gensec::detail
