// Tells whether zeros that lie together are one multiple zero, by samples on ever smaller circles.
// Poles are looked at as zeros of 1 / f. In all that follows, g is that function.
#pragma once

#include <gensec/interpolation/aberth.hpp>
#include <gensec/solvers/region/region_search.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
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
            // An eighth of a step keeps the points apart on a circle that is flattened either way.
            const real pi = fraction<real>(355, 113);
            const T turn = exp(T(real(0), pi * fraction<real>(8 * j + 1, 4 * count)));
            const T z = detail::nearest_in(
                region, T(middle + T(turn.real() * axes.real(), turn.imag() * axes.imag())));
            nodes.push_back((z - centre) * real(real(1) / radius));
            terms_.push_back(g(z));
            // A node further out than the circle adds about its own distance as a factor.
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
        const real all_others = sum - real(1);
        if (all_others < fraction<real>(9, 10) && leading_ + 2 < terms_.size())
            return static_cast<int>(leading_);
        return std::nullopt;
    }

    /// Gives the size of the last term, relative to that one. It shows both truncation and noise.
    /// One term may be small by chance, so the one before counts too, if it can be spared.
    [[nodiscard]] real last_term() const {
        const std::size_t n = terms_.size();
        return larger(magnitude(terms_[n - 1]),
                      leading_ + 3 < n ? magnitude(terms_[n - 2]) : real(0));
    }

    /// Gives the error near the centre.
    [[nodiscard]] real error() const { return last_term() * larger(error_growth_, real(1)); }

    /// Gives what that error would be with only two terms to spare. The zeros must have a count.
    [[nodiscard]] real error_of_fewest_points() const {
        return magnitude(terms_[leading_ + 2]) * larger(error_growth_, real(1));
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

/// Gives the zeros of a local polynomial, each with its error. An error e in the polynomial moves a
/// zero by e over the product of its distances from the others, but by no more than `blur`.
template <complex_number T>
std::vector<located_root<T>> with_errors(const std::vector<T>& zeros, const real_t<T>& error,
                                         const real_t<T>& blur) {
    using real = real_t<T>;
    std::vector<located_root<T>> estimates;
    for (const T& w : zeros) {
        real product = real(1);
        for (const T& other : zeros) product *= &other == &w ? real(1) : gap(w, other);
        estimates.push_back({w, 1, error < blur * product ? real(error / product) : blur});
    }
    return estimates;
}

/// Looks at about `count` zeros on ever smaller circles, until they come apart, or are within
/// `resolution` of one place, or noise hides the rest. Noise is told from truncation by its not
/// falling as the circle shrinks.
template <complex_number T, class G>
cluster_finding<T> resolve_cluster(const G& g, const region_search<T>& search, T centre,
                                   real_t<T> radius, int count, const real_t<T>& resolution) {
    using real = real_t<T>;
    constexpr int most_circles = 16;
    // A polynomial needs three terms besides one for each zero: two of them show its error.
    constexpr int spare_terms = 3;
    constexpr int noise_safety = 8 * error_safety; // A term measures noise worse than truncation.
    constexpr int room = 4; // A circle is so many times as wide as the zeros are spread.
    const real worst_error = fraction<real>(1, 100); // Beyond this, a polynomial tells nothing.
    const real full_blur = fraction<real>(3, 10); // Beyond this, no smaller circle will do better.

    std::optional<located_root<T>> best;
    real best_error = number_traits<real>::largest(); // This is the error of its place.
    real error_before = best_error;
    real noise = real(0); // An error that has risen is noise. This is that error times the radius.
    // Poles among the zeros also spoil a smaller circle, but they leave g analytic on it.
    const auto best_if_noisy = [&](const local_polynomial<T>& p) -> cluster_finding<T> {
        // On a cross of this share of the radius, even a tenfold zero keeps 16 bits.
        constexpr int fine = 1024;
        constexpr int analytic_bits = 16;
        const T z = detail::step_inwards(search.region, centre, radius);
        const real miss =
            detail::departure_from_analytic(g, search.region, z, real(radius / real(fine)));
        return {miss < magnitude(g(z)) * smaller(power_of_two<real>(-analytic_bits),
                                                 real(p.last_term() / real(error_safety)))
                    ? std::nullopt
                    : best,
                {}};
    };
    for (int circle = 0; circle < most_circles; ++circle) {
        const real outside = detail::distance_from(search.region, centre);
        const bool is_smallest = radius <= outside * real(2);
        radius = larger(radius, real(outside * real(2)));
        // The first circle has more points, in case there are more zeros. They also show its noise
        // better, which no earlier circle has measured.
        const local_polynomial<T> p(g, search.region, centre, radius,
                                    count + spare_terms + (circle == 0 ? 2 : 0));
        const real rounding = search.tol.epsilon() *
                              (real(spare_terms + 1) + real(count) * magnitude(centre) / radius);
        const real error = larger(p.error(), real(noise / radius)) + rounding;
        if (error > error_before) noise = larger(noise, real(p.error() * radius));
        const int found = p.zero_count().value_or(0);
        if (found == 0 || !(error < worst_error) || (best && found != count)) {
            const bool may_be_noise =
                best && error > larger(error_before, real(worst_error * worst_error));
            return may_be_noise ? best_if_noisy(p) : cluster_finding<T>{};
        }
        count = found;

        const real bound = error * real(is_zero(noise) ? error_safety : noise_safety);
        const real blur = detail::nth_root(bound, count);
        std::vector<located_root<T>> estimates =
            detail::with_errors(p.zeros(search.tol), bound, blur);
        for (located_root<T>& estimate : estimates)
            estimate = {centre + estimate.place * radius, 1, estimate.radius * radius};
        if (count == 1 || detail::overlapping_groups(estimates).size() > 1)
            return {std::nullopt, estimates};

        const located_root<T> whole = detail::summary_of(estimates);
        const real spread = whole.radius / radius;
        // Truncation has blurred it.
        if (spread * real(room) > real(1) && is_zero(noise)) break;
        const T place = !best || radius * error < best_error ? whole.place : best->place;
        best_error = smaller(best_error, real(radius * error));
        best = {place, count, radius * larger(spread, blur)};
        if (best->radius < resolution || is_smallest) return {best, {}};
        if (!is_zero(noise) && blur > full_blur) return best_if_noisy(p);
        centre = whole.place;
        radius *= smaller(fraction<real>(1, 2), larger(real(spread * real(room)), blur));
        error_before = larger(error, p.error_of_fewest_points());
    }
    return {};
}

} // namespace gensec::detail
