// Judges a stretch on which f is exactly zero, by the way in which f comes down to it.
#pragma once

#include <gensec/verdict/power_decay.hpp>
#include <gensec/verdict/underflow.hpp>

#include <array>
#include <cstddef>
#include <optional>
#include <utility>

namespace gensec::detail {

/// Looks from a zero towards each limit for a sample at which f has a sign, and gives that limit
/// too. It tries a limit that is near, and then ever longer steps, and then some between those.
/// Since tails mostly lead away from x = 0, it also nears that by ever smaller shares.
template <number T, class F>
constexpr std::optional<std::pair<sample<T>, T>>
find_nonzero(F& f, const T& zero, const std::array<T, 2>& limits,
             const length_scale<real_t<T>>& lengths) {
    using real = real_t<T>;
    // The steps are the length scale times these powers of the square root of two.
    constexpr std::array<signed char, 22> half_bits{-4, 0, 4,  8,  12, 16, 20, 24, 28, 32, -2,
                                                    2,  6, 10, 14, 18, 3,  5,  7,  9,  11, 13};
    constexpr int steps_inwards = 10;
    constexpr int parts =
        23; // A step that has no room goes a multiple of this share of the way instead.
    for (int step = 0; step <= static_cast<int>(half_bits.size()); ++step)
        for (const T& limit : limits) {
            const real scale = lengths.towards(zero, limit);
            const real half_way = magnitude(half_difference(limit, zero));
            if (is_zero(half_way) || (step == 0 && scaled(half_way, -steps_inwards * 2) > scale))
                continue;
            T outwards = limit;
            if (step > 0) {
                const log_t<T> bits = log_t<T>(half_bits[static_cast<std::size_t>(step - 1)]) / 2;
                const real share = fraction<real>(step * (parts / 2 + 3) % parts, parts);
                outwards = bits < log2_ratio(half_way, scale)
                               ? detail::step_towards(zero, limit, times_exp2(scale, bits))
                               : T(zero + half_difference(limit, zero) * T(share) +
                                   half_difference(limit, zero) * T(share));
            }
            const T ahead = detail::step_towards(
                zero, limit, is_zero(zero) ? scale : real(magnitude(zero) / real(2)));
            const T from = is_zero(zero) && limit == limits[0] ? ahead : zero;
            const bool leads_in =
                step <= steps_inwards && (from != zero || magnitude(ahead) < magnitude(zero));
            for (const T& x : std::array{
                     leads_in ? T(from * T(power_of_two<real>(-step * (step + 7) / 4))) : zero,
                     outwards})
                if (const sample<T> point{x, f(x)}; is_signed(point))
                    return std::pair(point, limit);
        }
    return std::nullopt;
}

/// Holds the samples on either side of the place where a stretch of zeros ends.
template <number T> struct edge_of_zeros {
    T zero;
    sample<T> outside;
    real_t<T> precision; ///< Unless f has underflowed, they are at most this far apart.
};

/// Closes on the edge between a zero and a sample outside the stretch.
template <number T, class F>
constexpr edge_of_zeros<T> find_edge(F& f, const T& zero, const sample<T>& outside, const T& limit,
                                     const precision<real_t<T>>& format) {
    using real = real_t<T>;
    constexpr int edge_bits = 17;     // This leaves room for three probes at known distances.
    constexpr int underflow_bits = 6; // The judge of underflow needs no more.
    edge_of_zeros<T> edge{zero, outside, real(0)};
    for (exponent_t leap = 1;;) {
        // An edge that stays at x = 0 has no magnitude, so the first sample lends it one.
        const real size = is_zero(edge.zero)        ? magnitude(outside.x)
                          : is_zero(edge.outside.x) ? real(magnitude(zero) * format.epsilon())
                                                    : magnitude(edge.zero);
        const real half_length =
            smaller(real(size / real(2)), magnitude(half_difference(limit, edge.zero)));
        const bool is_subnormal = magnitude(edge.outside.fx) < format.least_normal();
        edge.precision =
            larger(scaled(half_length, 1 - (is_subnormal ? underflow_bits : edge_bits)),
                   format.spacing(magnitude(edge.zero)));
        if (magnitude(half_difference(edge.outside.x, edge.zero)) <= edge.precision / real(2))
            return edge;

        T x = edge.zero + half_difference(edge.outside.x, edge.zero);
        if constexpr (real_number<T>) {
            x = detail::split_evenly(edge.zero, edge.outside.x);
            // The edge may have any order of magnitude, so the share that is left to 0 is squared.
            if (const T other = edge.zero + edge.outside.x;
                (is_zero(edge.zero) || is_zero(edge.outside.x)) && !detail::is_vast(other, T(0)))
                x = scaled(other, -std::exchange(leap, 2 * leap));
        }
        if (x == edge.zero || x == edge.outside.x) return edge;
        const T fx = f(x);
        if (is_nan(fx)) return edge;
        if (is_zero(x) &&
            is_zero(fx)) { // Many an f has a root of its own there, apart from the stretch.
            const T behind = detail::step_towards(
                x, edge.zero,
                scaled(smaller(magnitude(edge.zero), magnitude(edge.outside.x)), -edge_bits));
            if (const sample<T> point{behind, f(behind)}; is_signed(point)) {
                edge.outside = point;
                continue;
            }
        }
        if (is_zero(fx)) edge.zero = x;
        else edge.outside = {x, fx};
    }
}

/// Sees how f comes down to the zeros around `start`: as a power, like max(0, x); by a jump; by
/// saturation, like tanh(x) - 1; or by underflow, like exp(-x). `peak` is the largest |f| seen,
/// beside which a low jump is only the last step of saturation.
template <number T, class F>
constexpr verdict<T> judge_stretch_of_zeros(F& f, const T& start, const sample<T>& outside,
                                            const T& limit, const real_t<T>& peak,
                                            const length_scale<real_t<T>>& lengths,
                                            const precision<real_t<T>>& format) {
    using real = real_t<T>;
    const auto [zero, edge, uncertainty] = detail::find_edge(f, start, outside, limit, format);
    const real height = magnitude(edge.fx);
    if (height < format.least_normal())
        return detail::judge_underflow(f, start, zero, edge, limit, format);

    const power_decay<T> decay =
        detail::measure_decay(f, zero, limit, lengths, format, real(uncertainty * real(16)));
    if (decay.order > 0) return {finding::root, {zero, T(0)}};
    // The last level of a saturating f is flat too, but not as far out as this.
    const real further = magnitude(f(detail::step_towards(
        zero, limit, real(lengths.towards(zero, limit) * fraction<real>(7, 8)))));
    const bool is_level =
        !decay.has_gaps && decay.least > decay.greatest / real(2) && further / real(4) < height &&
        magnitude(f(detail::step_towards(
            zero, limit, real(lengths.towards(zero, limit) / real(128))))) > height / real(2);
    if (is_level && smaller(decay.least, height) > peak * format.root_of_epsilon(3))
        return {finding::jump, {zero, T(0)}};
    // About x = 0 the terms of f are small themselves, and so is what their cancellation leaves.
    const exponent_t allowance = is_zero(start) ? format.bits() : 0;
    const auto has_sunk_from = [&](const real& size) {
        return is_finite(size) &&
               detail::is_near_underflow(height, scaled(size, -allowance), format);
    };
    // The top of a tail is mostly on the way back to x = 0.
    if (has_sunk_from(larger(decay.greatest, magnitude(outside.fx))) || has_sunk_from(further) ||
        has_sunk_from(magnitude(f(T(zero / T(8))))))
        return detail::judge_underflow(f, start, zero, edge, limit, format);
    return {finding::one_sign, {start, T(0)}};
}

} // namespace gensec::detail
