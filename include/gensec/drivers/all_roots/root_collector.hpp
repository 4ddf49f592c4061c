// Turns a finished grid into its roots, each once. It picks the sites, and the verdict judges them.
#pragma once

#include <gensec/drivers/all_roots/root_sites.hpp>
#include <gensec/solvers/bracketed/solver_for_cell.hpp>
#include <gensec/solvers/common/follow_dip.hpp>
#include <gensec/verdict/zero.hpp>

#include <cstddef>
#include <initializer_list>
#include <optional>
#include <vector>

namespace gensec::detail {

template <floating_number T> class root_collector {
public:
    root_collector(const grid_function<T>& f, const grid<T>& points, const tolerance<T>& tol)
        : f_(f), points_(points), tol_(tol), sites_(points, tol),
          unit_(detail::unit_length(f.limits)) {}

    /// Ascending. The clear cases are settled first, in case the budget runs out.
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
            else if (is_zero(r.root) || (!is_zero(roots.back().root) &&
                                         magnitude(r.residual) < magnitude(roots.back().residual)))
                roots.back() = r;
        }
        return roots;
    }

    /// What the grid, or a site, has left open.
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

    /// A patch is one root, whichever site shows it. Its best place is an f(0) = 0 in it.
    result<T> root_in(const std::vector<std::size_t>& patch) {
        const int before = f_.unbounded.calls();
        const sample<T>& best = points_[patch.front()];
        for (const std::size_t i : patch) {
            verdict<T> seen = is_zero(points_[i].fx) ? at_zeros(i)
                              : sites_.crosses(i)    ? at_sign_change(i)
                                                     : at_dip(i);
            if (is_spent()) break; // so some probe may have been refused
            // Noise right beside x = 0 is likely that of a 0/0, which hides no root.
            if (seen.found == finding::no_evidence)
                is_unexplained_ |= magnitude(points_[i].x) >= unit_ * tol_.root_of_epsilon(4);
            if (is_zero(best.x) && is_zero(best.fx) && !is_zero(seen.place.x))
                seen = {seen.found, best};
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
        constexpr std::size_t least_cells = 4; // fewer zeros in a row may be noise's luck
        constexpr int stretch_share = 64;      // of the whole interval
        const auto [first, last, has_left, has_right, is_crossed] = zero_run(points_, i);
        const bracket<T> run(points_[first].x, points_[last].x);
        const bool is_stretch =
            last - first >= least_cells &&
            half_difference(run.upper, run.lower) >
                half_difference(f_.limits.upper, f_.limits.lower) / T(stretch_share);
        is_unexplained_ = is_unexplained_ || is_stretch;

        const T x = run.lower <= T(0) && T(0) <= run.upper ? T(0) : points_[(first + last) / 2].x;
        const auto with = [&](finding found) { return verdict<T>{found, {x, T(0)}, run}; };
        if (is_crossed || (!has_left && !has_right && is_stretch))
            return with(finding::root); // f crosses there, or nothing tells it from underflow
        if (!is_stretch && (first == 0 || last + 1 == points_.size())) // the caller gave the bound
            return with(
                detail::is_root_as_given(f_, x, {detail::further_end(x, f_.limits), x}, tol_)
                    ? finding::root
                    : finding::underflow);
        if (!is_stretch) return with(at_minimum({x, T(0)}).found);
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

    /// The dip may be at a bound, or at the edge of f's domain.
    [[nodiscard]] verdict<T> at_dip(std::size_t i) const {
        const sample<T>& bottom = points_[i];
        if (tol_.accepts_residual(magnitude(bottom.fx))) return {finding::root, bottom};
        if (i == 0 || i + 1 == points_.size()) return at_minimum(bottom);
        if (const bool ends_above = is_finite(points_[i - 1].fx);
            ends_above != is_finite(points_[i + 1].fx))
            return {detail::judge_edge(f_, bottom, points_[ends_above ? i + 1 : i - 1].x,
                                       ends_above ? f_.limits.lower : f_.limits.upper, tol_),
                    bottom};
        dip<T> now = detail::dip_at<T>(points_, i);
        const std::optional<sample<T>> other = detail::follow_dip(f_, now, tol_);
        if (!other || !changes_sign(other->fx, bottom.fx))
            return at_minimum(other && is_zero(other->fx) ? *other : now.bottom());
        careful_solver<T> solver(now.bottom(), *other, tol_.accepting_jumps());
        return close(solver, true);
    }

    /// On either side, since f may end or jump on one.
    [[nodiscard]] verdict<T> at_minimum(const sample<T>& point) const {
        for (const T& limit : {f_.limits.upper, f_.limits.lower})
            if (detail::judge_minimum(f_, point, limit, tol_) == finding::root)
                return {finding::root, point};
        return {finding::one_sign, point};
    }

    /// Roots are one within the tolerance or some roundings. Where the grid has left f rough, noise
    /// may make one on each side of the true root. And underflow may make several zeros about 0.
    [[nodiscard]] bool are_distinct(const T& lower, const T& upper, std::size_t site) const {
        constexpr int roundings = 64;
        const T size = magnitude(upper);
        const T tolerance =
            tol_.at(size) * T(points_[site].state == cell_state::unresolved ? 2 : 1);
        const T rounding = tol_.spacing(sites_.crosses(site) ? size : larger(size, unit_));
        return upper - lower > larger(tolerance, T(rounding * T(roundings)));
    }

    const grid_function<T>& f_;
    const grid<T>& points_;
    const tolerance<T>& tol_;
    root_sites<T> sites_;
    T unit_;
    bool is_unexplained_ = false;
};

} // namespace gensec::detail
