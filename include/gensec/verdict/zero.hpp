// Judges a point where f is exactly zero.
//
// At a point that the caller gave, that is a root unless it is shown to be `underflow`. A zero that
// a solver ran into by itself must be shown to be a `root`.
#pragma once

#include <gensec/numbers/lanes.hpp>
#include <gensec/numbers/splitting.hpp>
#include <gensec/verdict/minimum.hpp>

#include <array>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <utility>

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
    bool has_left = false; ///< f has a sign at the sample before the first.
    bool has_right = false;
    bool is_crossed = false; ///< f changes sign across the zeros, which makes them a root.

    template <class Samples>
    constexpr zero_run(const Samples& samples, std::size_t i) : first(i), last(i) {
        while (first > 0 && is_zero(samples[first - 1].fx)) --first;
        while (last + 1 < samples.size() && is_zero(samples[last + 1].fx)) ++last;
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
};

/// Judges zeros around `centre`, at whose `edge` f has underflowed. Beside a root of high order |f|
/// grows by the same factor each time that the distance doubles, or by a little less if the centre
/// is off. On an exponential tail it grows by more. If it grows by far less, as exp(-1 / x^2) does,
/// nothing is shown either way.
template <number T, class F>
constexpr finding judge_underflow(F& f, const T& centre, const sample<T>& edge, const T& limit) {
    using real = real_t<T>;
    constexpr int doublings = 3;
    // An order must be this share of the one before, and of a simple root's.
    constexpr log_t<T> least_share = 0.75;
    if (magnitude(half_difference(edge.x, centre)) >= detail::length_scale(centre, limit) / real(8))
        return finding::underflow; // No root has zeros that span a quarter of the scale.
    bool is_power = true;
    T offset = edge.x - centre;
    real before = magnitude(edge.fx);
    log_t<T> order_before = 0;
    for (int i = 1; i <= doublings; ++i) {
        offset = offset + offset;
        const real size = magnitude(f(T(centre + offset)));
        if (!is_finite(size))
            return is_power && i == doublings && !is_nan(size) ? finding::root : finding::one_sign;
        const log_t<T> order = log2_ratio(size, std::exchange(before, size));
        const bool agrees = detail::orders_agree(order, order_before);
        if (order < least_share || (i > 1 && order > order_before && !agrees))
            return finding::underflow;
        is_power = is_power && (agrees || (i < doublings && order > order_before * least_share));
        order_before = order;
    }
    return is_power ? finding::root : finding::one_sign;
}

/// Finds the edge of a stretch of zeros, and sees how f comes down to it: as a power, like
/// max(0, x); by a jump; by saturation, like tanh(x) - 1; or by underflow, like exp(-x).
template <number T, class F>
constexpr verdict<T> judge_stretch_of_zeros(F& f, const T& start, const sample<T>& outside,
                                            const T& limit, const real_t<T>& peak,
                                            const precision<real_t<T>>& format) {
    using real = real_t<T>;
    constexpr int edge_bits = 17; // This leaves room for three probes at known distances.
    T zero = start;
    sample<T> edge = outside;
    const auto precise_enough = [&]() -> real {
        return larger(scaled(detail::length_scale(zero, limit), -edge_bits),
                      format.spacing(magnitude(zero)));
    };
    while (magnitude(edge.fx) >= format.least_normal() &&
           magnitude(half_difference(edge.x, zero)) > precise_enough() / real(2)) {
        T x = zero + half_difference(edge.x, zero);
        if constexpr (real_number<T>) x = detail::split_evenly(zero, edge.x);
        if (const T fx = f(x); is_zero(fx)) zero = x;
        else edge = {x, fx};
    }
    const real height = magnitude(edge.fx);
    if (is_nan(height)) return {finding::one_sign, {zero, T(0)}};
    if (height < format.least_normal())
        return {detail::judge_underflow(f, start, edge, limit), {start, T(0)}};

    const power_decay<T> decay =
        detail::measure_decay(f, zero, limit, format, real(precise_enough() * real(16)));
    if (decay.order > 0) return {finding::root, {zero, T(0)}};
    // The last level of a saturating f is flat too, but not as far out as this.
    const real further = magnitude(f(detail::step_towards(
        zero, limit, real(detail::length_scale(zero, limit) * fraction<real>(7, 8)))));
    const bool is_level =
        !decay.has_gaps && decay.least > decay.greatest / real(2) && further / real(4) < height;
    if (is_level && smaller(decay.least, height) > peak * format.root_of_epsilon(3))
        return {finding::jump, {zero, T(0)}};
    // Saturation ends at a rounding of f's terms, or a small power of one. Far below that, a factor
    // of f has underflowed.
    const bool is_faint = height < scaled(larger(decay.greatest, further), -4 * format.bits());
    return {is_faint ? detail::judge_underflow(f, start, edge, limit) : finding::one_sign,
            {start, T(0)}};
}

