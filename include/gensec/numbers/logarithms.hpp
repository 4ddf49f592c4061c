// Base-2 logarithms of any floating number, held in a `log_t`. They only ever guide the choice of
// the next point, so their precision limits no result, and they span any type's range.
#pragma once

#include <gensec/numbers/exponents.hpp>

#include <cmath>
#include <concepts>
#include <numbers>
#include <type_traits>

namespace gensec::detail {

/// Stands for log2(0): far below the logarithm of any value, yet safe to compute with.
template <ieee_binary L>
inline constexpr L log2_of_zero = std::same_as<L, float> ? L(-0x1p20) : L(-0x1p40);

/// The whole part of a logarithm. Small processors convert between a float and 64 bits in double.
template <ieee_binary L> using whole_t = std::make_signed_t<typename layout<L>::bits>;

/// Enough terms of either series below, each of which gains over two bits a term.
template <ieee_binary L> inline constexpr int series_terms = std::numeric_limits<L>::digits / 2;

/// log2(x) for x in [1/2, 2]. A float always takes the series, which is far smaller than the
/// library's code.
template <ieee_binary L> constexpr L log2_near_one(L x) {
    if constexpr (std::same_as<L, double>)
        if (!std::is_constant_evaluated()) return std::log2(x);
    const L z = (x - 1) / (x + 1); // ln x = 2 atanh z
    L sum = 0;
    for (int n = series_terms<L>; n >= 0; --n) sum = sum * z * z + 1 / L(2 * n + 1);
    return 2 * z * sum / std::numbers::ln2_v<L>;
}

/// 2^x for x in [0, 1].
template <ieee_binary L> constexpr L exp2_of_fraction(L x) {
    if constexpr (std::same_as<L, double>)
        if (!std::is_constant_evaluated()) return std::exp2(x);
    L sum = 1;
    for (int n = series_terms<L>; n > 0; --n) sum = 1 + sum * (x * std::numbers::ln2_v<L> / L(n));
    return sum;
}

/// log2 |a / b| for finite a and b. The quotient may be beyond T's range, and
/// scaling both by a power of two changes nothing.
inline constexpr auto log2_ratio = []<floating_number T>(const T& a, const T& b)
                                       GENSEC_OUT_OF_LINE -> log_t<T> {
    using L = log_t<T>;
    if constexpr (std::same_as<T, double>) {
        if (!std::is_constant_evaluated())
            if (const exponent_t apart =
                    layout<T>::biased_exponent(a) - layout<T>::biased_exponent(b);
                std::isnormal(a) && std::isnormal(b) && larger(apart, -apart) < layout<T>::bias - 1)
                return std::log2(std::abs(a / b));
    }
    if (is_zero(a)) return log2_of_zero<L>;
    if (is_zero(b)) return -log2_of_zero<L>;
    return static_cast<L>(static_cast<whole_t<L>>(exponent_of(a) - exponent_of(b))) +
           detail::log2_near_one(detail::significand_of(a) / detail::significand_of(b));
};

/// x * 2^power, for a power that is not NaN.
inline constexpr auto times_exp2 = []<floating_number T>(const T& x, log_t<T> power)
                                       GENSEC_OUT_OF_LINE -> T {
    using L = log_t<T>;
    if (power <= log2_of_zero<L>) return T(0);
    const L bounded = smaller(power, -log2_of_zero<L>);
    auto whole = static_cast<whole_t<L>>(bounded);
    if (static_cast<L>(whole) > bounded) --whole;
    const T half_factor =
        from_significand<T>(detail::exp2_of_fraction(bounded - static_cast<L>(whole))) / T(2);
    return scaled(T(x * half_factor), whole + 1);
};

inline constexpr auto square_root = []<field T>(const T& x) -> T {
    if constexpr (simd_vector<T>) {
        return sqrt(x);
    } else {
        if constexpr (standard_float<T>)
            if (!std::is_constant_evaluated()) return std::sqrt(x);
        return times_exp2(T(1), log2_ratio(x, T(1)) / 2);
    }
};

} // namespace gensec::detail
