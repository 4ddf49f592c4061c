// Fits the curve |f| = c |x - root|^m. It describes a multiple root or a cusp, which polynomials
// follow badly.
#pragma once

#include <gensec/interpolation/samples.hpp>
#include <gensec/numbers/distances.hpp>
#include <gensec/numbers/exponents.hpp>
#include <gensec/vocabulary/starts.hpp>

#include <limits>
#include <optional>

namespace gensec::detail {

template <floating_number T> struct power_law {
    T root;
    log_t<T> order; ///< This is m.
};

/// Fits the law to three finite samples in order of x, where |f| falls from `outer` to `middle`.
/// Its root lies between `middle` and `last` if `across`, and otherwise beyond `last`.
template <floating_number T>
constexpr std::optional<power_law<T>> fit_power_law(const sample<T>& outer, const sample<T>& middle,
                                                    const sample<T>& last, bool across) {
    using L = log_t<T>;
    using limits = std::numeric_limits<L>;
    constexpr int most_steps = 12;
    constexpr L last_step = power_of_two<L>(-(limits::digits + 1) / 2);
    constexpr L widest = 64; // No order, and no reciprocal of one, is beyond this.
    // This keeps every power below within range.
    constexpr L most_bits = L(limits::max_exponent) * 2 / 5;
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
    // Where |f| is largest across the root there is a second solution, with the opposite slope. If
    // the first has an absurd order, it starts from the asymptote beyond the second.
    const bool seeks_second = across && fall > rise && spread < 0 && q * widest < 1;
    if (seeks_second) q = spread / (rise - fall);
    for (int i = 0; i < most_steps && q > 0 && q * fall < most_bits; ++i) {
        const L level = times_exp2(L(across ? -1 : 1), q * fall);
        const L right = 1 + ratio * (1 - level);
        const L slope = rise + ratio * level * fall / right;
        if (!(seeks_second ? slope < 0 : slope > 0) || !(level < 1)) break;
        const L step = (log2_ratio(right, L(1)) - q * rise) / slope;
        q += step;
        if (magnitude(step) > last_step * q) continue;
        if (!strictly_between(q, 1 / widest, widest) || q * fall >= most_bits) break;
        // The root is measured from the nearer sample, so as to keep the digits of a short
        // distance.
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

/// Gives the root of a multiple root's or a cusp's law. It is fitted to the three lowest of four
/// finite samples, and must also predict the fourth. `older` lies outside the triple.
template <floating_number T>
constexpr std::optional<T> root_of_power(const triple<T>& points, const sample<T>& older) {
    using L = log_t<T>;
    // An order this near to 1 is better served by Sidi's step.
    constexpr L nearly_simple = L(0.2);
    constexpr L most_error = L(0.25); // This is a share of the range of log |f|.
    const auto& [newest, opposite, dropped] = points;
    const bool is_behind = same_sign(older.fx, newest.fx);
    const sample<T>& rival = is_behind ? opposite : dropped;
    const bool takes_older = magnitude(older.fx) < magnitude(rival.fx);
    const sample<T>& outer = takes_older ? older : dropped;
    const sample<T>& fourth = takes_older ? rival : older;
    const std::optional<power_law<T>> law =
        !takes_older ? detail::fit_power_law(dropped, newest, opposite, true)
        : is_behind  ? detail::fit_power_law(older, dropped, newest, false)
                     : detail::fit_power_law(older, opposite, newest, true);
    if (!law || magnitude(law->order - 1) < nearly_simple) return std::nullopt;
    const L error = log2_ratio(fourth.fx, outer.fx) -
                    law->order * log2_ratio(half_difference(fourth.x, law->root),
                                            half_difference(outer.x, law->root));
    const bool fits = magnitude(error) < most_error * log2_ratio(fourth.fx, points.better_end().fx);
    return fits ? std::optional<T>(law->root) : std::nullopt;
}

} // namespace gensec::detail
