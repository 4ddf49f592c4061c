// A root to very many digits.
#pragma once

#include <gensec/drivers/digits/digits_solver.hpp>

#include <limits>

namespace gensec {

/// The root in a bracket to `digits` significant decimal digits, verified by a sign change at full
/// precision. If T's precision is set at run time, most calls of f are made at a low one: f must
/// then make its constants anew in each call. T's default precision is changed meanwhile, and
/// restored. A T of fixed precision gives `invalid_argument` if it has too few digits.
template <class T, class F = detail::overloaded_name, class Bound>
[[nodiscard]] result<T> find_root_digits(F&& f, const bracket<Bound>& range, int digits) {
    if constexpr (detail::check_ordered<T>()) {
        if constexpr (detail::check_function<F, T>()) {
            detail::function_ref_to<T, F> counted(f);
            constexpr int most_digits = 10'000'000; // keeps every count of digits within an int
            const int available =
                detail::run_time_precision<T> ? most_digits : std::numeric_limits<T>::digits10;
            if (digits < 1 || digits > available) return detail::refusal(T(range.lower));
            if constexpr (detail::run_time_precision<T>)
                return detail::digits_solver<T, Bound>(counted, range, digits).solve();
            else return gensec::find_root(counted, bracket<T>(range), detail::to_digits<T>(digits));
        }
    }
    return {};
}

} // namespace gensec
