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
        std::size_t before = 0; // the site of the last root
        for (std::size_t n = 0; n < patches.size(); ++n) {
            const result<T>& r = found[n];
            if (!r) continue;
            const std::size_t site = patches[n].front();
            const bool are_resolved = sites_.are_resolved(std::exchange(before, site), site);
            if (roots.empty() || are_distinct(roots.back(), r, are_resolved)) roots.push_back(r);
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

    /// Roots are one if they are within the tolerance or a few roundings; or if they are close, and
    /// f between them is no smooth arch but a few levels of rounding. It is not, if they
    /// `are_resolved` by the grid.
    bool are_distinct(const result<T>& lower, const result<T>& upper, bool are_resolved) const {
        constexpr int roundings = 64;
        constexpr int probes = 4;
        constexpr int short_step = 256; // parts of the width, over which an arch changes little
        const T width = upper.root - lower.root;
        const T size = magnitude(upper.root);
        if (width <= larger(tol_.at(size), T(T(roundings) * tol_.spacing(size)))) return false;
        const T scale =
            larger(size, smaller(half_difference(f_.limits.upper, f_.limits.lower), T(1)));
        if (are_resolved ||
            width > larger(T(scale * tol_.root_of_epsilon(5)), tol_.clear_of_noise(size)) ||
            !f_.unbounded.can_afford(probes + 1))
            return true;
        const T step = larger(T(width / T(short_step)), tol_.spacing(size));
        for (const int eighths : {2, 5}) {
            const T x = lower.root + width * fraction<T>(eighths, 8);
            const T here = f_(x);
            const T change = gap(f_(x + step), here);
            if (is_nan(change)) continue;
            if (is_zero(here) || change > magnitude(here) / T(4)) return false;
            if (is_zero(change))
                return magnitude(lower.residual) + magnitude(upper.residual) >
                           magnitude(here) / T(2) &&
                       width > scale * tol_.root_of_epsilon(2) && !is_zero(lower.residual) &&
                       !is_zero(upper.residual);
        }
        return true;
    }

    const grid_function<T>& f_;
    const grid<T>& points_;
    const tolerance<T>& tol_;
    root_sites<T> sites_;
    site_solver<T> solver_;
    bool is_unexplained_ = false;
};

} // namespace gensec::detail
