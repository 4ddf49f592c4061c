// The two kinds of interval that a caller can give.
#pragma once

#include <gensec/numbers/concepts.hpp>

#include <concepts>

namespace gensec {

namespace detail {

template <class T> struct interval {
    T lower{};
    T upper{};

    constexpr interval() = default;

    /// The ends may come in either order.
    template <class A, class B>
    requires std::constructible_from<T, A> && std::constructible_from<T, B>
    constexpr interval(const A& a, const B& b)
        : lower(static_cast<T>(a)), upper(static_cast<T>(b)) {
        if constexpr (!complex_number<T>)
            if (upper < lower) std::ranges::swap(lower, upper);
    }
};

} // namespace detail

/// An interval at whose ends f has opposite signs. Either end may be infinite.
template <class T> struct bracket : detail::interval<T> {
    using detail::interval<T>::interval;

    constexpr bracket() = default;
    template <class U>
    constexpr bracket(const bracket<U>& other) : bracket(other.lower, other.upper) {}
};

/// An interval outside which f must not be called. Either end may be infinite.
template <class T> struct bounds : detail::interval<T> {
    using detail::interval<T>::interval;

    constexpr bounds() = default;
    template <class U>
    constexpr bounds(const bounds<U>& other) : bounds(other.lower, other.upper) {}
};

template <class A, class B> bracket(A, B) -> bracket<detail::deduced_t<A, B>>;
template <class A, class B> bounds(A, B) -> bounds<detail::deduced_t<A, B>>;

} // namespace gensec
