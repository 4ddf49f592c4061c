// Decides whether a search may have stepped over a root that is nearer than the one in sight, and
// looks for it. Nothing tells a search how fine f's features are, except its samples.
#pragma once

#include <gensec/solvers/search/expansion.hpp>

#include <array>
#include <cstddef>
#include <optional>
#include <utility>

namespace gensec::detail {

/// What is narrower than one part in this of the way to a root is only the detail, or the noise, of
/// f.
inline constexpr int fine_detail = 256;

/// After steps that may have flown over a root, half of the look behind the guess is at most one
/// part in this of the scale.
inline constexpr int parts_back_after_flight = 16;

/// Samples at this half distance on a side that has not been explored about so far. Says whether it
/// added a sample.
template <floating_number T> constexpr bool reach_both_sides(sampler<T>& search, const T& radius) {
    for (const bool upper : std::array<bool, 2>{true, false}) {
        const sample<T>& last = search.outermost(upper);
        const T x = search.guess + (upper ? radius : T(-radius)) * T(2);
        if (search.half_distance_to(last.x) < radius * fraction<T>(3, 4) && !is_nan(last.fx) &&
            search.add(clamped(x, search.limits.lower, search.limits.upper)))
            return true;
    }
    return false;
}

/// Samples evenly within this half distance of the guess. Says whether it added a sample.
template <floating_number T> constexpr bool cover(sampler<T>& search, const T& radius) {
    constexpr int cells_a_side = 6;
    return detail::fill_in(search, radius, [&](const T&) -> T { return radius / T(cells_a_side); });
}

/// Says whether the steps from a guess may have flown over nearer roots. The `tangent` there,
/// through a second point, led to about the right place. But f is far steeper from `beside` to the
/// root than on the way as a whole, or slopes the other way.
template <floating_number T>
GENSEC_INLINE constexpr bool has_flown_over(const sample<T>& guess, const sample<T>& tangent,
                                            const sample<T>& beside, const sample<T>& root) {
    const T way = root.x - guess.x;
    // These are the slopes at both ends, in units of the chord's.
    const T last = (beside.fx - root.fx) / guess.fx * (way / (root.x - beside.x));
    if (T(0) <= last && last < T(2)) return false;
    const T first = (guess.fx - tangent.fx) / guess.fx * (way / (tangent.x - guess.x));
    return last < T(0) || (fraction<T>(1, 4) < first && first < T(4));
}

/// Asks that of the samples of a search.
template <floating_number T>
constexpr bool has_flown_over(const sampler<T>& search, const sample<T>& root) {
    const search_map<T>& map = search.map;
    const T distance = search.half_distance_to(root.x);
    const auto apart = [&](const sample<T>& point) {
        return magnitude(half_difference(point.x, root.x));
    };
    const T clear =
        larger(T(distance / T(fine_detail)), search.tol().clear_of_noise(magnitude(root.x)));
    const sample<T>* beside = nullptr;
    for (const sample<T>& point : map)
        if (is_finite(point.fx) && apart(point) > clear &&
            (!beside || apart(point) < apart(*beside)))
            beside = &point;
    const std::size_t i = map.rank(search.guess);
    const bool is_upper =
        i == 0 || (i + 1 < map.size() &&
                   search.half_distance_to(map[i + 1].x) < search.half_distance_to(map[i - 1].x));
    return beside && clear < distance && distance / T(2) < search.scale() && is_signed(map[i]) &&
           is_finite(map[i].fx) &&
           detail::has_flown_over<T>(map[i], map[is_upper ? i + 1 : i - 1], *beside, root);
}

/// Says whether f fell so fast, so long before the root, that it must have come down a tail. There
/// may then be a root right behind the guess.
template <floating_number T>
constexpr bool has_come_down_tail(const sampler<T>& search, const T& root) {
    constexpr int steep = 8; // |f| falls by this factor, within one part in this of the scale.
    const T start = magnitude(search.map.find(search.guess)->fx);
    const T reach = smaller(T(search.half_distance_to(root) / T(4)), T(search.scale() / T(steep)));
    for (const sample<T>& point : search.map)
        if (search.half_distance_to(point.x) < reach && magnitude(point.fx) < start / T(steep))
            return true;
    return false;
}

/// Says whether f's slope has risen and fallen more than once between the guess and the root, which
/// that of a sigmoid or a cubic does not.
template <floating_number T> constexpr bool has_wavered(const sampler<T>& search, const T& root) {
    constexpr log_t<T> marked_change = 0.125; // This is in bits.
    const search_map<T>& map = search.map;
    const T finest = search.half_distance_to(root) / T(fine_detail);
    std::optional<log_t<T>> before;
    bool rose = false;
    int direction = 0;
    int reversals = 0;
    for (std::size_t i = map.rank(smaller(search.guess, root));
         i + 1 < map.size() && map[i].x < larger(search.guess, root); ++i) {
        const auto own = detail::steepness(map, i);
        if (!own || half_difference(map[i + 1].x, map[i].x) < finest) continue;
        const bool rises = map[i + 1].fx > map[i].fx;
        if (before && rises == rose && gap(*own, *before) < marked_change) continue;
        if (before) {
            const int now = (rises == rose && *own < *before) != rises ? 1 : -1;
            reversals += std::exchange(direction, now) == -now ? 1 : 0;
        }
        before = own;
        rose = rises;
    }
    return reversals > 1;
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

    const search_map<T>& map = search.map;
    const T a = search.half_distance_to(map[i].x);
    const T b = search.half_distance_to(map[i + 1].x);
    const T least = smaller(a, b);
    const int turns = detail::count_turns(map, search.tol());
    const bool is_plain = magnitude(map[i].x) <= search.scale() && detail::curves_one_way(map);
    const bool is_past_zero = changes_sign(map[i].x, search.guess) &&
                              (turns > 0 || (!is_plain && least > search.scale() * T(2)));
    if ((turns < 2 && !is_past_zero) || least < search.scale() / T(hardly_moved) ||
        search.findings.is_beyond(map[a < b ? i : i + 1].x, remote_bits))
        return false;
    return detail::reach_both_sides(search, smaller(T(least + least), larger(a, b))) ||
           (densely && detail::cover(search, least));
}

/// Looks for a root nearer than the one that is held, and says whether it added a sample. That
/// costs nothing if the way there has been as the first samples promised.
template <floating_number T> constexpr bool look_nearer_than_held(sampler<T>& search) {
    const sample<T> root = search.held->place;
    const T radius = search.half_distance_to(root.x);
    const T behind = search.outermost(root.x < search.guess).x;
    // Strides have grown long on a search that has gone far on both sides, or far past zero.
    const bool is_far_past_zero = changes_sign(root.x, search.guess) &&
                                  search.findings.is_beyond(root.x, nearby_bits) &&
                                  !detail::curves_one_way(search.map);
    if ((is_far_past_zero || search.findings.is_beyond(behind, nearby_bits)) &&
        detail::reach_both_sides(search, radius))
        return true;
    if (search.findings.is_beyond(root.x, nearby_bits)) return false;
    if (!detail::has_wavered(search, root.x)) {
        const bool has_flown = detail::has_flown_over(search, root);
        if (!has_flown && !detail::has_come_down_tail(search, root.x)) return false;
        // The top of a tail is right behind the guess, unless the tail leads all the way to zero.
        const T step_back =
            search.scale() / T(has_flown || is_zero(root.x) ? parts_back_after_flight : 64);
        if (detail::reach_both_sides(search, smaller(radius, step_back))) return true;
        if (detail::count_turns(search.map, search.tol(), T(radius / T(fine_detail)),
                                smaller(root.x, behind), larger(root.x, behind)) == 0)
            return false;
    }
    return detail::reach_both_sides(search, radius) || detail::cover(search, radius);
}

} // namespace gensec::detail
