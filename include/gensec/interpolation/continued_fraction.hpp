// Fits a rational function to complex samples, as Thiele's continued fraction:
//
//     r(w) = c_0 + (w - w_0) / (c_1 + (w - w_1) / (c_2 + ...)).
//
// Its convergents are P_k / Q_k, where P and Q each obey X_k = c_k X_{k-1} + (w - w_{k-1}) X_{k-2}.
#pragma once

#include <gensec/interpolation/aberth.hpp>
#include <gensec/vocabulary/starts.hpp>

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <utility>
#include <vector>

namespace gensec::detail {

template <complex_number T> class continued_fraction {
    using real = real_t<T>;

public:
    /// Takes the sample with the worst relative error as the next node, until all are within
    /// `accuracy` or there are `most_nodes`. The points must be of the order of 1, and no value
    /// zero. That choice keeps the fraction stable, and needs no linear algebra.
    continued_fraction(const std::vector<sample<T>>& samples, const real& accuracy,
                       std::size_t most_nodes) {
        std::vector<candidate> rest(samples.begin(), samples.end());
        while (!rest.empty()) {
            const auto worst = std::max_element(
                rest.begin(), rest.end(),
                [](const candidate& a, const candidate& b) { return a.error < b.error; });
            if (!nodes_.empty() && worst->error < accuracy) break;
            if (nodes_.size() == most_nodes) return;
            std::iter_swap(worst, rest.end() - 1);
            const candidate taken = std::move(rest.back());
            rest.pop_back();
            const T coefficient =
                -offset_of(taken.point.x) * taken.misses.before / taken.misses.now;
            if (!is_finite(coefficient)) return;
            for (candidate& other : rest) other.advance(coefficient, offset_of(other.point.x));
            nodes_.push_back(taken.point.x);
            coefficients_.push_back(coefficient);
        }
        fits_ = !nodes_.empty();
    }

    /// Says whether every sample is matched. Nothing else may be asked if not.
    [[nodiscard]] bool fits() const { return fits_; }
    [[nodiscard]] std::size_t size() const { return nodes_.size(); }

    [[nodiscard]] T operator()(const T& w) const {
        const auto [numerator, denominator] = convergents_at(w);
        return numerator.now / denominator.now;
    }

    /// Says how far the last two convergents differ at w, relative to the last, but at most 1.
    [[nodiscard]] real error_estimate_at(const T& w) const {
        const auto [numerator, denominator] = convergents_at(w);
        const real last = rough_magnitude(T(numerator.now * denominator.before));
        const real change = rough_magnitude(
            T(numerator.now * denominator.before - numerator.before * denominator.now));
        return change < last ? real(change / last) : real(1);
    }

    [[nodiscard]] std::vector<T> zeros(const precision<real>& format) const {
        return roots_from(0, format);
    }
    [[nodiscard]] std::vector<T> poles(const precision<real>& format) const {
        return roots_from(1, format);
    }

private:
    /// Holds two successive terms of the recurrence.
    struct terms {
        T before;
        T now;

        void advance(const T& coefficient, const T& offset) {
            before = std::exchange(now, T(coefficient * now + offset * before));
        }

        /// Only ratios matter, so terms that belong together are kept in range by one factor.
        void normalise_with(terms& other) {
            const real factor = real(1) / (rough_magnitude(before) + rough_magnitude(now));
            for (T* const term : {&before, &now, &other.before, &other.now}) *term = *term * factor;
        }
    };

    /// Holds a sample that is no node yet. Its misses P - f Q obey the recurrence too, so a new
    /// node updates its error without the fraction being summed again.
    struct candidate {
        sample<T> point;
        terms misses;
        terms denominator;
        real error;

        /// The least value becomes the first node, since it would be lost beside any other.
        explicit candidate(const sample<T>& given)
            : point(given), misses{T(-given.fx), T(1)}, denominator{T(1), T(0)},
              error(-rough_magnitude(given.fx)) {}

        void advance(const T& coefficient, const T& offset) {
            misses.advance(coefficient, offset);
            denominator.advance(coefficient, offset);
            denominator.normalise_with(misses);
            error = rough_magnitude(misses.now) / rough_magnitude(T(point.fx * denominator.now));
            if (is_nan(error)) error = number_traits<real>::largest();
        }
    };

    /// Gives the offset from the last node, or 1 before the first.
    [[nodiscard]] T offset_of(const T& w) const {
        return nodes_.empty() ? T(1) : T(w - nodes_.back());
    }

    [[nodiscard]] std::pair<terms, terms> convergents_at(const T& w) const {
        terms numerator{T(1), coefficients_[0]};
        terms denominator{T(0), T(1)};
        for (std::size_t k = 1; k < size(); ++k) {
            numerator.advance(coefficients_[k], T(w - nodes_[k - 1]));
            denominator.advance(coefficients_[k], T(w - nodes_[k - 1]));
            denominator.normalise_with(numerator);
        }
        return {numerator, denominator};
    }

    /// Solves the numerator of the fraction that begins at c_first. For c_1 that is Q.
    [[nodiscard]] std::vector<T> roots_from(std::size_t first,
                                            const precision<real>& format) const {
        const auto newton_step = [&](const T& w) -> T {
            terms value{T(1), coefficients_[first]};
            terms slope{T(0), T(0)};
            for (std::size_t k = first + 1; k < size(); ++k) {
                const T offset = w - nodes_[k - 1];
                slope.advance(coefficients_[k], offset);
                slope.now += value.before;
                value.advance(coefficients_[k], offset);
                value.normalise_with(slope);
            }
            return value.now / slope.now;
        };
        return detail::aberth_roots<T>((size() - first) / 2, newton_step, format);
    }

    std::vector<T> nodes_;
    std::vector<T> coefficients_;
    bool fits_ = false;
};

} // namespace gensec::detail
