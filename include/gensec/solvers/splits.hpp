// Where to look when interpolation cannot be trusted.
#pragma once

#include <gensec/numbers/logarithms.hpp>
#include <gensec/solvers/triple.hpp>

#include <optional>

namespace gensec::detail {

/// Whether the ends lie on one side of zero and differ by more than an order of magnitude. The
/// root's order of magnitude is then the first thing to find.
template <real_number T> constexpr bool spans_magnitudes(const T& a, const T& b) {
    constexpr int wide_ratio = 16;
    const T near = smaller(magnitude(a), magnitude(b));
    return !is_zero(near) && same_sign(a, b) &&
           near < larger(magnitude(a), magnitude(b)) / T(wide_ratio);
}

/// The geometric mean of ends on one side of zero. Nobody expects a root near an end like 1e300 or
/// 1e-300, so the mean is held to the square of the end nearest to 1, give or take 2^8.
template <floating_number T> constexpr T split_by_magnitude(const T& a, const T& b) {
    constexpr double leeway = 8;
    const double low = log2_ratio(smaller(magnitude(a), magnitude(b)), T(1));
    const double high = log2_ratio(larger(magnitude(a), magnitude(b)), T(1));
    const double anchor = clamped(0.0, low, high);
    const double limit = magnitude(anchor) + leeway;
    return times_exp2(T(is_negative(a) || is_negative(b) ? -1 : 1),
                      clamped((low + high) / 2, anchor - limit, anchor + limit));
}

/// An end beyond 2^64 only stands for infinity.
inline constexpr exponent_t vast_exponent = 64;

/// Whether the interval runs from zero to such an end.
template <floating_number T> constexpr bool is_half_line(const T& a, const T& b) {
    return (is_zero(a) || is_zero(b)) && gap(a, b) > power_of_two<T>(vast_exponent);
}

/// The first point inside a bracket on one side of zero whose ends differ in magnitude.
template <floating_number T>
GENSEC_OUT_OF_LINE constexpr T first_split_of_wide(const T& near, const T& far) {
    constexpr int guard_ratio = 10000; // an end this much nearer to zero only keeps f defined
    const T size = magnitude(far);
    if (size > power_of_two<T>(vast_exponent) && magnitude(near) < scaled(size, -vast_exponent))
        return detail::split_by_magnitude(
            with_sign_of(far, larger(magnitude(near), T(T(1) / size))), far);
    return times_exp2(far, log2_ratio(larger(magnitude(near), T(size / T(guard_ratio))), far) / 2);
}

/// The first point inside a bracket about which nothing else is known.
template <floating_number T> GENSEC_INLINE constexpr T first_split(const T& lower, const T& upper) {
    if (!detail::is_half_line(lower, upper) && !detail::spans_magnitudes(lower, upper))
        return halfway(lower, upper);
    return is_negative(lower) ? detail::first_split_of_wide(upper, lower)
                              : detail::first_split_of_wide(lower, upper);
}

/// The same, once f is known at the ends. In a wide bracket the chord's zero is a better guess if
/// it falls between that point and the middle, for then f is nearly straight.
template <floating_number T>
GENSEC_INLINE constexpr T first_split(const sample<T>& a, const sample<T>& b) {
    const T split = detail::first_split(smaller(a.x, b.x), larger(a.x, b.x));
    const T middle = halfway(a.x, b.x);
    if (split == middle) return split;
    const T chord = a.x + (b.x - a.x) / (T(1) - b.fx / a.fx);
    return strictly_between(chord, split, middle) ? chord : split;
}

/// The point that leaves this share of the enclosure beside its opposite end.
template <floating_number T> constexpr T beside_opposite(const triple<T>& points, const T& share) {
    return points.opposite.x +
           half_difference(points.newest.x, points.opposite.x) * (share + share);
}

/// Where f steepens away from the opposite end, takes f - f_o for a power of x - x_o. Used only if
/// it lands nearer that end than the midpoint does, as it is a poor guide in the other half.
template <floating_number T>
GENSEC_INLINE constexpr std::optional<T> follow_steepening(const triple<T>& points,
                                                           const shape<T>& form) {
    const T chord_share = T(1) / (T(1) - points.newest.fx / points.opposite.fx);
    if (!(form.f_share > T(0) && chord_share > T(0))) return std::nullopt; // underflow
    const double rise = detail::rough_log2(form.f_share);
    const double product = detail::rough_log2(chord_share) * detail::rough_log2(form.x_share);
    if (!(product > -rise && rise < 0)) return std::nullopt;
    return detail::beside_opposite(points, rough_exp2<T>(product / rise));
}

/// Where f levels off away from the opposite end, takes it for a hyperbola. A sigmoid's tail looks
/// the same and has its root anywhere, so the step leaves at least `least_share`.
template <floating_number T>
constexpr std::optional<T> follow_levelling(const triple<T>& points, const shape<T>& form,
                                            const T& least_share) {
    if (!(form.x_share < form.f_share && form.f_share < T(1))) return std::nullopt;
    // A hyperbola preserves cross-ratios, which gives the root's odds: its distance from the newest
    // end over that from the opposite one.
    const T odds =
        (T(1) - form.x_share) / (T(1) - form.f_share) * (-points.newest.fx / points.opposite.fx);
    return detail::beside_opposite(points, larger(T(T(1) / (T(1) + odds)), least_share));
}

/// After a gallop towards `anchor` has overshot, bisects the logarithm of the distance from it.
template <floating_number T>
constexpr std::optional<T> split_distance_from(const T& anchor, const T& a, const T& b) {
    constexpr double lopsided = 2; // log2 of the ratio of the distances
    const T to_a = half_difference(a, anchor);
    const T to_b = half_difference(b, anchor);
    if (is_zero(to_a) || is_zero(to_b)) return std::nullopt;
    const double spread = log2_ratio(to_b, to_a);
    if (magnitude(spread) <= lopsided) return std::nullopt;
    return anchor + times_exp2(to_a, spread / 2 + 1);
}

} // namespace gensec::detail
