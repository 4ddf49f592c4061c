// The values and the intervals on which the kernel's arithmetic stays in range.
#pragma once

#include <gensec/numbers/splitting.hpp>
#include <gensec/verdict/tolerance.hpp>
#include <gensec/vocabulary/sample.hpp>

namespace gensec::detail {

/// Whether sums and reciprocals of a few values like this one stay in range, and it is above
/// f_tol. Zero and NaN fail.
template <field V>
GENSEC_INLINE constexpr mask_t<V> is_moderate(const V& fx, const tolerance<lane_t<V>>& tol) {
    using T = lane_t<V>;
    const V size = magnitude(fx);
    return size > V(larger(tol.least_normal(), tol.residual())) &&
           size < V(T(number_traits<T>::largest() / T(4)));
}

/// Whether an interval is not NaN, vast or minute. It is quicker and stricter than `suit_kernel`.
template <field V>
GENSEC_INLINE constexpr mask_t<V> is_moderate_interval(const V& lower, const V& upper) {
    const V vast = V(power_of_two<lane_t<V>>(vast_exponent));
    const V minute = V(power_of_two<lane_t<V>>(-vast_exponent));
    return -vast <= lower && upper <= vast && lower + minute < upper;
}

/// Whether the kernel can work between two samples.
template <floating_number T>
constexpr bool suit_kernel(const sample<T>& a, const sample<T>& b, const tolerance<T>& tol) {
    return detail::is_moderate(a.fx, tol) && detail::is_moderate(b.fx, tol) &&
           !detail::is_vast(a.x, b.x) && gap(a.x, b.x) >= tol.least_normal();
}

} // namespace gensec::detail
