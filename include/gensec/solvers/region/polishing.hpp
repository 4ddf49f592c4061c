// Turns an estimate of a zero into a zero of known multiplicity, with no call outside the region.
// A pole is polished as a zero of 1 / f. In all that follows, g is that function.
#pragma once

#include <gensec/interpolation/aberth.hpp>
#include <gensec/solvers/generalized_secant.hpp>
#include <gensec/solvers/region/region_search.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace gensec::detail {

/// Estimates whose discs overlap, directly or through others, are one group. Small groups come
/// first, so that their roots are divided out before a cluster is looked at.
template <complex_number T>
std::vector<std::vector<located_root<T>>> overlapping_groups(std::vector<located_root<T>> rest) {
    std::vector<std::vector<located_root<T>>> groups;
    while (!rest.empty()) {
        std::vector<located_root<T>> group{rest.back()};
        rest.pop_back();
        for (std::size_t i = 0; i < group.size(); ++i) {
            const auto apart =
                std::partition(rest.begin(), rest.end(), [&](const located_root<T>& other) {
                    return !(gap(other.place, group[i].place) < other.radius + group[i].radius);
                });
            group.insert(group.end(), apart, rest.end());
            rest.erase(apart, rest.end());
        }
        const auto is_larger = [&](const auto& other) { return other.size() > group.size(); };
        groups.insert(std::find_if(groups.begin(), groups.end(), is_larger), group);
    }
    return groups;
}

/// Gives the centroid of a group, its total order, and the distance to its furthest member.
template <complex_number T> located_root<T> summary_of(const std::vector<located_root<T>>& group) {
    using real = real_t<T>;
    T offset = T(0);
    located_root<T> whole{group[0].place, 0, real(0)};
    for (const located_root<T>& member : group) {
        offset += member.place - whole.place;
        whole.order += member.order;
    }
    whole.place += offset * fraction<real>(1, static_cast<int>(group.size()));
    for (const located_root<T>& member : group)
        whole.radius = larger(whole.radius, gap(member.place, whole.place));
    return whole;
}

/// Runs the paper's iteration from an estimate of a simple zero and a point `offset` away from it.
/// |g| must collapse, which tells a zero from a jump across a branch cut. A point beyond an edge is
/// moved onto it, so each step is taken by a solver that is started anew from the latest samples.
/// `resolution` is the greatest error that can be accepted.
template <complex_number T, class G>
std::optional<located_root<T>> polish_simple_zero(const G& g, const region_search<T>& search,
                                                  const T& estimate, const real_t<T>& offset,
                                                  const real_t<T>& resolution) {
    using real = real_t<T>;
    constexpr std::size_t degree = 4;
    const tolerance<real>& tol = search.tol;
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

    // This is where the newest sample lay before it was moved into the region.
    T aim = estimate;
    real step_before = offset;
    for (int steps = 0; steps < tol.bits() / 16 + 4; ++steps) {
        const sample<T> newest = seen.back();
        const real rounding =
            tol.epsilon() * larger(magnitude(newest.x), real(tol.epsilon() * resolution));
        if (is_zero(newest.fx)) { // By itself that could be underflow, or 1 / NaN.
            const real nearby = larger(real(offset / real(4 * collapse)), real(rounding * real(2)));
            if (has_collapsed(seen[seen.size() - 2].fx) ||
                has_collapsed(sample_at(detail::step_towards(newest.x, inwards, nearby)).fx))
                return located_root<T>{newest.x, 1, rounding * real(4)};
            break;
        }
        if (seen.size() > degree + 1) seen.erase(seen.begin());
        std::vector<T> starts;
        for (const sample<T>& point : seen) starts.push_back(point.x);
        generalized_secant<T, degree> solver(starts);
        for (const sample<T>& point : seen) solver.tell(point.fx);
        const T next = newest.x - newest.fx / solver.slope();
        // Beyond an edge the samples stay away from the zero, and the slope's error counts too.
        const real step = gap(next, std::exchange(aim, next)) +
                          detail::distance_from(search.region, next) / real(1024);
        if (!(step < offset * real(1024))) break;

        // Each error is at most the last step times the rate at which the steps shrink.
        const real wanted =
            larger(rounding, smaller(tol.at(magnitude(next)), real(resolution / real(1024))));
        const bool is_accurate = step * (step / step_before) <= wanted / real(4) && steps > 0;
        const T inside = detail::nearest_in(search.region, next);
        const bool is_stuck =
            (steps > 0 && step > step_before / real(2)) ||
            std::any_of(starts.begin(), starts.end(), [&](const T& z) { return z == inside; });
        if (is_accurate || is_stuck) {
            if (!has_collapsed(newest.fx) || (!is_accurate && step > resolution)) break;
            return located_root<T>{next, 1, (step + rounding) * real(4)};
        }
        step_before = step;
        seen.push_back(sample_at(next));
    }
    return std::nullopt;
}