/// Judges a zero that a solver ran into, by probes towards `limit`. `outside` is the nearest sample
/// that way at which f is not zero, and `peak` is the largest |f| seen. A root in a stretch of
/// zeros may be placed at its edge.
template <number T, class F>
constexpr verdict<T> judge_zero(F& f, const T& x, const sample<T>& outside, const T& limit,
                                const real_t<T>& peak, const precision<real_t<T>>& format) {
    const sample<T> zero{x, T(0)};
    const power_decay<T> decay = detail::measure_decay(f, x, limit, format);
    if (decay.order == 0) return detail::judge_stretch_of_zeros(f, x, outside, limit, peak, format);
    return {detail::vanishes_at(f, zero, decay, format) ? finding::root : finding::one_sign, zero};
}

/// Looks from a zero towards each limit for a sample at which f has a sign, and gives that limit
/// too. It tries a limit that is near, and then steps that grow to a sixteenth of the way. Since
/// tails mostly lead away from x = 0, it also nears that by quarters.
template <number T, class F>
constexpr std::optional<std::pair<sample<T>, T>> find_nonzero(F& f, const T& zero,
                                                              const std::array<T, 2>& limits) {
    using real = real_t<T>;
    constexpr int steps = 16;
    for (int step = 0; step < steps; ++step)
        for (const T& limit : limits) {
            const real scale = detail::length_scale(zero, limit);
            const real half_way = magnitude(half_difference(limit, zero));
            if (is_zero(half_way) || (step == 0 && scaled(half_way, -steps) > scale)) continue;
            const real growing = scaled(smaller(scale, half_way), step * 3 / 2 - 2);
            const real even = smaller(half_way, real(far_end<real>() / real(2))) *
                              fraction<real>(2 * step, steps);
            const T outwards =
                step == 0 ? limit : detail::step_towards(zero, limit, smaller(growing, even));
            const T inwards = zero * T(power_of_two<real>(-2 * step));
            const bool leads_in =
                magnitude(detail::step_towards(zero, limit, real(scale / real(2)))) <
                magnitude(zero);
            for (const T& x : {leads_in && magnitude(inwards) > real(1) ? inwards : zero, outwards})
                if (const sample<T> point{x, f(x)}; is_signed(point))
                    return std::pair(point, limit);
        }
    return std::nullopt;
}

/// Says whether f has all its digits right beside a zero, on the side of `limit`. That one call
/// rules out underflow.
template <number T, class F>
constexpr bool is_isolated_zero(F& f, const T& x, const T& limit,
                                const precision<real_t<T>>& format) {
    const real_t<T> scale = detail::length_scale(x, limit);
    const real_t<T> distance = detail::clear_of_rounding(x, scale, format);
    return distance >= scale ||
           magnitude(f(detail::step_towards(x, limit, distance))) >= format.least_normal();
}

/// Judges a zero at a point that the caller gave. It lies between the limits, of which the first is
/// the further.
template <number T, class F>
constexpr bool is_root_as_given(F& f, const T& x, const std::array<T, 2>& limits,
                                const precision<real_t<T>>& format) {
    if (detail::is_isolated_zero(f, x, limits[0], format)) return true;
    const auto outside = detail::find_nonzero(f, x, limits);
    return !outside || detail::judge_stretch_of_zeros(f, x, outside->first, outside->second,
                                                      real_t<T>(0), format)
                               .found != finding::underflow;
}

} // namespace gensec::detail
