// Catches the types and arguments that newcomers most often give by mistake. Each would match
// nothing, and a compiler would explain that at length. These say in one sentence what to write
// instead.
#pragma once

#include <gensec/drivers/root_tracker.hpp>
#include <gensec/solvers/bracketed_secant.hpp>
#include <gensec/solvers/common/type_checks.hpp>
#include <gensec/solvers/generalized_secant.hpp>
#include <gensec/vocabulary/options.hpp>
#include <gensec/vocabulary/root_lists.hpp>
#include <gensec/vocabulary/scans.hpp>

#include <concepts>
#include <cstddef>
#include <type_traits>
#include <vector>

namespace gensec {

namespace detail {

/// No type can be deduced from `{0, 2}`, so this is the default for the type of a start.
struct bare_braces {
    constexpr bare_braces(const auto& /*a*/, const auto& /*b*/) {}
};

template <class Start, template <class> class Kind> inline constexpr bool is_kind = false;
template <class T, template <class> class Kind> inline constexpr bool is_kind<Kind<T>, Kind> = true;

template <class Start, template <class> class... Kinds>
concept braces_or = std::same_as<Start, bare_braces> ||(is_kind<Start, Kinds> || ...);

template <class X>
concept plain_number = std::is_arithmetic_v<X>;

template <class Start>
concept no_scan = braces_or<Start, bracket, bounds> || plain_number<Start>;

/// No call ends with a number after its start. That is meant as a second end, or as a tolerance.
template <class Start, class... Others> void explain_last_number() {
    constexpr bool are_ends = plain_number<Start> && (plain_number<Others> && ...);
    static_assert(!are_ends, "gensec: name the ends, as in gensec::bracket{a, b}, bounds{a, b} or "
                             "scan{a, b}, and a tolerance, as in {.abs_tol = 1e-8}");
    static_assert(are_ends, "gensec: name the tolerance, as in {.abs_tol = 1e-8}");
}

template <class Start> void explain_no_scan() {
    static_assert(!no_scan<Start>, "gensec: say where to look, as in gensec::scan{from} or "
                                   "gensec::scan{from, to}");
}

} // namespace detail

// These have the wrong type of number. After their message they act as for double, so that no
// further errors follow.

template <class T, std::size_t K>
requires(!detail::check_number<T, detail::needs::arithmetic>()) class generalized_secant<T, K>
    : public generalized_secant<double, K> {
    using generalized_secant<double, K>::generalized_secant;
};

template <class T, std::size_t K>
requires(!detail::check_number<T, detail::needs::order>()) class bracketed_secant<T, K>
    : public bracketed_secant<double, K> {
    using bracketed_secant<double, K>::bracketed_secant;
};

template <class T>
requires(!detail::check_number<T, detail::needs::order>()) class root_tracker<T>
    : public root_tracker<double> {
    using root_tracker<double>::root_tracker;
};

// These take the wrong kind of start.

template <class F = detail::overloaded_name, detail::braces_or<bounds> Start = detail::bare_braces>
result<double> find_root(F&&, const Start&, const options<double>& = {}) {
    static_assert(
        !detail::braces_or<Start, bounds>,
        "gensec: write gensec::bracket{a, b}, or give a guess before gensec::bounds{a, b}");
    return {};
}

template <class F = detail::overloaded_name, detail::braces_or<bounds> Start = detail::bare_braces>
result<double> find_threshold(F&&, const Start&, const options<double>& = {}) {
    static_assert(!detail::braces_or<Start, bounds>, "gensec: write gensec::bracket{a, b}");
    return {};
}

template <class F = detail::overloaded_name,
          detail::braces_or<bracket, scan> Start = detail::bare_braces>
root_list<double> find_all_roots(F&&, const Start&, const options<double>& = {}, sampling = {}) {
    static_assert(
        !detail::braces_or<Start, bracket, scan>,
        "gensec: write gensec::bounds{a, b}, since f need not change sign between the ends");
    return {};
}

template <class F = detail::overloaded_name, detail::no_scan Start = detail::bare_braces>
result<double> find_first_root(F&&, const Start&, const options<double>& = {}) {
    detail::explain_no_scan<Start>();
    return {};
}

template <class F = detail::overloaded_name, detail::no_scan Start = detail::bare_braces>
std::vector<ordered_root<double>> roots_in_order(F&&, const Start&, const options<double>& = {}) {
    detail::explain_no_scan<Start>();
    return {};
}

// These end with a number.

template <class F = detail::overloaded_name, class A, class B, detail::plain_number Last>
result<double> find_root(F&&, const A&, const B&, const Last&) {
    detail::explain_last_number<A, B>();
    return {};
}

template <class F = detail::overloaded_name, class Start, detail::plain_number Last>
result<double> find_root(F&&, const Start&, const Last&) {
    detail::explain_last_number<Start>();
    return {};
}

template <class F = detail::overloaded_name, class Start, detail::plain_number Last>
result<double> find_threshold(F&&, const Start&, const Last&) {
    detail::explain_last_number<Start>();
    return {};
}

template <class F = detail::overloaded_name, class Start, detail::plain_number Last>
root_list<double> find_all_roots(F&&, const Start&, const Last&) {
    detail::explain_last_number<Start>();
    return {};
}

template <class F = detail::overloaded_name, class Start, detail::plain_number Last>
result<double> find_first_root(F&&, const Start&, const Last&) {
    detail::explain_last_number<Start>();
    return {};
}

template <class F = detail::overloaded_name, class Start, detail::plain_number Last>
std::vector<ordered_root<double>> roots_in_order(F&&, const Start&, const Last&) {
    detail::explain_last_number<Start>();
    return {};
}

} // namespace gensec
