// The rules by which nearly every real solve ends, at no further call.
#pragma once

#include <gensec/verdict/tolerance.hpp>
#include <gensec/vocabulary/sample.hpp>

namespace gensec::detail {

/// The rule "a sign change", for the ends of an enclosure within the tolerance: f crosses as
/// steeply as was predicted, give or take noise. That can happen by luck where the tolerance spans
/// whole swings of f, or an end is a pole. So |f| must also have collapsed from `first_size`,
/// unless the ends share half their digits and it has not grown far. `slope` is in `units`, which
/// has `in_runs` and `in_rises`.
template <field V, class Units>
GENSEC_INLINE constexpr mask_t<V>
crosses_as_predicted(const sample<V>& a, const sample<V>& b, const Units& units, const V& slope,
                     const V& first_size, const tolerance<lane_t<V>>& tol) {
    const V size = magnitude(a.x);
    const V expected = slope * units.in_runs(a.x - b.x);
    const V noise = magnitude(V(slope * units.in_runs(tol.noise_floor(size))));
    const mask_t<V> is_straight = gap(units.in_rises(a.fx - b.fx), expected) <=
                                  magnitude(expected) * fraction<V>(1, 4) + noise;
    const mask_t<V> has_collapsed =
        smaller(magnitude(a.fx), magnitude(b.fx)) <= first_size * fraction<V>(1, 16) &&
        larger(magnitude(a.fx), magnitude(b.fx)) < first_size;
    const mask_t<V> began_at_root =
        gap(a.x, b.x) <= V(tol.root_of_epsilon(2)) * size &&
        smaller(magnitude(a.fx), magnitude(b.fx)) * fraction<V>(1, 16) <= first_size;
    return is_straight && (has_collapsed || began_at_root);
}

/// The rule "a zero that the steps led up to": |f| collapsed on the step before, and the step to
/// the zero at x is shorter to match. Along an asymptote neither happens.
template <field V, class Real>
GENSEC_INLINE constexpr auto is_expected_zero(const V& x, const sample<V>& last,
                                              const sample<V>& before,
                                              const precision<Real>& format) {
    using real = real_t<V>;
    const real collapse = fraction<real>(1, 64);
    return gap(x, last.x) <= gap(last.x, before.x) * collapse &&
           magnitude(last.fx) <= magnitude(before.fx) * collapse &&
           magnitude(last.fx) >= real(format.underflow_limit());
}

/// Whether a sample is a root by its value alone: it is within f_tol, or is a zero that lies in an
/// enclosure or that the steps led up to.
template <field V>
GENSEC_INLINE constexpr mask_t<V> is_usual_zero(const sample<V>& point, const mask_t<V>& enclosed,
                                                const sample<V>& last, const sample<V>& before,
                                                const tolerance<lane_t<V>>& tol) {
    const mask_t<V> is_small = magnitude(point.fx) <= V(tol.residual());
    if (!any_lane(!enclosed) || !is_zero(tol.residual())) return is_small;
    return is_small && (enclosed || detail::is_expected_zero(point.x, last, before, tol));
}

} // namespace gensec::detail
