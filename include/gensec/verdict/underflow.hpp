// Judges a stretch in which f is zero because it has sunk below T's range. That is no evidence of
// a root. There is a root in the stretch only if f is seen to be heading for one as it sinks.
#pragma once

#include <gensec/numbers/length_scale.hpp>
#include <gensec/verdict/finding.hpp>
#include <gensec/verdict/tolerance.hpp>

#include <array>
#include <cstddef>
#include <optional>
#include <utility>

namespace gensec::detail {

/// Says whether |f| is of a size that only underflow leaves, where it has been as large as `peak`.
/// It is subnormal, or else a factor of f is. Saturation never gets so low, since it ends at a
/// rounding of f's terms or a small power of one.
template <real_number T>
constexpr bool is_near_underflow(const T& size, const T& peak, const precision<T>& format) {
    return size < larger(format.least_normal(), scaled(peak, -format.bits() * 5 / 2));
}

/// Says where ln |f| goes to minus infinity. Distances are in strides, back from the first of the
/// probes that show it.
template <ieee_binary L> struct singularity {
    L distance;
    L error;
};

/// Takes the rises of log2 |f| between five evenly spaced probes that lead away from the zeros. Any
/// three in a row fit some power of the distance from some point. Near a root, even one like that
/// of exp(-1 / x^2), that point draws nearer at a steady pace as the probes do, and they meet at
/// the root. On an exponential or a Gaussian tail it keeps its distance or retreats.
template <ieee_binary L>
constexpr std::optional<singularity<L>> singularity_behind(const std::array<L, 4>& rises) {
    constexpr int corrections = 6;
    constexpr L furthest = 1024; // Rises that are so nearly equal differ only by rounding.
    // The fit closes in by this share of each stride for exp(-1 / x^7), and by all of it for a
    // power.
    constexpr L least_pace = L(1) / 8;
    constexpr L most_pace = L(3) / 2;
    // For a power whose root is d strides behind, 1 / rise grows almost as d + 1/2 does.
    const auto roughly = [](L inner, L outer) { return outer / (inner - outer) - L(0.5); };
    std::array<L, 3> fitted{};
    for (std::size_t i = 0; i < fitted.size(); ++i) {
        const L inner = rises[i];
        const L outer = rises[i + 1];
        if (!(outer > inner / furthest && inner - outer > inner / furthest)) return std::nullopt;
        L& d = fitted[i] = roughly(inner, outer);
        for (int step = 0; step < corrections && d > 0; ++step)
            d += roughly(inner, outer) - roughly(log2_ratio(d + 1, d), log2_ratio(d + 2, d + 1));
    }
    const L pace = fitted[1] - fitted[0];
    if (!(fitted[0] > 0 && least_pace < pace && pace < most_pace) ||
        gap(fitted[2] - fitted[1], pace) > pace / 4)
        return std::nullopt;
    const L distance = fitted[0] / pace;
    return singularity<L>{distance, gap(distance, fitted[0]) + distance / furthest};
}

/// Judges the zeros that lie from `zero` to the `edge` at which f has underflowed, by probes
/// towards `limit`. A root in them is placed at 0 or else at `start`, if either is as good as the
/// estimate. It must lie where f may be called, so x^150 has no root on [0.001, 2].
template <number T, class F>
constexpr verdict<T> judge_underflow(F& f, const T& start, const T& zero, const sample<T>& edge,
                                     const T& limit, const precision<real_t<T>>& format) {
    using real = real_t<T>;
    const verdict<T> no_root{finding::underflow, {start, T(0)}};
    const real room = magnitude(half_difference(limit, edge.x)) / real(2);
    if (is_zero(room)) return no_root;
    const auto size_at = [&](const real& distance) {
        return magnitude(f(detail::step_towards(edge.x, limit, distance)));
    };
    // The probes begin where f has all its digits again.
    const real clear = scaled(magnitude(edge.fx), format.bits());
    // Distances are powers of two, so that the probes are evenly spaced after rounding too.
    real reach = power_of_two<real>(exponent_of(larger(
        smaller(gap(zero, edge.x), room), real(format.spacing(magnitude(edge.x)) * real(8)))));
    real size = size_at(reach);
    while (size < clear) {
        if (is_zero(size) || reach > room / real(2)) return no_root;
        reach =
            reach *
            real(size < scaled(clear, -format.bits() * 7 / 8) && reach < room / real(8) ? 8 : 2);
        size = size_at(reach);
    }

    const real stride = reach * fraction<real>(3, 8);
    std::array<log_t<T>, 4> rises{};
    for (std::size_t i = 0; i < rises.size(); ++i) {
        const real next = size_at(reach + stride * real(static_cast<int>(i) + 1));
        if (!is_finite(size) || !is_finite(next)) return no_root;
        rises[i] = log2_ratio(next, std::exchange(size, next));
    }
    const std::optional<singularity<log_t<T>>> seen = detail::singularity_behind(rises);
    if (!seen) return no_root;
    const auto in_x = [&](log_t<T> strides) {
        return times_exp2(stride, log2_ratio(strides, log_t<T>(1)));
    };
    T root = detail::step_towards(edge.x, limit, real(reach - in_x(seen->distance)));
    if (magnitude(root) <= in_x(seen->error)) root = T(0);
    else if (gap(root, start) <= in_x(seen->error)) root = start;
    if (!is_zero(f(root))) return no_root;
    // Elsewhere than at those two points, f must be a plain power or rise again on the other side.
    const bool is_power = seen->error < seen->distance / collapse;
    if (!is_zero(root) && root != start && !is_power &&
        is_zero(f(T(root - half_difference(edge.x, root) * T(4)))))
        return no_root;
    // Right behind a root f is as faint, which it is not behind an essential singularity.
    if (scaled(magnitude(f(T(root - half_difference(edge.x, root) * T(2)))), -2 * format.bits()) >
        size)
        return {root == start ? finding::one_sign : finding::underflow, no_root.place};
    return {finding::root_in_underflow, {root, T(0)}};
}

} // namespace gensec::detail
