// Turns a survey of f into its roots, each once.
#pragma once

#include <gensec/drivers/all_roots/crossing_root.hpp>
#include <gensec/drivers/all_roots/touching_root.hpp>

#include <cstddef>
#include <initializer_list>
#include <vector>

namespace gensec::detail {

template <floating_number T> class harvest {
public:
    explicit harvest(const site_tools<T>& tools) : tools_(tools) {}

    /// Ascending. The clear cases are settled first, in case the budget runs out.
    std::vector<result<T>> run() {
        const std::vector<std::size_t> sites = tools_.samples.sites();
        std::vector<result<T>> found(sites.size());
        for (const bool open : {false, true})
            for (std::size_t n = 0; n < sites.size(); ++n)
                if ((tools_.samples[sites[n]].state == cell_state::open) == open)
                    found[n] = root_at(sites[n]);
        std::vector<result<T>> roots;
        for (const result<T>& r : found)
            if (r && (roots.empty() || are_distinct(roots.back().root, r.root))) roots.push_back(r);
        return roots;
    }

    /// Whether some site could not be settled for lack of calls.
    [[nodiscard]] bool ran_out() const { return ran_out_; }
    /// Whether f was zero on a whole stretch.
    [[nodiscard]] bool met_stretch() const { return met_stretch_; }

private:
    result<T> root_at(std::size_t i) {
        if (is_zero(tools_.samples[i].fx)) return exact_root(i);
        const int before = tools_.f.calls();
        result<T> found = tools_.samples.crosses(i) ? detail::crossing_root(tools_, i)
                                                    : detail::touching_root(tools_, i);
        found.evaluations = tools_.f.calls() - before;
        ran_out_ = ran_out_ || (!found && !tools_.can_afford(1));
        return found;
    }

    /// A run of zeros is one root. If it is longer than rounding can explain, it is a stretch,
    /// which is listed once; but not if f has merely underflowed there, and kept its sign.
    result<T> exact_root(std::size_t i) {
        constexpr std::size_t least_cells = 4; // fewer zeros in a row may be noise's luck
        constexpr int stretch_share = 1024;    // of the whole interval
        const chart<T>& samples = tools_.samples;
        const auto half_width = [&](std::size_t from, std::size_t to) {
            return half_difference(samples[to].x, samples[from].x);
        };
        const auto [from, to] =
            samples.run_around(i, number_traits<T>::smallest() / tools_.tol.grain().epsilon());
        if (to - from >= least_cells &&
            half_width(from, to) > half_width(0, samples.last()) / T(stretch_share)) {
            met_stretch_ = true;
            const bool underflowed = !is_zero(samples[from].fx) || !is_zero(samples[to].fx);
            const bool crossed = from > 0 && to < samples.last() &&
                                 changes_sign(samples[from - 1].fx, samples[to + 1].fx);
            if (underflowed && !crossed) return {};
        }
        const auto [first, last] = samples.run_around(i, T(0));
        const bracket<T> zeros(samples[first].x, samples[last].x);
        const bool holds_zero = zeros.lower <= T(0) && T(0) <= zeros.upper;
        const T root = holds_zero ? T(0) : samples[first + (last - first) / 2].x;
        return {root, T(0), zeros, 0, status::converged};
    }

    /// Roots are one if they are within the tolerance or a few roundings; or if they are very
    /// close, and f between them is no smooth arch but a few levels of rounding.
    bool are_distinct(const T& lower, const T& upper) {
        constexpr int roundings = 64;
        constexpr int probes = 3;
        const precision<T>& grain = tools_.tol.grain();
        const T width = upper - lower;
        if (width <=
            larger(tools_.tol.at(magnitude(upper)), T(T(roundings) * grain.spacing(upper))))
            return false;
        if (width > scaled(magnitude(upper), -(grain.bits() / 3)) || !tools_.can_afford(probes))
            return true;
        const T middle = halfway(lower, upper);
        const T top = tools_.f(middle);
        const auto is_smooth_at = [&](const T& x) {
            const T beside = tools_.f(x);
            return beside != top && !is_zero(beside) && same_sign(beside, top);
        };
        return is_nan(top) || (!is_zero(top) && is_smooth_at(middle - width / T(8)) &&
                               is_smooth_at(middle + width / T(8)));
    }

    site_tools<T> tools_;
    bool ran_out_ = false;
    bool met_stretch_ = false;
};

} // namespace gensec::detail
