// Gathers the evidence at one site, and has the verdict judge it.
#pragma once

#include <gensec/drivers/all_roots/bounded_function.hpp>
#include <gensec/drivers/all_roots/grid_point.hpp>
#include <gensec/solvers/bracketed/solver_for_cell.hpp>
#include <gensec/verdict/jump_test.hpp>
#include <gensec/verdict/limit_at_zero_test.hpp>
#include <gensec/verdict/point_test.hpp>

#include <cstddef>
#include <initializer_list>
#include <optional>

namespace gensec::detail {

template <floating_number T> class site_solver {
public:
    site_solver(const bounded_function<T>& f, const grid<T>& points, const tolerance<T>& tol)
        : f_(f), points_(points), tol_(tol) {}

    /// For the sign change in cell i.
    [[nodiscard]] verdict<T> crossing(std::size_t i) const {
        const bool is_clear = points_[i].state == cell_state::settled;
        careful_solver<T> solver =
            is_clear ? detail::solver_for_cell(points_, i, tol_.strict()) : solver_with_history(i);
        return finish(solver, is_clear);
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
        if (!is_stretch) return with(is_root_at({x, T(0)}) ? finding::root : finding::one_sign);
        if (!has_left && !has_right) return with(finding::root); // nothing tells it from underflow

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
        if (is_inner && (is_zero(points_[i - 1].x) || is_zero(points_[i + 1].x)) &&
            !(is_finite(points_[i - 1].fx) && is_finite(points_[i + 1].fx))) {
            limit_at_zero_test<T> test(bottom, is_negative(bottom.x) ? f_.lower : f_.upper, tol_);
            return {run(test) && test.is_root() ? finding::root : finding::one_sign, bottom};
        }
        if (is_root_at(bottom)) return {finding::root, bottom};
        return is_inner ? scan_floor(i) : verdict<T>{finding::one_sign, bottom};
    }

private:
    template <class Test> bool run(Test& test) const {
        while (const std::optional<T> x = test.next()) {
            if (!f_.can_afford(1)) return false;
            test.take({*x, f_(*x)});
        }
        return true;
    }

    /// On either side, since f may end or jump on one.
    [[nodiscard]] bool is_root_at(const sample<T>& point) const {
        for (const T& limit : {f_.upper, f_.lower})
            if (point_test<T> test(point, limit, tol_); run(test) && test.is_root()) return true;
        return f_.lower == f_.upper && is_zero(point.fx);
    }

    [[nodiscard]] finding edge(std::size_t zero, std::size_t outside) const {
        const T& limit = outside < zero ? f_.lower : f_.upper;
        const T further = f_(points_[zero].x +
                             with_sign_of(half_difference(limit, points_[zero].x),
                                          T(detail::length_scale(points_[zero].x, limit) / T(2))));
        underflow_test<T> test(points_[zero].x, points_[outside], limit,
                               is_finite(further) ? magnitude(further) : T(0), tol_);
        return run(test) ? test.found() : finding::out_of_calls;
    }

    /// The grid has closed in on this cell already, so its samples are the history that the verdict
    /// needs. They are replayed from the outside in.
    [[nodiscard]] careful_solver<T> solver_with_history(std::size_t i) const {
        constexpr std::size_t most_a_side = 512;
        const T& x = points_[i].x;
        const T reach = detail::length_scale(x, detail::further_end(x, f_.lower, f_.upper)) *
                        tol_.root_of_epsilon(4);
        const auto extends = [&](std::size_t from, std::size_t to, std::size_t taken) {
            return taken < most_a_side && gap(points_[from].x, x) < reach &&
                   changes_sign(T(-points_[from].fx), points_[to].fx);
        };
        std::size_t first = i;
        std::size_t last = i + 1;
        while (first > 0 && extends(first, first - 1, i - first)) --first;
        while (last + 1 < points_.size() && extends(last, last + 1, last - i)) ++last;
        careful_solver<T> solver(sample<T>(points_[first]), sample<T>(points_[last]),
                                 tol_.strict());
        while (first < i || last > i + 1) {
            const bool from_left = last == i + 1 || (first < i && gap(points_[first + 1].x, x) >
                                                                      gap(points_[last - 1].x, x));
            solver.take_known(points_[from_left ? ++first : --last]);
        }
        return solver;
    }

    [[nodiscard]] verdict<T> finish(careful_solver<T>& solver, bool is_clear) const {
        if (!f_.answer(solver, [](const T& fx) { return fx; })) return {};
        verdict<T> found = solver.outcome();
        const bool is_doubtful =
            found.found == finding::jump ||
            (found.found == finding::root && !is_clear && !is_zero(found.place.fx) &&
             !has_collapsed(solver.ends(), found.place.x));
        if (is_doubtful)
            found.found = detail::jump_test(solver.ends(), bounds<T>(f_.lower, f_.upper), tol_, f_);
        return found;
    }

    /// Whether f is far larger a little way off than at the ends of the enclosure.
    [[nodiscard]] bool has_collapsed(const triple<T>& ends, const T& x) const {
        constexpr int widths = 256;
        constexpr int growth = 16; // a sixteenth of what a simple root gives over so many widths
        const T height = larger(magnitude(ends.newest.fx), magnitude(ends.opposite.fx));
        const T distance = larger(gap(ends.newest.x, ends.opposite.x), tol_.spacing(x)) * T(widths);
        const auto has_grown = [&](const T& at) {
            return !(magnitude(f_(at)) <= height * T(growth));
        };
        return has_grown(x - distance) && has_grown(x + distance);
    }

    /// A dip may end in rounding noise with no sample on its zeros, so its floor is scanned for
    /// one.
    [[nodiscard]] verdict<T> scan_floor(std::size_t i) const {
        constexpr int cells = 32;
        constexpr std::size_t widest = 64; // cells
        const sample<T>& bottom = points_[i];
        const auto is_on_floor = [&](std::size_t j) {
            return magnitude(points_[j].fx) / T(2) <= magnitude(bottom.fx);
        };
        std::size_t first = i;
        std::size_t last = i;
        while (first > 0 && i - first < widest && is_on_floor(first)) --first;
        while (last + 1 < points_.size() && last - i < widest && is_on_floor(last)) ++last;
        if (!is_on_floor(first) && !is_on_floor(last) &&
            (points_[i].state == cell_state::noisy || points_[i - 1].state == cell_state::noisy ||
             last - first > 2)) {
            for (int n = 1; n < cells; ++n) {
                const T x =
                    detail::part_way<T>(points_[first].x, points_[last].x, fraction<T>(n, cells));
                const sample<T> point{x, f_(x)};
                if (is_zero(point.fx) && is_root_at(point)) return {finding::root, point};
                if (!changes_sign(point.fx, bottom.fx)) continue;
                careful_solver<T> solver(bottom, point, tol_.strict());
                return finish(solver, false);
            }
        }
        return {finding::one_sign, bottom};
    }

    const bounded_function<T>& f_;
    const grid<T>& points_;
    const tolerance<T>& tol_;
};

} // namespace gensec::detail
