// Decides when interpolation cannot be trusted, and where to look then. Each rule takes only a
// division or two.
#pragma once

#include <gensec/interpolation/samples.hpp>
#include <gensec/numbers/splitting.hpp>
#include <gensec/solvers/bracketed/kernel.hpp>

#include <optional>

namespace gensec::detail {

/// Says whether the parabola through the triple is monotone. This is Chandrupatla's test, turned
/// round for direct interpolation and multiplied out.
template <floating_number T, class Units>
GENSEC_INLINE constexpr bool is_parabola_monotone(const triple<T>& points, const Units& units) {
    const auto& [newest, opposite, dropped] = points;
    const T inner = units.in_runs(newest.x - opposite.x);
    const T outer = units.in_runs(dropped.x - newest.x);
    const T inner_rise = units.in_rises(newest.fx - opposite.fx);
    const T outer_rise = units.in_rises(dropped.fx - newest.fx);
    return magnitude(T((inner_rise * outer - outer_rise * inner) * (inner + outer))) <
           magnitude(T((inner_rise + outer_rise) * (inner * outer)));
}

/// Gives the geometric mean in the lanes that are `wide`, whose ends lie on one side of zero. An
/// end that is nearer to zero than 1e-5 of the other most likely just keeps f defined, and counts
/// as that near.
template <field V>
GENSEC_INLINE constexpr V geometric_mean(const mask_t<V>& wide, const V& lower, const V& upper) {
    const mask_t<V> positive = lower > V(0);
    const V inner = choose(positive, lower, upper);
    const V outer = choose(wide, choose(positive, upper, lower), V(1));
    return outer * square_root(larger(V(inner / outer), fraction<V>(1, 100'000)));
}

/// Gives zero if it is inside, since it is a likely root or kink and the one point that relative
/// steps never reach. Otherwise it gives the middle, which is taken in magnitude if the ends differ
/// in that.
template <field V> GENSEC_INLINE constexpr V plain_split(const V& lower, const V& upper) {
    V x = lower + (upper - lower) * fraction<V>(1, 2);
    if (const mask_t<V> wide = detail::spans_magnitudes(lower, upper); any_lane(wide))
        x = choose(wide, detail::geometric_mean(wide, lower, upper), x);
    return choose(lower < V(0) && V(0) < upper, V(0), x);
}

/// Gives the zero of (x - r) / q(x) through the ends and the last `dropped_count` ends before them,
/// of which two at most are used. That curve follows poles and tails, which no polynomial does.
/// With g = 1/f, r - x_0 = g[x_1, ..., x_k] / g[x_0, ..., x_k], as in Larkin's method. That is
/// multiplied out, so that little has to wait for f(x_0). The highest degree that puts r inside is
/// taken. A sigmoid's tail looks the same and has its root anywhere, so the step takes between 1/16
/// and 3/4 of the enclosure.
template <class Units, floating_number T>
GENSEC_INLINE constexpr T rational_point(const triple<T>& points, const sample<T>& older,
                                         int dropped_count) {
    const auto& [newest, opposite, dropped] = points;
    const T width = opposite.x - newest.x;
    // This says whether above / below lies in [0, 1], give or take its rounding.
    const auto is_inside = [](const T& above, const T& below) GENSEC_INLINE {
        return gap(T(above + above), below) < magnitude(below) * fraction<T>(1025, 1024);
    };
    const auto point_at = [&](const T& share) GENSEC_INLINE -> T {
        return points.newest.x + width * clamped(share, fraction<T>(1, 16), fraction<T>(3, 4));
    };
    if (dropped_count == 0) return point_at(newest.fx / (newest.fx - opposite.fx));

    // From the newest on, the samples are numbered 0 to 3. hi is x_i - x_0, and dij is x_i - x_j.
    const Units units(dropped, opposite);
    const T f0 = units.in_rises(newest.fx);
    const T f1 = units.in_rises(opposite.fx);
    const T f2 = units.in_rises(dropped.fx);
    const T h1 = units.in_runs(width);
    const T h2 = units.in_runs(dropped.x - newest.x);
    const T d12 = h1 - h2;
    if (dropped_count > 1) {
        const T h3 = units.in_runs(older.x - newest.x);
        const T d13 = units.in_runs(opposite.x - older.x);
        const T d23 = units.in_runs(dropped.x - older.x);
        const T w1 = f2 * d23;
        const T w2 = f1 * d13;
        const T w3 = f1 * dropped.fx / older.fx * d12;
        const T above = (w1 - w2 + w3) * (h2 * h3) * f0;
        const T below = (w1 * (h2 * h3) - (w2 * h3 - w3 * h2) * h1) * f0 - w1 * w2 * d12;
        if (is_inside(above, below)) return point_at(above / below);
    }
    const T above = (f2 - f1) * h2 * f0;
    const T below = (f2 * h2 - f1 * h1) * f0 + f1 * f2 * d12;
    const T share = is_inside(above, below) ? T(above / below) : T(1);
    // If both of the first ends dwarf the point between them, as poles do, they say nothing.
    const bool ends_say_nothing = dropped_count == 1 && share < fraction<T>(1, 10'000);
    return point_at(ends_say_nothing ? fraction<T>(1, 2) : share);
}

/// Says whether f is flatter between the middle two of four samples than on either side of them, as
/// it is about a multiple root.
template <floating_number T>
GENSEC_INLINE constexpr bool is_flat_inside(const triple<T>& points, const sample<T>& older) {
    const auto& [newest, opposite, dropped] = points;
    const T width = opposite.x - newest.x;
    const auto slope = [&](const sample<T>& a, const sample<T>& b) GENSEC_INLINE -> T {
        return gap(a.fx, b.fx) * magnitude(T(width / (a.x - b.x)));
    };
    const T across = gap(newest.fx, opposite.fx);
    const T behind = slope(newest, dropped);
    const T margin = fraction<T>(5, 6);
    return same_sign(older.fx, newest.fx)
               ? behind < across * margin && behind < slope(dropped, older) * margin
               : across < behind * margin && across < slope(opposite, older) * margin;
}

/// A power law takes as long to fit as ten steps do, so that shape is not reason enough. The steps
/// must also be many, or be far out on a steep side, or creep along one in shrinking strides.
template <floating_number T>
GENSEC_INLINE constexpr bool may_be_multiple_root(const triple<T>& points, const sample<T>& older,
                                                  int dropped_count) {
    constexpr int many = 5;
    constexpr int dwarfs = 1024;
    const auto& [newest, opposite, dropped] = points;
    const T stride = gap(newest.x, dropped.x);
    return (dropped_count >= many || magnitude(newest.fx) / T(dwarfs) > magnitude(opposite.fx) ||
            (stride < gap(newest.x, opposite.x) / T(8) && stride < gap(dropped.x, older.x) &&
             magnitude(newest.fx) < magnitude(dropped.fx) * fraction<T>(5, 6) &&
             same_sign(older.fx, newest.fx))) &&
           detail::is_flat_inside(points, older);
}

/// Beside a kink f is straight on each side, so chords within a side share their zero. Gives that
/// zero if the latest two do, and it is inside.
template <floating_number T>
GENSEC_INLINE constexpr std::optional<T> zero_of_straight_side(const triple<T>& points,
                                                               const sample<T>& older) {
    // A curved f misses by far more than one part in this of the step.
    constexpr int agreement = 64;
    const auto& [newest, opposite, dropped] = points;
    const sample<T> newer = differ_in_sign(older.fx, newest.fx) ? opposite : dropped;
    if (!(magnitude(newest.fx) < magnitude(dropped.fx) &&
          magnitude(newer.fx) < magnitude(older.fx)))
        return std::nullopt;
    const T step = detail::secant_step(newest, dropped);
    const T x = newest.x + step;
    const bool agrees =
        gap(x, T(newer.x + detail::secant_step(newer, older))) < magnitude(step) / T(agreement);
    return agrees && points.lower() < x && x < points.upper() ? std::optional(x) : std::nullopt;
}

/// Says whether two steps in a row have left f as it was, as on a plateau or about a jump.
template <floating_number T>
GENSEC_INLINE constexpr bool is_level(const triple<T>& points, const sample<T>& older) {
    const auto& [newest, opposite, dropped] = points;
    return newest.fx == dropped.fx && (older.fx == newest.fx || older.fx == opposite.fx);
}

/// Says whether the last step all but left f as it was, and so showed nothing of its shape.
template <floating_number T>
GENSEC_INLINE constexpr bool has_stood_still(const triple<T>& points, const precision<T>& format) {
    return gap(points.newest.fx, points.dropped.fx) <
           magnitude(points.newest.fx) * format.root_of_epsilon(2);
}

/// Gives the stride to take after a tiny one that failed to cross the root. Either f is noisy, and
/// eight times the stride gets past that. Or far nodes were misleading, and the stride's own secant
/// step is longer still.
template <floating_number T>
GENSEC_INLINE constexpr T lengthened_stride(const sample<T>& newest, const sample<T>& before) {
    const T size = magnitude(newest.fx);
    const T fall = magnitude(before.fx) - size;
    return (newest.x - before.x) * (fall > T(0) ? larger(T(8), T(size / fall)) : T(8));
}

} // namespace gensec::detail
