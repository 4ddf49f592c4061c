// Measures whether |f| comes down to a point as a power of the distance.
//
// Here and in the judges that build on it, `f(x)` gives NaN where f may not be called: outside the
// caller's limits, or once the budget is spent.
#pragma once

#include <gensec/numbers/length_scale.hpp>
#include <gensec/verdict/tolerance.hpp>
#include <gensec/vocabulary/starts.hpp>

#include <array>
#include <cstddef>

namespace gensec::detail {

/// Holds what probes at distances d from a centre show of the law |f| = c d^m. That law holds at a
/// root of any multiplicity, at a cusp, and at the edge of f's domain. Saturation, underflow and
/// cancellation give a staircase or an exponential instead.
template <number T> struct power_decay {
    using real = real_t<T>;

    /// This is the last probe. Were it not the first member, GCC would print a note on the ABI of
    /// a complex float.
    sample<T> outermost;
    log_t<T> order = 0; ///< This is m, or 0 if no power fits.
    real distance{};    ///< The last probe was this far from the centre.
    real clearance{};   ///< So far out, f first had all its digits.
    /// These are the first, the least and the greatest |f| that had all their digits.
    real innermost{};
    real least{};
    real greatest{};
    /// This is true if some probe met zero, underflow, infinity or NaN.
    bool has_gaps = false;

    /// Says whether the law, followed inwards, reaches this size within `reach` of the centre.
    [[nodiscard]] constexpr bool comes_down_to(const real& size, const real& reach) const {
        return order > 0 && (is_zero(size) || distance_at(size) <= reach);
    }

    /// Gives the distance at which the law has this size. A minimum of that size misses being a
    /// root by so much.
    [[nodiscard]] constexpr real distance_at(const real& size) const {
        const log_t<T> bits = log2_ratio(size, magnitude(outermost.fx)) / order;
        return times_exp2(distance, smaller(bits, log_t<T>(0)));
    }
};

/// Says whether two measurements of an order agree to an eighth.
template <ieee_binary L> constexpr bool orders_agree(L order, L other) {
    return gap(order, other) < order / 8;
}

/// Says whether the order lies between that of a simple root and that of an eightfold one.
template <ieee_binary L> constexpr bool is_common_order(L order) {
    return L(0.75) < order && order < L(8.5);
}

/// Says whether two measurements in a row show one power. Noise may spoil the innermost probes, so
/// a power may show late. But an exponential that levels off passes through every order, so an
/// uncommon order counts only if it `is_first` to be seen.
template <ieee_binary L> constexpr bool is_repeated_order(L order, L before, bool is_first) {
    // Below this order, a few levels of rounding would pass for a power.
    constexpr L lowest_order = L(0.2);
    constexpr L highest_order = 64;
    return detail::orders_agree(order, before) && lowest_order < order && order < highest_order &&
           (detail::is_common_order(order) || is_first);
}

/// Two kinds of order need no second measurement. One is that of a line, seen by the first two
/// probes. The other is a whole number, since a multiple root may leave room for only two probes
/// that are clear of its noise.
template <ieee_binary L> constexpr bool is_straight(L order) {
    return gap(order, L(1)) < L(1) / 256;
}
template <ieee_binary L> constexpr bool is_whole(L order) {
    return order > L(1.5) && detail::is_common_order(order) &&
           gap(order, L(static_cast<int>(order + L(0.5)))) < L(1) / 64;
}

/// Gives the distance from x at which an ordinary f with a root there keeps 3/8 of its digits.
template <number T>
constexpr real_t<T> clear_of_rounding(const T& x, const real_t<T>& scale,
                                      const precision<real_t<T>>& format) {
    const real_t<T> length = is_zero(x) ? scale : smaller(scale, magnitude(x));
    return larger(scaled(length, -(format.bits() * 5 / 8)),
                  real_t<T>(format.spacing(magnitude(x)) * real_t<T>(spacings_clear_of_rounding)));
}

/// Probes ever further from `centre` towards `limit`, over a sixteenth of the way at most. If the
/// centre is known only roughly, the probes begin at `clearance`, and the first three must show the
/// power.
template <number T, class F>
constexpr power_decay<T>
measure_decay(F& f, const T& centre, const T& limit, const length_scale<real_t<T>>& lengths,
              const precision<real_t<T>>& format, const real_t<T>& clearance = real_t<T>(0)) {
    using real = real_t<T>;
    constexpr int two_orders = 3; // Three probes give two measurements of the order.
    // A type with many digits has far to go. So after this many probes it leaps over half of the
    // binades that are left, for as long as more than `fine_bits` of them are.
    constexpr int probes_a_stage = 4;
    constexpr exponent_t fine_bits = 32;
    // Each probe is 2^stride times as far out as the last.
    const int stride = clamped(format.bits() / 8, 3, 4);
    const real scale = lengths.towards(centre, limit);
    const real longest = scaled(scale, -stride);
    const bool is_rough = !is_zero(clearance);

    power_decay<T> seen;
    real d = is_rough ? larger(clearance, scaled(format.spacing(magnitude(centre)), stride))
                      : detail::clear_of_rounding(centre, scale, format);
    T before = T(0); // This is f one stride back.
    log_t<T> order_before = 0;
    for (int probes = 1, measured = 0; d <= longest; ++probes) {
        const T x = detail::step_towards(centre, limit, d);
        const T fx = f(x);
        const real size = magnitude(fx);
        const bool has_digits = size >= format.least_normal() && is_finite(size);
        seen.outermost = {x, fx};
        seen.distance = d;
        if (measured == 0) seen.clearance = d;
        seen.has_gaps = seen.has_gaps || !has_digits;
        if (has_digits) {
            if (++measured == 1) seen.innermost = seen.least = seen.greatest = size;
            seen.least = smaller(seen.least, size);
            seen.greatest = larger(seen.greatest, size);
            bool follows = !is_zero(before);
            if constexpr (real_number<T>) follows = follows && same_sign(fx, before);
            const log_t<T> order =
                follows ? log2_ratio(size, magnitude(before)) / log_t<T>(stride) : 0;
            // An exponential that shows a whole order by luck does not also show it halfway.
            const auto holds_halfway = [&] {
                const real halfway_in =
                    magnitude(f(detail::step_towards(centre, limit, real(d / real(2)))));
                return is_finite(halfway_in) &&
                       detail::orders_agree(order, log2_ratio(size, halfway_in));
            };
            if (detail::is_repeated_order(order, order_before, measured == two_orders) ||
                (!is_rough && ((probes == 2 && detail::is_straight(order)) ||
                               (detail::is_whole(order) && holds_halfway()))))
                seen.order = order;
            if (seen.order > 0 || (is_rough && measured == two_orders)) break;
            order_before = order;
        }
        const exponent_t left = exponent_of(longest) - exponent_of(d);
        const bool leaps = probes % probes_a_stage == 0 && left > fine_bits;
        before = has_digits && !leaps ? fx : T(0);
        d = scaled(d, leaps ? left / 2 : has_digits ? stride : 2 * stride);
    }
    return seen;
}

/// Gives the power of the distance by which two walls rise clear of the noise at the bottom of a
/// valley, or 0 if they do not. The probes begin at `distance`, and the valley's own width says how
/// far they go. The mean of both walls is taken, in which it matters little that `bottom` is off
/// the centre.
template <number T, class F>
constexpr log_t<T> order_of_valley(F& f, const T& bottom, const T& limit, real_t<T> distance,
                                   const length_scale<real_t<T>>& lengths,
                                   const precision<real_t<T>>& format) {
    using real = real_t<T>;
    constexpr int clear = 4; // The walls begin where |f| is so many times its first value.
    constexpr int most_doublings = 4;
    if (is_zero(distance) || lengths.at(bottom) > scaled(far_end<real>(), -2 * most_doublings))
        return 0;
    std::array<real, 2> walls{};
    const auto are_above = [&](const real& floor) {
        for (std::size_t side = 0; side < walls.size(); ++side) {
            walls[side] = magnitude(
                f(detail::step_towards(bottom, limit, side == 0 ? real(-distance) : distance)));
            if (!(walls[side] > floor && is_finite(walls[side]))) return false;
        }
        return true;
    };
    const auto climbs_to = [&](const real& floor, int growth) {
        for (; !are_above(floor); distance = distance * real(growth))
            if (distance > lengths.at(bottom) * real(2) || is_nan(walls[0]) || is_nan(walls[1]))
                return false;
        return true;
    };
    if (!climbs_to(format.underflow_limit(), 4)) return 0;
    const real first = smaller(walls[0], walls[1]);
    distance = distance + distance;
    if (first > far_end<real>() / real(clear) || !climbs_to(first * real(clear), 2)) return 0;
    log_t<T> order_before = 0;
    for (int i = 0; i < most_doublings; ++i) {
        const std::array<real, 2> inner = walls;
        distance = distance + distance;
        if (!are_above(first)) return 0;
        const log_t<T> order =
            (log2_ratio(walls[0], inner[0]) + log2_ratio(walls[1], inner[1])) / 2;
        if (detail::is_common_order(order) && detail::orders_agree(order, order_before) &&
            magnitude(log2_ratio(walls[0], walls[1])) < order / 2)
            return order;
        order_before = order;
    }
    return 0;
}

} // namespace gensec::detail
