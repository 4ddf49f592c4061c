// The curve |f| = c |x - root|^m, which polynomials follow badly: a multiple root, or a cusp.
#pragma once

#include <gensec/numbers/distances.hpp>
#include <gensec/numbers/logarithms.hpp>
#include <gensec/vocabulary/sample.hpp>

#include <limits>
#include <optional>

namespace gensec::detail {

template <floating_number T> struct power_law {
    T root;
    log_t<T> order; ///< m
};

/// The law through three finite samples in order of x, where |f| falls from `outer` to `middle`.
/// Its root lies between `middle` and `last` if `across`, and otherwise beyond `last`.
template <floating_number T>
constexpr std::optional<power_law<T>> fit_power_law(const sample<T>& outer, const sample<T>& middle,
                                                    const sample<T>& last, bool across) {
    using L = log_t<T>;
    using limits = std::numeric_limits<L>;
    constexpr int most_steps = 12;
    constexpr L last_step =
        power_of_two<L>(-(limits::digits + 1) / 2);          // the next would be lost in rounding
    constexpr L widest = 64;                                 // of orders and their reciprocals
    constexpr L most_bits = L(limits::max_exponent) * 2 / 5; // keeps every power below within range
    const L rise = log2_ratio(outer.fx, middle.fx);
    const L fall = log2_ratio(last.fx, middle.fx);
    const L spread =
        log2_ratio(half_difference(outer.x, middle.x), half_difference(middle.x, last.x));
    if (!(rise > 0) || magnitude(spread) > most_bits || (!across && !(fall < 0)))
        return std::nullopt;

    // With q = 1 / m, the signed q-th powers of f lie on a line. Relative to the middle one, that
    // is 2^(q rise) = 1 + ratio (1 - level), where level = -+2^(q fall). Newton's method on its
    // logarithm converges from one side, starting at level = 0.
    const L ratio = times_exp2(L(1), spread);
    L q = log2_ratio(1 + ratio, L(1)) / rise;
    for (int i = 0; i < most_steps && q > 0 && q * fall < most_bits; ++i) {
        const L level = times_exp2(L(across ? -1 : 1), q * fall);
        const L right = 1 + ratio * (1 - level);
        const L slope = rise + ratio * level * fall / right;
        if (!(slope > 0) || !(level < 1)) break;
        const L step = (log2_ratio(right, L(1)) - q * rise) / slope;
        q += step;
        if (magnitude(step) > last_step * q) continue;
        if (!strictly_between(q, 1 / widest, widest) || q * fall >= most_bits) break;
        // From the sample nearer the root, so as to keep the digits of a short distance.
        const bool from_last = fall < 0;
        const sample<T>& from = from_last ? last : middle;
        const L power = -q * magnitude(fall);
        const L rest = 1 + times_exp2(L(across ? 1 : -1), power);
        const T way = half_difference((from_last ? middle : last).x, from.x);
        const L bits = power - log2_ratio(rest, L(2));
        if (bits > 0 && exponent_of(way) + static_cast<whole_t<L>>(bits) + 4 >
                            exponent_of(number_traits<T>::largest()))
            break;
        const T shift = times_exp2(way, bits);
        return power_law<T>{across ? T(from.x + shift) : T(from.x - shift), 1 / q};
    }
    return std::nullopt;
}

} // namespace gensec::detail
