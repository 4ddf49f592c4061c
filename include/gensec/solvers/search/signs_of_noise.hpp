// Decides, at no cost in calls, whether a root that a search has found is worth probing for noise.
#pragma once

#include <gensec/solvers/search/features.hpp>

#include <cstddef>

namespace gensec::detail {

/// Says what the samples on the root's side of zero show of a plateau.
struct plateau {
    bool exists = false;     ///< f is about level over a factor of two in x.
    bool is_a_limit = false; ///< On its way to the root, f had changed by more before that.
};

template <floating_number T>
constexpr plateau plateau_before(const search_map<T>& map, const T& root) {
    plateau seen;
    for (const sample<T>& inner : map) {
        if (!changes_sign(inner.x, T(-root))) continue;
        // This gives the nearest sample that is a factor of two further from the root.
        const bool is_beyond = magnitude(inner.x) > magnitude(root);
        const auto back = [&](const sample<T>* from) -> const sample<T>* {
            const sample<T>* nearest = nullptr;
            for (const sample<T>& point : map)
                if (from && same_sign(point.x, root) &&
                    (is_beyond ? magnitude(point.x) / T(2) >= magnitude(from->x)
                               : magnitude(point.x) <= magnitude(from->x) / T(2)) &&
                    (!nearest || gap(point.x, from->x) < gap(nearest->x, from->x)))
                    nearest = &point;
            return nearest;
        };
        const sample<T>* const outer = back(&inner);
        if (!outer || !is_finite(inner.fx)) continue;
        T change = T(0);
        for (const sample<T>& point : map)
            if (&point == outer || strictly_between(point.x, inner.x, outer->x))
                change = larger(magnitude(half_difference(point.fx, inner.fx)), change);
        if (!(change < magnitude(inner.fx) / T(8))) continue;
        const sample<T>* const further = back(outer);
        seen.exists = true;
        seen.is_a_limit =
            seen.is_a_limit ||
            (further && magnitude(half_difference(further->fx, outer->fx)) > change * T(2));
    }
    return seen;
}

/// The root must lie well away from the guess. And f must have settled at a limit before it, or
/// have turned back near it more often than at a pole. Past a plateau fewer turns will do, on the
/// way there or beside a jump. Turns right at the root are the noise of any f, and so are those
/// within the tolerance.
template <floating_number T>
constexpr bool may_be_noise(const sampler<T>& search, const T& root, bool has_jumped) {
    constexpr int widest = 64;    // Near means within this factor.
    constexpr int closest = 1024; // Right at the root means within one part in this.
    if (search.half_distance_to(root) <= magnitude(search.guess) / T(8)) return false;
    const search_map<T>& map = search.map;
    const plateau level = detail::plateau_before(map, root);
    int turns = 0;
    int turns_on_the_way = 0;
    for (std::size_t i = 1; i + 1 < map.size(); ++i) {
        const T& x = map[i].x;
        const bool is_near = same_sign(x, root) && magnitude(x) / T(widest) <= magnitude(root) &&
                             magnitude(root) / T(widest) <= magnitude(x);
        if (!is_near || !detail::turns_at(map, i) ||
            half_difference(map[i + 1].x, map[i - 1].x) < magnitude(root) / T(closest) ||
            (!level.exists && detail::is_beside_noise(map, i, search.tol())))
            continue;
        if (!is_finite(map[i].fx)) return false; // That is a pole.
        ++turns;
        turns_on_the_way += strictly_between(x, search.guess, root) ? 1 : 0;
    }
    return level.is_a_limit || turns > 2 ||
           (level.exists && (turns_on_the_way > 1 || (has_jumped && turns > 0)));
}

} // namespace gensec::detail
