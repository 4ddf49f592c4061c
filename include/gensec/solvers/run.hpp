// The one ask/tell loop.
#pragma once

#include <gensec/numbers/exponents.hpp>
#include <gensec/solvers/checks.hpp>

#include <concepts>
#include <type_traits>

namespace gensec::detail {

/// f(x) as a T. A wider value that underflows in T keeps its sign, rather than pass for a root.
template <number T, class F> constexpr T evaluate(F& f, const T& x) {
    using value = std::remove_cvref_t<decltype(f(x))>;
    if constexpr (std::floating_point<T> && std::floating_point<value> && !std::same_as<T, value>) {
        const value wide = f(x);
        const T fx = static_cast<T>(wide);
        return is_zero(fx) && !is_zero(wide)
                   ? number_traits<T>::smallest() * T(is_negative(wide) ? -1 : 1)
                   : fx;
    } else {
        return static_cast<T>(f(x));
    }
}

template <class Solver, class T>
GENSEC_OUT_OF_LINE constexpr void tell_out_of_line(Solver& solver, const T& fx) {
    solver.tell(fx);
}

/// Answers the solver's questions until it is done.
template <class Solver, class F> constexpr auto run(Solver& solver, F& f) {
    using T = decltype(solver.ask());
    if constexpr (check_function<F, T>()) {
        while (!solver.done()) {
            // A copy of the step for each f pays only where the arithmetic is quick.
            if constexpr (ieee_binary<T>) solver.tell(detail::evaluate<T>(f, solver.ask()));
            else detail::tell_out_of_line(solver, detail::evaluate<T>(f, solver.ask()));
        }
    }
    return solver.result();
}

} // namespace gensec::detail
