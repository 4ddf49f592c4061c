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

/// Two such values have a sum of their own type, and no such product.
template <class T>
concept carries_unit = std::is_class_v<T> && requires(const T& x, const T& y) {
    { x + y } -> std::same_as<T>;
    x * 2.0;
    requires !std::convertible_to<decltype(x / y), T>;
    requires !requires {
        { x* y } -> std::convertible_to<T>;
    };
};

// Each message is asserted of a named bool, since a compiler would explain a concept at length.

/// Explains why a type that is no number, as x or as f's value, cannot be used.
template <class T> consteval void explain_other_type() {
    constexpr bool is_dual = carries_derivatives<T>;
    constexpr bool has_unit = !is_dual && carries_unit<T>;
    constexpr bool is_unknown = !is_dual && !has_unit;
    static_assert(!is_dual,
                  "gensec: solve with plain numbers, then get the root's derivatives from "
                  "gensec::implicit_root");
    static_assert(!has_unit, "gensec: solve with plain numbers, and put the units on inside f; see "
                             "Quantities with units in docs/number-types.md");
    static_assert(!is_unknown,
                  "gensec: if this type carries derivatives, solve with plain numbers and "
                  "then use gensec::implicit_root; otherwise specialise gensec::number_traits");
}

/// A solver needs one of these of its type, and those before it. One that splits intervals needs a
/// limited precision, and one that takes a bracket or bounds needs an order too.
enum class needs { arithmetic, limited_precision, order };

/// Says whether T suits a solver. If not, it fails with a message that says why.
template <class T, needs Needed> consteval bool check_number() {
    constexpr bool is_integer = std::integral<T>;
    constexpr bool is_too_exact =
        Needed >= needs::limited_precision && number<T> && !floating_number<real_t<T>>;
    constexpr bool lacks_order = Needed == needs::order && complex_number<T>;
    static_assert(!is_integer, "gensec: x is no floating-point number; use double, or for integers "
                               "gensec::find_threshold");
    static_assert(!is_too_exact, "gensec: an exact type works only in generalized_secant");
    static_assert(
        !lacks_order,
        "gensec: complex numbers have no order, so no bracket or bounds; give find_root a guess");
    if constexpr (!is_integer && !number<T>) detail::explain_other_type<T>();
    return number<T> && !is_too_exact && !lacks_order;
}

/// Gives K. After its message it gives 1, so that no further errors follow.
template <std::size_t K> consteval std::size_t checked_degree() {
    static_assert(K >= 1, "gensec: K must be at least 1, which is the secant method");
    return K >= 1 ? K : 1;
}

template <class F, class T>
concept predicate_on = std::same_as < std::remove_cvref_t<std::invoke_result_t<F&, const T&>>,
bool > &&!takes_integer<std::decay_t<F>>;

/// Says whether f's value can be taken as a T. If not, it fails with a message that says why.
template <class Value, class T> consteval bool check_value() {
    constexpr bool is_too_complex = complex_number<Value> && !complex_number<T>;
    constexpr bool converts =
        std::constructible_from<T, Value> && !is_too_complex && !carries_derivatives<Value>;
    static_assert(!is_too_complex, "gensec: f returns a complex number, so give a complex guess");
    if constexpr (!std::is_class_v<Value> || number<Value>)
        static_assert(converts || is_too_complex,
                      "gensec: f must return a number that converts to the type of x");
    else if constexpr (!converts) detail::explain_other_type<Value>();
    return converts;
}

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
        constexpr bool has_sign = !std::unsigned_integral<value>;
        constexpr bool takes_real = !takes_integer<std::decay_t<F>>;
        static_assert(has_sign,
                      "gensec: f must return a signed number; write a - b, not a == b or a < b");
        static_assert(takes_real, "gensec: f must not take an integer, which would round x");
        return check_value<value, T>() && has_sign && takes_real;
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
template <class F, class T, needs Needed = needs::order> consteval bool check_problem() {
    if constexpr (check_number<T, Needed>()) return check_function<F, T>();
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
