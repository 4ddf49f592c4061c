// Turns a survey of f into its roots.
#pragma once

#include <gensec/drivers/all_roots/survey.hpp>
#include <gensec/solvers/resumed_secant.hpp>
#include <gensec/solvers/slope_evidence.hpp>

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace gensec::detail {

template <floating_number T> class harvest {
public:
    harvest(counted<T>& f, const std::vector<survey_point<T>>& points, const options<T>& wanted,
            const tolerance<T>& tol)
        : f_(f), points_(points), wanted_(wanted), tol_(tol) {}

    /// Each root once, ascending. The clear cases come first, in case the budget runs out.
    std::vector<result<T>> run() {
        const std::vector<std::size_t> sites = distinct_sites();
        std::vector<result<T>> found(sites.size());
        for (const bool open : {false, true})
            for (std::size_t n = 0; n < sites.size(); ++n)
                if ((points_[sites[n]].state == cell_state::open) == open)
                    found[n] = root_at(sites[n]).value_or(result<T>{});
        std::vector<result<T>> roots;
        for (const result<T>& r : found)
            if (r && (roots.empty() || r.root - roots.back().root > tol_.at(magnitude(r.root))))
                roots.push_back(r);
        return roots;
    }

    /// Whether some root could not be polished for lack of calls.
    [[nodiscard]] bool ran_out() const { return ran_out_; }
    /// Whether f was zero on a whole stretch.
    [[nodiscard]] bool met_stretch() const { return met_stretch_; }

private:
    [[nodiscard]] T size_at(std::size_t i) const { return magnitude(points_[i].fx); }
    [[nodiscard]] bool is_last(std::size_t i) const { return i + 1 == points_.size(); }
    [[nodiscard]] bool crosses(std::size_t i) const {
        return !is_last(i) && changes_sign(points_[i].fx, points_[i + 1].fx);
    }
    [[nodiscard]] bool is_finest(std::size_t i) const {
        return points_[i].state == cell_state::finest;
    }

    [[nodiscard]] bool is_unresolved(std::size_t i) const {
        return is_finest(i) || points_[i].state == cell_state::noisy ||
               adjacent(points_[i].x, points_[i + 1].x, tol_.grain());
    }

    /// Whether |f| is least here, with no sign change beside it. NaN and the bounds count as
    /// larger.
    [[nodiscard]] bool dips(std::size_t i) const {
        const bool from_left = i == 0 || (!(size_at(i - 1) <= size_at(i)) && !crosses(i - 1));
        const bool from_right = is_last(i) || (!(size_at(i + 1) < size_at(i)) && !crosses(i));
        return from_left && from_right && is_finite(points_[i].fx);
    }

    [[nodiscard]] bool may_touch(std::size_t i) const {
        return dips(i) && (i == 0 || is_last(i) || is_unresolved(i - 1) || is_unresolved(i) ||
                           tol_.accepts_residual(size_at(i)));
    }

    /// The samples at or just after which a root may lie. Zeros and sign changes between which f
    /// never rises clear of its own noise are one root.
    [[nodiscard]] std::vector<std::size_t> distinct_sites() const {
        constexpr int clear = 64; // a measure of noise may be far below its full height
        std::vector<std::size_t> sites;
        T peak = T(0);
        T noise = T(0);
        bool after_root = false;
        for (std::size_t i = 0; i < points_.size(); ++i) {
            if (is_nan(points_[i].fx)) after_root = false;
            else peak = larger(peak, size_at(i));
            noise = larger(noise, points_[i].noise);
            if (after_root && peak > noise * T(clear) && is_clear_of_noise(i, peak / T(clear)))
                after_root = false;
            const bool certain = is_zero(points_[i].fx) || crosses(i);
            if (!after_root && (certain || may_touch(i))) sites.push_back(i);
            if (certain && !after_root) noise = points_[i].noise;
            if (certain) peak = T(0);
            after_root = after_root || certain;
        }
        return sites;
    }

    /// Whether no noise of this level was measured in the cells around sample i.
    [[nodiscard]] bool is_clear_of_noise(std::size_t i, const T& level) const {
        for (std::size_t j = i < stencil_size ? 0 : i - stencil_size;
             j < smaller(i + stencil_size, points_.size()); ++j)
            if (points_[j].noise >= level) return false;
        return true;
    }

    std::optional<result<T>> root_at(std::size_t i) {
        if (is_zero(points_[i].fx)) return exact_root(i);
        if (crosses(i)) return crossing_root(i);
        return touching_root(i);
    }

    /// A run of zeros is one root. If it is longer than rounding can explain, it is a stretch,
    /// which is listed once; but not if f has merely underflowed there, and kept its sign.
    std::optional<result<T>> exact_root(std::size_t i) {
        constexpr int stretch_share = 1024; // of the whole interval
        const T least_normal = number_traits<T>::smallest() / tol_.grain().epsilon();
        const auto [first, last] = run_around(i, T(0));
        const auto [faint_first, faint_last] = run_around(i, least_normal);
        const T longest = half_difference(points_.back().x, points_.front().x) / T(stretch_share);
        if (half_difference(points_[faint_last].x, points_[faint_first].x) > longest) {
            met_stretch_ = true;
            const bool crossed =
                faint_first > 0 && !is_last(faint_last) &&
                changes_sign(points_[faint_first - 1].fx, points_[faint_last + 1].fx);
            if (!crossed && (!is_zero(points_[faint_first].fx) || !is_zero(points_[faint_last].fx)))
                return std::nullopt;
        }
        const bool holds_zero = points_[first].x <= T(0) && T(0) <= points_[last].x;
        const T root = holds_zero ? T(0) : points_[first + (last - first) / 2].x;
        return result<T>{root, T(0), bracket<T>(points_[first].x, points_[last].x), 0,
                         status::converged};
    }

    /// The first and last of the samples in a row around i whose |f| is at most `limit`.
    [[nodiscard]] std::pair<std::size_t, std::size_t> run_around(std::size_t i,
                                                                 const T& limit) const {
        std::size_t first = i;
        std::size_t last = i;
        while (first > 0 && size_at(first - 1) <= limit) --first;
        while (!is_last(last) && size_at(last + 1) <= limit) ++last;
        return {first, last};
    }

    std::optional<result<T>> crossing_root(std::size_t i) {
        constexpr int collapse = 1024;
        const survey_point<T>& lower = points_[i];
        const bool is_clear =
            lower.state == cell_state::settled || lower.state == cell_state::noisy;
        const result<T> found = polish(i, is_clear);
        ran_out_ = ran_out_ || found.status == status::budget_exhausted;
        if (!found) return std::nullopt;
        const T ends = larger(size_at(i), size_at(i + 1));
        if (lower.state == cell_state::open && magnitude(found.residual) > ends / T(collapse))
            return std::nullopt;
        if (is_finest(i) &&
            has_grown_to(i, found.evaluations == 0 ? ends : magnitude(found.residual)))
            return std::nullopt;
        return found;
    }

    /// Starts from up to two samples further out on each side, and offers the solver the rest.
    result<T> polish(std::size_t i, bool is_clear) {
        const auto rises = [&](std::size_t outer, std::size_t inner) {
            return is_clear && is_finite(points_[outer].fx) &&
                   same_sign(points_[outer].fx, points_[inner].fx) &&
                   size_at(outer) > size_at(inner);
        };
        std::size_t first = i;
        std::size_t last = i + 1;
        while (first > 0 && i - first < 2 && rises(first - 1, first)) --first;
        while (!is_last(last) && last - i < 3 && rises(last + 1, last)) ++last;
        resumed_secant<T> solver(points_[first], points_[last],
                                 after_spending(wanted_, f_.calls()));
        if (is_clear) solver.vouch(0);
        while (first < i || last > i + 1)
            solver.offer(points_[i - first >= last - i - 1 ? ++first : --last]);
        return solver.solve(f_);
    }

    /// A cell at its finest has no room for the solver to see a pole, but the survey has seen it:
    /// |f| is half again as large there as it is half the digits away.
    [[nodiscard]] bool has_grown_to(std::size_t i, const T& size) const {
        const T distance = scaled(tol_.grain().spacing(points_[i].x), tol_.grain().bits() / 2);
        std::size_t first = i;
        std::size_t last = i + 1;
        while (first > 0 && points_[i].x - points_[first].x < distance &&
               !is_nan(points_[first - 1].fx))
            --first;
        while (!is_last(last) && points_[last].x - points_[i].x < distance &&
               !is_nan(points_[last + 1].fx))
            ++last;
        return size / T(3) >
                   larger(first < i ? size_at(first) : T(0), last > i + 1 ? size_at(last) : T(0)) /
                       T(2) &&
               last - first > 1;
    }

    /// A root with no sign change, or one that rounding has put just beyond a bound.
    std::optional<result<T>> touching_root(std::size_t i) {
        constexpr std::size_t neighbours = 64; // enough to leave the valley's floor
        result<T> found{points_[i].x, points_[i].fx, std::nullopt, 0, status::converged};
        if (tol_.accepts_residual(size_at(i))) return found;
        slope_evidence<T> evidence;
        evidence.note(points_[i]);
        const auto shows_root = [&](const sample<T>& point) {
            return is_finite(point.fx) && magnitude(point.fx) >= size_at(i) &&
                   evidence.shows_root_with(point, tol_);
        };
        const bool at_bound = i == 0 || is_last(i);
        if (!at_bound) evidence.assume_dip();
        for (std::size_t away = smaller(neighbours, points_.size() - 1 - i); away > 0; --away)
            if (shows_root(points_[i + away])) return found;
        for (std::size_t away = smaller(neighbours, i); away > 0; --away)
            if (shows_root(points_[i - away])) return found;
        if (points_.size() < 2) return std::nullopt;

        // The samples may all be far off, as at a bound. Probes are worth it if a chord comes near.
        const survey_point<T>& inner = points_[i == 0 ? 1 : i - 1];
        const T reach = gap(inner.x, found.root) * (size_at(i) / magnitude(inner.fx));
        if (!is_close<T>(found.root + reach, found.root, tol_)) return std::nullopt;
        while (const std::optional<T> x = evidence.probe(tol_)) {
            if (!strictly_between(*x, points_.front().x, points_.back().x) ||
                f_.calls() >= wanted_.max_evaluations)
                continue;
            ++found.evaluations;
            if (shows_root({*x, f_(*x)})) return found;
        }
        return std::nullopt;
    }

    counted<T>& f_;
    const std::vector<survey_point<T>>& points_;
    options<T> wanted_;
    tolerance<T> tol_;
    bool ran_out_ = false;
    bool met_stretch_ = false;
};

} // namespace gensec::detail