/// Holds the polynomial through samples on a circle, in powers of w = (z - centre) / radius. Near
/// an edge the circle is moved into the region, and in a thin region it is flattened.
template <complex_number T> class local_polynomial {
    using real = real_t<T>;

public:
    template <class G>
    local_polynomial(const G& g, const rectangle<T>& region, const T& centre, const real& radius,
                     int count) {
        const T room = half_difference(region.upper, region.lower);
        const T axes(smaller(radius, real(room.real())), smaller(radius, real(room.imag())));
        const T middle =
            detail::nearest_in(rectangle<T>(region.lower + axes, region.upper - axes), centre);
        std::vector<T> nodes;
        for (int j = 0; j < count; ++j) {
            // The quarter step keeps the points apart on a circle that is flattened either way.
            const T turn = exp(T(real(0), fraction<real>(355 * (8 * j + 1), 113 * 4 * count)));
            const T z = detail::nearest_in(
                region, T(middle + T(turn.real() * axes.real(), turn.imag() * axes.imag())));
            nodes.push_back((z - centre) * real(real(1) / radius));
            terms_.push_back(g(z));
            if (j > 0) error_growth_ *= (magnitude(nodes.back()) * real(4) + real(1)) / real(5);
        }
        const std::size_t n = nodes.size();
        for (std::size_t k = 1; k < n; ++k) // This gives Newton's form.
            for (std::size_t j = n - 1; j >= k; --j)
                terms_[j] = (terms_[j] - terms_[j - 1]) / (nodes[j] - nodes[j - k]);
        for (std::size_t k = n - 1; k-- > 0;) // This turns it into powers.
            for (std::size_t j = k; j + 1 < n; ++j) terms_[j] -= nodes[k] * terms_[j + 1];
        for (std::size_t k = 0; k < n; ++k)
            if (magnitude(terms_[k]) > magnitude(terms_[leading_])) leading_ = k;
        const T unit = terms_[leading_];
        for (T& term : terms_) term /= unit;
    }

    /// Counts the zeros within the circle. One term must outweigh all the others there, as Rouche's
    /// theorem needs, and two higher ones must be left to show the error.
    [[nodiscard]] std::optional<int> zero_count() const {
        real sum = real(0);
        for (const T& term : terms_) sum += magnitude(term);
        if (sum < fraction<real>(19, 10) && leading_ + 3 <= terms_.size())
            return static_cast<int>(leading_);
        return std::nullopt;
    }

    /// Gives the error near the centre, relative to that term. The last term shows both truncation
    /// and noise.
    [[nodiscard]] real error() const {
        return magnitude(terms_.back()) * larger(error_growth_, real(1));
    }

    /// Gives those zeros, as values of w.
    [[nodiscard]] std::vector<T> zeros(const precision<real>& format) const {
        std::size_t degree = terms_.size() - 1;
        while (magnitude(terms_[degree]) < format.epsilon()) --degree;
        const auto newton_step = [&](const T& w) -> T {
            T value = T(0);
            T slope = T(0);
            for (std::size_t k = degree + 1; k-- > 0;) {
                slope = slope * w + value;
                value = value * w + terms_[k];
            }
            return value / slope;
        };
        std::vector<T> all = detail::aberth_roots<T>(degree, newton_step, format);
        std::sort(all.begin(), all.end(),
                  [](const T& a, const T& b) { return magnitude(a) < magnitude(b); });
        all.resize(leading_);
        return all;
    }

private:
    std::vector<T> terms_;
    std::size_t leading_ = 0;
    // If the circle was moved, extrapolation makes the error grow.
    real error_growth_ = real(1);
};

