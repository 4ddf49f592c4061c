// Turns a finished grid into its roots, each once. It picks the sites, and the verdict judges them.
#pragma once

#include <gensec/numbers/distances.hpp>
#include <gensec/solvers/bracketed/from_samples.hpp>
#include <gensec/solvers/common/local_minimum.hpp>
#include <gensec/solvers/interval/adaptive_grid.hpp>
#include <gensec/verdict/tolerance.hpp>
#include <gensec/verdict/zero.hpp>
#include <gensec/vocabulary/root_lists.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <vector>

namespace gensec::detail {

/// Finds the sites where a root may be. A site is a zero, the sample before a sign change, or the
/// bottom of a local minimum.
template <floating_number T> class root_sites {
public:
    root_sites(const grid<T>& points, const tolerance<T>& tol) : points_(points), tol_(tol) {}

    [[nodiscard]] bool crosses(std::size_t i) const {
        return i < last() && points_[i].state != cell_state::pole &&
               (is_finite(points_[i].fx) || is_finite(points_[i + 1].fx)) &&
               changes_sign(points_[i].fx, points_[i + 1].fx);
    }

    /// Gives the sites in ascending patches. A patch is a stretch in which f never rises clear of
    /// its own noise, so it holds one root at most. Only its few best sites are kept, the best
    /// first.
    [[nodiscard]] std::vector<std::vector<std::size_t>> patches() const {
        constexpr int clear_cells =
            12; // Noise leaves no more smooth cells in a row, where f is not faint.
        std::vector<std::vector<std::size_t>> patches;
        bool is_apart = true;
        const T faint = detail::faint_size(detail::typical_size(points_), tol_);
        int smooth_cells = 0;
        T peak = T(0); // This is the largest |f| since the last site.
        T noise = T(0);
        T noise_here = T(0); // A cell too narrow to measure has the noise of the one before.

        int nans = 0; // A lone NaN, as of 0/0, does not end a patch.
        for (std::size_t i = 0; i < points_.size(); ++i) {
            if (is_nan(points_[i].fx)) ++nans;
            else peak = larger(peak, size_at(i));

            if (points_[i].state != cell_state::finest) noise_here = points_[i].noise;
            noise = larger(noise, noise_here);
            smooth_cells = points_[i].state == cell_state::settled && size_at(i) > faint
                               ? smooth_cells + 1
                               : 0;
            is_apart = is_apart || smooth_cells > clear_cells;
            if (!is_zero(points_[i].fx) && !crosses(i) && !may_touch(i)) continue;

            if (is_apart || nans > 1 || peak > noise * T(noise_clearance)) {
                patches.emplace_back();
                noise = noise_here;
            }
            rank_among(patches.back(), i);
            peak = T(0);
            nans = 0;
            smooth_cells = 0;
            is_apart = false;
        }
        return patches;
    }

private:
    [[nodiscard]] std::size_t last() const { return points_.size() - 1; }
    [[nodiscard]] T size_at(std::size_t i) const { return magnitude(points_[i].fx); }
    /// The best site is f(0) = 0, then a sign change, which noise hides least, then the lowest.
    [[nodiscard]] bool outranks(std::size_t i, std::size_t earlier) const {
        if (is_zero(points_[i].x) && is_zero(points_[i].fx)) return true;
        if (is_zero(points_[earlier].x) && is_zero(points_[earlier].fx)) return false;
        return !crosses(earlier) && (crosses(i) || size_at(i) < size_at(earlier));
    }

    /// Adds site i to a patch, in order of rank. A run of zeros is one site.
    void rank_among(std::vector<std::size_t>& sites, std::size_t i) const {
        constexpr std::size_t most_sites = 4; // Each may cost a whole solve.
        if (!sites.empty() && is_zero(points_[i].fx) && is_zero(points_[i - 1].fx) &&
            !is_zero(points_[i].x))
            return;
        auto place = sites.begin();
        while (place != sites.end() && !outranks(i, *place)) ++place;
        sites.insert(place, i);
        if (sites.size() > most_sites) sites.pop_back();
    }

    /// Says whether |f| is least here, with no sign change beside it. NaN and the bounds count as
    /// larger. Equal values count as one, since they may be only a step of rounding on a wall.
    [[nodiscard]] bool is_local_minimum(std::size_t i) const {
        const bool from_left = i == 0 || (!(size_at(i - 1) <= size_at(i)) && !crosses(i - 1));
        if (!from_left || !is_finite(points_[i].fx)) return false;
        while (i < last() && points_[i + 1].fx == points_[i].fx) ++i;
        return i == last() || (!(size_at(i + 1) < size_at(i)) && !crosses(i));
    }

    /// Says whether the grid gave up on the cell, or followed f into it down to a third of the
    /// digits.
    [[nodiscard]] bool is_fine(std::size_t i) const {
        const cell_state state = points_[i].state;
        return state == cell_state::finest || state == cell_state::noisy ||
               half_difference(points_[i + 1].x, points_[i].x) <=
                   magnitude(points_[i].x) * tol_.root_of_epsilon(3);
    }

    [[nodiscard]] bool may_touch(std::size_t i) const {
        return is_local_minimum(i) && (i == 0 || i == last() || is_fine(i - 1) || is_fine(i));
    }

    const grid<T>& points_;
    const tolerance<T>& tol_;
};

template <floating_number T> class root_collector {
public:
    root_collector(const grid_function<T>& f, const grid<T>& points, const length_scale<T>& lengths,
                   const tolerance<T>& tol)
        : f_(f), points_(points), f_tol_(tol.residual()), tol_(tol.without_residual()),
          sites_(points, tol_), lengths_(lengths) {}

    /// Gives the roots in ascending order. The clear cases are settled first, in case the budget
    /// runs out.
    std::vector<result<T>> run() {
        const std::vector<std::vector<std::size_t>> patches = sites_.patches();
        std::vector<result<T>> found(patches.size());
        for (const bool open : {false, true})
            for (std::size_t n = 0; n < patches.size(); ++n)
                if ((points_[patches[n].front()].state == cell_state::open) == open)
                    found[n] = root_in(patches[n]);
        std::vector<result<T>> roots;
        for (std::size_t n = 0; n < patches.size(); ++n) {
            const result<T>& r = found[n];
            if (!r) continue;
            if (roots.empty() || are_distinct(roots.back().root, r.root, patches[n].front()))
                roots.push_back(r);
            else if (is_zero(r.root)) roots.back() = r;
        }
        return is_zero(f_tol_) ? roots : with_dips(roots);
    }

    /// Says what the grid, or a site, has left open. It is `root` if nothing was.
    [[nodiscard]] finding completeness() const {
        bool is_defined = false;
        for (const grid_point<T>& point : points_) {
            if (point.state == cell_state::open) return finding::out_of_calls;
            is_defined = is_defined || !is_nan(point.fx);
        }
        if (is_spent() || points_.empty()) return finding::out_of_calls;
        if (!is_defined || crosses_in_overflow()) return finding::undefined;
        return is_unexplained_ || has_unexplained_stretch() ? finding::no_evidence : finding::root;
    }

private:
    [[nodiscard]] bool is_spent() const { return !f_.unbounded.can_afford(1); }

    /// Adds the lowest sample of each dip that comes within f_tol and holds no root yet. A dip ends
    /// only at twice that, and clear of the noise in it, so that nothing on its walls divides it.
    [[nodiscard]] std::vector<result<T>> with_dips(const std::vector<result<T>>& roots) const {
        const auto size = [&](std::size_t i) { return magnitude(points_[i].fx); };
        std::vector<result<T>> all;
        auto next = roots.begin();
        for (std::size_t i = 0; i < points_.size(); ++i) {
            if (!(size(i) <= f_tol_)) continue;
            const T rim = larger(f_tol_, T(detail::noise_near(points_, i) * T(collapse)));
            std::size_t first = i;
            std::size_t lowest = i;
            while (first > 0 && size(first) / T(2) <= rim) --first;
            for (; i + 1 < points_.size() && size(i) / T(2) <= rim; ++i)
                if (size(i + 1) < size(lowest)) lowest = i + 1;
            for (; next != roots.end() && next->root < points_[first].x; ++next)
                all.push_back(*next);
            if ((next == roots.end() || next->root > points_[i].x) &&
                (all.empty() || all.back().root < points_[first].x))
                all.push_back(verdict<T>{finding::root, points_[lowest]}.as_result(0, true));
        }
        all.insert(all.end(), next, roots.end());
        return all;
    }

    /// Says whether f takes both signs on a stretch where it has overflowed. That around a pole is
    /// far narrower.
    [[nodiscard]] bool crosses_in_overflow() const {
        std::array<T, 2> spans{}; // f is -infinity and +infinity over so much of this stretch.
        for (std::size_t i = 1; i < points_.size(); ++i) {
            const sample<T>& point = points_[i];
            T& span = spans[is_negative(point.fx) ? 0 : 1];
            if (is_finite(point.fx)) spans = {};
            else if (point.fx == points_[i - 1].fx)
                span = span + half_difference(point.x, points_[i - 1].x);
            if (smaller(spans[0], spans[1]) > larger(T(lengths_.unit() * tol_.root_of_epsilon(2)),
                                                     tol_.noise_floor(magnitude(point.x))))
                return true;
        }
        return false;
    }

    /// Noise right beside x = 0 is likely that of a 0/0, which hides no root, unless f has a value
    /// there.
    [[nodiscard]] bool is_beside_zero_over_zero(const T& x) const {
        const auto has_value_at_zero = [](const sample<T>& point) {
            return is_zero(point.x) && is_signed(point);
        };
        return magnitude(x) < lengths_.unit() * tol_.root_of_epsilon(4) &&
               std::none_of(points_.begin(), points_.end(), has_value_at_zero);
    }

    /// Gives the root of a patch, from the first of its sites that shows one.
    result<T> root_in(const std::vector<std::size_t>& patch) {
        const int before = f_.unbounded.calls();
        for (const std::size_t i : patch) {
            const verdict<T> seen = is_zero(points_[i].fx) ? at_zeros(i)
                                    : sites_.crosses(i)    ? at_sign_change(i)
                                                           : at_local_minimum(i);
            if (is_spent()) break; // Some probe may then have been refused.

            if (seen.found == finding::no_evidence && magnitude(points_[i].fx) > f_tol_)
                is_unexplained_ |= !is_beside_zero_over_zero(points_[i].x);
            result<T> found = seen.as_result(f_.unbounded.calls() - before, tol_.accepts_jump());
            if (seen.enclosure) found.enclosure = seen.enclosure;
            if (found) return found;
        }
        return {};
    }

    [[nodiscard]] verdict<T> at_sign_change(std::size_t i) const {
        careful_solver<T> solver = detail::solver_for_cell(points_, i, tol_.accepting_jumps());
        return close(solver, points_[i].state != cell_state::settled);
    }

    [[nodiscard]] verdict<T> close(careful_solver<T>& solver, bool is_doubted) const {
        const bool has_hit_zero = is_zero(detail::run(solver, f_).residual);
        return detail::confirm_sign_change(f_, solver, is_doubted && !has_hit_zero, f_.limits,
                                           lengths_, tol_);
    }

    /// Says whether a run of zeros is longer than rounding can explain.
    [[nodiscard]] bool is_stretch(const zero_run& run) const {
        // Fewer zeros in a row may be the luck of noise.
        constexpr std::size_t least_cells = 4;
        // A stretch spans more than one part in this of the whole interval.
        constexpr int stretch_share = 64;
        return run.last - run.first >= least_cells &&
               half_difference(points_[run.last].x, points_[run.first].x) >
                   half_difference(f_.limits.upper, f_.limits.lower) / T(stretch_share);
    }

    /// Says whether zeros that underflow has made all have one sign. Such a zero keeps the sign of
    /// its value, as an infinity does.
    [[nodiscard]] bool keeps_sign([[maybe_unused]] const zero_run& run) const {
        if constexpr (standard_float<T>)
            for (std::size_t i = run.first; i < run.last; ++i)
                if (std::signbit(points_[i].fx) != std::signbit(points_[i + 1].fx)) return false;
        return true;
    }

    /// A stretch leaves the list incomplete, unless f has only underflowed there: on its way to one
    /// root, or on a tail that keeps its sign.
    [[nodiscard]] bool has_unexplained_stretch() const {
        for (std::size_t i = 0; i < points_.size(); ++i) {
            if (!is_zero(points_[i].fx)) continue;
            const zero_run run(points_, i);
            i = run.last;
            if (!is_stretch(run)) continue;
            const finding found = at_stretch(run).found;
            if (found != finding::root_in_underflow &&
                !(found == finding::underflow && !(run.has_left && run.has_right) &&
                  keeps_sign(run)))
                return true;
        }
        return false;
    }

    /// A run of zeros is one root at most.
    [[nodiscard]] verdict<T> at_zeros(std::size_t i) const {
        const zero_run run(points_, i);
        verdict<T> seen = is_stretch(run) ? at_stretch(run) : at_few_zeros(run);
        seen.enclosure.emplace(smaller(points_[run.first].x, seen.place.x),
                               larger(points_[run.last].x, seen.place.x));
        return seen;
    }

    [[nodiscard]] verdict<T> at_few_zeros(const zero_run& run) const {
        const sample<T>& middle = points_[run.middle];
        if (run.is_crossed) return {finding::root, middle};
        if (run.first == 0 || run.last + 1 == points_.size()) { // The caller gave that bound.
            const T& x = points_[is_zero(middle.x) ? run.middle : run.first == 0 ? 0 : run.last].x;
            return detail::judge_given_zero(f_, x, {detail::further_end(x, f_.limits), x}, lengths_,
                                            tol_);
        }
        const verdict<T> seen = probe_both_sides(middle);
        return detail::is_root(seen.found) || !run.may_have_underflowed(points_, T(0), tol_)
                   ? seen
                   : at_stretch(run);
    }

    /// The stretch holds a root if either edge shows one, and a jump if both do.
    [[nodiscard]] verdict<T> at_stretch(const zero_run& run) const {
        const sample<T>& middle = points_[run.middle];
        // With no value beside them, nothing could tell the zeros from underflow.
        if (!run.has_left && !run.has_right) return {finding::root, middle};
        const auto edge = [&](bool exists, std::size_t outside, const T& limit) -> verdict<T> {
            if (!exists) return {finding::jump, middle};
            const T& zero = points_[clamped(outside, run.first, run.last)].x;
            return detail::judge_stretch_of_zeros(f_, zero, points_[outside], limit, T(0), lengths_,
                                                  tol_);
        };
        const verdict<T> left = edge(run.has_left, run.first - 1, f_.limits.lower);
        const verdict<T> right = edge(run.has_right, run.last + 1, f_.limits.upper);
        const auto either = [&](finding found) {
            return left.found == found || right.found == found;
        };
        if (either(finding::root_in_underflow))
            return left.found == finding::root_in_underflow ? left : right;
        if (run.is_crossed || either(finding::root)) return {finding::root, middle};
        if (either(finding::underflow)) return {finding::underflow, middle};
        return {left.found == right.found ? left.found : finding::one_sign, middle};
    }

    /// Judges a local minimum, which may be at a bound or at the edge of f's domain.
    [[nodiscard]] verdict<T> at_local_minimum(std::size_t i) const {
        const sample<T>& bottom = points_[i];

        if (i == 0 || i + 1 == points_.size()) return probe_both_sides(bottom);
        if (const bool ends_above = is_finite(points_[i - 1].fx);
            ends_above != is_finite(points_[i + 1].fx))
            return {detail::judge_edge(f_, bottom, points_[ends_above ? i + 1 : i - 1].x,
                                       ends_above ? f_.limits.lower : f_.limits.upper, lengths_,
                                       tol_),
                    bottom};
        local_minimum<T> now = detail::local_minimum_at<T>(points_, i);
        const std::optional<sample<T>> other = detail::follow_minimum(f_, now, tol_);
        if (!other || !changes_sign(other->fx, bottom.fx))
            return probe_both_sides(other && is_zero(other->fx) ? *other : now.bottom());
        careful_solver<T> solver(now.bottom(), *other, tol_.accepting_jumps());
        return close(solver, true);
    }

    /// Probes on either side, since f may end or jump on one.
    [[nodiscard]] verdict<T> probe_both_sides(const sample<T>& point) const {
        for (const T& limit : {f_.limits.upper, f_.limits.lower})
            if (detail::judge_minimum(f_, point, limit, lengths_, tol_) == finding::root)
                return {finding::root, point};
        return {finding::one_sign, point};
    }

    /// Two roots are the same if they are within the tolerance, or within some roundings where f is
    /// not seen to be smooth. Where the grid has left f rough, noise may make a root on each side
    /// of the true one, so twice the tolerance is allowed.
    [[nodiscard]] bool are_distinct(const T& lower, const T& upper, std::size_t site) const {
        constexpr int roundings = 64;
        const T size = magnitude(upper);
        const bool is_smooth = points_[site].state == cell_state::settled && sites_.crosses(site);
        const T tolerance =
            tol_.at(size) * T(points_[site].state == cell_state::unresolved ? 2 : 1);

        return upper - lower >
               larger(tolerance, T(tol_.spacing(size) * T(is_smooth ? 1 : roundings)));
    }

    const grid_function<T>& f_;
    const grid<T>& points_;
    T f_tol_;
    tolerance<T> tol_; // This leaves out f_tol, which has no say in whether a site is a root.
    root_sites<T> sites_;
    length_scale<T> lengths_;
    bool is_unexplained_ = false;
};

template <floating_number T>
root_list<T> roots_in_interval(function_ref<T>& f, const T& lower, const T& upper,
                               const options<T>& wanted, int cells) {
    root_list<T> list;
    const tolerance<T> tol(wanted, detail::precision_of(lower, upper));
    const int budget = wanted.max_evaluations.value_or(all_roots_budget);
    if (!(lower <= upper) || !tol.valid() || budget < 0 || cells < 1) return list;

    const raised_default<T> finer(tol.epsilon());
    const bool is_mirrored = -lower > upper;
    const auto turned = [&](const T& x) -> T { return tol.widen(is_mirrored ? T(T(0) - x) : x); };
    if (is_mirrored) f.mirror();
    const grid_function<T> within{f, {turned(lower), turned(upper)}};
    const auto lengths =
        length_scale<T>::between(within.limits.lower, within.limits.upper, tol.absolute());
    const int for_grid = budget - budget / 4; // The rest is kept for polishing.
    const int affordable_cells = clamped(for_grid / 2, 1, cells);
    f.set_budget(for_grid);
    const grid<T> points = adaptive_grid<T>(within, lengths, tol).run(affordable_cells);
    f.set_budget(budget);
    root_collector<T> collector(within, points, lengths, tol);
    static_cast<std::vector<result<T>>&>(list) = collector.run();
    if (is_mirrored) {
        std::reverse(list.begin(), list.end());
        for (result<T>& each : list) each = detail::mirrored(each);
    }
    list.status = status_of(
        affordable_cells < cells ? finding::out_of_calls : collector.completeness(), false);
    list.evaluations = f.calls();
    return list;
}

} // namespace gensec::detail
