// Finds every root of f in an interval, or every zero and pole in a rectangle.
#pragma once

#include <gensec/solvers/interval/interval_search.hpp>
#include <gensec/solvers/region/subdivision.hpp>

namespace gensec {

/// Finds the roots of f within the bounds, each once and with no poles among them. It samples f, so
/// a feature that no sample hints at is missed. The default budget is 100,000 calls in all.
template <class F = detail::overloaded_name, class T>
[[nodiscard]] root_list<T> find_all_roots(F&& f, const bounds<T>& limits,
                                          const detail::options_for<T>& wanted = {},
                                          sampling grid = {}) {
    if constexpr (detail::check_problem<F, T>()) {
        const detail::raised_default<T> finer(limits.lower, limits.upper);
        detail::function_ref_to<T, F> counted(f);
        return detail::roots_in_interval<T>(counted, detail::made_finite(limits.lower),
                                            detail::made_finite(limits.upper), wanted, grid.cells);
    } else {
        return {};
    }
}

/// Finds the zeros and poles of an analytic or meromorphic f in a closed rectangle, each once and
/// with its multiplicity. f is not called outside it. The default budget is 100,000 calls. Of the
/// options, `f_tol` and `accept_jump` do not apply.
template <class F = detail::overloaded_name, class T>
[[nodiscard]] complex_root_list<T> find_all_roots(F&& f, const rectangle<T>& region,
                                                  const detail::options_for<T>& wanted = {},
                                                  sampling grid = {}) {
    static_assert(detail::complex_number<T>, "gensec: the corners of a rectangle must be complex; "
                                             "for real roots give gensec::bounds{a, b}");
    if constexpr (detail::complex_number<T>) {
        if constexpr (detail::check_function<F, T>()) {
            const detail::raised_default<T> finer(region.lower, region.upper);
            detail::function_ref_to<T, F> counted(f);
            return detail::roots_in_rectangle<T>(counted, region, wanted, grid.noise);
        }
    }
    return {};
}

} // namespace gensec
