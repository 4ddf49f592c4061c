// Checks a caller's types, so that the common mistakes give short errors.
#pragma once

#include <gensec/vocabulary/starts.hpp>

#include <concepts>
#include <cstddef>
#include <type_traits>
#include <utility>

namespace gensec::detail {

template <class R, class A> A parameter_of(R (*)(A));
template <class R, class C, class A> A parameter_of(R (C::*)(A));
template <class R, class C, class A> A parameter_of(R (C::*)(A) const);

/// An f declared as f(int) would compile, and round every x.
template <class F>
concept takes_integer =
    std::integral<std::remove_cvref_t<decltype(detail::parameter_of(std::declval<F>()))>> ||
    std::integral<std::remove_cvref_t<decltype(detail::parameter_of(&F::operator()))>>;

/// No type can be deduced from an overloaded name such as `std::cos`. So this is the default for
/// the type of f: the call then compiles far enough for `check_single` to explain.
struct overloaded_name {
    constexpr overloaded_name(double (* /*f*/)(double)) {}
    constexpr overloaded_name(double (* /*f*/)(const double&)) {}
    constexpr overloaded_name(double (* /*f*/)(double, double)) {}
};

template <class F> consteval bool check_single() {
    constexpr bool is_single = !std::same_as<std::remove_cvref_t<F>, overloaded_name>;
    static_assert(is_single, "gensec: f names several functions; wrap it in a lambda, as in "
                             "[](double x) { return std::cos(x); }");
    return is_single;
}

/// Says whether T suits the solvers. If not, it fails with a message that says why.
template <class T> consteval bool check_number() {
    static_assert(!carries_derivatives<T>, "gensec: solve with plain numbers, then get the root's "
                                           "derivatives from gensec::implicit_root");
    static_assert(carries_derivatives<T> || number<T>,
                  "gensec: this is no floating-point, complex or rational type; to add one, "
                  "specialise gensec::number_traits");
    return number<T>;
}

/// Does the same for solvers that split intervals, which needs a type of limited precision.
template <class T> consteval bool check_floating() {
    if constexpr (check_number<T>()) {
        static_assert(floating_number<real_t<T>>,
                      "gensec: an exact type works only in generalized_secant");
        return floating_number<real_t<T>>;
    }
    return false;
}

/// Does the same for solvers that take a bracket or bounds.
template <class T> consteval bool check_ordered() {
    static_assert(
        !complex_number<T>,
        "gensec: complex numbers have no order, so no bracket or bounds; give find_root a guess");
    return check_floating<T>() && !complex_number<T>;
}

/// Gives K. After its message it gives 1, so that no further errors follow.
template <std::size_t K> consteval std::size_t checked_degree() {
    static_assert(K >= 1, "gensec: K must be at least 1, which is the secant method");
    return K >= 1 ? K : 1;
}

template <class F, class T>
concept predicate_on = std::same_as < std::remove_cvref_t<std::invoke_result_t<F&, const T&>>,
bool > &&!takes_integer<std::decay_t<F>>;

/// Says whether f maps T to T. If not, it fails with a message that says why.
template <class F, class T> consteval bool check_function() {
    constexpr bool callable = std::invocable<F&, const T&>;
    if constexpr (!callable) {
        if constexpr (check_single<F>())
            static_assert(callable, "gensec: f must be callable as f(x), with one number of the "
                                    "bracket's or the guess's type");
        return false;
    } else {
        using value = evaluated_t<std::invoke_result_t<F&, const T&>>;
        constexpr bool is_dual = carries_derivatives<value>;
        constexpr bool has_sign = !std::unsigned_integral<value>;
        constexpr bool converts = is_dual || (std::constructible_from<T, value> &&
                                              (complex_number<T> || !complex_number<value>));
        constexpr bool takes_real = !takes_integer<std::decay_t<F>>;
        static_assert(!is_dual, "gensec: solve with plain numbers, then get the root's derivatives "
                                "from gensec::implicit_root");
        static_assert(has_sign,
                      "gensec: f must return a signed number; write a - b, not a == b or a < b");
        static_assert(converts, "gensec: f must return a number of the same kind as x; for complex "
                                "roots give a complex guess");
        static_assert(takes_real, "gensec: f must not take an integer, which would round x");
        return !is_dual && has_sign && converts && takes_real;
    }
}

/// Does the same for f(x, p), where p is real.
template <class F, class T> consteval bool check_function_of_parameter() {
    constexpr bool callable = std::invocable<F&, const T&, const real_t<T>&>;
    static_assert(callable, "gensec: f must be callable as f(x, p), with a number of the guess's "
                            "type and a real parameter");
    if constexpr (callable)
        return check_function<std::invoke_result_t<F&, const T&, const real_t<T>&> (*)(const T&),
                              T>();
    else return false;
}

/// Makes both checks that most public calls need. The second is skipped if the first fails, so
/// that one mistake gives one message.
template <class F, class T> consteval bool check_real_problem() {
    if constexpr (check_ordered<T>()) return check_function<F, T>();
    else return false;
}

/// Keeps the overloads that take a guess from taking any other kind of start.
template <class T> inline constexpr bool is_other_start = false;
template <class T> inline constexpr bool is_other_start<bracket<T>> = true;
template <class T> inline constexpr bool is_other_start<bounds<T>> = true;
template <class T> inline constexpr bool is_other_start<sample<T>> = true;

template <class Guess>
concept guess = !is_other_start<Guess>;

} // namespace gensec::detail
