// Turns an estimate of a simple zero into that zero, with no call outside the region. A pole is
// polished as a zero of 1 / f. In all that follows, g is that function.
#pragma once

#include <gensec/solvers/generalized_secant.hpp>
#include <gensec/solvers/region/region_search.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace gensec::detail {

/// The radius of a zero is so many times the estimate of its error.
inline constexpr int radius_safety = 4;

/// Gives Sidi's next point after the last samples. Any of them may have been moved into the region,
/// so each step is taken by a solver that is started anew.
template <complex_number T> T point_after(const std::vector<sample<T>>& seen) {
    constexpr std::size_t degree = 4;
    const std::size_t first = seen.size() - smaller(seen.size(), degree + 1);
    std::vector<T> starts;
    for (std::size_t i = first; i < seen.size(); ++i) starts.push_back(seen[i].x);
    generalized_secant<T, degree> solver(starts);
    for (std::size_t i = first; i < seen.size(); ++i) solver.tell(seen[i].fx);
    return seen.back().x - seen.back().fx / solver.slope();
}

/// Runs the paper's iteration from an estimate and a point `offset` away from it. |g| must
/// collapse, which tells a zero from a jump across a branch cut. `resolution` is the greatest error
/// that can be accepted.
template <complex_number T, class G>
std::optional<located_root<T>> polish_simple_zero(const G& g, const region_search<T>& search,
                                                  const T& estimate, const real_t<T>& offset,
                                                  const real_t<T>& resolution) {
    using real = real_t<T>;
    constexpr int longest_step = 1024; // This is in offsets. A longer one leads to another zero.
    // A zero is placed this much better than the resolution, to leave no trace when divided out.
    constexpr int beyond_resolution = 1024;
    constexpr int slope_accuracy = 1024; // A slope is taken to be right to one part in this.
    const tolerance<real>& tol = search.tol;
    // The digits nearly double at each step, so this is ample.
    const int most_steps = tol.bits() / 16 + 4;

    const auto sample_at = [&](const T& z) -> sample<T> {
        const T inside = detail::nearest_in(search.region, z);
        return {inside, g(inside)};
    };
    const T inwards = detail::further_corner(search.region, estimate);
    std::vector<sample<T>> seen{sample_at(detail::step_towards(estimate, inwards, offset)),
                                sample_at(estimate)};
    const real first_size = magnitude(seen[0].fx);
    if (!is_finite(first_size) || first_size < tol.underflow_limit()) return std::nullopt;
    const auto has_collapsed = [&](const T& value) {
        return !is_zero(value) && magnitude(value) * real(collapse) < first_size;
    };
    // A step that raises |g| may have crossed a cut, so it is taken again: a sixteenth shorter,
    // then an eighth, and then a quarter.
    const auto sample_short_of_cut = [&](const T& z) {
        constexpr int most_retreats = 3;
        sample<T> point = sample_at(z);
        for (int i = most_retreats; i > 0 && magnitude(point.fx) > first_size; --i)
            point = sample_at(T(point.x + (seen.back().x - point.x) * power_of_two<real>(-i - 1)));
        return point;
    };

    // This is where the newest sample lay before it was moved into the region.
    T aim = estimate;
    real step_before = offset;
    for (int steps = 0; steps < most_steps; ++steps) {
        const sample<T> newest = seen.back();
        const real rounding =
            tol.epsilon() * larger(magnitude(newest.x), real(tol.epsilon() * resolution));
        if (is_zero(newest.fx)) { // By itself that could be underflow, or 1 / NaN.
            // So near to a zero, |g| has collapsed with room to spare.
            const real nearby = larger(real(offset / real(4 * collapse)), real(rounding * real(2)));
            if (has_collapsed(seen[seen.size() - 2].fx) ||
                has_collapsed(sample_at(detail::step_towards(newest.x, inwards, nearby)).fx))
                return located_root<T>{newest.x, 1, rounding * real(radius_safety)};
            break;
        }
        const T next = detail::point_after(seen);
        // Beyond an edge the samples stay away from the zero, and the slope's error counts too.
        const real step =
            gap(next, aim) + detail::distance_from(search.region, next) / real(slope_accuracy);
        aim = next;
        if (!(step < offset * real(longest_step))) break;

        // Each error is at most the last step times the rate at which the steps shrink.
        const real wanted = larger(
            rounding, smaller(tol.at(magnitude(next)), real(resolution / real(beyond_resolution))));
        const bool is_accurate =
            steps > 0 && step * (step / step_before) * real(radius_safety) <= wanted;
        const T inside = detail::nearest_in(search.region, next);
        const bool is_stuck = (steps > 0 && step > step_before / real(2)) ||
                              std::any_of(seen.begin(), seen.end(), [&](const sample<T>& point) {
                                  return point.x == inside;
                              });
        if (is_accurate || is_stuck) {
            // Steps that stall at a multiple zero are far longer than the first chord would make
            // them.
            const real by_first_chord = offset * (magnitude(newest.fx) / first_size);
            const bool is_simple =
                gap(next, newest.x) <= real(collapse) * (by_first_chord + rounding);
            if (!has_collapsed(newest.fx) || !is_simple || (!is_accurate && step > resolution))
                break;
            return located_root<T>{next, 1, (step + rounding) * real(radius_safety)};
        }
        step_before = step;
        seen.push_back(sample_short_of_cut(next));
    }
    return std::nullopt;
}

} // namespace gensec::detail
