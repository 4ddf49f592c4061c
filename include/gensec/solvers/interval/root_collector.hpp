// Turns a finished grid into its roots, each once. It picks the sites, and the verdict judges them.
#pragma once

#include <gensec/numbers/distances.hpp>
#include <gensec/solvers/bracketed/from_samples.hpp>
#include <gensec/solvers/common/local_minimum.hpp>
#include <gensec/solvers/interval/adaptive_grid.hpp>
#include <gensec/solvers/interval/root_sites.hpp>
#include <gensec/verdict/tolerance.hpp>
#include <gensec/verdict/zero.hpp>
#include <gensec/vocabulary/scans.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

namespace gensec::detail {

template <floating_number T> class root_collector {
public:
    root_collector(const grid_function<T>& f, const grid<T>& points, const grid_part<T>& part,
                   const length_scale<T>& lengths, const tolerance<T>& tol)
        : f_(f), points_(points), part_(part), f_tol_(tol.residual()), tol_(tol.without_residual()),
          sites_(points, tol_), lengths_(lengths) {}

    /// Gives the roots in ascending order, without any that is the same as the one `before_part`.
    /// The clear cases are settled first, in case the budget runs out. If `only` one kind is
    /// wanted, others may be left out.
    std::vector<ordered_root<T>> run(const std::optional<T>& before_part = std::nullopt,
                                     std::optional<crossing> only = std::nullopt) {
        const std::vector<patch> patches = sites_.patches(part_);
        std::vector<ordered_root<T>> found(patches.size());
        for (const bool open : std::array<bool, 2>{false, true})
            for (std::size_t n = 0; n < patches.size(); ++n) {
                const cell_state state = points_[patches[n].sites.front()].state;
                const crossing kind = sites_.crossing_at(patches[n]);
                // Only its place can tell whether noise has made a root of the wrong kind the twin
                // of the next.
                const bool is_wanted =
                    kind == only.value_or(kind) || state == cell_state::unresolved;
                if ((state == cell_state::open) == open && is_wanted)
                    found[n] = {root_in(patches[n].sites), kind};
            }
        std::vector<ordered_root<T>> roots;
        std::optional<T> previous = before_part;
        for (std::size_t n = 0; n < patches.size(); ++n) {
            const ordered_root<T>& r = found[n];
            if (!r) continue;
            if (!previous || are_distinct(*previous, r.root, patches[n].sites.front()))
                roots.push_back(r);
            else if (is_zero(r.root) && !roots.empty()) roots.back() = r;
            if (!roots.empty()) previous = roots.back().root;
        }
        return is_zero(f_tol_) ? roots : with_dips(roots, before_part);
    }

    /// Says what the grid, or a site, has left open. It is `root` if nothing was.
    [[nodiscard]] finding doubt() const {
        for (std::size_t i = part_.first; i < part_.end; ++i)
            if (points_[i].state == cell_state::open) return finding::out_of_calls;
        if (is_spent() || points_.empty()) return finding::out_of_calls;
        if (crosses_in_overflow()) return finding::undefined;
        return is_unexplained_ || has_unexplained_stretch() ? finding::no_evidence : finding::root;
    }

private:
    [[nodiscard]] bool is_spent() const { return !f_.unbounded.can_afford(1); }

    /// Adds the lowest sample of each dip that comes within f_tol and holds no root yet. A dip ends
    /// only at twice that, and clear of the noise in it, so that nothing on its walls divides it.
    [[nodiscard]] std::vector<ordered_root<T>>
    with_dips(const std::vector<ordered_root<T>>& roots,
              const std::optional<T>& before_part) const {
        const auto size = [&](std::size_t i) { return magnitude(points_[i].fx); };
        std::vector<ordered_root<T>> all;
        auto next = roots.begin();
        for (std::size_t i = part_.first; i < part_.end; ++i) {
            if (!(size(i) <= f_tol_)) continue;
            const T rim = larger(f_tol_, T(detail::noise_near(points_, i) * T(collapse)));
            std::size_t first = i;
            std::size_t lowest = i;
            while (first > 0 && size(first) / T(2) <= rim) --first;
            for (; i + 1 < part_.end && size(i) / T(2) <= rim; ++i)
                if (size(i + 1) < size(lowest)) lowest = i + 1;
            for (; next != roots.end() && next->root < points_[first].x; ++next)
                all.push_back(*next);
            const std::optional<T> previous = all.empty() ? before_part : all.back().root;
            if ((next == roots.end() || next->root > points_[i].x) &&
                (!previous || *previous < points_[first].x))
                all.push_back(
                    {{points_[lowest].x, points_[lowest].fx, std::nullopt, 0, status::converged},
                     crossing::touching});
        }
        all.insert(all.end(), next, roots.end());
        return all;
    }

    /// Says whether f takes both signs on a stretch where it has overflowed. That around a pole is
    /// far narrower.
    [[nodiscard]] bool crosses_in_overflow() const {
        std::array<T, 2> spans{}; // f is -infinity and +infinity over so much of this stretch.

        // The stretch may have begun before this part.
        for (std::size_t i = part_.first + 1 - smaller(part_.first, noise_reach); i < part_.end;
             ++i) {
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
    result<T> root_in(const std::vector<std::size_t>& sites) {
        const int before = f_.unbounded.calls();
        for (const std::size_t i : sites) {
            const verdict<T> seen = is_zero(points_[i].fx) ? at_zeros(i)
                                    : sites_.crosses(i)    ? at_sign_change(i)
                                                           : at_local_minimum(i);
            if (is_spent()) break; // Some probe may then have been refused.

            if (seen.found == finding::no_evidence && magnitude(points_[i].fx) > f_tol_)
                is_unexplained_ |= !is_beside_zero_over_zero(points_[i].x);
            result<T> found = seen.as_result(f_.unbounded.calls() - before, tol_.accepts_jump());
            if (is_zero(points_[i].fx)) found.enclosure = seen.enclosure; // This spans the zeros.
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
        // A stretch spans more than one part in this of the interval so far.
        constexpr int stretch_share = 64;
        return run.last - run.first >= least_cells &&
               half_difference(points_[run.last].x, points_[run.first].x) >
                   half_difference(points_[part_.end - 1].x, f_.limits.lower) / T(stretch_share);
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
        for (std::size_t i = part_.first; i < part_.end; ++i) {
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
        for (const T& limit : std::array{f_.limits.upper, f_.limits.lower})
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
    grid_part<T> part_;
    T f_tol_;
    tolerance<T> tol_; // This leaves out f_tol, which has no say in whether a site is a root.
    root_sites<T> sites_;
    length_scale<T> lengths_;
    bool is_unexplained_ = false;
};

} // namespace gensec::detail
