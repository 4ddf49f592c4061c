// The curve |f| = c |x - root|^m, which polynomials follow badly: a multiple root, or a cusp.
#pragma once

#include <gensec/numbers/distances.hpp>
#include <gensec/numbers/logarithms.hpp>
#include <gensec/vocabulary/sample.hpp>

#include <optional>

namespace gensec::detail {

template <floating_number T> struct power_law {
    T root;
    double order; ///< m
};

/// The law through three finite samples in order of x, where |f| falls from `outer` to `middle`.
/// Its root lies between `middle` and `last` if `across`, and otherwise beyond `last`.
template <floating_number T>
constexpr std::optional<power_law<T>> fit_power_law(const sample<T>& outer, const sample<T>& middle,
                                                    const sample<T>& last, bool across) {
    constexpr int most_steps = 12;
    constexpr double last_step = 0x1p-27; // the next would be lost in rounding
    constexpr double widest = 64;         // of orders and their reciprocals
    constexpr double most_bits = 400;     // keeps every power below within a double
    const double rise = log2_ratio(outer.fx, middle.fx);
    const double fall = log2_ratio(last.fx, middle.fx);
    const double spread =
        log2_ratio(half_difference(outer.x, middle.x), half_difference(middle.x, last.x));
    if (!(rise > 0) || magnitude(spread) > most_bits || (!across && !(fall < 0)))
        return std::nullopt;

    // With q = 1 / m, the signed q-th powers of f lie on a line. Relative to the middle one, that
    // is 2^(q rise) = 1 + ratio (1 - level), where level = -+2^(q fall). Newton's method on its
    // logarithm converges from one side, starting at level = 0.
    const double ratio = times_exp2(1.0, spread);
    double q = log2_ratio(1 + ratio, 1.0) / rise;
    for (int i = 0; i < most_steps && q > 0 && q * fall < most_bits; ++i) {
        const double level = times_exp2(across ? -1.0 : 1.0, q * fall);
        const double right = 1 + ratio * (1 - level);
        const double slope = rise + ratio * level * fall / right;
        if (!(slope > 0) || !(level < 1)) break;
        const double step = (log2_ratio(right, 1.0) - q * rise) / slope;
        q += step;
        if (magnitude(step) > last_step * q) continue;
        if (!strictly_between(q, 1 / widest, widest) || q * fall >= most_bits) break;
        // From the sample nearer the root, so as to keep the digits of a short distance.
        const bool from_last = fall < 0;
        const sample<T>& from = from_last ? last : middle;
        const double power = -q * magnitude(fall);
        const double rest = 1 + times_exp2(across ? 1.0 : -1.0, power);
        const T way = half_difference((from_last ? middle : last).x, from.x);
        const double bits = power - log2_ratio(rest, 2.0);
        if (bits > 0 && exponent_of(way) + static_cast<exponent_t>(bits) + 4 >
                            exponent_of(number_traits<T>::largest()))
            break;
        const T shift = times_exp2(way, bits);
        return power_law<T>{across ? T(from.x + shift) : T(from.x - shift), 1 / q};
    }
    return std::nullopt;
}

} // namespace gensec::detail
