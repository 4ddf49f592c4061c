// An end of the caller's bracket, until f is known there.
#pragma once

#include <gensec/numbers/splitting.hpp>
#include <gensec/vocabulary/sample.hpp>

namespace gensec::detail {

template <floating_number T> struct bracket_end {
    sample<T> point;
    bool is_open; ///< infinite as given, so the point is our choice
    bool is_known = false;

    constexpr explicit bracket_end(const T& given)
        : point{detail::made_finite(given), T(0)}, is_open(!is_finite(given)) {}

    /// Moves an open end to about its square root, for an f that overflows to NaN or underflows to
    /// zero out there. Says whether there was room. Two ends move 28 times at most in any type,
    /// which is within the spare calls.
    constexpr bool draw_in(const T& other_end) {
        const exponent_t exponent = exponent_of(point.x);
        const T nearer = scaled(point.x, exponent / 2 - exponent);
        if (exponent < 2 || !strictly_between(nearer, point.x, other_end)) return false;
        point.x = nearer;
        return true;
    }
};

} // namespace gensec::detail
