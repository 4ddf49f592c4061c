// The values and the intervals on which the kernel's arithmetic stays in range, and what its driver
// hands over when it gives up.
#pragma once

#include <gensec/numbers/arithmetic.hpp>
#include <gensec/numbers/splitting.hpp>
#include <gensec/verdict/tolerance.hpp>
#include <gensec/vocabulary/options.hpp>
#include <gensec/vocabulary/sample.hpp>

#include <array>
#include <cstddef>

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

/// After so many calls the careful solver takes over. It is within the spare calls of the bound.
inline constexpr int most_kernel_calls = 24;

/// How many calls a driver of the kernel may make.
template <class T> constexpr int kernel_budget(const options<T>& wanted) {
    return smaller(wanted.max_evaluations.value_or(most_kernel_calls), most_kernel_calls);
}

/// The calls that a driver of the kernel has made, in order.
template <field V> struct call_log {
    // Left uninitialised: clearing them would add a tenth to the quickest solves.
    std::array<V, most_kernel_calls> xs;
    std::array<V, most_kernel_calls> values;

    [[nodiscard]] constexpr sample<V> operator[](int i) const {
        return {xs[static_cast<std::size_t>(i)], values[static_cast<std::size_t>(i)]};
    }

    constexpr void record(int i, const sample<V>& point) {
        xs[static_cast<std::size_t>(i)] = point.x;
        values[static_cast<std::size_t>(i)] = point.fx;
    }
};

} // namespace gensec::detail
