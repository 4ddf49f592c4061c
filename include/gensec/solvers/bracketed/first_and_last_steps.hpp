// Chooses the first points of a solve from a guess, and the last step of any bracketed solve.
#pragma once

#include <gensec/interpolation/samples.hpp>
#include <gensec/numbers/distances.hpp>
#include <gensec/verdict/tolerance.hpp>

namespace gensec::detail {

/// Gives the bits that a second point shares with a guess. They are enough for the chord to be the
/// slope, and few enough for it to outlast noise.
template <real_number T> GENSEC_INLINE constexpr int second_point_bits(const precision<T>& format) {
    constexpr int most = 20;
    return smaller(most, format.bits() / 2);
}

/// Gives that second point, within the limits. It is clear of noise and further from zero, if there
/// is room.
template <field V>
GENSEC_INLINE constexpr V second_point_for(const V& guess, const V& lower, const V& upper,
                                           const tolerance<lane_t<V>>& tol) {
    using T = lane_t<V>;
    const V size = magnitude(guess);
    const V room = half_difference(upper, lower);
    const V scale = smaller(choose(guess == V(0), V(1), size), room);
    const V share = scale * V(power_of_two<T>(-detail::second_point_bits(tol)));
    const V offset = larger(larger(share, smaller(tol.clear_of_noise(size), V(room / V(2)))),
                            V(size * V(T(tol.epsilon() * T(2)))));
    const mask_t<V> goes_up = guess <= upper - offset && (V(0) <= guess || guess < lower + offset);
    return larger(V(guess + choose(goes_up, offset, V(-offset))), lower);
}

/// Says whether two moderate values have one sign, and differ.
template <field V>
GENSEC_INLINE constexpr mask_t<V> shows_slope(const V& a, const V& b,
                                              const precision<lane_t<V>>& format) {
    return !differ_in_sign(a, b) && gap(a, b) >= V(format.least_normal());
}

/// Arranges two samples that show a slope as if they had an enclosure ahead. Its far end has a
/// made-up value, and lies at the limit towards which |f| falls, or nearer if that is absurdly far.
template <field V>
GENSEC_INLINE constexpr triple<V> facing_downhill(const sample<V>& a, const sample<V>& b,
                                                  const V& lower, const V& upper) {
    using T = lane_t<V>;
    // So many strides are about a million times the guess's scale.
    const T reach = power_of_two<T>(40);
    const V longest = V(T(number_traits<T>::largest() / reach / T(4)));
    const mask_t<V> fell = magnitude(b.fx) < magnitude(a.fx);
    const sample<V> front{blend(fell, b.x, a.x), blend(fell, b.fx, a.fx)};
    const sample<V> behind{blend(fell, a.x, b.x), blend(fell, a.fx, b.fx)};
    const V ahead = front.x + clamped(V(front.x - behind.x), V(-longest), longest) * V(reach);
    return {front, {clamped(ahead, lower, upper), V(-front.fx)}, behind};
}

/// Gives the longest step from a point of magnitude `size` that, once rounded, is within the
/// tolerance of both of its ends. It is always long enough to reach the next value of T.
template <floating_number T>
GENSEC_INLINE constexpr T closing_step(const T& size, const tolerance<T>& tol) {
    // The end nearer to zero allows less than the other, so the whole tolerance is too much.
    const T share = larger(T(T(7) / T(8) - tol.relative()), T(T(1) / T(4)));
    const T half_gap = tol.epsilon() / T(2);
    return larger(T(T(tol.absolute() * share) + T(tol.relative() * share - half_gap) * size),
                  T(T(half_gap * (T(5) / T(4))) * size));
}

/// Moves x to at least a closing step from each end. If x was a good estimate, the sample there
/// then leaves an enclosure that is within the tolerance.
template <floating_number T>
GENSEC_INLINE constexpr T kept_inside(const T& x, const T& lower, const T& upper,
                                      const tolerance<T>& tol) {
    return clamped(x, T(lower + detail::closing_step(magnitude(lower), tol)),
                   T(upper - detail::closing_step(magnitude(upper), tol)));
}

} // namespace gensec::detail
