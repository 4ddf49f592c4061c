// Every root of f in an interval.
#pragma once

#include <gensec/drivers/all_roots/adaptive_grid.hpp>
#include <gensec/drivers/all_roots/root_collector.hpp>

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
    /// missing: `budget_exhausted`; `stalled` if f is zero on a whole stretch, or changes sign
    /// unaccountably; `not_finite` if it is NaN throughout; or `invalid_argument`.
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
root_list<T> all_roots(function_ref<T>& f, const T& lower, const T& upper, const options<T>& wanted,
                       int cells) {
    root_list<T> list;
    const tolerance<T> tol(wanted, detail::precision_of(lower, upper));
    const int budget = wanted.max_evaluations.value_or(all_roots_budget);
    if (!(lower <= upper) || !tol.valid() || budget < 0 || cells < 1) return list;

    const raised_default<T> finer(tol.epsilon());
    const grid_function<T> within{f, {tol.widen(lower), tol.widen(upper)}};
    const int for_grid = budget - budget / 4; // the rest is kept for polishing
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

} // namespace detail

/// The roots of f within the bounds, each once and with no poles among them. It samples f, so a
/// feature that no sample hints at is missed. The default budget is 100,000 calls in all.
template <class F = detail::overloaded_name, class T>
[[nodiscard]] root_list<T> find_all_roots(F&& f, const bounds<T>& limits,
                                          const detail::options_for<T>& wanted = {},
                                          sampling grid = {}) {
    if constexpr (detail::check_ordered<T>()) {
        if constexpr (detail::check_function<F, T>()) {
            detail::function_ref_to<T, F> counted(f);
            return detail::all_roots<T>(counted, detail::made_finite(limits.lower),
                                        detail::made_finite(limits.upper), wanted, grid.cells);
        }
    }
    return {};
}

} // namespace gensec
