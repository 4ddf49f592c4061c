// Gives distances between finite numbers, and points between them, without overflow.
#pragma once

#include <gensec/numbers/precision.hpp>

#include <array>

namespace gensec::detail {

inline constexpr auto straddles_zero = []<real_number T>(const T& lower, const T& upper) -> bool {
    return lower < T(0) && T(0) < upper;
};

inline constexpr auto strictly_between = []<real_number T>(const T& x, const T& a,
                                                           const T& b) -> bool {
    return smaller(a, b) < x && x < larger(a, b);
};

/// Gives (a - b) / 2, which is finite even where a - b is not.
inline constexpr auto half_difference = []<field T>(const T& a, const T& b) -> T {
    const T half = T(1) / T(2);
    return a * half - b * half;
};

/// Gives the midpoint of ends that may come in either order.
inline constexpr auto halfway = []<real_number T>(const T& a, const T& b) -> T {
    return same_sign(a, b) ? T(a + (b - a) / T(2)) : T((a + b) / T(2));
};

/// Says whether no value that T's arithmetic can reach lies between a and b.
template <floating_number T>
constexpr bool adjacent(const T& a, const T& b, const precision<T>& format) {
    return !straddles_zero(smaller(a, b), larger(a, b)) &&
           (gap(a, b) <= format.spacing(smaller(magnitude(a), magnitude(b))) ||
            !strictly_between(halfway(a, b), a, b));
}

/// Gives the point that lies this share of the way from one to the other.
template <floating_number T> constexpr T part_way(const T& from, const T& to, const T& share) {
    const T half = half_difference(to, from) * share;
    return from + half + half;
}

/// Gives the point at this distance from `from`, in the direction of `goal`, which must be another
/// point.
template <number T>
constexpr T step_towards(const T& from, const T& goal, const real_t<T>& distance) {
    if constexpr (real_number<T>) {
        return goal < from ? T(from - distance) : T(from + distance);
    } else {
        const T way = half_difference(goal, from);
        return from + way / T(magnitude(way)) * T(distance);
    }
}

/// Says whether a step from `from` to x all but reaches zero. Relative steps never quite do, so
/// zero itself is then worth a call.
template <number T> GENSEC_INLINE constexpr bool is_nearly_zero(const T& x, const T& from) {
    constexpr int parts = 64;
    return magnitude(x) < magnitude(from) / real_t<T>(parts);
}

/// Gives the end of an interval that is further from x.
template <floating_number T> constexpr T further_end(const T& x, const auto& range) {
    return half_difference(range.upper, x) >= half_difference(x, range.lower) ? range.upper
                                                                              : range.lower;
}

/// Gives both ends, with the further from x first.
template <floating_number T> constexpr std::array<T, 2> ends_from(const T& x, const auto& range) {
    const T further = detail::further_end(x, range);
    return {further, detail::further_end(further, range)};
}

} // namespace gensec::detail
