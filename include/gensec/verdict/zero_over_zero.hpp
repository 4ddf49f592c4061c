// Measures the noise beside a 0/0 at x = 0. A formula such as (1 - cos x) / x^2 levels off at its
// limit, and further in cancels to a sawtooth, which has roots of its own.
#pragma once

#include <gensec/verdict/rounding_noise.hpp>

namespace gensec::detail {

/// Says whether f rises, falls and jumps twice in the narrow cells that lead outwards from a
/// sample. A pole, a fast swing or a staircase does not.
template <floating_number T, class F>
bool has_teeth_beyond(F& f, sample<T> inner, const precision<T>& format) {
    // These span three binades. Where teeth crowd, bisection ends on a jump in one cell of three.
    constexpr int cells = 18;
    int jumps = 0;
    bool has_risen = false;
    bool has_fallen = false;
    for (int i = 0; i < cells; ++i) {
        const T x = inner.x * fraction<T>(9, 8);
        const sample<T> outer{x, f(x)};
        const T size = larger(magnitude(inner.fx), magnitude(outer.fx));
        const T rise = half_difference(outer.fx, inner.fx);
        const bool rises = rise > size * format.root_of_epsilon(3);
        const bool falls = -rise > size * format.root_of_epsilon(3);
        if (jumps < 2 && (rises || falls)) {
            const T height = detail::height_of_jump(f, rises ? outer : inner, rises ? inner : outer,
                                                    T(size * T(collapse)), format.bits());
            if (!is_zero(height)) ++jumps;
        }
        has_risen = has_risen || rises;
        has_fallen = has_fallen || falls;
        if (jumps == 2 && has_risen && has_fallen) return true;
        inner = outer;
    }
    return false;
}

/// Says whether f has levelled off at a value, clear of zero. Its last two changes are then small
/// beside that value, and beside an earlier change. A true sawtooth, as of floor(x) / x, fails
/// this, since its changes grow all the way in. Each change is halved, so that none overflows.
template <floating_number T>
bool has_levelled_off(const T& fx, const T& recent_change, const T& greatest_change,
                      const precision<T>& format) {
    return recent_change < smaller(greatest_change, magnitude(fx)) / T(4) &&
           magnitude(fx) > greatest_change * format.root_of_epsilon(2);
}

/// Steps from `start` towards zero. If f levels off, and within `reach` of zero breaks into teeth
/// of a quarter of its limit, this gives a distance that holds those. Otherwise it gives zero.
template <floating_number T, class F>
T extent_of_noise(F& f, const T& start, const T& reach, const precision<T>& format) {
    // The steps keep clear of powers of two, at which rounding errors often vanish.
    const T share = fraction<T>(307, 1024);
    // Noise grows as 1 / x at least, so this much further out it is far from crossing zero.
    constexpr int margin = 32;

    bool is_level = false;
    sample<T> level; // f has then stayed near this value, since this point.
    T greatest_change = T(0);
    T change_before = T(0);
    const T least = magnitude(start) * format.epsilon();
    for (sample<T> last{start, f(start)}; magnitude(last.x) > least;) {
        const T x = last.x * share;
        const sample<T> next{x, f(x)};
        const bool is_near = magnitude(x) < reach;
        const T change = magnitude(half_difference(next.fx, last.fx));
        const T recent_change = larger(change, change_before);
        if (is_level &&
            !(magnitude(half_difference(next.fx, level.fx)) < magnitude(level.fx) / T(8))) {
            if (is_near && detail::has_teeth_beyond(f, next, format))
                return smaller(T(magnitude(x) * T(margin)), magnitude(level.x));
            is_level = false;
            greatest_change = T(0);
        } else if (is_near && (is_nan(next.fx) || (is_level && is_zero(recent_change)))) {
            break; // The NaN is no lone one, or f has reached its limit with every digit.
        } else if (!is_level) {
            is_level = detail::has_levelled_off(next.fx, recent_change, greatest_change, format);
            level = next;
        }
        if (is_finite(change)) greatest_change = larger(greatest_change, change);
        change_before = change;
        last = next;
    }
    return T(0);
}

} // namespace gensec::detail
