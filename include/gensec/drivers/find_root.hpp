// Finds one root of f, from a bracket or a guess.
#pragma once

#include <gensec/solvers/search/complex_search.hpp>
#include <gensec/solvers/search/real_search.hpp>

namespace gensec {

/// Finds a root in a bracket, at whose ends f has opposite signs. f is never called outside it or
/// twice at one point, and at most 100 times for double.
template <class F = detail::overloaded_name, class T>
[[nodiscard]] constexpr result<T> find_root(F&& f, const bracket<T>& range,
                                            const detail::options_for<T>& wanted = {}) {
    const detail::raised_default<T> finer(range.lower, range.upper);
    if constexpr (detail::check_problem<F, T>())
        return detail::solve_bracketed<T>(f, range, wanted);
    else return {};
}

/// Does the same from two ends at which f is known already.
template <class F = detail::overloaded_name, class T>
[[nodiscard]] constexpr result<T> find_root(F&& f, const sample<T>& a, const sample<T>& b,
                                            const detail::options_for<T>& wanted = {}) {
    const detail::raised_default<T> finer(a.x, b.x);
    if constexpr (detail::check_problem<F, T>()) return detail::solve_bracketed<T>(f, a, b, wanted);
    else return {};
}

/// Finds a root in a bracket, starting from a guess, which is moved into the bracket if need be. It
/// has a bracket's guarantees, calls f at the ends only if it must, and prefers the sign change
/// next to the guess.
template <class F = detail::overloaded_name, detail::guess Guess, class Bound,
          class T = detail::deduced_t<Guess, Bound>>
[[nodiscard]] constexpr result<T> find_root(F&& f, const Guess& guess, const bracket<Bound>& range,
                                            const detail::options_for<T>& wanted = {}) {
    const detail::raised_default<T> finer(guess, range.lower, range.upper);
    if constexpr (detail::check_problem<F, T>())
        return detail::solve_bracketed<T>(f, static_cast<T>(guess), bracket<T>(range), wanted);
    else return {};
}

/// Finds a root near a guess, without calling f outside the bounds, in which the guess must lie.
template <class F = detail::overloaded_name, detail::guess Guess, class Bound,
          class T = detail::deduced_t<Guess, Bound>>
[[nodiscard]] constexpr result<T> find_root(F&& f, const Guess& guess, const bounds<Bound>& limits,
                                            const detail::options_for<T>& wanted = {}) {
    const detail::raised_default<T> finer(guess, limits.lower, limits.upper);
    if constexpr (detail::check_problem<F, T>())
        return detail::search_from<T>(f, static_cast<T>(guess), limits, wanted);
    else return {};
}

/// Finds a root near a real or complex guess. If there is none, it fails within 500 calls for
/// double.
template <class F = detail::overloaded_name, detail::guess Guess,
          class T = detail::deduced_t<Guess>>
[[nodiscard]] constexpr result<T> find_root(F&& f, const Guess& guess,
                                            const detail::options_for<T>& wanted = {}) {
    const detail::raised_default<T> finer(guess);
    if constexpr (!detail::check_problem<F, T, detail::needs::limited_precision>()) {
        return {};
    } else if constexpr (detail::complex_number<T>) {
        detail::function_ref_to<T, F> counted(f);
        return detail::complex_search<T>(counted, guess, wanted);
    } else {
        const T farthest = detail::far_end<T>();
        return gensec::find_root(f, static_cast<T>(guess), bounds<T>(-farthest, farthest), wanted);
    }
}

} // namespace gensec
