// Judges a point where f is exactly zero.
//
// At a point that the caller gave, that is a root unless f has sunk to it by underflow. A zero that
// a solver ran into by itself must be shown to be a `root`.
#pragma once

#include <gensec/numbers/lanes.hpp>
#include <gensec/numbers/splitting.hpp>
#include <gensec/verdict/minimum.hpp>
#include <gensec/verdict/stretch_of_zeros.hpp>

#include <array>
#include <cstddef>

namespace gensec::detail {

/// Says whether the steps led up to a zero at x: |f| collapsed on the step before, and the step to
/// x is shorter to match. Along an asymptote neither happens.
template <field V, class Real>
GENSEC_INLINE constexpr auto is_expected_zero(const V& x, const sample<V>& last,
                                              const sample<V>& before,
                                              const precision<Real>& format) {
    using real = real_t<V>;
    const real share = fraction<real>(1, collapse);
    return gap(x, last.x) <= gap(last.x, before.x) * share &&
           magnitude(last.fx) <= magnitude(before.fx) * share &&
           magnitude(last.fx) >= real(format.underflow_limit());
}

/// Says whether a sample is a root with no further probes. It is if it is within f_tol, or is a
/// zero that lies in an enclosure or that the steps led up to.
template <field V>
GENSEC_INLINE constexpr mask_t<V> is_usual_zero(const sample<V>& point, const mask_t<V>& enclosed,
                                                const sample<V>& last, const sample<V>& before,
                                                const tolerance<lane_t<V>>& tol) {
    const mask_t<V> is_small = magnitude(point.fx) <= V(tol.residual());
    if (!any_lane(!enclosed) || !is_zero(tol.residual())) return is_small;
    return is_small && (enclosed || detail::is_expected_zero(point.x, last, before, tol));
}

/// Finds the zeros in a row around sample i of ascending samples, and the signs that border on
/// them.
struct zero_run {
    std::size_t first;
    std::size_t last;
    std::size_t middle =
        0; ///< This is the one at x = 0, or else the one that is nearest to their middle.
    bool has_left = false; ///< f has a sign at the sample before the first.
    bool has_right = false;
    bool is_crossed = false; ///< f changes sign across the zeros, which makes them a root.

    template <class Samples>
    constexpr zero_run(const Samples& samples, std::size_t i) : first(i), last(i) {
        while (first > 0 && is_zero(samples[first - 1].fx)) --first;
        while (last + 1 < samples.size() && is_zero(samples[last + 1].fx)) ++last;
        const auto centre = halfway(samples[first].x, samples[last].x);
        middle = first;
        for (std::size_t j = first + 1; j <= last && !is_zero(samples[middle].x); ++j)
            if (is_zero(samples[j].x) || halfway(samples[middle].x, samples[j].x) < centre)
                middle = j;
        has_left = first > 0 && is_signed(samples[first - 1]);
        has_right = last + 1 < samples.size() && is_signed(samples[last + 1]);
        // A 0/0 may lie among them, as in x^4 / x, so one NaN on each side is passed over.
        const auto next_value = [&](std::size_t j, bool upwards) {
            for (int nans = 0; j < samples.size() && nans < 2; upwards ? ++j : --j) {
                if (is_signed(samples[j])) return samples[j].fx;
                nans += is_nan(samples[j].fx) ? 1 : 0;
            }
            return samples[i].fx;
        };
        is_crossed = changes_sign(next_value(first, false), next_value(last, true));
    }

    /// Says whether a value that borders on the zeros is one that underflow leaves.
    template <class Samples, real_number T>
    [[nodiscard]] constexpr bool may_have_underflowed(const Samples& samples, const T& peak,
                                                      const precision<T>& format) const {
        return (has_left &&
                detail::is_near_underflow(magnitude(samples[first - 1].fx), peak, format)) ||
               (has_right &&
                detail::is_near_underflow(magnitude(samples[last + 1].fx), peak, format));
    }
};

/// Judges a zero that a solver ran into, by probes towards `limit`. `outside` is the nearest sample
/// that way at which f is not zero, and `peak` is the largest |f| seen. A root in a stretch of
/// zeros may be placed at its edge.
template <number T, class F>
constexpr verdict<T> judge_zero(F& f, const T& x, const sample<T>& outside, const T& limit,
                                const real_t<T>& peak, const length_scale<real_t<T>>& lengths,
                                const precision<real_t<T>>& format) {
    const sample<T> zero{x, T(0)};
    const power_decay<T> decay = detail::measure_decay(f, x, limit, lengths, format);
    if (detail::vanishes_at(f, zero, decay, limit, lengths, format)) return {finding::root, zero};
    if (decay.order > 0) return {finding::one_sign, zero};
    return detail::judge_stretch_of_zeros(f, x, outside, limit, peak, lengths, format);
}

/// Says whether f has a quarter of its digits right beside a zero, on the side of `limit`. That one
/// call rules out underflow.
template <number T, class F>
constexpr bool is_isolated_zero(F& f, const T& x, const T& limit,
                                const length_scale<real_t<T>>& lengths,
                                const precision<real_t<T>>& format) {
    const real_t<T> scale = lengths.towards(x, limit);
    const real_t<T> distance = detail::clear_of_rounding(x, scale, format);
    return distance >= scale || magnitude(f(detail::step_towards(x, limit, distance))) >=
                                    scaled(format.least_normal(), -format.bits() * 3 / 4);
}

/// Judges a stretch of zeros at a point that the caller gave, from a sample outside it on the side
/// of `limit`. It is a `root` as given, unless f has underflowed there on its way to no root, or to
/// one elsewhere.
template <number T, class F>
constexpr verdict<T> judge_given_stretch(F& f, const T& x, const sample<T>& outside, const T& limit,
                                         const length_scale<real_t<T>>& lengths,
                                         const precision<real_t<T>>& format) {
    const verdict<T> seen =
        detail::judge_stretch_of_zeros(f, x, outside, limit, real_t<T>(0), lengths, format);
    const bool is_elsewhere = seen.found == finding::root_in_underflow && seen.place.x != x;
    return seen.found == finding::underflow || is_elsewhere ? seen
                                                            : verdict<T>{finding::root, {x, T(0)}};
}

/// Judges any zero at such a point. It lies between the limits, of which the first is the further.
/// If f is zero wherever it is probed, there is nothing to refute the root.
template <number T, class F>
constexpr verdict<T> judge_given_zero(F& f, const T& x, const std::array<T, 2>& limits,
                                      const length_scale<real_t<T>>& lengths,
                                      const precision<real_t<T>>& format) {
    if (!detail::is_isolated_zero(f, x, limits[0], lengths, format))
        if (const auto outside = detail::find_nonzero(f, x, limits, lengths))
            return detail::judge_given_stretch(f, x, outside->first, outside->second, lengths,
                                               format);
    return {finding::root, {x, T(0)}};
}

} // namespace gensec::detail
