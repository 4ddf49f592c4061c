// The one ask/tell loop.
#pragma once

#include <gensec/numbers/range.hpp>
#include <gensec/solvers/common/type_checks.hpp>

#include <concepts>
#include <type_traits>

namespace gensec::detail {

/// f(x) as a T. A wider value that underflows in T keeps its sign, rather than pass for a root.
template <number T, class F> constexpr T evaluate(F& f, const T& x) {
    using value = std::remove_cvref_t<decltype(f(x))>;
    if constexpr (std::floating_point<T> && std::floating_point<value> && !std::same_as<T, value>) {
        const value wide = f(x);
        const T fx = static_cast<T>(wide);
        return is_zero(fx) && !is_zero(wide) ? least_positive<T>() * T(is_negative(wide) ? -1 : 1)
                                             : fx;
    } else {
        return static_cast<T>(f(x));
    }
}

/// Answers the solver's questions until it is done.
template <class Solver, class F> constexpr auto run(Solver& solver, F& f) {
    using T = decltype(solver.ask());
    if constexpr (check_function<F, T>())
        while (!solver.done()) solver.tell(detail::evaluate<T>(f, solver.ask()));
    return solver.result();
}

} // namespace gensec::detail
