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
/// that scale, where most roots are. Further out its exponent grows by a quarter, or
/// by three quarters where f is featureless.
template <floating_number T>
constexpr T next_distance(const T& distance, const T& scale, bool is_featureless) {
    const T first = scale / T(8);
    if (distance < first / T(2)) return first;
    const exponent_t bits = exponent_of(distance) - exponent_of(scale);
    const exponent_t growth =
        is_featureless ? larger(exponent_t{2}, bits * 3 / 4) : larger(exponent_t{1}, bits / 4);
    return exponent_of(distance) + growth < exponent_of(far_end<T>()) ? scaled(distance, growth)
                                                                      : far_end<T>();
}

/// Moves the end of a step away from zero onto a power of two. Many an f has a pole or ends at a
/// number such as 1, which is a power of two in whatever unit x is measured. None is stepped over
/// that is nearby.
template <floating_number T> constexpr T onto_landmark(const T& from, const T& x, const T& scale) {
    const T next = power_of_two<T>(exponent_of(larger(magnitude(from), T(scale / T(2)))) + 1);
    if (magnitude(x) < next * fraction<T>(7, 8)) return x;
    const bool is_nearby = scaled(next, -nearby_bits) <= scale;
    return with_sign_of(
        x, is_nearby ? next : larger(next, power_of_two<T>(exponent_of(T(x * fraction<T>(3, 2))))));
}

/// Gives the point beyond `outermost` on the way from the guess to `limit`. Zero is approached by
/// ever smaller shares, and is then a second origin.
template <floating_number T>
constexpr T next_outwards(const T& guess, const T& scale, const T& outermost, const T& limit,
                          bool is_featureless) {
    const bool upwards = outermost < limit;
    const auto from = [&](const T& origin) {
        const T half = magnitude(half_difference(outermost, origin));
        const T distance = half < far_end<T>() / T(2)
                               ? detail::next_distance(T(half + half), scale, is_featureless)
                               : far_end<T>();
        if (distance / T(2) >= magnitude(half_difference(limit, origin))) return limit;
        return upwards ? T(origin + distance) : T(origin - distance);
    };
    const auto nearer = [&](const T& a, const T& b) {
        return upwards ? smaller(a, b) : larger(a, b);
    };
    if (is_zero(outermost) || is_negative(outermost) != upwards) {
        const T x =
            from(changes_sign(guess, limit) && is_negative(guess) == upwards ? T(0) : guess);
        const bool is_clear_of_guess = magnitude(half_difference(x, guess)) >= scale / T(2);
        return is_clear_of_guess && magnitude(x) < far_end<T>() / T(2)
                   ? nearer(detail::onto_landmark(outermost, x, scale), limit)
                   : x;
    }
    const exponent_t apart = exponent_of(scale) - exponent_of(outermost);
    const exponent_t bits = larger(exponent_t{2}, apart + 1);
    return nearer(from(guess), apart + bits > far_bits + 1 ? T(0) : scaled(outermost, -bits));
}

/// Splits the cell that is widest for its place, if any is wider than `finest(distance)` allows at
/// its distance from the guess. Both are half lengths, which cannot overflow. Says whether it added
/// a sample.
template <floating_number T, class Finest>
constexpr bool fill_in(sampler<T>& search, const T& radius, Finest finest) {
    const search_map<T>& map = search.map;
    std::optional<T> x;
    log_t<T> most_bits = 0;
    for (std::size_t i = 0; i + 1 < map.size(); ++i) {
        const T distance =
            smaller(search.half_distance_to(map[i].x), search.half_distance_to(map[i + 1].x));
        const T own = half_difference(map[i + 1].x, map[i].x);
        if (map[i].cell != cell_progress::open || distance >= radius || own <= finest(distance) ||
            detail::is_within_noise(map, i, search.tol()) ||
            (search.findings.is_in_noise(map[i].x) && search.findings.is_in_noise(map[i + 1].x)))
            continue;
        if (const log_t<T> bits = log2_ratio(own, finest(distance)); bits > most_bits) {
            most_bits = bits;
            const bool spans_binades =
                distance > search.scale() && same_sign(map[i].x, map[i + 1].x);
            x = spans_binades ? detail::split_by_count(map[i].x, map[i + 1].x)
                              : halfway(map[i].x, map[i + 1].x);
        }
    }
    return x && search.add(*x);
}

/// A guess may be far larger than f's features. So this samples each binade between it and zero,
/// and further in each second one. It goes on past the limit of a 0/0, if f has been level
/// throughout. Says whether it added a sample.
template <floating_number T> constexpr bool fill_in_towards_zero(sampler<T>& search) {
    constexpr exponent_t dense_bits = 8;
    constexpr exponent_t most_bits = 24;
    search_map<T>& map = search.map;
    const T& guess = search.guess;
    const std::size_t last = map.rank(guess);
    bool is_level = true;
    for (std::size_t i = last;
         i > 0 && T(0) <= map[i - 1].x && map[i].x > scaled(guess, -most_bits); --i) {
        const T& inner = map[i - 1].x;
        const T& outer = map[i].x;
        is_level = is_level && gap(map[i].fx, map[last].fx) < magnitude(map[last].fx) / T(8);
        const T widest = outer > scaled(guess, -dense_bits) ? fraction<T>(5, 2) : T(5);
        if ((map[i - 1].cell == cell_progress::open || is_level) && inner < outer / widest &&
            !search.findings.is_in_noise(outer)) {
            map[i - 1].cell = cell_progress::open;
            return search.add(is_zero(inner) ? T(outer / T(4))
                                             : detail::split_by_magnitude(inner, outer));
        }
    }
    return false;
}

/// Samples evenly within three times the guess's scale. Since a guess may be far smaller than f's
/// features, it also samples a few times in each doubling of the distance, as far as is not yet
/// far. Says whether it added a sample.
template <floating_number T> constexpr bool fill_in_around_guess(sampler<T>& search) {
    constexpr int cells_a_side = 48;
    constexpr int outer_cells = 3; // So many lie in each doubling, at least.
    const T even =
        smaller(T(search.scale() * fraction<T>(3, 2)),
                search.half_distance_to(detail::further_end(search.guess, search.limits)));
    const auto finest = [&](const T& distance) -> T {
        return distance < even ? even / T(cells_a_side) : distance / T(outer_cells);
    };
    const T radius = scaled(smaller(search.scale(), scaled(far_end<T>(), -far_bits)), far_bits - 1);
    return !search.findings.last_resort() &&
           (detail::fill_in_towards_zero(search) || detail::fill_in(search, radius, finest));
}

} // namespace gensec::detail
