// Defines where a solve can start from: a bracket, bounds, known samples or a rectangle.
#pragma once

#include <gensec/numbers/precision.hpp>

#include <concepts>

namespace gensec {

namespace detail {

/// Gives the next value above a finite x, and an infinite one as it is.
template <standard_float T> constexpr T next_above(const T& x) {
    if (!is_finite(x)) return x;
    const T step = precision<T>(x, x).spacing(x);
    // The gap is half as wide on the side of a power of two that faces zero.
    const T nearer = x + step / 2;
    return nearer - x == step / 2 && nearer > x ? nearer : x + step;
}

template <class T> struct interval {
    T lower{};
    T upper{};

    constexpr interval() = default;

    /// The ends may come in either order.
    template <class A, class B>
    requires std::constructible_from<T, A> && std::constructible_from<T, B>
    constexpr interval(const A& a, const B& b)
        : lower(detail::converted<T>(a)), upper(detail::converted<T>(b)) {
        if constexpr (!complex_number<T>)
            if (upper < lower) std::ranges::swap(lower, upper);
    }

protected:
    /// Rounds the ends inwards, so that f is not called outside the other interval, unless no T
    /// lies within it.
    template <class U>
    constexpr explicit interval(const interval<U>& other) : interval(other.lower, other.upper) {
        if constexpr (standard_float<T> && standard_float<U> && sizeof(T) < sizeof(U)) {
            const T least = static_cast<U>(lower) < other.lower ? detail::next_above(lower) : lower;
            const T most =
                static_cast<U>(upper) > other.upper ? -detail::next_above(-upper) : upper;
            if (least <= most) *this = interval(least, most);
        }
    }
};

} // namespace detail

/// A bracket is an interval at whose ends f has opposite signs. Either end may be infinite.
template <class T> struct bracket : detail::interval<T> {
    using detail::interval<T>::interval;

    constexpr bracket() = default;
    template <class U> constexpr bracket(const bracket<U>& other) : detail::interval<T>(other) {}
};

/// Bounds are an interval outside which f must not be called. Either end may be infinite.
template <class T> struct bounds : detail::interval<T> {
    using detail::interval<T>::interval;

    constexpr bounds() = default;
    template <class U> constexpr bounds(const bounds<U>& other) : detail::interval<T>(other) {}
};

template <class A, class B> bracket(A, B) -> bracket<detail::deduced_t<A, B>>;
template <class A, class B> bounds(A, B) -> bounds<detail::deduced_t<A, B>>;

/// A sample is a point and the value of f there.
template <class T> struct sample {
    T x{};
    T fx{};
};

template <class X, class F> sample(X, F) -> sample<detail::deduced_t<X, F>>;

/// A rectangle is closed, and has its sides along the axes. T is a complex type.
template <class T> struct rectangle {
    T lower{}; ///< This corner has the least real and imaginary parts.
    T upper{};

    constexpr rectangle() = default;

    /// Takes any two opposite corners.
    constexpr rectangle(const T& a, const T& b) : lower(a), upper(b) {
        if constexpr (detail::complex_number<T>) {
            const detail::raised_default<T> finer(a, b);
            // A NaN is kept, to be refused later.
            const bool is_left = !(b.real() < a.real());
            const bool is_below = !(b.imag() < a.imag());
            lower = T((is_left ? a : b).real(), (is_below ? a : b).imag());
            upper = T((is_left ? b : a).real(), (is_below ? b : a).imag());
        }
    }
};

template <class A, class B> rectangle(A, B) -> rectangle<detail::deduced_t<A, B>>;

} // namespace gensec
