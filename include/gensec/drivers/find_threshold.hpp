// Finds the least x at which f has left its first sign, or at which a predicate holds.
#pragma once

#include <gensec/solvers/threshold.hpp>

#include <concepts>
#include <type_traits>

namespace gensec {

/// Finds, to within the tolerance, the least x at which f has left the sign that it has at the
/// lower end. At the point that is returned f is zero, is within f_tol, or has the other sign. If f
/// comes back to its first sign, the answer may be any place where f leaves it.
///
/// If f returns a bool, it is the least x at which f holds, which may be the lower end. f_tol then
/// does not apply, and the residual is 1 or 0.
template <class F = detail::overloaded_name, class T>
requires(!std::integral<T>)
    [[nodiscard]] constexpr result<T> find_threshold(F&& f, const bracket<T>& range,
                                                     const detail::options_for<T>& wanted = {}) {
    if constexpr (detail::check_number<T, detail::needs::order>()) {
        const detail::raised_default<T> finer(range.lower, range.upper);
        if constexpr (detail::predicate_on<F, T>)
            return detail::predicate_threshold(f, range, wanted);
        else if constexpr (detail::check_function<F, T>())
            return detail::real_threshold(f, range, wanted);
    }
    return {};
}

/// Does the same among integers, exactly, and in at most four calls more than bisection. The
/// result's `residual` has f's own type. Of the options, `f_tol` and `max_evaluations` apply.
template <class F = detail::overloaded_name, std::integral T, class Tolerance = double>
requires(detail::check_single<F>() && std::invocable<F&, const T&>)
    [[nodiscard]] constexpr auto find_threshold(F&& f, const bracket<T>& range,
                                                const options<Tolerance>& wanted = {})
        -> result<T, detail::evaluated_t<std::invoke_result_t<F&, const T&>>> {
    return detail::integer_threshold<T, std::remove_reference_t<F>>(f, range, wanted).solve();
}

} // namespace gensec
