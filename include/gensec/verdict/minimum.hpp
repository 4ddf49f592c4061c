// Judges the roots that have no sign change around them: a minimum of |f|, and the last point of
// f's domain.
#pragma once

#include <gensec/verdict/finding.hpp>
#include <gensec/verdict/power_decay.hpp>
#include <gensec/verdict/tolerance.hpp>
#include <gensec/verdict/winding.hpp>

#include <array>

namespace gensec::detail {

/// Says whether two values are both all but real, or both all but imaginary. If one part of a
/// complex f has saturated or cancelled, the other still has zeros along whole lines, and they are
/// no roots.
template <complex_number T>
constexpr bool are_on_one_axis(const T& a, const T& b, const precision<real_t<T>>& format) {
    using real = real_t<T>;
    const auto is_lost = [&](const real& part, const real& other) {
        return magnitude(part) <= magnitude(other) * format.root_of_epsilon(4);
    };
    return (is_lost(a.real(), a.imag()) && is_lost(b.real(), b.imag())) ||
           (is_lost(a.imag(), a.real()) && is_lost(b.imag(), b.real()));
}

/// Says whether f is noise at a point: a few roundings of x away, |f| falls again by half of its
/// value there. Beside a true minimum it only rises.
template <floating_number T, class F>
constexpr bool is_ragged_at(F& f, const sample<T>& point, const precision<T>& format) {
    constexpr int probes_a_side = 3;
    const T size = magnitude(point.fx);
    for (const int side : std::array<int, 2>{1, -1}) {
        T highest = size;
        T step = format.spacing(magnitude(point.x)) * T(side);
        for (int i = 0; i < probes_a_side; ++i) {
            step = step * T(3);
            const T fx = f(T(point.x + step));
            if (is_nan(fx) || !is_finite(fx)) break;
            if (highest - magnitude(fx) >= size / T(2)) return true;
            highest = larger(highest, magnitude(fx));
        }
    }
    return false;
}

/// Says whether f vanishes at a point, given how it decays towards it. The tolerance has no say,
/// since it may loosen the place of a root but not whether there is one.
///
/// The miss is the distance from a true root at which f would have this value. A miss of a few
/// roundings of x is always allowed. A longer one is allowed if f's own rounding shows. It does if
/// f changes sign close by, or comes down in steps that are as wide as the miss, or is as ragged as
/// it is high at the bottom of a valley. So |(1 + x)^n - c| vanishes, and |x - 1| + 1e-13 does not.
template <number T, class F>
constexpr bool vanishes_at(F& f, const sample<T>& point, const power_decay<T>& decay,
                           const T& limit, const length_scale<real_t<T>>& lengths,
                           const precision<real_t<T>>& format) {
    using real = real_t<T>;
    const real size = magnitude(point.fx);
    const real place = magnitude(point.x);
    const bool falls = size < decay.innermost / real(2);
    const auto valley = [&] {
        return detail::order_of_valley(f, point.x, limit, decay.clearance, lengths, format);
    };
    const bool is_exact =
        decay.order == 0 && is_zero(size)
            ? real_number<T> && valley() > 0
            : falls && decay.comes_down_to(size, real(few_roundings) * format.spacing(place));
    const bool may_cross = falls && detail::orders_agree(log_t<T>(1), decay.order) &&
                           decay.comes_down_to(size, format.noise_floor(place));
    const T back = point.x - decay.outermost.x;
    if constexpr (complex_number<T>) {
        // Under a power law |f| is the same all round, except across a cut, and f's phase turns.
        const auto holds_aside = [&](const real& side) {
            const T turned = f(T(point.x - back * T(real(4) / real(5), side * real(3) / real(5))));
            const real level = magnitude(decay.outermost.fx);
            return gap(magnitude(turned), level) < level / real(4) &&
                   !detail::are_on_one_axis(turned, decay.outermost.fx, format);
        };
        if ((is_exact || may_cross) && (holds_aside(real(1)) || holds_aside(real(-1)))) return true;
        return detail::is_root_in_noise(f, point, limit, format);
    } else {
        if (is_exact || (may_cross && changes_sign(f(T(point.x + back)), decay.outermost.fx)))
            return true;
        constexpr log_t<T> multiple =
            1.5; // A root of a lower order shows its sign change in its noise.
        if (!is_zero(size) && size < decay.greatest / real(collapse) &&
            (decay.order == 0 || decay.order > multiple) &&
            detail::is_ragged_at(f, point, format) && (decay.order > 0 || valley() > multiple))
            return true;
        if (!decay.comes_down_to(size, lengths.at(place) * format.root_of_epsilon(2))) return false;
        // The steps are looked for a little way up the wall, since a bottom may be flat by design.
        const T step = larger(T(decay.distance_at(size) / T(4)), format.spacing(place));
        for (T way = step * T(16); way < decay.distance; way = way * T(8)) {
            const T wall = detail::step_towards(point.x, limit, way);
            if (const T level = f(wall); level != point.fx)
                return f(T(wall + step)) == level || f(T(wall - step)) == level;
        }
        return false;
    }
}

/// Judges a point where |f| is least, by probes towards `limit`.
template <number T, class F>
constexpr finding judge_minimum(F& f, const sample<T>& point, const T& limit,
                                const length_scale<real_t<T>>& lengths,
                                const precision<real_t<T>>& format) {
    const power_decay<T> decay = detail::measure_decay(f, point.x, limit, lengths, format);
    return detail::vanishes_at(f, point, decay, limit, lengths, format) ? finding::root
                                                                        : finding::one_sign;
}

/// Says whether f has levelled off, clear of zero, on its way from `before` through `last` to a NaN
/// at `outside`. Then the edge is no root, and to follow f further into a 0/0 would only find
/// noise.
template <floating_number T>
constexpr bool has_limit_at_edge(const sample<T>& before, const sample<T>& last, const T& outside,
                                 const length_scale<T>& lengths, const precision<T>& format) {
    const T rest = magnitude(half_difference(outside, last.x));
    const bool is_near = rest < (is_zero(outside) ? lengths.at(last.x) : magnitude(last.x)) *
                                    format.root_of_epsilon(3);
    // A 0/0 at x = 0, as in the formula of an annuity, may be exactly level from further out.
    const bool is_level_towards_zero = is_zero(outside) && last.fx == before.fx;
    return (is_near || is_level_towards_zero) &&
           magnitude(half_difference(last.x, before.x)) >= rest &&
           magnitude(half_difference(last.fx, before.fx)) <
               magnitude(last.fx) * format.root_of_epsilon(6) / T(2);
}

/// Judges the last sample before f becomes NaN or infinite, as it is at `outside`. The probes lead
/// away from there, towards `limit`. An edge at x = 0 has no last sample, since T's values crowd
/// there without end. So there |f| must follow a power of x down to the sample.
template <floating_number T, class F>
constexpr finding judge_edge(F& f, const sample<T>& inside, const T& outside, const T& limit,
                             const length_scale<T>& lengths, const precision<T>& format) {
    if (is_zero(inside.x) || (!is_zero(outside) && detail::adjacent(inside.x, outside, format)))
        return detail::judge_minimum(f, inside, limit, lengths, format);
    const T place = magnitude(inside.x);
    const T size = magnitude(inside.fx);
    const power_decay<T> decay =
        detail::measure_decay(f, T(0), limit, lengths, format, T(place * T(16)));
    return size < decay.innermost / T(2) && decay.comes_down_to(size, T(place * T(4)))
               ? finding::root
               : finding::one_sign;
}

} // namespace gensec::detail
