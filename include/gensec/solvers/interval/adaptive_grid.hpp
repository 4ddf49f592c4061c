// Samples f until each cell between two samples is understood.
#pragma once

#include <gensec/numbers/splitting.hpp>
#include <gensec/solvers/bracketed/careful_solver.hpp>
#include <gensec/solvers/interval/cells.hpp>
#include <gensec/solvers/interval/noise_meter.hpp>

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace gensec::detail {

/// Gives shares between 0.35 and 0.65, in a fixed sequence with no pattern. A periodic f can look
/// smooth on an even grid, and cannot on this one.
class uneven_shares {
public:
    template <floating_number T> constexpr T next() {
        // These are Knuth's multiplier and increment for a 64-bit linear congruential generator.
        state_ = state_ * 6364136223846793005U + 1442695040888963407U;
        const auto ten_bits = static_cast<int>(state_ >> 54U);
        return T(1200 + ten_bits) / T(3423);
    }

private:
    std::uint64_t state_ = 0;
};

/// Gives descending distances from zero, at which the first grid has a point since roots often
/// crowd there. There is one at every second binade, until they are so far in that they must stride
/// faster.
template <floating_number T>
std::vector<T> steps_to_zero(const T& lower, const T& upper, const T& half_cell,
                             const length_scale<T>& lengths) {
    constexpr exponent_t even_bits =
        256; // Few bounds lie further below the unit, but for T's least value.
    // They reach so many binades below the first cell's width, or below the unit, unless a bound is
    // nearer. They go no further since within a third of T's digits a 0/0 may be all noise.
    const int depth = smaller(12, detail::precision_of(lower, upper).bits() / 3);
    const T near_end = smaller(magnitude(lower), magnitude(upper));
    T least = scaled(smaller(half_cell, lengths.unit()), -depth);
    if (!is_zero(near_end)) least = smaller(least, near_end);
    std::vector<T> steps;
    exponent_t stride = 2;
    for (T x = half_cell; x > least; x = scaled(x, -stride)) {
        steps.push_back(x);
        if (exponent_of(lengths.unit()) - exponent_of(x) > even_bits) stride += stride / 2;
    }
    return steps;
}

/// Gives ascending and distinct points: the bounds, the ends of `cells` uneven cells between them,
/// zero, and the steps towards it.
template <floating_number T>
std::vector<T> first_grid(const T& lower, const T& upper, int cells, const length_scale<T>& lengths,
                          uneven_shares& shares) {
    const T half_cell = half_difference(upper, lower) / T(cells);
    const std::vector<T> near_zero = detail::steps_to_zero(lower, upper, half_cell, lengths);
    std::vector<T> grid{lower};
    const auto add = [&](const T& x) {
        if (grid.back() < x && x < upper) grid.push_back(x);
    };
    bool passed_zero = false;
    for (int i = 1; i <= cells; ++i) {
        const T x = i == cells
                        ? upper
                        : detail::part_way<T>(lower, upper,
                                              (T(i) + shares.next<T>() - T(1) / T(2)) / T(cells));
        if (!passed_zero && (x > -half_cell || i == cells)) {
            for (const T& step : near_zero) add(-step);
            add(T(0));
            for (auto step = near_zero.rbegin(); step != near_zero.rend(); ++step) add(*step);
            passed_zero = true;
        }
        add(x);
    }
    if (lower < upper) grid.push_back(upper);
    return grid;
}

/// Gives a point strictly inside a cell whose ends are not neighbours and do not straddle zero.
template <floating_number T>
constexpr T split_cell(const T& lower, const T& upper, uneven_shares& shares) {
    const T share = shares.next<T>();
    T x = detail::part_way(lower, upper, share);
    if (is_zero(lower) || is_zero(upper)) x = (lower + upper) * share / T(2);
    else if (detail::spans_magnitudes(lower, upper)) x = detail::split_by_magnitude(lower, upper);
    return lower < x && x < upper ? x : halfway(lower, upper);
}

/// Refines in rounds over the whole interval, so that a spent budget leaves no part unseen.
template <floating_number T> class adaptive_grid {
public:
    adaptive_grid(const grid_function<T>& f, const length_scale<T>& lengths,
                  const tolerance<T>& tol)
        : f_(f), tol_(tol), lengths_(lengths) {}

    /// Gives the samples in ascending order. A cell is left open only if the budget has run out.
    grid<T> run(int cells) {
        for (const T& x :
             detail::first_grid(f_.limits.lower, f_.limits.upper, cells, lengths_, shares_)) {
            if (!f_.unbounded.can_afford(1)) return std::move(points_);
            points_.push_back({{x, f_(x)}});
        }
        const noise_meter<T> meter(f_, points_, tol_);
        points_.back().state = cell_state::settled;
        while (refine(meter)) ++round_;
        return std::move(points_);
    }

private:
    /// Makes one round, and says whether it added a sample.
    bool refine(const noise_meter<T>& meter) {
        grid<T>& refined = spare_;
        refined.clear();
        refined.reserve(points_.size() + points_.size() / 2);
        for (std::size_t i = 0; i + 1 < points_.size(); ++i) {
            added_.clear();
            if (has_new_neighbour(i)) examine(i, meter);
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
        const bool grew = refined.size() > points_.size();
        points_.swap(refined);
        return grew;
    }

    /// A settled cell is examined again whenever its stencil changes, in case luck had settled it.
    [[nodiscard]] bool has_new_neighbour(std::size_t i) const {
        const cell_state state = points_[i].state;
        if (state != cell_state::settled && state != cell_state::unresolved)
            return state == cell_state::open;
        constexpr std::size_t reach = stencil_size / 2;
        for (std::size_t j = i < reach ? 0 : i - reach + 1; j <= i + reach && j < points_.size();
             ++j)
            if (points_[j].round == round_) return true;
        return false;
    }

    /// Sets the state of a cell, and adds samples inside it if it needs them.
    void examine(std::size_t i, const noise_meter<T>& meter) {
        grid_point<T>& lower = points_[i];
        const grid_point<T>& upper = points_[i + 1];
        const cell_model<T> model =
            has_no_shape(lower, upper) ? cell_model<T>() : detail::model_of_cell(points_, i);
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
        // A feature that stays clear of zero is followed this deep, unless it leads towards zero.
        constexpr int depth_clear_of_zero = 6;

        const grid_point<T>& lower = points_[i];
        if (has_no_shape(lower, points_[i + 1])) return cell_state::settled;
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

    /// Says whether f is NaN, infinite or zero at both ends, and two splits have shown nothing
    /// else.
    static bool has_no_shape(const grid_point<T>& a, const grid_point<T>& b) {
        const bool alike = (is_nan(a.fx) && is_nan(b.fx)) || (magnitude(a.fx) == magnitude(b.fx) &&
                                                              (!is_finite(a.fx) || is_zero(a.fx)));
        return alike && a.depth >= 2;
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
    length_scale<T> lengths_;
    grid<T> points_;
    grid<T> spare_; // The next round takes its storage from the round before.
    // These are the new samples in the cell that is being examined, each with its state.
    std::vector<std::pair<sample<T>, cell_state>> added_;
    uneven_shares shares_;
    int round_ = 0;
};

} // namespace gensec::detail
