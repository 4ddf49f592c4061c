// Works with the base-2 logarithms of any floating number. They only ever guide the choice of the
// next point, so their precision limits no result, and they span any type's range.
#pragma once

#include <gensec/numbers/arithmetic.hpp>
#include <gensec/numbers/compiler.hpp>

#include <bit>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <limits>
#include <numbers>
#include <type_traits>

namespace gensec::detail {

/// This is wide enough for sums and differences of multiprecision exponents, which fill an int.
using exponent_t = std::int64_t;

/// Logarithms and orders have this type. It is double, except for float, whose processor may have
/// no other type.
template <class T> using log_t = std::conditional_t<std::same_as<real_t<T>, float>, float, double>;

template <class T>
concept ieee_binary = std::numeric_limits<T>::is_iec559 &&
    (std::same_as<T, float> || std::same_as<T, double>);

/// Describes the fields of an IEEE float or double.
template <ieee_binary T> struct layout {
    using bits = std::conditional_t<std::same_as<T, float>, std::uint32_t, std::uint64_t>;
    static constexpr unsigned fraction_bits = std::numeric_limits<T>::digits - 1;
    static constexpr exponent_t bias = std::numeric_limits<T>::max_exponent - 1;
    static constexpr bits fraction_mask = (bits{1} << fraction_bits) - 1;
    static constexpr bits sign_mask = ~(~bits{0} >> 1U);
    static constexpr bits exponent_mask = ~sign_mask & ~fraction_mask;

    static constexpr T power_of_two(exponent_t n) {
        return std::bit_cast<T>(static_cast<bits>(n + bias) << fraction_bits);
    }
    static constexpr exponent_t biased_exponent(T x) {
        return static_cast<exponent_t>(std::bit_cast<bits>(x) >> fraction_bits) & (2 * bias + 1);
    }
    static constexpr T significand(T x) {
        return std::bit_cast<T>((std::bit_cast<bits>(x) & fraction_mask) |
                                std::bit_cast<bits>(T(1)));
    }
};

namespace library {
using std::frexp, std::ldexp;

template <class T>
concept scales = !ieee_binary<T> && (standard_float<T> ||
                                     !std::convertible_to<T, double>)&&requires(const T& x, int n) {
    { frexp(x, &n) } -> std::convertible_to<T>;
    { ldexp(x, n) } -> std::convertible_to<T>;
};

template <scales T> constexpr T scale(const T& x, int n) { return ldexp(x, n); }

template <scales T> constexpr int exponent(const T& x) {
    int above = 0;
    [[maybe_unused]] const T fraction = frexp(x, &above);
    return above - 1;
}
} // namespace library

template <real_number T> GENSEC_OUT_OF_LINE constexpr T scaled_any(const T& x, exponent_t n) {
    if constexpr (ieee_binary<T>) {
        // Three factors span the whole range. The least comes first, so only the last one rounds.
        constexpr exponent_t most = layout<T>::bias - 1;
        const exponent_t last = clamped(n, -most, most);
        const exponent_t second = clamped(n - last, -most, most);
        return x * layout<T>::power_of_two(clamped(n - last - second, -most, most)) *
               layout<T>::power_of_two(second) * layout<T>::power_of_two(last);
    } else if constexpr (library::scales<T>) {
        constexpr exponent_t most = (std::numeric_limits<int>::max)();
        if (!std::is_constant_evaluated())
            return library::scale(x, static_cast<int>(clamped(n, -most, most)));
    }
    // The power is applied as two equal factors, since 2^n itself may be out of range.
    const T base = n < 0 ? T(T(1) / T(2)) : T(2);
    T factor = T(1);
    T square = base;
    for (exponent_t left = (n < 0 ? -n : n) / 2; left > 0; left /= 2) {
        if (left % 2 == 1) factor = factor * square;
        if (left > 1) square = square * square;
    }
    return (n % 2 == 0 ? x : T(x * base)) * factor * factor;
}

/// Gives x * 2^n, which overflows or underflows only if the result does.
inline constexpr auto scaled = []<real_number T>(const T& x, exponent_t n) GENSEC_INLINE -> T {
    if constexpr (ieee_binary<T>)
        if (-layout<T>::bias < n && n <= layout<T>::bias) return x * layout<T>::power_of_two(n);
    return detail::scaled_any(x, n);
};

template <real_number T> GENSEC_INLINE constexpr T power_of_two(exponent_t n) {
    return scaled(T(1), n);
}

template <floating_number T> GENSEC_OUT_OF_LINE constexpr exponent_t exponent_of_any(const T& x) {
    if constexpr (library::scales<T>)
        if (!std::is_constant_evaluated()) return library::exponent(x);
    // 2^16 is a normal number even in the narrowest types.
    constexpr exponent_t stride = 16;
    const T factor = power_of_two<T>(stride);
    T rest = magnitude(x);
    exponent_t exponent = 0;
    if (is_zero(rest) || !is_finite(rest)) return exponent;
    for (; rest < T(1); exponent -= stride) rest = rest * factor;
    for (; rest >= factor; exponent += stride) rest = rest / factor;
    for (; rest >= T(2); ++exponent) rest = rest / T(2);
    return exponent;
}

/// Gives floor(log2 |x|), for an x that is finite and not zero.
inline constexpr auto exponent_of = []<floating_number T>(const T& x) GENSEC_INLINE -> exponent_t {
    if constexpr (ieee_binary<T>) {
        if (const exponent_t biased = layout<T>::biased_exponent(x); biased != 0)
            return biased - layout<T>::bias;
    } else if constexpr (standard_float<T>) { // The compiler can fold these.
        if (x == std::numeric_limits<T>::epsilon()) return 1 - std::numeric_limits<T>::digits;
        if (x == (std::numeric_limits<T>::max)()) return std::numeric_limits<T>::max_exponent - 1;
    }
    return detail::exponent_of_any(x);
};

/// Gives |x| / 2^exponent_of(x), which lies in [1, 2], to the precision of a logarithm.
template <floating_number T> constexpr log_t<T> significand_of(const T& x) {
    if constexpr (ieee_binary<T>)
        if (layout<T>::biased_exponent(x) != 0) return layout<T>::significand(x);
    T rest = scaled(magnitude(x), -exponent_of(x));
    if constexpr (std::constructible_from<double, T>) {
        return static_cast<log_t<T>>(rest);
    } else {
        double sum = 0;
        for (int bit = 0; bit < std::numeric_limits<double>::digits; ++bit) {
            if (rest >= T(1)) {
                sum += power_of_two<double>(-bit);
                rest = rest - T(1);
            }
            rest = rest + rest;
        }
        return sum;
    }
}

/// Gives the T nearest to a number in [1, 2]. It is built from ints, which is all that T must
/// accept.
template <floating_number T> constexpr T from_significand(log_t<T> significand) {
    if constexpr (standard_float<T>) {
        return static_cast<T>(significand);
    } else {
        constexpr exponent_t chunk = 26; // This is half of a double's fraction.
        const double shifted = scaled(significand, chunk);
        const int high = static_cast<int>(shifted);
        const int low = static_cast<int>(scaled(shifted - high, chunk));
        return scaled(T(T(high) + scaled(T(low), -chunk)), -chunk);
    }
}

/// Stands for log2(0). It is far below the logarithm of any value, yet safe to compute with.
template <ieee_binary L>
inline constexpr L log2_of_zero = std::same_as<L, float> ? L(-0x1p20) : L(-0x1p40);

/// Holds the whole part of a logarithm. It is no wider than that, since small processors convert
/// between a float and 64 bits by way of double.
template <ieee_binary L> using whole_t = std::make_signed_t<typename layout<L>::bits>;

/// This is enough terms of either series below, each of which gains over two bits a term.
template <ieee_binary L> inline constexpr int series_terms = std::numeric_limits<L>::digits / 2;

/// Gives log2(x) for x in [1/2, 2]. A float always takes the series, which is far smaller than the
/// library's code.
template <ieee_binary L> constexpr L log2_near_one(L x) {
    if constexpr (std::same_as<L, double>)
        if (!std::is_constant_evaluated()) return std::log2(x);
    const L z = (x - 1) / (x + 1); // The series is that of ln x = 2 atanh z.
    L sum = 0;
    for (int n = series_terms<L>; n >= 0; --n) sum = sum * z * z + 1 / L(2 * n + 1);
    return 2 * z * sum / std::numbers::ln2_v<L>;
}

/// Gives 2^x for x in [0, 1].
template <ieee_binary L> constexpr L exp2_of_fraction(L x) {
    if constexpr (std::same_as<L, double>)
        if (!std::is_constant_evaluated()) return std::exp2(x);
    L sum = 1;
    for (int n = series_terms<L>; n > 0; --n) sum = 1 + sum * (x * std::numbers::ln2_v<L> / L(n));
    return sum;
}

/// Gives log2 |a / b| for finite a and b. The quotient may be beyond T's range, and scaling both by
/// a power of two changes nothing.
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

/// Gives x * 2^power, for a power that is not NaN.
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
