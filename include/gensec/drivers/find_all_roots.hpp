// Every root of f in an interval.
#pragma once

#include <gensec/drivers/all_roots/harvest.hpp>
#include <gensec/drivers/all_roots/survey.hpp>
#include <gensec/drivers/counted.hpp>

#include <vector>

namespace gensec {

/// How closely `find_all_roots` looks before f gives it a reason to look closer.
struct sampling {
    /// The cells of the first grid. A feature of f much narrower than one of them may be missed.
    int cells = 64;
};

/// The roots that were found, ascending, and how the search ended.
template <class T> struct root_list : std::vector<result<T>> {
    /// `converged` if the search ran to its end, even with no roots. Otherwise roots may be
    /// missing: `budget_exhausted`; `stalled` if f is zero on a whole stretch; `not_finite` if it
    /// is NaN throughout; or `invalid_argument`.
    gensec::status status = gensec::status::invalid_argument;
    /// All calls of f. Each root counts only those that polished it.
    int evaluations = 0;

    /// Whether the search ran to its end.
    explicit operator bool() const noexcept { return status == gensec::status::converged; }
};

namespace detail {

/// Enough for some five thousand roots, and spent in a few hundredths of a second on a cheap f.
inline constexpr int all_roots_budget = 100'000;

template <floating_number T>
root_list<T> all_roots(counted<T> f, const T& lower, const T& upper, options<T> wanted, int cells) {
    root_list<T> list;
    const tolerance<T> tol(wanted, detail::precision_of(lower, upper));
    const int budget = wanted.max_evaluations.value_or(all_roots_budget);
    if (!(lower <= upper) || !tol.valid() || budget < 0 || cells < 1) return list;
    wanted.max_evaluations = budget;

    const int sampling_budget = budget - budget / 4; // the rest is kept for polishing
    const int affordable_cells = clamped(sampling_budget / 2, 1, cells);
    const std::vector<survey_point<T>> points =
        survey<T>(f, tol, sampling_budget).run(lower, upper, affordable_cells);
    const chart<T> samples(points, tol);
    harvest<T> reaper({f, samples, tol, wanted});
    static_cast<std::vector<result<T>>&>(list) = reaper.run();
    list.evaluations = f.calls();

    bool cut_short = points.empty() || affordable_cells < cells || reaper.ran_out();
    bool defined = false;
    for (const survey_point<T>& point : points) {
        cut_short = cut_short || point.state == cell_state::open;
        defined = defined || !is_nan(point.fx);
    }
    if (cut_short) list.status = status::budget_exhausted;
    else if (!defined) list.status = status::not_finite;
    else list.status = reaper.met_stretch() ? status::stalled : status::converged;
    return list;
}

} // namespace detail

/// The roots of f within the bounds, each once and with no poles among them. It samples f, so a
/// feature that no sample hints at is missed. The default budget is 100,000 calls in all.
template <class F, class T>
[[nodiscard]] root_list<T> find_all_roots(F&& f, const bounds<T>& limits,
                                          const detail::options_for<T>& wanted = {},
                                          sampling grid = {}) {
    if constexpr (detail::check_ordered<T>()) {
        if constexpr (detail::check_function<F, T>()) {
            const auto call = [&f](const T& x) { return detail::evaluate<T>(f, x); };
            return detail::all_roots(detail::counted<T>(&call), detail::made_finite(limits.lower),
                                     detail::made_finite(limits.upper), wanted, grid.cells);
        }
    }
    return {};
}

} // namespace gensec
