// Judges a complex root that lies in rounding noise. Further out f must wind about zero, which
// proves a root inside, and at the point |f| must be no larger than its noise.
#pragma once

#include <gensec/verdict/power_decay.hpp>

namespace gensec::detail {

/// Looks for the law f = c (z - centre)^m with a whole m, on a spiral that closes in on a point
/// from this `way` off. Its order is 0 if f comes down to the level of the point without one.
template <complex_number T, class F>
constexpr power_decay<T> measure_winding(F& f, const sample<T>& centre, T way,
                                         const precision<real_t<T>>& format) {
    using real = real_t<T>;
    constexpr int most_probes = 24;
    constexpr int highest_order = 8;
    constexpr int agreements = 3; // Beside an essential singularity, two may agree by chance.
    constexpr int clear = 16; // The law is trusted where |f| is so many times that at the centre.
    // Each probe is half as far out as the last, and turned by no rational share of a circle.
    const T inwards(real(-3) / real(10), real(2) / real(5));
    const real least = larger(real(magnitude(centre.fx) * real(clear)), format.least_normal());

    power_decay<T> seen;
    T outer = T(0);
    int order_before = 0;
    int agreed = 0;
    for (int probes = 0; probes < most_probes; ++probes, way = way * inwards) {
        const T inner = f(T(centre.x + way));
        if (magnitude(inner) < least) break;
        int order = 0;
        T expected = outer;
        for (int m = 1; m <= highest_order; ++m) {
            expected = expected * inwards;
            if (gap(inner, expected) < magnitude(expected) / real(4)) order = m;
        }
        agreed = order == order_before ? agreed + 1 : 1;
        if (order > 0 && agreed == agreements) {
            seen.outermost = {T(centre.x + way), inner};
            seen.distance = magnitude(way);
            seen.order = log_t<T>(order);
            break;
        }
        order_before = order;
        outer = is_finite(inner) ? inner : T(0);
    }
    return seen;
}

/// Gives the size of f's noise about a point. On a circle, an analytic f has the mean of its
/// centre, and no part that turns backwards. That holds for evenly spaced samples too, if they are
/// more than f's `order` and one. The rounding of z is noise as well, in proportion to the slope.
template <complex_number T, class F>
constexpr real_t<T> noise_on_circle(F& f, const sample<T>& centre, const T& radius, log_t<T> order,
                                    const precision<real_t<T>>& format) {
    using real = real_t<T>;
    int points = 4;
    T turn(real(0), real(1));
    for (; log_t<T>(points) < order + 2; points *= 2) turn = sqrt(turn);
    T excess = T(0);
    T backwards = T(0);
    T forwards = T(0);
    T direction = T(1);
    for (int i = 0; i < points; ++i, direction = direction * turn) {
        const T rise = f(T(centre.x + radius * direction)) - centre.fx;
        if (!is_finite(rise)) return real(0);
        excess = excess + rise;
        backwards = backwards + rise * direction;
        forwards = forwards + rise / direction;
    }
    const real rounding =
        magnitude(forwards) * (format.spacing(magnitude(centre.x)) / magnitude(radius));
    return larger(larger(magnitude(excess), magnitude(backwards)), rounding) / real(points);
}

/// Says whether a point is as near to a root as f's noise lets it be. The probes begin at `limit`.
template <complex_number T, class F>
constexpr bool is_root_in_noise(F& f, const sample<T>& point, const T& limit,
                                const precision<real_t<T>>& format) {
    using real = real_t<T>;
    // A sum of rounding errors partly cancels, so the noise may be this much more than is measured.
    constexpr int allowance = 2;
    const T way = limit - point.x;
    const power_decay<T> law = detail::measure_winding(f, point, way, format);
    if (law.order == 0 || is_zero(point.fx)) return law.order > 0;
    const real size = magnitude(point.fx);
    const real miss = larger(law.distance_at(size), format.spacing(magnitude(point.x)));
    const T radius = detail::step_towards(T(0), way, real(miss + miss));
    return size <= real(allowance) * detail::noise_on_circle(f, point, radius, law.order, format);
}

} // namespace gensec::detail
