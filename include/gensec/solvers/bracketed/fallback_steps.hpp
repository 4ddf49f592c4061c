// When interpolation cannot be trusted, and where to look then. Each takes a division or two.
#pragma once

#include <gensec/interpolation/triple.hpp>
#include <gensec/numbers/splitting.hpp>
#include <gensec/solvers/bracketed/kernel.hpp>

#include <cstddef>

namespace gensec::detail {

/// Whether the parabola through the triple is monotone: Chandrupatla's test, turned round for
/// direct interpolation, and multiplied out. The kernel only lends its units.
template <floating_number T, std::size_t K>
GENSEC_INLINE constexpr bool is_parabola_monotone(const triple<T>& points,
                                                  const kernel<T, K>& units) {
    const auto& [newest, opposite, dropped] = points;
    const T inner = units.in_runs(newest.x - opposite.x);
    const T outer = units.in_runs(dropped.x - newest.x);
    const T inner_rise = units.in_rises(newest.fx - opposite.fx);
    const T outer_rise = units.in_rises(dropped.fx - newest.fx);
    return magnitude(T((inner_rise * outer - outer_rise * inner) * (inner + outer))) <
           magnitude(T((inner_rise + outer_rise) * (inner * outer)));
}

/// In the lanes that are `wide`, whose ends lie on one side of zero. An end that is nearer to zero
/// than 1e-5 of the other most likely just keeps f defined, and counts as that near.
template <field V>
GENSEC_INLINE constexpr V geometric_mean(const mask_t<V>& wide, const V& lower, const V& upper) {
    const mask_t<V> positive = lower > V(0);
    const V inner = choose(positive, lower, upper);
    const V outer = choose(wide, choose(positive, upper, lower), V(1));
    return outer * square_root(larger(V(inner / outer), fraction<V>(1, 100'000)));
}

/// Zero, which is a likely root or kink and the one point that relative steps never reach; else the
/// middle, in magnitude if the ends differ in that.
template <field V> GENSEC_INLINE constexpr V plain_split(const V& lower, const V& upper) {
    V x = lower + (upper - lower) * fraction<V>(1, 2);
    if (const mask_t<V> wide = detail::spans_magnitudes(lower, upper); any_lane(wide))
        x = choose(wide, detail::geometric_mean(wide, lower, upper), x);
    return choose(lower < V(0) && V(0) < upper, V(0), x);
}

/// The zero of the hyperbola through the triple, which preserves cross-ratios; or of the chord,
/// where nothing has been dropped yet. A sigmoid's tail looks the same and has its root anywhere,
/// so the step takes between 1/16 and 3/4 of the enclosure.
template <floating_number T, std::size_t K>
GENSEC_INLINE constexpr T hyperbola_point(const triple<T>& points, bool has_dropped,
                                          const kernel<T, K>& units, const precision<T>& format) {
    const auto& [newest, opposite, dropped] = points;
    const T before = magnitude(units.in_rises(dropped.fx));
    const T across = magnitude(units.in_rises(opposite.fx));
    const T now = magnitude(units.in_rises(smaller(magnitude(newest.fx), magnitude(dropped.fx))));
    const T stride = magnitude(units.in_runs(dropped.x - newest.x));
    const T whole = magnitude(units.in_runs(dropped.x - opposite.x));
    const T to_root =
        (has_dropped ? T(stride * now * (before + across)) : now) + format.least_normal();
    const T past_root = has_dropped ? T(whole * across * (before - now)) : across;
    const T share = to_root / (to_root + past_root);
    return newest.x +
           (opposite.x - newest.x) * clamped(share, fraction<T>(1, 16), fraction<T>(3, 4));
}

/// After a tiny stride that failed to cross the root. Either f is noisy, and eight times the stride
/// gets past that, or far nodes were misleading, and the stride's own secant step is longer still.
template <floating_number T>
GENSEC_INLINE constexpr T lengthened_stride(const sample<T>& newest, const sample<T>& before) {
    const T size = magnitude(newest.fx);
    const T fall = magnitude(before.fx) - size;
    return (newest.x - before.x) * (fall > T(0) ? larger(T(8), T(size / fall)) : T(8));
}

} // namespace gensec::detail
