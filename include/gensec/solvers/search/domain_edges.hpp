// How a search looks into the last stretch of f's domain.
#pragma once

#include <gensec/solvers/search/dips.hpp>
#include <gensec/verdict/limit_at_zero_test.hpp>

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
    // So many splits where |f| is level; where it rises towards NaN; and towards infinity.
    constexpr int level_depth = 12;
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
    const bool is_level =
        gap(inside.fx, before.fx) <= magnitude(inside.fx) * tol.root_of_epsilon(3);
    const bool has_settled =
        is_level && (depth > level_depth ||
                     (before.x != inside.x && (is_zero(inside.x) || is_zero(outside.x))));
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
    if (!falls) return;
    if (are_adjacent || (is_at_zero && is_zero(inside.x)))
        return detail::examine_minimum<T>(search, inside, before.x);
    if (!is_at_zero) return;
    limit_at_zero_test<T> test(inside, search.limit(!ends_above), tol);
    if (search.run(test) && test.is_root()) search.note({finding::root, inside});
}

} // namespace gensec::detail
