// Turns a finished grid into its roots, each once.
#pragma once

#include <gensec/drivers/all_roots/root_sites.hpp>
#include <gensec/drivers/all_roots/site_solver.hpp>

#include <cstddef>
#include <initializer_list>
#include <utility>
#include <vector>

namespace gensec::detail {

template <floating_number T> class root_collector {
public:
    root_collector(const grid_function<T>& f, const grid<T>& points, const tolerance<T>& tol)
        : f_(f), points_(points), tol_(tol), sites_(points, tol), solver_(f, points, tol) {}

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
        if (!f_.unbounded.can_afford(1) || points_.empty()) return finding::out_of_calls;
        if (!is_defined) return finding::undefined;
        return is_unexplained_ ? finding::no_evidence : finding::root;
    }

private:
    result<T> root_in(const std::vector<std::size_t>& patch) {
        const int before = f_.unbounded.calls();
        result<T> found;
        for (const std::size_t i : patch) {
            if (found || !f_.unbounded.can_afford(1)) break;
            const verdict<T> seen = is_zero(points_[i].fx) ? zeros_around(i)
                                    : sites_.crosses(i)    ? solver_.crossing(i)
                                                           : solver_.dip(i);
            if (!f_.unbounded.can_afford(1)) break; // so some probe may have been refused
            is_unexplained_ = is_unexplained_ ||
                              (seen.found == finding::no_evidence && !is_beside_singularity(i));
            found = seen.as_result(f_.unbounded.calls() - before, tol_.accepts_jump());
            if (seen.enclosure) found.enclosure = seen.enclosure;
        }
        // A patch is one root, whichever site has shown it. Its best place is an f(0) = 0 in it.
        if (const sample<T>& best = points_[patch.front()];
            found && is_zero(best.x) && is_zero(best.fx) && !is_zero(found.root))
            return verdict<T>{finding::root, best, bracket<T>(best.x, best.x)}.as_result(
                found.evaluations, false);
        return found;
    }

    /// A run of zeros is one root. If it is longer than rounding can explain, it is a stretch.
    verdict<T> zeros_around(std::size_t i) {
        constexpr std::size_t least_cells = 4; // fewer zeros in a row may be noise's luck
        constexpr int stretch_share = 64;      // of the whole interval
        std::size_t first = i;
        std::size_t last = i;
        while (first > 0 && is_zero(points_[first - 1].fx)) --first;
        while (last + 1 < points_.size() && is_zero(points_[last + 1].fx)) ++last;
        const bool is_stretch =
            last - first >= least_cells &&
            half_difference(points_[last].x, points_[first].x) >
                half_difference(f_.limits.upper, f_.limits.lower) / T(stretch_share);
        is_unexplained_ = is_unexplained_ || is_stretch;
        return solver_.zeros(first, last, is_stretch);
    }

    /// Whether a sign change that proved to be noise has a 0/0 close by to explain it.
    [[nodiscard]] bool is_beside_singularity(std::size_t i) const {
        return magnitude(points_[i].x) <
               smaller(half_difference(f_.limits.upper, f_.limits.lower), T(1)) *
                   tol_.root_of_epsilon(4);
    }

    /// Roots are one within the tolerance or some roundings. Where the grid has left f rough, noise
    /// may make one on each side of the true root; and underflow may make several zeros about x =
    /// 0.
    [[nodiscard]] bool are_distinct(const T& lower, const T& upper, std::size_t site) const {
        constexpr int roundings = 64;
        const T unit = smaller(half_difference(f_.limits.upper, f_.limits.lower), T(1));
        const T size = magnitude(upper);
        const cell_state state = points_[site].state;
        const T tolerance = tol_.at(size) * T(state == cell_state::unresolved ? 2 : 1);
        const T rounding = tol_.spacing(sites_.crosses(site) ? size : larger(size, unit));
        return upper - lower > larger(tolerance, T(rounding * T(roundings)));
    }

    const grid_function<T>& f_;
    const grid<T>& points_;
    const tolerance<T>& tol_;
    root_sites<T> sites_;
    site_solver<T> solver_;
    bool is_unexplained_ = false;
};

} // namespace gensec::detail
