// How a search looks into the last stretch of f's domain.
#pragma once

#include <gensec/solvers/search/sampler.hpp>
#include <gensec/verdict/minimum.hpp>

#include <cstddef>

namespace gensec::detail {

/// A point between the samples on either side of the edge of f's domain, of which `goal` has stayed
/// for `age` splits. One that stays put is likely the very edge, so the distance from it is squared
/// at each split.
template <floating_number T>
constexpr T towards_edge(const T& other, const T& goal, int age, const precision<T>& format) {
    constexpr int patience = 3;
    constexpr int last_stage = 31; // 2^31 bits cross the range of any type
    const T way = half_difference(other, goal);
    if (age >= patience) {
        const T offset =
            scaled(magnitude(way), 1 - (exponent_t{1} << smaller(age - patience + 1, last_stage)));
        const T x = goal + with_sign_of(way, larger(offset, format.spacing(goal)));
        if (strictly_between(x, other, goal)) return x;
    }
    return detail::round_split(other, goal, format);
}

/// One split of a cell in which f becomes NaN or infinite. Roots often lie close to that edge, even
/// where |f| rises at first; and the edge itself may be one.
template <floating_number T> constexpr void approach_edge(sampler<T>& search, std::size_t i) {
    // So many splits where |f| rises towards NaN, and towards infinity.
    constexpr int rising_depth = 24;
    constexpr int pole_depth = 8;
    search_map<T>& map = search.map;
    const tolerance<T>& tol = search.tol();
    const bool ends_above = is_finite(map[i].fx);
    const search_point<T> inside = map[ends_above ? i : i + 1];
    const search_point<T> outside = map[ends_above ? i + 1 : i];
    const std::size_t behind = ends_above ? i - 1 : i + 2;
    const sample<T> before = behind < map.size() ? map[behind] : inside;
    const int depth = map[i].depth;

    const bool falls = magnitude(inside.fx) < magnitude(before.fx);
    const bool has_settled =
        detail::has_limit_at_edge<T>(before, inside, outside.x, smaller(search.scale(), T(1)), tol);
    const bool are_adjacent = detail::adjacent(inside.x, outside.x, tol);
    const bool is_at_zero = larger(magnitude(inside.x), magnitude(outside.x)) <
                            tol.epsilon() * tol.epsilon() * search.scale();
    if (!are_adjacent && !is_at_zero && !has_settled &&
        (falls || depth < (is_nan(outside.fx) ? rising_depth : pole_depth))) {
        const search_point<T>& goal = inside.born_at < outside.born_at ? inside : outside;
        return search.split(i, detail::towards_edge(goal.x == inside.x ? outside.x : inside.x,
                                                    goal.x, depth - goal.born_at, tol));
    }
    map[i].cell = cell_status::closed;
    if (falls && (are_adjacent || is_at_zero) &&
        detail::judge_edge(search, inside, outside.x, search.limit(!ends_above), tol) ==
            finding::root)
        search.note({finding::root, inside});
}

} // namespace gensec::detail
