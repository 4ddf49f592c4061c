// Ways to split a finite interval lower < upper. None overflows.
#pragma once

#include <gensec/numbers/precision.hpp>

#include <bit>
#include <cstdint>

namespace gensec::detail {

inline constexpr auto straddles_zero = []<real_number T>(const T& lower, const T& upper) -> bool {
    return lower < T(0) && T(0) < upper;
};

inline constexpr auto strictly_between = []<real_number T>(const T& x, const T& a,
                                                           const T& b) -> bool {
    return smaller(a, b) < x && x < larger(a, b);
};

/// (a - b) / 2, which is finite even where a - b is not.
inline constexpr auto half_difference = []<field T>(const T& a, const T& b) -> T {
    const T half = T(1) / T(2);
    return a * half - b * half;
};

/// The midpoint; the ends may come in either order.
inline constexpr auto halfway = []<real_number T>(const T& a, const T& b) -> T {
    return same_sign(a, b) ? T(a + (b - a) / T(2)) : T((a + b) / T(2));
};

/// Whether no value of T lies between a and b.
template <floating_number T>
constexpr bool adjacent(const T& a, const T& b, const precision<T>& grain) {
    return !straddles_zero(smaller(a, b), larger(a, b)) &&
           gap(a, b) <= grain.spacing(smaller(magnitude(a), magnitude(b)));
}

constexpr exponent_t ceil_log2(exponent_t count) {
    return static_cast<exponent_t>(std::bit_width(static_cast<std::uint64_t>(count - 1)));
}

/// The binades [2^e, 2^(e+1)) that an interval on one side of zero reaches into. The stretch from
/// zero to the least positive value counts as one more.
struct binades {
    exponent_t first = 0;
    exponent_t count = 0;

    template <floating_number T> constexpr binades(const T& a, const T& b) {
        const T near = smaller(magnitude(a), magnitude(b));
        const T far = larger(magnitude(a), magnitude(b));
        first = is_zero(near) ? exponent_of(number_traits<T>::smallest()) - 1 : exponent_of(near);
        const exponent_t last = exponent_of(far);
        count = larger(exponent_t{1}, last - first + (far > power_of_two<T>(last) ? 1 : 0));
    }
};

/// Bisects the values of T in the interval, rather than its length: first cutting off zero, then
/// halving the binades, then halving the last binade. Each such split lowers `splits_left`.
template <floating_number T> constexpr T split_by_count(const T& lower, const T& upper) {
    const T least = number_traits<T>::smallest();
    if (straddles_zero(lower, upper)) return upper > least ? least : T(-least);
    const binades range(lower, upper);
    if (range.count == 1) return halfway(lower, upper);
    return with_sign_of(lower, power_of_two<T>(range.first + range.count / 2));
}

/// At most this many splits by count bring the interval down to neighbours, or to zero's.
template <floating_number T>
constexpr exponent_t splits_left(const T& lower, const T& upper, const precision<T>& grain) {
    if (straddles_zero(lower, upper))
        return 2 + ceil_log2(binades(T(0), larger(T(-lower), upper)).count) + grain.bits() - 1;
    const binades range(lower, upper);
    if (range.count > 1) return ceil_log2(range.count) + grain.bits() - 1;
    if (detail::adjacent(lower, upper, grain)) return 0;
    const T step = grain.spacing(smaller(magnitude(lower), magnitude(upper)));
    return exponent_of(T((upper - lower - step / T(2)) / step)) + 1;
}

/// What an infinite end stands for: the largest value of T, but no more than quadruple precision's.
/// Beyond that a multiprecision sine or exponential would run for hours.
template <floating_number T> constexpr T far_end() {
    constexpr exponent_t widest_exponent = 16384;
    const T most = number_traits<T>::largest();
    return exponent_of(most) < widest_exponent ? most : power_of_two<T>(widest_exponent);
}

template <floating_number T> constexpr T made_finite(const T& end) {
    return is_finite(end) || is_nan(end) ? end : with_sign_of(end, far_end<T>());
}

} // namespace gensec::detail