/// Holds what a closer look at some zeros has shown. Both members are empty if it failed.
template <complex_number T> struct cluster_finding {
    std::optional<located_root<T>> root; ///< This is set if the zeros cannot be told apart.
    /// These are set if they can, or there is only one. Each has its error.
    std::vector<located_root<T>> estimates;
};

/// Looks at about `count` zeros on ever smaller circles, until they come apart, or are within
/// `resolution` of one place, or noise hides the rest. Noise is told from truncation by its not
/// falling as the circle shrinks.
template <complex_number T, class G>
cluster_finding<T> resolve_cluster(const G& g, const region_search<T>& search, T centre,
                                   real_t<T> radius, int count, const real_t<T>& resolution) {
    using real = real_t<T>;
    constexpr int most_circles = 16;

    std::optional<located_root<T>> best;
    real best_error = number_traits<real>::largest(); // This is the error of its place.
    real error_before = best_error;
    for (int circle = 0; circle < most_circles; ++circle) {
        const real outside = detail::distance_from(search.region, centre);
        const bool is_smallest = radius <= outside * real(2);
        radius = larger(radius, real(outside * real(2)));
        const local_polynomial<T> p(g, search.region, centre, radius,
                                    count + (circle == 0 ? 4 : 3));
        const real error =
            p.error() + search.tol.epsilon() * (real(4) + real(count) * magnitude(centre) / radius);
        const int found = p.zero_count().value_or(0);
        if (found == 0 || !(error < fraction<real>(1, 100)) || (best && found != count))
            return {error < error_before || error < fraction<real>(1, 10'000) ? std::nullopt : best,
                    {}};
        count = found;

        // An error e moves a zero by e over the product of its distances from the others, but by
        // no more than the count-th root of e.
        const std::vector<T> zeros = p.zeros(search.tol);
        const real blur = detail::nth_root(real(error * real(error_safety)), count);
        std::vector<located_root<T>> estimates;
        for (const T& w : zeros) {
            real product = real(1);
            for (const T& other : zeros) product *= &other == &w ? real(1) : gap(w, other);
            const real shift = error * real(error_safety) < blur * product
                                   ? real(error * real(error_safety) / product)
                                   : blur;
            estimates.push_back({centre + w * radius, 1, radius * shift});
        }
        if (count == 1 || detail::overlapping_groups(estimates).size() > 1)
            return {std::nullopt, estimates};

        const located_root<T> whole = detail::summary_of(estimates);
        const real spread = whole.radius / radius;
        // Truncation has blurred it.
        if (spread > fraction<real>(1, 4) && error < error_before) break;
        const T place = !best || radius * error < best_error ? whole.place : best->place;
        best_error = smaller(best_error, real(radius * error));
        best = {place, count, radius * larger(spread, blur)};
        // The first circle had one more point, so its error is no measure for the second.
        const bool is_noise =
            circle > 1 && error / real(2) > error_before && blur > fraction<real>(3, 10);
        if (best->radius < resolution || is_smallest || is_noise) return {best, {}};
        centre = whole.place;
        radius *= smaller(fraction<real>(1, 2), larger(real(spread * real(4)), blur));
        error_before = error;
    }
    return {};
}

} // namespace gensec::detail
