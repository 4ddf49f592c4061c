// Splits an interval: by its length, by magnitude, or by the count of T's values in it. The last
// closes it in the fewest splits.
#pragma once

#include <gensec/numbers/distances.hpp>
#include <gensec/numbers/exponents.hpp>

#include <bit>
#include <cstdint>

namespace gensec::detail {

/// Says whether the ends lie on one side of zero and differ by more than an order of magnitude. The
/// root's order of magnitude is then the first thing to find.
template <field V> GENSEC_INLINE constexpr auto spans_magnitudes(const V& lower, const V& upper) {
    const V ratio = V(1) / V(16);
    const V inner = larger(lower, V(-upper));
    return V(0) < inner && inner < larger(upper, V(-lower)) * ratio;
}

/// A magnitude beyond 2^64 only stands for infinity.
inline constexpr exponent_t vast_exponent = 64;

/// Says whether a magnitude stands for neither infinity nor zero.
template <floating_number T> constexpr bool is_ordinary_magnitude(const T& size) {
    return power_of_two<T>(-vast_exponent) <= size && size <= power_of_two<T>(vast_exponent);
}

/// A share that is squared so often is 2^-(2^31), which crosses the range of any type.
inline constexpr int most_squarings = 31;

/// Says whether the interval runs from such a magnitude to about zero, or past it.
template <floating_number T> constexpr bool is_vast(const T& a, const T& b) {
    const T outer = larger(magnitude(a), magnitude(b));
    return outer > power_of_two<T>(vast_exponent) &&
           (!same_sign(a, b) ||
            smaller(magnitude(a), magnitude(b)) < scaled(outer, -vast_exponent));
}

/// Gives the geometric mean of ends on one side of zero. Where they differ vastly, one is like
/// 1e300 or 1e-300, and only marks the end of T's range. The mean is then held to the square of the
/// end nearest to the middle of that range, give or take 2^8. An end at zero stands for the
/// reciprocal of the other.
template <floating_number T> constexpr T split_by_magnitude(const T& a, const T& b) {
    constexpr log_t<T> leeway = 8;
    const T inner = smaller(magnitude(a), magnitude(b));
    const T outer = larger(magnitude(a), magnitude(b));
    const T sign = T(is_negative(a) || is_negative(b) ? -1 : 1);
    if (const log_t<T> spread = log2_ratio(outer, inner); spread <= log_t<T>(vast_exponent))
        return sign * times_exp2(inner, spread / 2);
    const log_t<T> high = log2_ratio(outer, T(1));
    const log_t<T> low = is_zero(inner) ? -high : log2_ratio(inner, T(1));
    const log_t<T> anchor = clamped(log_t<T>(0), low, high);
    const log_t<T> limit = magnitude(anchor) + leeway;
    return times_exp2(sign, clamped((low + high) / 2, anchor - limit, anchor + limit));
}

/// Gives zero if it lies between the ends. Otherwise it gives their middle, which is taken in
/// magnitude if they differ in that.
template <floating_number T> constexpr T split_evenly(const T& a, const T& b) {
    if (changes_sign(a, b)) return T(0);
    const bool is_wide =
        detail::is_vast(a, b) || detail::spans_magnitudes(smaller(a, b), larger(a, b));
    return is_wide ? detail::split_by_magnitude(a, b) : halfway(a, b);
}

/// Gives a round number near the middle. Poles and the edges of domains mostly lie at such numbers,
/// and a few of these splits land on them exactly.
template <floating_number T>
constexpr T round_split(const T& a, const T& b, const precision<T>& format) {
    const T middle = detail::split_evenly(a, b);
    const T half = half_difference(a, b);
    if (middle != halfway(a, b) || is_zero(half) ||
        exponent_of(half) + format.bits() + 2 > exponent_of(far_end<T>()))
        return middle;
    const T rounder = with_sign_of(middle, power_of_two<T>(exponent_of(half) + format.bits() - 1));
    const T round = T(middle + rounder) - rounder;
    return strictly_between(round, a, b) ? round : middle;
}

constexpr exponent_t ceil_log2(exponent_t count) {
    return static_cast<exponent_t>(std::bit_width(static_cast<std::uint64_t>(count - 1)));
}

/// Finds the binades [2^e, 2^(e+1)) that an interval on one side of zero reaches into. The stretch
/// from zero to the least positive value counts as one more.
struct binades {
    exponent_t first = 0;
    exponent_t count = 0;

    template <floating_number T> constexpr binades(const T& a, const T& b) {
        const T inner = smaller(magnitude(a), magnitude(b));
        const T outer = larger(magnitude(a), magnitude(b));
        first = is_zero(inner) ? exponent_of(least_positive<T>()) - 1 : exponent_of(inner);
        const exponent_t last = exponent_of(outer);
        count = larger(exponent_t{1}, last - first + (outer > power_of_two<T>(last) ? 1 : 0));
    }
};

/// Bisects the values of T in the interval, rather than its length: first cutting off zero, then
/// halving the binades, then halving the last binade. Each such split lowers `splits_left`.
template <floating_number T> constexpr T split_by_count(const T& lower, const T& upper) {
    const T least = least_positive<T>();
    if (straddles_zero(lower, upper)) return upper > least ? least : T(-least);
    const binades range(lower, upper);
    if (range.count == 1) return halfway(lower, upper);
    return with_sign_of(lower, power_of_two<T>(range.first + range.count / 2));
}

/// At most this many splits by count bring the interval down to neighbours, or to zero's.
template <floating_number T>
constexpr exponent_t splits_left(const T& lower, const T& upper, const precision<T>& format) {
    if (straddles_zero(lower, upper))
        return 2 + ceil_log2(binades(T(0), larger(T(-lower), upper)).count) + format.bits() - 1;
    const binades range(lower, upper);
    if (range.count > 1) return ceil_log2(range.count) + format.bits() - 1;
    if (detail::adjacent(lower, upper, format)) return 0;
    const T step = format.spacing(smaller(magnitude(lower), magnitude(upper)));
    return exponent_of(T((upper - lower - step / T(2)) / step)) + 1;
}

} // namespace gensec::detail
