// Which places count as nearest to the guess, and so are searched first.
#pragma once

#include <gensec/solvers/search/sampler.hpp>

#include <cstddef>
#include <optional>

namespace gensec::detail {

/// Whether a likely pole lies between the guess and x.
template <floating_number T> constexpr bool is_past_pole(const sampler<T>& search, const T& x) {
    for (std::size_t i = 1; i + 1 < search.map.size(); ++i) {
        const bool is_singular = !is_finite(search.map[i].fx) && is_finite(search.map[i - 1].fx) &&
                                 is_finite(search.map[i + 1].fx);
        if ((is_singular || search.map[i].cell == cell_status::likely_pole) &&
            (strictly_between(search.map[i].x, search.guess, x) ||
             (search.map[i].x == x && x < search.guess)))
            return true;
    }
    return false;
}

/// While |f| keeps falling on the guess's side of a pole, what lies past the pole counts as 16
/// times as far.
template <floating_number T> constexpr T remoteness(const sampler<T>& search, const T& x) {
    constexpr int detour = 16;
    const sample<T>& last = search.outermost(x < search.guess);
    const bool is_put_back =
        magnitude(last.fx) < magnitude(search.outermost(x < search.guess, 1).fx) &&
        detail::is_past_pole(search, x) && !detail::is_past_pole(search, last.x);
    return search.distance_to(x) / T(is_put_back ? 1 : detour);
}

/// Once a jump is in hand, only a true root nearby is worth more calls.
template <floating_number T> constexpr bool is_out_of_reach(const sampler<T>& search, const T& x) {
    constexpr int nearby = 16;
    const std::optional<verdict<T>> jump = search.findings.jump();
    return jump && search.tol().accepts_jump() &&
           search.distance_to(x) / T(nearby) >
               larger(search.distance_to(jump->place.x), larger(search.scale(), T(1)));
}

/// Whether the upper side is the one to extend; none if both are at their ends. A side that has
/// left f's domain is less likely to come back into it.
template <floating_number T> constexpr std::optional<bool> nearer_side(const sampler<T>& search) {
    const auto is_open = [&](bool upper) {
        return search.outermost(upper).x != search.limit(upper) &&
               !detail::is_out_of_reach(search, search.outermost(upper).x);
    };
    const auto rank = [&](bool upper) -> T {
        return detail::remoteness(search, search.outermost(upper).x) /
               T(is_nan(search.outermost(upper).fx) ? 1 : 8);
    };
    if (!is_open(true) && !is_open(false)) return std::nullopt;
    return is_open(true) && (!is_open(false) || rank(true) <= rank(false));
}

} // namespace gensec::detail
