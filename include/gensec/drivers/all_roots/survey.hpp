// Samples f until each cell between two samples is understood.
#pragma once

#include <gensec/drivers/all_roots/cell_model.hpp>
#include <gensec/drivers/all_roots/first_grid.hpp>
#include <gensec/drivers/counted.hpp>
#include <gensec/solvers/tolerance.hpp>

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace gensec::detail {

enum class cell_state : unsigned char {
    open,    ///< needs more samples
    settled, ///< holds a root only if its ends say so
    finest,  ///< too narrow to split: at a pole, a jump, a multiple root or an edge
    noisy    ///< rounding errors in f hide its shape
};

/// A sample, and what is known of the cell from it to the next.
template <floating_number T> struct survey_point : sample<T> {
    T noise = T(0);
    int round = 0; ///< of refinement, in which it was sampled
    int depth = 0; ///< splits since the first grid
    cell_state state = cell_state::open;
};

/// Refines in rounds over the whole interval, so that a spent budget leaves no part unseen.
template <floating_number T> class survey {
public:
    survey(counted<T>& f, const tolerance<T>& tol, int budget)
        : f_(f), tol_(tol), budget_(budget) {}

    /// The samples, ascending. A cell is left open only if the budget has run out.
    std::vector<survey_point<T>> run(const T& lower, const T& upper, int cells) {
        for (const T& x : detail::first_grid(lower, upper, cells, shares_)) {
            if (f_.calls() >= budget_) return std::move(points_);
            points_.push_back({{x, f_(x)}});
        }
        typical_ = upper_quartile();
        nearest_to_zero_ = smaller(half_difference(upper, lower), T(1)) * tol_.grain().epsilon();
        points_.back().state = cell_state::settled;
        while (refine()) ++round_;
        return std::move(points_);
    }

private:
    static constexpr int noise_leeway = 16; // one sample of noise may be this far below its height
    using stencil = std::array<sample<T>, stencil_size>;

    /// Roughly the |f| that a quarter of the samples exceed. The largest may be beside a pole.
    [[nodiscard]] T upper_quartile() const {
        exponent_t low = exponent_of(number_traits<T>::smallest());
        exponent_t high = exponent_of(number_traits<T>::largest());
        while (high - low > 1) {
            const exponent_t middle = low + (high - low) / 2;
            const T level = power_of_two<T>(middle);
            std::ptrdiff_t surplus = 0;
            for (const sample<T>& point : points_)
                if (is_finite(point.fx) && !is_zero(point.fx))
                    surplus += magnitude(point.fx) > level ? 3 : -1;
            (surplus > 0 ? low : high) = middle;
        }
        return power_of_two<T>(high);
    }

    /// One round. Says whether it added a sample.
    bool refine() {
        std::vector<survey_point<T>> refined;
        refined.reserve(points_.size() + points_.size() / 2);
        for (std::size_t i = 0; i + 1 < points_.size(); ++i) {
            const std::optional<sample<T>> inside =
                has_new_neighbour(i) ? examine(i) : std::nullopt;
            if (inside) ++points_[i].depth;
            refined.push_back(points_[i]);
            if (inside)
                refined.push_back(
                    {*inside, points_[i].noise, round_ + 1, points_[i].depth, points_[i].state});
        }
        refined.push_back(points_.back());
        const bool grew = refined.size() > points_.size();
        points_ = std::move(refined);
        return grew;
    }

    /// A settled cell is examined again whenever its stencil changes, in case luck had settled it.
    [[nodiscard]] bool has_new_neighbour(std::size_t i) const {
        if (points_[i].state != cell_state::settled) return points_[i].state == cell_state::open;
        constexpr std::size_t reach = stencil_size / 2;
        for (std::size_t j = i < reach ? 0 : i - reach + 1; j <= i + reach && j < points_.size();
             ++j)
            if (points_[j].round == round_) return true;
        return false;
    }

    /// Sets the state of a cell, and samples inside it if it needs that. Both halves keep the
    /// state.
    std::optional<sample<T>> examine(std::size_t i) {
        constexpr int curious_depth = 6; // how far a feature that stays clear of zero is followed
        constexpr int calls_to_split = 2;
        survey_point<T>& lower = points_[i];
        const survey_point<T>& upper = points_[i + 1];
        const auto close = [&](cell_state state) {
            lower.state = state;
            return std::nullopt;
        };
        if (is_blank(lower, upper)) return close(cell_state::settled);
        const cell_model<T> model = model_of(i);
        if (model.is_decisive() &&
            (lower.depth >= curious_depth || model.predicts_closely(tol_.grain())))
            return close(cell_state::settled);
        if (is_finest(lower, upper)) return close(cell_state::finest);
        lower.state = cell_state::open;
        if (f_.calls() > budget_ - calls_to_split) return std::nullopt;

        const T x = detail::split_cell(lower.x, upper.x, shares_);
        const sample<T> inside{x, f_(x)};
        if (!model.predicts(tol_.grain()) && is_faint(model)) {
            lower.noise = noise_around(i, model);
            if (is_zero(lower.noise)) lower.noise = measured_noise(lower, inside, upper, model);
            if (!is_zero(lower.noise)) lower.state = cell_state::noisy;
        }
        return inside;
    }

    /// f is NaN, infinite or zero at both ends, and two splits of the first grid have shown no
    /// more.
    static bool is_blank(const survey_point<T>& a, const survey_point<T>& b) {
        const bool alike =
            (is_nan(a.fx) && is_nan(b.fx)) || (a.fx == b.fx && (!is_finite(a.fx) || is_zero(a.fx)));
        return alike && a.depth >= 2;
    }

    [[nodiscard]] bool is_finest(const sample<T>& a, const sample<T>& b) const {
        constexpr int finer = 256; // than the tolerance: a touching root needs that to show itself
        const T width = b.x - a.x;
        const bool beside_root_at_zero =
            (is_zero(a.x) && is_zero(a.fx)) || (is_zero(b.x) && is_zero(b.fx));
        return detail::adjacent(a.x, b.x, tol_.grain()) ||
               width <= tol_.at(magnitude(a.x)) / T(finer) ||
               (beside_root_at_zero && width <= nearest_to_zero_);
    }

    /// From the cell's ends and the nearest finite samples on either side, if there are enough.
    [[nodiscard]] cell_model<T> model_of(std::size_t i) const {
        stencil near{points_[i], points_[i + 1]};
        if (!is_finite(near[0].fx) || !is_finite(near[1].fx) ||
            (is_zero(near[0].fx) && is_zero(near[1].fx)))
            return {};
        std::size_t first = i;
        std::size_t last = i + 1;
        for (std::size_t n = 2; n < stencil_size; ++n) {
            const bool left = first > 0 && is_finite(points_[first - 1].fx);
            const bool right = last + 1 < points_.size() && is_finite(points_[last + 1].fx);
            if (!left && !right) return {};
            near[n] = points_[left && (!right || n % 2 == 0) ? --first : ++last];
        }
        return cell_model<T>(near);
    }

    /// Whether f is so small here, beside its values elsewhere, that rounding errors may dominate.
    [[nodiscard]] bool is_faint(const cell_model<T>& model) const {
        return model.scale() > T(0) &&
               model.scale() <= scaled(typical_, -(tol_.grain().bits() / 3));
    }

    /// Noise measured in a cell nearby that covers all of f here; or zero. Rounding often leaves a
    /// sawtooth, each tooth of which would otherwise be followed as a feature.
    [[nodiscard]] T noise_around(std::size_t i, const cell_model<T>& model) const {
        constexpr std::size_t reach = 32;
        for (std::size_t j = i < reach ? 0 : i - reach; j < smaller(i + reach, points_.size()); ++j)
            if (points_[j].noise * T(noise_leeway) >= model.scale()) return points_[j].noise;
        return T(0);
    }

    /// Noise changes as much over a tiny distance as over the whole cell, or else not at all. Gives
    /// its size, or zero if f is smooth there.
    T measured_noise(const sample<T>& lower, const sample<T>& inside, const sample<T>& upper,
                     const cell_model<T>& model) {
        constexpr exponent_t tiny_bits =
            17; // finer than any oscillation that a budget could follow
        const T width = upper.x - lower.x;
        const T beside =
            inside.x + larger(scaled(width, -tiny_bits), tol_.grain().spacing(inside.x));
        const bool beside_pole = !(magnitude(inside.fx) / T(2) <= model.scale());
        if (is_zero(inside.fx) || beside_pole || beside >= upper.x) return T(0);
        const T change = gap(f_(beside), inside.fx);
        if (is_zero(change)) return smaller(model.error(), model.scale());
        const T smooth_change = model.scale() * ((beside - inside.x) / width);
        const bool is_rough =
            change * T(noise_leeway) >= model.error() && change >= smooth_change * T(noise_leeway);
        return is_rough && is_finite(change) ? change : T(0);
    }

    counted<T>& f_;
    tolerance<T> tol_;
    int budget_;
    std::vector<survey_point<T>> points_;
    uneven_shares shares_;
    T typical_ = T(0);         // |f| on the first grid
    T nearest_to_zero_ = T(0); // a root at zero stands for all that are nearer to it than this
    int round_ = 0;
};

} // namespace gensec::detail
