// Finds a root to very many digits.
#pragma once

#include <gensec/solvers/many_digits.hpp>

namespace gensec {

/// Finds a root in a bracket to `digits` significant decimal digits, and verifies it by a sign
/// change at full precision. If T's precision is set at run time, most calls of f are made at a low
/// one, so f must make its constants anew in each call. T's default precision is changed meanwhile,
/// and restored. A T of fixed precision gives `invalid_argument` if it has too few digits.
template <class T, class F = detail::overloaded_name, class Bound>
[[nodiscard]] result<T> find_root_digits(F&& f, const bracket<Bound>& range, int digits) {
    if constexpr (detail::check_problem<F, T>()) {
        detail::function_ref_to<T, F> counted(f);
        return detail::solve_to_digits<T>(counted, range, digits);
    } else {
        return {};
    }
}

} // namespace gensec
