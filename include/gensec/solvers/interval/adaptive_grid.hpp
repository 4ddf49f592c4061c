// Samples f until each cell between two samples is understood.
#pragma once

#include <gensec/solvers/bracketed/careful_solver.hpp>
#include <gensec/solvers/interval/cells.hpp>
#include <gensec/solvers/interval/grid_spacing.hpp>
#include <gensec/solvers/interval/noise_meter.hpp>

#include <cstddef>
#include <utility>
#include <vector>

namespace gensec::detail {

/// A feature that stays clear of zero is followed this deep, unless it leads towards zero.
inline constexpr int depth_clear_of_zero = 6;

/// Says whether f is NaN, infinite or zero at both ends of a cell, and two splits have shown
/// nothing else.
template <floating_number T> bool has_no_shape(const grid_point<T>& a, const grid_point<T>& b) {
    const bool alike = (is_nan(a.fx) && is_nan(b.fx)) ||
                       (magnitude(a.fx) == magnitude(b.fx) && (!is_finite(a.fx) || is_zero(a.fx)));
    return alike && a.depth >= 2;
}

/// Holds ascending samples, and what their refinement carries from one round to the next.
template <floating_number T> struct growing_grid {
    grid<T> points;
    uneven_shares shares;
    unsigned round = 0;
};

/// Adds samples to a grid. Its owner says which cells each round of refinement is to take.
template <floating_number T> class adaptive_grid {
public:
    adaptive_grid(const grid_function<T>& f, growing_grid<T>& samples,
                  const length_scale<T>& lengths, const tolerance<T>& tol)
        : f_(f), tol_(tol), lengths_(lengths), points_(samples.points), shares_(samples.shares),
          round_(samples.round) {}

    /// Samples a first grid that begins where the samples end, as far as the budget allows.
    void extend(const T& lower, const T& upper, int cells) {
        for (const T& x : detail::first_grid(lower, upper, cells, lengths_, shares_)) {
            if (!f_.unbounded.can_afford(1)) return;
            if (points_.empty() || points_.back().x < x) points_.push_back({{x, f_(x)}});
        }
        if (upper == f_.limits.upper) points_.back().state = cell_state::settled;
    }

    /// Makes one round from cell `first` on, and says whether it added a sample. Open cells from
    /// `end` on are left for later.
    bool refine(const noise_meter<T>& meter, std::size_t first, std::size_t end) {
        grid<T>& refined = spare_;
        refined.clear();
        refined.reserve((points_.size() - first) * 3 / 2);
        for (std::size_t i = first; i + 1 < points_.size(); ++i) {
            added_.clear();
            if (has_new_neighbour(i) && (i < end || points_[i].state != cell_state::open))
                examine(i, meter);
            // The cells that are cut off on the way to zero are each as new, at their own scale.
            if (!added_.empty() && !is_wide_at_zero(i)) ++points_[i].depth;
            refined.push_back(points_[i]);
            for (const auto& [point, state] : added_) {
                grid_point<T>& inside = refined.emplace_back(points_[i]);
                static_cast<sample<T>&>(inside) = point;
                inside.round = round_ + 1;
                inside.state = state;
            }
        }
        refined.push_back(points_.back());
        const bool grew = first + refined.size() > points_.size();
        points_.resize(first);
        if (first == 0) points_.swap(refined);
        else points_.insert(points_.end(), refined.begin(), refined.end());
        ++round_;
        return grew;
    }

    /// Gives the first cell from this one on that a further round would look at.
    [[nodiscard]] std::size_t first_unfinished(std::size_t i) const {
        while (i + 1 < points_.size() && !has_new_neighbour(i)) ++i;
        return i;
    }

private:
    /// A settled cell is examined again whenever its stencil changes, in case luck had settled it.
    [[nodiscard]] bool has_new_neighbour(std::size_t i) const {
        const cell_state state = points_[i].state;
        if (state != cell_state::settled && state != cell_state::unresolved)
            return state == cell_state::open;
        for (std::size_t j = i < stencil_reach ? 0 : i - stencil_reach + 1;
             j <= i + stencil_reach && j < points_.size(); ++j)
            if (points_[j].round == round_) return true;
        return false;
    }

    /// Sets the state of a cell, and adds samples inside it if it needs them.
    void examine(std::size_t i, const noise_meter<T>& meter) {
        grid_point<T>& lower = points_[i];
        const grid_point<T>& upper = points_[i + 1];
        const cell_model<T> model = detail::has_no_shape(lower, upper)
                                        ? cell_model<T>()
                                        : detail::model_of_cell(points_, i);
        const bool has_pole = lower.may_be_pole && model.shows_pole();
        lower.state = state_of(i, model, meter, has_pole);
        if (lower.state != cell_state::open || !f_.unbounded.can_afford(2)) return;
        if (has_pole && changes_sign(lower.fx, upper.fx) && close_on_pole(lower, upper)) return;

        if (is_at_pole_at_zero(i)) return leap_to_zero(lower, upper);
        T x = detail::split_cell(lower.x, upper.x, shares_);
        if (has_pole) {
            const T beside = detail::part_way(lower.x, upper.x, model.share_past_pole());
            if (strictly_between(beside, lower.x, upper.x)) x = beside;
        }
        const sample<T> inside{x, f_(x)};
        if (const T noise = meter.noise_in(points_, i, inside, model); !is_zero(noise)) {
            lower.state =
                meter.is_faint(model) || !model.is_level() ? cell_state::noisy : cell_state::rough;
            if (lower.state == cell_state::noisy) lower.noise = noise;
        }
        added_.emplace_back(inside, lower.state);
    }

    [[nodiscard]] cell_state state_of(std::size_t i, const cell_model<T>& model,
                                      const noise_meter<T>& meter, bool hints_at_pole) const {
        const grid_point<T>& lower = points_[i];
        if (detail::has_no_shape(lower, points_[i + 1])) return cell_state::settled;
        if (ends_at_limit(i)) return cell_state::finest;
        if (is_level_beside_zero(i)) return cell_state::open;
        if (model.is_decisive()) {
            if (model.predicts_closely(tol_)) return cell_state::settled;
            if (lower.depth >= depth_clear_of_zero && !hints_at_pole && !is_at_dip(i))
                return model.predicts(tol_) ? cell_state::settled : cell_state::unresolved;
        }
        if (is_finest(lower, points_[i + 1])) return cell_state::finest;
        return !hints_at_pole && meter.is_within_tolerance(points_, i, model)
                   ? cell_state::unresolved
                   : cell_state::open;
    }

    /// Says whether the cell ends at x = 0, where f has a sign, and could hold features of f's own.
    /// An interval may be far wider than those, and they mostly lie near zero.
    [[nodiscard]] bool is_wide_at_zero(std::size_t i) const {
        const sample<T>& end = points_[is_zero(points_[i].x) ? i : i + 1];
        return is_zero(end.x) && is_signed(end) && is_finite(end.fx) &&
               points_[i + 1].x - points_[i].x > lengths_.unit() * tol_.epsilon();
    }

    /// Says whether f is also exactly level on the way there, and so has given no hint of its
    /// scale.
    [[nodiscard]] bool is_level_beside_zero(std::size_t i) const {
        const bool ends_above = is_zero(points_[i + 1].x);
        const std::size_t inner = ends_above ? i - 1 : i + 2;
        const std::size_t outer = ends_above ? i - 3 : i + 4;
        return is_wide_at_zero(i) && outer < points_.size() &&
               points_[inner].fx == points_[outer].fx;
    }

    /// Says whether |f| falls steadily from both sides to an end of the cell. The bottom of such a
    /// dip may be far deeper than the samples beside it let on.
    [[nodiscard]] bool is_at_dip(std::size_t i) const {
        constexpr std::size_t reach = 2; // One sample a side would make a dip of every ripple.
        const auto size = [&](std::size_t j) { return magnitude(points_[j].fx); };
        const std::size_t bottom = size(i) < size(i + 1) ? i : i + 1;
        if (bottom < reach || bottom + reach >= points_.size()) return false;
        const auto rises = [&](std::size_t from, std::size_t to) {
            return size(from) < size(to) && !changes_sign(points_[from].fx, points_[to].fx);
        };
        for (std::size_t n = 0; n < reach; ++n)
            if (!rises(bottom - n, bottom - n - 1) || !rises(bottom + n, bottom + n + 1))
                return false;
        return true;
    }

    /// Says whether the cell ends at x = 0 and is too narrow for a feature of f's own, while |f|
    /// rises towards an end where it is not finite.
    [[nodiscard]] bool is_at_pole_at_zero(std::size_t i) const {
        const bool ends_above = is_zero(points_[i + 1].x);
        const sample<T>& end = points_[ends_above ? i + 1 : i];
        const sample<T>& inner = points_[ends_above ? i : i + 1];
        const std::size_t outer = ends_above ? i - 1 : i + 2;
        return is_zero(end.x) && !is_finite(end.fx) &&
               magnitude(inner.x) <= lengths_.unit() * tol_.epsilon() &&
               magnitude(inner.x) > tol_.least_normal() && outer < points_.size() &&
               magnitude(inner.fx) > magnitude(points_[outer].fx);
    }

    /// Takes one last sample, whose sign stands for the thousand binades that are left.
    void leap_to_zero(grid_point<T>& lower, const sample<T>& upper) {
        const T x = with_sign_of(T(lower.x + upper.x), tol_.least_normal());
        lower.state = cell_state::finest;
        added_.emplace_back(sample<T>{x, f_(x)}, cell_state::finest);
    }

    /// A pole of f is a simple root of 1 / f, and is found as quickly. It is then enclosed by two
    /// samples that share half their digits with it. Says whether that was done.
    bool close_on_pole(grid_point<T>& lower, const sample<T>& upper) {
        const auto inverse = [](const T& fx) -> T {
            return magnitude(fx) < T(1) / far_end<T>() * T(4) ? with_sign_of(fx, far_end<T>())
                                                              : T(T(1) / fx);
        };
        careful_solver<T> solver(sample<T>{lower.x, inverse(lower.fx)},
                                 sample<T>{upper.x, inverse(upper.fx)},
                                 options<T>{.accept_jump = false});
        const auto reciprocal = [&](const T& x) { return inverse(f_(x)); };
        detail::run(solver, reciprocal);
        const bool is_pole = solver.outcome().found == finding::root && f_.unbounded.can_afford(2);
        lower.may_be_pole = is_pole;
        if (!is_pole) return false;
        const T& place = solver.outcome().place.x;
        const T room = smaller(gap(place, lower.x), gap(upper.x, place)) / T(4);
        const T offset = smaller(
            room, T(larger(magnitude(place), T(upper.x - lower.x)) * tol_.root_of_epsilon(2)));
        if (offset < tol_.noise_floor(magnitude(place)) / T(8) || is_zero(offset))
            return lower.may_be_pole = false;
        const sample<T> before{place - offset, f_(place - offset)};
        const sample<T> after{place + offset, f_(place + offset)};
        lower.may_be_pole = changes_sign(before.fx, after.fx) && same_sign(before.fx, lower.fx) &&
                            magnitude(before.fx) > magnitude(lower.fx) &&
                            magnitude(after.fx) > magnitude(upper.fx) && is_finite(before.fx) &&
                            is_finite(after.fx);
        added_.emplace_back(before, lower.may_be_pole ? cell_state::pole : cell_state::open);
        added_.emplace_back(after, cell_state::open);
        return true;
    }

    [[nodiscard]] bool ends_at_limit(std::size_t i) const {
        const bool ends_above = is_nan(points_[i + 1].fx);
        if (ends_above == is_nan(points_[i].fx) || (ends_above ? i < 4 : i + 5 >= points_.size()))
            return false;
        const auto back = [&](std::size_t steps) -> const sample<T>& {
            return points_[ends_above ? i + 1 - steps : i + steps];
        };
        // An f that is only beginning to rise as a power of 1 / x is not at its limit, however
        // level.
        const T inner = half_difference(back(1).fx, back(3).fx);
        const T outer = half_difference(back(3).fx, back(5).fx);
        const bool steepens =
            changes_sign(inner, T(-outer)) &&
            log2_ratio(inner, outer) > log2_ratio(half_difference(back(1).x, back(3).x),
                                                  half_difference(back(3).x, back(5).x)) +
                                           log_t<T>(0.25) &&
            strictly_between(back(2).fx, back(1).fx, back(3).fx) &&
            strictly_between(back(4).fx, back(3).fx, back(5).fx) &&
            magnitude(inner) > magnitude(outer) / T(2);
        return !steepens && detail::has_limit_at_edge(back(3), back(1), back(0).x, lengths_, tol_);
    }

    [[nodiscard]] bool is_finest(const sample<T>& a, const sample<T>& b) const {
        const auto is_root_at_zero = [](const sample<T>& end) {
            return is_zero(end.x) && is_zero(end.fx);
        };
        // A root at zero stands for all that are this near to it.
        const bool is_at_zero = (is_root_at_zero(a) || is_root_at_zero(b)) &&
                                b.x - a.x <= lengths_.unit() * tol_.epsilon();
        return detail::adjacent(a.x, b.x, tol_) || is_at_zero;
    }

    const grid_function<T>& f_;
    tolerance<T> tol_;
    const length_scale<T>& lengths_;
    grid<T>& points_;
    uneven_shares& shares_;
    unsigned& round_;
    grid<T> spare_; // The next round takes its storage from the round before.
    // These are the new samples in the cell that is being examined, each with its state.
    std::vector<std::pair<sample<T>, cell_state>> added_;
};

} // namespace gensec::detail
