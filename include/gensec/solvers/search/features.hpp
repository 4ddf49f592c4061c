// Finds what in the samples of a real search calls for a closer look.
#pragma once

#include <gensec/numbers/distances.hpp>
#include <gensec/numbers/exponents.hpp>
#include <gensec/solvers/search/sampler.hpp>
#include <gensec/verdict/tolerance.hpp>

#include <cstddef>
#include <optional>

namespace gensec::detail {

enum class feature {
    none,
    sign_change,      ///< f changes sign across the cell.
    zero,             ///< f is zero at one end of the cell.
    edge_of_domain,   ///< f becomes NaN or infinite in the cell.
    local_minimum,    ///< |f| is less at the sample than beside it.
    minimum_in_noise, ///< So it is, but a neighbour is within a few tolerances.
    /// The cell is much flatter than its neighbours, so it may hide a swing or a pole.
    slope_change
};

/// Gives log2 of the size of the slope across cell i, if f is finite and not level there.
template <floating_number T>
constexpr std::optional<log_t<T>> steepness(const search_map<T>& map, std::size_t i) {
    if (i + 1 >= map.size() || !is_finite(map[i].fx) || !is_finite(map[i + 1].fx) ||
        map[i].fx == map[i + 1].fx)
        return std::nullopt;
    return log2_ratio(half_difference(map[i + 1].fx, map[i].fx),
                      half_difference(map[i + 1].x, map[i].x));
}

/// Says whether |f| rises on both sides of sample i, with no sign change. The sample may be the
/// first of several that are level.
template <floating_number T>
constexpr bool is_local_minimum(const search_map<T>& map, std::size_t i) {
    const auto is_higher = [&](std::size_t j) {
        return j < map.size() && same_sign(map[j].fx, map[i].fx) &&
               magnitude(map[j].fx) > magnitude(map[i].fx);
    };
    std::size_t next = i + 1;
    while (next < map.size() && map[next].fx == map[i].fx) ++next;
    return i > 0 && is_signed(map[i]) && is_higher(i - 1) && is_higher(next) &&
           map[i - 1].cell == cell_progress::open && map[i].cell == cell_progress::open;
}

/// Says whether cell i is much flatter than both its neighbours. The step from the guess is taken
/// blind, so for that cell the next neighbours count as well.
template <floating_number T>
constexpr bool is_flatter(const search_map<T>& map, std::size_t i, const T& guess) {
    constexpr log_t<T> marked_change = 0.5; // This is in bits.
    const auto own = detail::steepness(map, i);
    const auto is_steeper = [&](std::size_t j) {
        const auto other = j < map.size() ? detail::steepness(map, j) : std::nullopt;
        return other && *own + marked_change < *other;
    };
    const bool is_first = map[i + 1].x == guess || (i > 0 && map[i - 1].x == guess);
    return own && (is_steeper(i - 1) || (is_first && is_steeper(i - 2))) &&
           (is_steeper(i + 1) || (is_first && is_steeper(i + 2)));
}

/// Says whether f only steepens, or only flattens, from the first cell to the last.
template <floating_number T> constexpr bool curves_one_way(const search_map<T>& map) {
    bool steepens = false;
    bool flattens = false;
    for (std::size_t i = 0; i + 2 < map.size(); ++i) {
        const auto own = detail::steepness(map, i);
        const auto next = detail::steepness(map, i + 1);
        if (!own || !next) return false;
        // A smaller change, in bits, may be rounding.
        constexpr auto rounding = log_t<T>(1) / 64;
        steepens = steepens || *next > *own + rounding;
        flattens = flattens || *next < *own - rounding;
    }
    return !(steepens && flattens);
}

/// Says whether cell i is so narrow that its shape may be noise.
template <floating_number T>
constexpr bool is_within_noise(const search_map<T>& map, std::size_t i, const tolerance<T>& tol) {
    return half_difference(map[i + 1].x, map[i].x) <=
           tol.clear_of_noise(magnitude(map[i].x)) / T(2);
}

/// Says the same of either cell beside sample i.
template <floating_number T>
constexpr bool is_beside_noise(const search_map<T>& map, std::size_t i, const tolerance<T>& tol) {
    return detail::is_within_noise(map, i - 1, tol) || detail::is_within_noise(map, i, tol);
}

/// Says whether f turns back at sample i, which has a neighbour on each side.
template <floating_number T> constexpr bool turns_at(const search_map<T>& map, std::size_t i) {
    return map[i - 1].fx < map[i].fx ? map[i + 1].fx < map[i].fx
                                     : map[i - 1].fx > map[i].fx && map[i + 1].fx > map[i].fx;
}

/// Counts how often f turns back between two points. It passes over each sample that is within
/// noise of the one before, or within this half distance.
template <class Samples, floating_number T>
constexpr int count_turns(const Samples& map, const tolerance<T>& tol, const T& finest = T(0),
                          const T& from = -far_end<T>(), const T& to = far_end<T>()) {
    int turns = 0;
    bool was_rising = false;
    bool was_falling = false;
    for (std::size_t last = map.rank(from), i = last + 1; i < map.size() && map[i].x <= to; ++i) {
        if (half_difference(map[i].x, map[last].x) <=
            larger(finest, T(tol.clear_of_noise(magnitude(map[i].x)) / T(2))))
            continue;
        const bool rises = map[i].fx > map[last].fx;
        const bool falls = map[i].fx < map[last].fx;
        turns += (rises && was_falling) || (falls && was_rising) ? 1 : 0;
        was_rising = rises;
        was_falling = falls;
        last = i;
    }
    return turns;
}

/// Says whether a cell is so narrow, and f so nearly level in it, that its shape is likely made by
/// rounding.
template <floating_number T>
constexpr bool is_rounding_noise(const search_point<T>& a, const search_point<T>& b,
                                 const tolerance<T>& tol) {
    constexpr int level = 64; // f is level if it changes by about one part in this.
    return half_difference(b.x, a.x) < magnitude(a.x) * tol.root_of_epsilon(3) && is_finite(a.fx) &&
           magnitude(half_difference(a.fx, b.fx)) < magnitude(a.fx) / T(level);
}

/// Gives what sample i, or the cell from it to the next, shows that has not been looked into.
template <floating_number T> constexpr feature feature_at(const sampler<T>& search, std::size_t i) {
    // A cell that is still flatter after so many splits hides nothing.
    constexpr int deepest_slope_change = 2;
    const search_map<T>& map = search.map;
    const tolerance<T>& tol = search.tol();
    const search_point<T>& here = map[i];
    if (search.findings.is_in_noise(here.x) &&
        (i + 1 == map.size() || search.findings.is_in_noise(map[i + 1].x)))
        return feature::none;
    const auto is_ripple = [&](const sample<T>& a, const sample<T>& b) {
        return magnitude(half_difference(a.fx, b.fx)) < search.ripple;
    };
    if (!here.is_examined && detail::is_local_minimum(map, i) &&
        !(is_ripple(map[i - 1], here) && is_ripple(here, map[i + 1])) &&
        !(detail::is_rounding_noise(map[i - 1], here, tol) &&
          detail::is_rounding_noise(here, map[i + 1], tol)))
        return detail::is_beside_noise(map, i, tol) ? feature::minimum_in_noise
                                                    : feature::local_minimum;
    if (i + 1 == map.size() || here.cell != cell_progress::open) return feature::none;
    const sample<T>& next = map[i + 1];
    if (changes_sign(here.fx, next.fx)) return feature::sign_change;
    if (is_zero(here.fx) || is_zero(next.fx))
        return is_signed(here) || is_signed(next) ? feature::zero : feature::none;
    if (is_finite(here.fx) != is_finite(next.fx)) return feature::edge_of_domain;
    if (is_ripple(here, next) || detail::is_within_noise(map, i, tol) ||
        detail::is_rounding_noise(here, map[i + 1], tol) || detail::adjacent(here.x, next.x, tol))
        return feature::none;
    return here.depth < deepest_slope_change && detail::is_flatter(map, i, search.guess)
               ? feature::slope_change
               : feature::none;
}

} // namespace gensec::detail
