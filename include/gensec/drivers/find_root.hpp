// One root of f, from a bracket or a guess.
#pragma once

#include <gensec/solvers/bracketed_secant.hpp>
#include <gensec/solvers/complex_search.hpp>
#include <gensec/solvers/real_search.hpp>

#include <type_traits>

namespace gensec {

namespace detail {

template <class T> inline constexpr bool is_interval = false;
template <class T> inline constexpr bool is_interval<bracket<T>> = true;
template <class T> inline constexpr bool is_interval<bounds<T>> = true;
template <class T> inline constexpr bool is_interval<sample<T>> = true;

template <class Guess>
concept guess = !is_interval<Guess>;

} // namespace detail

/// The root in a bracket, at whose ends f has opposite signs. f is never called outside it or twice
/// at one point, and at most 100 times for double.
template <class F, class T>
[[nodiscard]] constexpr result<T> find_root(F&& f, const bracket<T>& range,
                                            const detail::options_for<T>& wanted = {}) {
    if constexpr (detail::check_ordered<T>()) return bracketed_secant<T>(range, wanted).solve(f);
    else return {};
}

/// The same, from two ends at which f is known already.
template <class F, class T>
[[nodiscard]] constexpr result<T> find_root(F&& f, const sample<T>& a, const sample<T>& b,
                                            const detail::options_for<T>& wanted = {}) {
    if constexpr (detail::check_ordered<T>()) return bracketed_secant<T>(a, b, wanted).solve(f);
    else return {};
}

/// A root near a guess, without calling f outside the bounds, in which the guess must lie.
template <class F, detail::guess Guess, class Bound, class T = detail::deduced_t<Guess, Bound>>
[[nodiscard]] constexpr result<T> find_root(F&& f, const Guess& guess, const bounds<Bound>& limits,
                                            const detail::options_for<T>& wanted = {}) {
    if constexpr (detail::check_ordered<T>()) {
        detail::real_search<T> search(static_cast<T>(guess), limits, wanted);
        return detail::run(search, f);
    } else {
        return {};
    }
}

/// A root near a real or complex guess. If there is none, it fails within 500 calls for double.
template <class F, detail::guess Guess, class T = detail::deduced_t<Guess>>
[[nodiscard]] constexpr result<T> find_root(F&& f, const Guess& guess,
                                            const detail::options_for<T>& wanted = {}) {
    if constexpr (!detail::check_floating<T>()) {
        return {};
    } else if constexpr (detail::complex_number<T>) {
        detail::complex_search<T> search(guess, wanted);
        return detail::run(search, f);
    } else {
        const T far = detail::far_end<T>();
        return gensec::find_root(f, static_cast<T>(guess), bounds<T>(-far, far), wanted);
    }
}

/// Catches the commonest mistake, so that it gets a short message.
template <class F, detail::guess A, class B>
requires std::is_arithmetic_v<B> result<double> find_root(F&& /*f*/, const A& /*a*/,
                                                          const B& /*b*/) {
    static_assert(
        !std::is_arithmetic_v<B>,
        "gensec: write find_root(f, gensec::bracket{a, b}), or give a guess and {.abs_tol = ...}");
    return {};
}

} // namespace gensec
