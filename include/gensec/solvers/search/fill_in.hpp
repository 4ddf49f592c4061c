// Samples between those that a search has, so that no nearer root is passed over.
#pragma once

#include <gensec/solvers/search/features.hpp>
#include <gensec/solvers/search/sampler.hpp>

#include <cstddef>
#include <initializer_list>
#include <optional>

namespace gensec::detail {

/// Splits the widest cell that reaches within `radius` of the guess, if it is wider than `width`.
/// Both are halved, as all of a sampler's distances are. Says whether it added a sample.
template <floating_number T> constexpr bool fill_in(sampler<T>& search, const T& radius, T width) {
    const search_map<T>& map = search.map;
    std::optional<T> x;
    for (std::size_t i = 0; i + 1 < map.size(); ++i) {
        const T own = half_difference(map[i + 1].x, map[i].x);
        if (map[i].cell != cell_status::open || own <= width ||
            detail::is_within_noise(map, i, search.tol()) ||
            smaller(search.distance_to(map[i].x), search.distance_to(map[i + 1].x)) >= radius)
            continue;
        width = own;
        x = halfway(map[i].x, map[i + 1].x);
    }
    return x && search.add(*x);
}

/// Samples evenly within 3 of the guess, or within twice its size. Says whether it added one.
template <floating_number T> constexpr bool fill_in_around_guess(sampler<T>& search) {
    constexpr int cells_a_side = 64;
    const T radius = larger(magnitude(search.guess), fraction<T>(3, 2));
    return !search.findings.jump() && detail::fill_in(search, radius, T(radius / T(cells_a_side)));
}

/// If f swings, or the way has led far past zero, there may well be a root nearer than the sign
/// change in cell i. So the samples must first reach as far on both sides, and if `densely` also
/// cover that range. Says whether it added one.
template <floating_number T>
constexpr bool look_nearer_than(sampler<T>& search, std::size_t i, bool densely) {
    constexpr int hardly_moved = 128;     // parts of the guess's scale
    constexpr exponent_t remote_bits = 8; // so far out, the range is too wide to cover
    constexpr int cells_a_side = 6;
    const search_map<T>& map = search.map;
    const T a = search.distance_to(map[i].x);
    const T b = search.distance_to(map[i + 1].x);
    const T least = smaller(a, b);
    const int turns = detail::count_turns(map, search.tol());
    const bool is_past_zero = changes_sign(map[i].x, search.guess) &&
                              (turns > 0 || least > smaller(search.scale(), T(1)) * T(2));
    if ((turns < 2 && !is_past_zero) || least < search.scale() / T(hardly_moved) ||
        detail::is_beyond(map[i].x, search.guess, remote_bits))
        return false;
    const T radius = smaller(T(least + least), larger(a, b));
    for (const bool upper : {true, false}) {
        const sample<T>& last = search.outermost(upper);
        const T x = search.guess + (upper ? radius : T(-radius)) * T(2);
        if (search.distance_to(last.x) < radius * fraction<T>(3, 4) && !is_nan(last.fx) &&
            search.add(clamped(x, search.limits.lower, search.limits.upper)))
            return true;
    }
    return densely && detail::fill_in(search, least, T(least / T(cells_a_side)));
}

} // namespace gensec::detail
