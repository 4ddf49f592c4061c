// Gathers the evidence at one site, and has the verdict judge it.
#pragma once

#include <gensec/drivers/all_roots/grid_point.hpp>
#include <gensec/solvers/bracketed/solver_for_cell.hpp>
#include <gensec/solvers/common/follow_dip.hpp>
#include <gensec/verdict/zero.hpp>

#include <cstddef>
#include <initializer_list>
#include <optional>

namespace gensec::detail {

template <floating_number T> class site_solver {
public:
    site_solver(const grid_function<T>& f, const grid<T>& points, const tolerance<T>& tol)
        : f_(f), points_(points), tol_(tol) {}

    /// For the sign change in cell i.
    [[nodiscard]] verdict<T> crossing(std::size_t i) const {
        careful_solver<T> solver = detail::solver_for_cell(points_, i, tol_.accepting_jumps());
        return finish(solver, points_[i].state != cell_state::settled);
    }

    /// For the zeros from sample `first` to sample `last`.
    [[nodiscard]] verdict<T> zeros(std::size_t first, std::size_t last, bool is_stretch) const {
        const bracket<T> run(points_[first].x, points_[last].x);
        const T x =
            run.lower <= T(0) && T(0) <= run.upper ? T(0) : points_[first + (last - first) / 2].x;
        const bool has_left = first > 0 && is_signed(points_[first - 1]);
        const bool has_right = last + 1 < points_.size() && is_signed(points_[last + 1]);
        const auto with = [&](finding found) { return verdict<T>{found, {x, T(0)}, run}; };
        if (has_left && has_right && !same_sign(points_[first - 1].fx, points_[last + 1].fx))
            return with(finding::root);
        if (!has_left && !has_right && is_stretch)
            return with(finding::root); // nothing tells it from underflow
        if (!is_stretch)
            return with(f_.limits.lower == f_.limits.upper ? finding::root
                                                           : judge({x, T(0)}).found);
        const finding left = has_left ? edge(first, first - 1) : finding::jump;
        const finding right = has_right ? edge(last, last + 1) : finding::jump;
        if (left == finding::root || right == finding::root) return with(finding::root);
        return with(left == right ? left : finding::one_sign);
    }

    /// For the dip at sample i, which may be at a bound or at the edge of f's domain.
    [[nodiscard]] verdict<T> dip(std::size_t i) const {
        const sample<T>& bottom = points_[i];
        if (tol_.accepts_residual(magnitude(bottom.fx))) return {finding::root, bottom};
        const bool is_inner = i > 0 && i + 1 < points_.size();
        if (is_inner && is_finite(points_[i - 1].fx) != is_finite(points_[i + 1].fx)) {
            const bool ends_above = is_finite(points_[i - 1].fx);
            return {detail::judge_edge(f_, bottom, points_[ends_above ? i + 1 : i - 1].x,
                                       ends_above ? f_.limits.lower : f_.limits.upper, tol_),
                    bottom};
        }
        if (!is_inner) return judge(bottom);
        detail::dip<T> now = detail::dip_at<T>(points_, i);
        const std::optional<sample<T>> other = detail::follow_dip(f_, now, tol_);
        if (other && changes_sign(other->fx, bottom.fx)) {
            careful_solver<T> solver(now.bottom(), *other, tol_.accepting_jumps());
            return finish(solver, true);
        }
        return judge(other && is_zero(other->fx) ? *other : now.bottom());
    }

private:
    /// On either side, since f may end or jump on one.
    [[nodiscard]] verdict<T> judge(const sample<T>& point) const {
        for (const T& limit : {f_.limits.upper, f_.limits.lower})
            if (detail::judge_minimum(f_, point, limit, tol_) == finding::root)
                return {finding::root, point};
        return {finding::one_sign, point};
    }

    [[nodiscard]] finding edge(std::size_t zero, std::size_t outside) const {
        const T& limit = outside < zero ? f_.limits.lower : f_.limits.upper;
        return detail::judge_stretch_of_zeros<T>(f_, points_[zero].x, points_[outside], limit, T(0),
                                                 tol_)
            .found;
    }

    [[nodiscard]] verdict<T> finish(careful_solver<T>& solver, bool is_doubted) const {
        detail::run(solver, f_);
        return detail::confirm_sign_change(
            f_, solver, is_doubted && !is_zero(solver.outcome().place.fx), f_.limits, tol_);
    }

    const grid_function<T>& f_;
    const grid<T>& points_;
    const tolerance<T>& tol_;
};

} // namespace gensec::detail
