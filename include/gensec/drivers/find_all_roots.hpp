// Every root of f in an interval, or every zero and pole in a rectangle.
#pragma once

#include <gensec/drivers/all_roots/adaptive_grid.hpp>
#include <gensec/drivers/all_roots/root_collector.hpp>
#include <gensec/solvers/region/subdivision.hpp>

#include <vector>

namespace gensec {

/// How closely `find_all_roots` looks before f gives it a reason to look closer.
struct sampling {
    /// In an interval, the cells of the first grid. A feature of f much narrower than one of them
    /// may be missed.
    int cells = 64;
    /// In a rectangle, f's relative error. The default suits an f that loses under half its digits.
    double noise = 0;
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

template <complex_number T>
complex_root_list<T> all_roots(function_ref<T>& f, const rectangle<T>& given,
                               const options<T>& wanted, double noise) {
    using real = real_t<T>;
    const rectangle<T> region(given.lower, given.upper); // its members may have been assigned
    const tolerance<real> tol(wanted, detail::precision_of(region.lower, region.upper));
    f.set_budget(wanted.max_evaluations.value_or(all_roots_budget));
    if (!is_finite(region.lower) || !is_finite(region.upper) || !detail::has_area(region) ||
        !tol.valid() || !f.is_valid() || !(0 <= noise && noise < 1))
        return {};
    region_search<T> search(f, region, tol, static_cast<real>(noise));
    complex_root_list<T> list = subdivision<T>(search).run();
    list.evaluations = f.calls();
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

/// The zeros and poles of an analytic or meromorphic f in a closed rectangle, each once and with
/// its multiplicity. f is not called outside it. The default budget is 100,000 calls. Of the
/// options, `f_tol` and `accept_jump` do not apply.
template <class F = detail::overloaded_name, class T>
[[nodiscard]] complex_root_list<T> find_all_roots(F&& f, const rectangle<T>& region,
                                                  const detail::options_for<T>& wanted = {},
                                                  sampling grid = {}) {
    static_assert(detail::complex_number<T>, "gensec: the corners of a rectangle must be complex; "
                                             "for real roots give gensec::bounds{a, b}");
    if constexpr (detail::complex_number<T>) {
        if constexpr (detail::check_function<F, T>()) {
            detail::function_ref_to<T, F> counted(f);
            return detail::all_roots<T>(counted, region, wanted, grid.noise);
        }
    }
    return {};
}

} // namespace gensec
