// A function that is kept within the caller's limits.
#pragma once

#include <gensec/numbers/arithmetic.hpp>
#include <gensec/vocabulary/intervals.hpp>

namespace gensec::detail {

/// Gives NaN outside them, as the verdict's judges expect.
template <floating_number T, class F> struct bounded_function {
    F& unbounded;
    bounds<T> limits;

    constexpr T operator()(const T& x) const {
        return limits.lower <= x && x <= limits.upper ? unbounded(x) : not_a_number<T>();
    }
};

} // namespace gensec::detail
