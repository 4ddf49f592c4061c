// The samples of a finished survey, and what they show without any further call of f.
#pragma once

#include <gensec/drivers/all_roots/survey.hpp>

#include <cstddef>
#include <utility>
#include <vector>

namespace gensec::detail {

/// Cell i runs from sample i to sample i + 1.
template <floating_number T> class chart {
public:
    chart(const std::vector<survey_point<T>>& points, const tolerance<T>& tol)
        : points_(points), tol_(tol) {}

    [[nodiscard]] const survey_point<T>& operator[](std::size_t i) const { return points_[i]; }
    [[nodiscard]] std::size_t last() const { return points_.size() - 1; }
    [[nodiscard]] T size_at(std::size_t i) const { return magnitude(points_[i].fx); }
    [[nodiscard]] bool crosses(std::size_t i) const {
        return i < last() && changes_sign(points_[i].fx, points_[i + 1].fx);
    }

    /// The first and last of the samples in a row around i whose |f| is at most `limit`.
    [[nodiscard]] std::pair<std::size_t, std::size_t> run_around(std::size_t i,
                                                                 const T& limit) const {
        std::pair run{i, i};
        while (run.first > 0 && size_at(run.first - 1) <= limit) --run.first;
        while (run.second < last() && size_at(run.second + 1) <= limit) ++run.second;
        return run;
    }

    /// Whether noise of this level was measured in the cells around sample i.
    [[nodiscard]] bool has_noise(std::size_t i, const T& level) const {
        for (std::size_t j = i < stencil_size ? 0 : i - stencil_size;
             j < smaller(i + stencil_size, points_.size()); ++j)
            if (points_[j].noise >= level) return true;
        return false;
    }

    /// The samples at or just after which a root may lie. Of those between which f never rises
    /// clear of its own noise, only one is kept.
    [[nodiscard]] std::vector<std::size_t> sites() const {
        constexpr int clear = 1024; // a measure of noise may be far below its full height
        std::vector<std::size_t> sites;
        T peak = T(0); // since the last site
        T noise = T(0);
        bool in_cluster = false;
        for (std::size_t i = 0; i < points_.size(); ++i) {
            peak = larger(peak, size_at(i));
            noise = larger(noise, points_[i].noise);
            if (is_nan(points_[i].fx)) in_cluster = false;
            if (!is_certain(i) && !may_touch(i)) continue;
            if (!in_cluster || (peak > noise * T(clear) && !has_noise(i, peak / T(clear)))) {
                sites.push_back(i);
                noise = points_[i].noise;
            } else if (outranks(i, sites.back())) {
                sites.back() = i;
            }
            peak = T(0);
            in_cluster = true;
        }
        return sites;
    }

private:
    [[nodiscard]] bool is_certain(std::size_t i) const {
        return is_zero(points_[i].fx) || crosses(i);
    }

    /// Within one patch of noise, the best site is f(0) = 0, then the first zero or sign change,
    /// then the lowest dip.
    [[nodiscard]] bool outranks(std::size_t i, std::size_t earlier) const {
        if (is_zero(points_[i].x) && is_zero(points_[i].fx)) return true;
        return !is_certain(earlier) && (is_certain(i) || size_at(i) < size_at(earlier));
    }

    /// Whether |f| is least here, with no sign change beside it; NaN and the bounds count as
    /// larger.
    [[nodiscard]] bool dips(std::size_t i) const {
        const bool from_left = i == 0 || (!(size_at(i - 1) <= size_at(i)) && !crosses(i - 1));
        const bool from_right = i == last() || (!(size_at(i + 1) < size_at(i)) && !crosses(i));
        return from_left && from_right && is_finite(points_[i].fx);
    }

    /// Whether the survey gave up on the cell, or followed f into it down to a third of the digits.
    [[nodiscard]] bool is_fine(std::size_t i) const {
        const cell_state state = points_[i].state;
        const T narrow = scaled(magnitude(points_[i].x), -(tol_.grain().bits() / 3));
        return state == cell_state::finest || state == cell_state::noisy ||
               points_[i + 1].x - points_[i].x <= narrow;
    }

    [[nodiscard]] bool may_touch(std::size_t i) const {
        return dips(i) && (i == 0 || i == last() || is_fine(i - 1) || is_fine(i) ||
                           tol_.accepts_residual(size_at(i)));
    }

    const std::vector<survey_point<T>>& points_;
    const tolerance<T>& tol_;
};

/// What is needed to settle a site.
template <floating_number T> struct site_tools {
    counted<T>& f;
    const chart<T>& samples;
    const tolerance<T>& tol;
    const options<T>& wanted; ///< with its budget set

    [[nodiscard]] bool can_afford(int calls) const {
        return f.calls() + calls <= wanted.max_evaluations;
    }
};

} // namespace gensec::detail
