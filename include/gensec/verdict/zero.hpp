// Judges a point where f is exactly zero.
//
// At a point that the caller gave, that is a root unless it is shown to be `underflow`. A zero that
// a solver ran into by itself must be shown to be a `root`.
#pragma once

#include <gensec/numbers/lanes.hpp>
#include <gensec/numbers/splitting.hpp>
#include <gensec/verdict/minimum.hpp>

namespace gensec::detail {

/// Whether f has all its digits right beside a zero, on the side of `limit`. That one call rules
/// out underflow, so it settles nearly every zero at a given point.
template <number T, class F>
constexpr bool is_isolated_zero(F& f, const T& x, const T& limit,
                                const precision<real_t<T>>& format) {
    const real_t<T> scale = detail::length_scale(x, limit);
    const real_t<T> distance = detail::clear_of_rounding(x, scale, format);
    return distance >= scale ||
           magnitude(f(detail::step_towards(x, limit, distance))) >= format.least_normal();
}

/// For zeros around `centre`, at whose `edge` f has underflowed. Beside a root of high order |f|
/// grows by the same factor each time that the distance doubles, or by a little less if the centre
/// is off. On an exponential tail it grows by more. If it grows by far less and the zeros are few,
/// as for exp(-1 / x^2), nothing is shown either way.
template <number T, class F>
constexpr finding judge_underflow(F& f, const T& centre, const sample<T>& edge, const T& limit) {
    using real = real_t<T>;
    constexpr int doublings = 3;
    constexpr double least_share = 0.75; // of the order before, or of a simple root's
    const real scale = detail::length_scale(centre, limit);
    if (!(magnitude(half_difference(edge.x, centre)) < scale / real(2))) return finding::underflow;
    T offset = edge.x - centre;
    const bool is_narrow = magnitude(offset) < scale / real(8);
    finding found = finding::root;
    real before = magnitude(edge.fx);
    double order_before = 1;
    for (int i = 1; i <= doublings; ++i) {
        offset = offset + offset;
        const real size = magnitude(f(T(centre + offset)));
        if (!is_finite(size)) return i == doublings && !is_nan(size) ? found : finding::underflow;
        const double order = log2_ratio(size, before);
        if (order < least_share ||
            (i > 1 && order > order_before && !orders_agree(order, order_before)))
            return finding::underflow;
        if (i < doublings ? order < order_before * least_share : !orders_agree(order_before, order))
            found = is_narrow ? finding::one_sign : finding::underflow;
        before = size;
        order_before = order;
    }
    return found;
}

/// Finds the edge of a stretch of zeros, and sees how f comes down to it: as a power, like
/// max(0, x); by a jump; by saturation, like tanh(x) - 1; or by underflow, like exp(-x).
template <number T, class F>
constexpr verdict<T> judge_stretch_of_zeros(F& f, const T& start, sample<T> edge, const T& limit,
                                            const real_t<T>& peak,
                                            const precision<real_t<T>>& format) {
    using real = real_t<T>;
    constexpr exponent_t edge_bits =
        17; // leaves room for three probes whose distance is known well
    T zero = start;
    const auto precise_enough = [&]() -> real {
        return larger(scaled(detail::length_scale(zero, limit), -edge_bits),
                      format.spacing(magnitude(zero)));
    };
    while (magnitude(edge.fx) >= format.least_normal() &&
           magnitude(half_difference(edge.x, zero)) > precise_enough() / real(2)) {
        T x = zero + half_difference(edge.x, zero);
        if constexpr (real_number<T>) { // far from an edge at 0, its order of magnitude comes first
            const bool is_far = is_zero(edge.x) && magnitude(zero) > T(16);
            x = is_far ? detail::split_by_magnitude(zero, edge.x)
                       : detail::split_evenly(zero, edge.x);
        }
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
    // Saturation ends at a rounding of f's terms. Far below that, a factor of f has underflowed.
    const bool is_faint =
        height < larger(decay.greatest, further) * format.epsilon() * format.epsilon();
    return {is_faint ? finding::underflow : finding::one_sign, {zero, T(0)}};
}

/// For a zero that a solver ran into. Probes towards `limit`. `outside` is the nearest sample that
/// way at which f is not zero, and `peak` is the largest |f| seen. A root in a stretch of zeros may
/// be placed at its edge.
template <number T, class F>
constexpr verdict<T> judge_zero(F& f, const T& x, const sample<T>& outside, const T& limit,
                                const real_t<T>& peak, const precision<real_t<T>>& format) {
    const sample<T> zero{x, T(0)};
    const power_decay<T> decay = detail::measure_decay(f, x, limit, format);
    if (decay.order == 0) return detail::judge_stretch_of_zeros(f, x, outside, limit, peak, format);
    return {detail::vanishes_at(f, zero, decay, format) ? finding::root : finding::one_sign, zero};
}

/// For a zero at a point that the caller gave, and that is not isolated.
template <number T, class F>
constexpr bool is_underflow(F& f, const T& x, const sample<T>& outside, const T& limit,
                            const precision<real_t<T>>& format) {
    return detail::judge_stretch_of_zeros(f, x, outside, limit, real_t<T>(0), format).found ==
           finding::underflow;
}

} // namespace gensec::detail
