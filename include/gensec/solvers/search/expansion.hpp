// Chooses where a search looks when nothing leads it: further out, and between its samples.
#pragma once

#include <gensec/numbers/distances.hpp>
#include <gensec/solvers/search/features.hpp>
#include <gensec/solvers/search/sampler.hpp>

#include <cstddef>
#include <initializer_list>
#include <optional>

namespace gensec::detail {

/// Gives the distance to try after `distance`, from an origin with the given scale. It doubles near
/// that scale and near 1, where most roots are. Away from both its exponent grows by a quarter, or
/// by three quarters where f is featureless.
template <floating_number T>
constexpr T next_distance(const T& distance, const T& scale, bool is_featureless) {
    const T first = smaller(scale, T(8)) / T(8);
    if (distance < first / T(2)) return first;
    const auto apart = [&](const T& from) {
        const exponent_t bits = exponent_of(distance) - exponent_of(from);
        return bits < 0 ? -bits : bits;
    };
    const exponent_t bits = smaller(apart(scale), apart(T(1)));
    const exponent_t growth =
        is_featureless ? larger(exponent_t{2}, bits * 3 / 4) : larger(exponent_t{1}, bits / 4);
    return exponent_of(distance) + growth < exponent_of(far_end<T>()) ? scaled(distance, growth)
                                                                      : far_end<T>();
}

/// Gives the point beyond `outermost` on the way from the guess to `limit`. Zero is approached by
/// ever smaller steps, and is then a second origin. It never steps over 0 or +-1, where many an f
/// has a pole or ends.
template <floating_number T>
constexpr T next_outwards(const T& guess, const T& scale, const T& outermost, const T& limit,
                          bool is_featureless) {
    const bool upwards = outermost < limit;
    const auto from = [&](const T& origin, const T& own_scale) {
        const T half = magnitude(half_difference(outermost, origin));
        const T distance = half < far_end<T>() / T(2)
                               ? detail::next_distance(T(half + half), own_scale, is_featureless)
                               : far_end<T>();
        if (distance / T(2) >= magnitude(half_difference(limit, origin))) return limit;
        return upwards ? T(origin + distance) : T(origin - distance);
    };
    const auto nearer = [&](const T& a, const T& b) {
        return upwards ? smaller(a, b) : larger(a, b);
    };
    T x = nearer(from(guess, scale), limit);
    for (const int landmark : {-1, 1})
        if (strictly_between(T(landmark), outermost, x) && gap(T(landmark), guess) > scale)
            x = T(landmark);
    if (is_zero(guess) || is_negative(guess) != upwards) return x;

    // Within one part in this of the guess, or of 1, the next point is zero itself.
    constexpr int closest = 32;
    const T near_zero = smaller(magnitude(guess), T(1));
    if (is_zero(outermost) || !same_sign(outermost, guess)) return nearer(x, from(T(0), near_zero));
    const T closer = scaled(outermost, -larger(exponent_t{2}, exponent_of(outermost) / 2));
    return nearer(x, magnitude(closer) < near_zero / T(closest) ? T(0) : closer);
}

/// Splits the widest cell that reaches within `radius` of the guess, if it is wider than `width`.
/// Both are half lengths, which cannot overflow. Says whether it added a sample.
template <floating_number T> constexpr bool fill_in(sampler<T>& search, const T& radius, T width) {
    const search_map<T>& map = search.map;
    std::optional<T> x;
    for (std::size_t i = 0; i + 1 < map.size(); ++i) {
        const T own = half_difference(map[i + 1].x, map[i].x);
        if (map[i].cell != cell_progress::open || own <= width ||
            detail::is_within_noise(map, i, search.tol()) ||
            smaller(search.half_distance_to(map[i].x), search.half_distance_to(map[i + 1].x)) >=
                radius)
            continue;
        width = own;
        x = halfway(map[i].x, map[i + 1].x);
    }
    return x && search.add(*x);
}

/// Samples evenly within 3 of the guess, or within twice its size. Says whether it added a sample.
template <floating_number T> constexpr bool fill_in_around_guess(sampler<T>& search) {
    constexpr int cells_a_side = 64;
    const T radius = larger(magnitude(search.guess), fraction<T>(3, 2));
    return !search.findings.jump() && detail::fill_in(search, radius, T(radius / T(cells_a_side)));
}

/// Looks for a root nearer than the sign change in cell i, and says whether it added a sample. One
/// is likely if f swings, or the way has led far past zero. It is unlikely if f has curved one way
/// throughout, and the way ends no further from zero than it began. The samples must first reach as
/// far on both sides, and if `densely` they must also cover that range.
template <floating_number T>
constexpr bool look_nearer_than(sampler<T>& search, std::size_t i, bool densely) {
    // Within one part in this of the guess's scale, no root is much nearer.
    constexpr int hardly_moved = 128;
    constexpr exponent_t remote_bits = 8; // So far out, the range is too wide to cover.
    constexpr int cells_a_side = 6;
    const search_map<T>& map = search.map;
    const T a = search.half_distance_to(map[i].x);
    const T b = search.half_distance_to(map[i + 1].x);
    const T least = smaller(a, b);
    const int turns = detail::count_turns(map, search.tol());
    const bool is_plain = magnitude(map[i].x) <= search.scale() && detail::curves_one_way(map);
    const bool is_past_zero =
        changes_sign(map[i].x, search.guess) &&
        (turns > 0 || (!is_plain && least > smaller(search.scale(), T(1)) * T(2)));
    if ((turns < 2 && !is_past_zero) || least < search.scale() / T(hardly_moved) ||
        detail::is_beyond(map[i].x, search.guess, remote_bits))
        return false;
    const T radius = smaller(T(least + least), larger(a, b));
    for (const bool upper : {true, false}) {
        const sample<T>& last = search.outermost(upper);
        const T x = search.guess + (upper ? radius : T(-radius)) * T(2);
        if (search.half_distance_to(last.x) < radius * fraction<T>(3, 4) && !is_nan(last.fx) &&
            search.add(clamped(x, search.limits.lower, search.limits.upper)))
            return true;
    }
    return densely && detail::fill_in(search, least, T(least / T(cells_a_side)));
}

} // namespace gensec::detail
