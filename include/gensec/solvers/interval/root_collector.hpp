// Turns a finished grid into its roots, each once. It picks the sites, and the verdict judges them.
#pragma once

#include <gensec/numbers/distances.hpp>
#include <gensec/solvers/bracketed/from_samples.hpp>
#include <gensec/solvers/common/local_minimum.hpp>
#include <gensec/solvers/interval/adaptive_grid.hpp>
#include <gensec/verdict/tolerance.hpp>
#include <gensec/verdict/zero.hpp>
#include <gensec/vocabulary/root_lists.hpp>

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
               changes_sign(points_[i].fx, points_[i + 1].fx);
    }

    /// Gives the sites in ascending patches. A patch is a stretch in which f never rises clear of
    /// its own noise, so it holds one root at most. Only its few best sites are kept, the best
    /// first.
    [[nodiscard]] std::vector<std::vector<std::size_t>> patches() const {
        std::vector<std::vector<std::size_t>> patches;
        T peak = T(0); // This is the largest |f| since the last site.
        T noise = T(0);
        T noise_here = T(0); // A cell too narrow to measure has the noise of the one before.
        int nans = 0;        // A lone NaN, as of 0/0, does not end a patch.
        for (std::size_t i = 0; i < points_.size(); ++i) {
            if (is_nan(points_[i].fx)) ++nans;
            else peak = larger(peak, size_at(i));

            if (points_[i].state != cell_state::finest) noise_here = points_[i].noise;
            noise = larger(noise, noise_here);
            if (!is_zero(points_[i].fx) && !crosses(i) && !may_touch(i)) continue;
            if (patches.empty() || nans > 1 || peak > noise * T(noise_clearance)) {
                patches.emplace_back();
                noise = noise_here;
            }
            rank_among(patches.back(), i);
            peak = T(0);
            nans = 0;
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
    /// larger.
    [[nodiscard]] bool is_local_minimum(std::size_t i) const {
        const bool from_left = i == 0 || (!(size_at(i - 1) <= size_at(i)) && !crosses(i - 1));
        const bool from_right = i == last() || (!(size_at(i + 1) < size_at(i)) && !crosses(i));
        return from_left && from_right && is_finite(points_[i].fx);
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
        return is_local_minimum(i) && (i == 0 || i == last() || is_fine(i - 1) || is_fine(i) ||
                                       tol_.accepts_residual(size_at(i)));
    }

    const grid<T>& points_;
    const tolerance<T>& tol_;
};

template <floating_number T> class root_collector {
public:
    root_collector(const grid_function<T>& f, const grid<T>& points, const tolerance<T>& tol)
        : f_(f), points_(points), tol_(tol), sites_(points, tol),
          unit_(detail::unit_length(f.limits)) {}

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
        return roots;
    }

    /// Says what the grid, or a site, has left open. It is `root` if nothing was.
    [[nodiscard]] finding completeness() const {
        bool is_defined = false;
        for (const grid_point<T>& point : points_) {
            if (point.state == cell_state::open) return finding::out_of_calls;
            is_defined = is_defined || !is_nan(point.fx);
        }
        if (is_spent() || points_.empty()) return finding::out_of_calls;
        if (!is_defined) return finding::undefined;
        return is_unexplained_ ? finding::no_evidence : finding::root;
    }

private:
    [[nodiscard]] bool is_spent() const { return !f_.unbounded.can_afford(1); }

    /// Gives the root of a patch, from the first of its sites that shows one.
    result<T> root_in(const std::vector<std::size_t>& patch) {
        const int before = f_.unbounded.calls();
        for (const std::size_t i : patch) {
            const verdict<T> seen = is_zero(points_[i].fx) ? at_zeros(i)
                                    : sites_.crosses(i)    ? at_sign_change(i)
                                                           : at_local_minimum(i);
            if (is_spent()) break; // Some probe may then have been refused.
            // Noise right beside x = 0 is likely that of a 0/0, which hides no root.
            if (seen.found == finding::no_evidence)
                is_unexplained_ |= magnitude(points_[i].x) >= unit_ * tol_.root_of_epsilon(4);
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
                                           tol_);
    }

    /// A run of zeros is one root. If it is longer than rounding can explain, it is a stretch.
    verdict<T> at_zeros(std::size_t i) {
        // Fewer zeros in a row may be the luck of noise.
        constexpr std::size_t least_cells = 4;
        // A stretch spans more than one part in this of the whole interval.
        constexpr int stretch_share = 64;
        const auto [first, last, has_left, has_right, is_crossed] = zero_run(points_, i);
        const bracket<T> run(points_[first].x, points_[last].x);
        const bool is_stretch =
            last - first >= least_cells &&
            half_difference(run.upper, run.lower) >
                half_difference(f_.limits.upper, f_.limits.lower) / T(stretch_share);
        is_unexplained_ = is_unexplained_ || is_stretch;

        const T x = run.lower <= T(0) && T(0) <= run.upper ? T(0) : points_[(first + last) / 2].x;
        const auto with = [&](finding found) { return verdict<T>{found, {x, T(0)}, run}; };
        // Either f crosses there, or nothing could tell the zeros from underflow.
        if (is_crossed || (!has_left && !has_right && is_stretch)) return with(finding::root);
        // A bound is a point that the caller gave.
        if (!is_stretch && (first == 0 || last + 1 == points_.size()))
            return with(
                detail::is_root_as_given(f_, x, {detail::further_end(x, f_.limits), x}, tol_)
                    ? finding::root
                    : finding::underflow);
        if (!is_stretch) return with(probe_both_sides({x, T(0)}).found);
        const auto edge = [&](const T& zero, const sample<T>& outside, const T& limit) {
            return detail::judge_stretch_of_zeros(f_, zero, outside, limit, T(0), tol_).found;
        };
        const finding left =
            has_left ? edge(run.lower, points_[first - 1], f_.limits.lower) : finding::jump;
        const finding right =
            has_right ? edge(run.upper, points_[last + 1], f_.limits.upper) : finding::jump;
        if (left == finding::root || right == finding::root) return with(finding::root);
        return with(left == right ? left : finding::one_sign);
    }

    /// Judges a local minimum, which may be at a bound or at the edge of f's domain.
    [[nodiscard]] verdict<T> at_local_minimum(std::size_t i) const {
        const sample<T>& bottom = points_[i];
        if (tol_.accepts_residual(magnitude(bottom.fx))) return {finding::root, bottom};
        if (i == 0 || i + 1 == points_.size()) return probe_both_sides(bottom);
        if (const bool ends_above = is_finite(points_[i - 1].fx);
            ends_above != is_finite(points_[i + 1].fx))
            return {detail::judge_edge(f_, bottom, points_[ends_above ? i + 1 : i - 1].x,
                                       ends_above ? f_.limits.lower : f_.limits.upper, tol_),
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
            if (detail::judge_minimum(f_, point, limit, tol_) == finding::root)
                return {finding::root, point};
        return {finding::one_sign, point};
    }

    /// Two roots are the same if they are within the tolerance, or within some roundings. Where the
    /// grid has left f rough, noise may make a root on each side of the true one, so twice the
    /// tolerance is allowed.
    [[nodiscard]] bool are_distinct(const T& lower, const T& upper, std::size_t site) const {
        constexpr int roundings = 64;
        const T size = magnitude(upper);
        const T tolerance =
            tol_.at(size) * T(points_[site].state == cell_state::unresolved ? 2 : 1);

        return upper - lower > larger(tolerance, T(tol_.spacing(size) * T(roundings)));
    }

    const grid_function<T>& f_;
    const grid<T>& points_;
    const tolerance<T>& tol_;
    root_sites<T> sites_;
    T unit_;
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
    const grid_function<T> within{f, {tol.widen(lower), tol.widen(upper)}};
    const int for_grid = budget - budget / 4; // The rest is kept for polishing.
    const int affordable_cells = clamped(for_grid / 2, 1, cells);
    f.set_budget(for_grid);
    const grid<T> points = adaptive_grid<T>(within, tol).run(affordable_cells);
    f.set_budget(budget);
    root_collector<T> collector(within, points, tol);
    static_cast<std::vector<result<T>>&>(list) = collector.run();
    list.evaluations = f.calls();
    list.status = status_of(
        affordable_cells < cells ? finding::out_of_calls : collector.completeness(), false);
    return list;
}

} // namespace gensec::detail
