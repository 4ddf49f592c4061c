// Gives the length on which f may be expected to vary. It is made from the caller's own lengths, so
// that a change of x's unit changes nothing else.
#pragma once

#include <gensec/numbers/splitting.hpp>

namespace gensec::detail {

/// Away from zero that length is |x|. Near zero, where |x| says nothing, it is the `unit`.
template <real_number T> class length_scale {
public:
    /// Takes the magnitude of a guess. Only a guess of zero, which has none, gets the length 1.
    /// Nothing finer than the absolute tolerance matters to the caller, so the unit is no less.
    constexpr length_scale(const T& guess_size, const T& abs_tol)
        : unit_(larger(is_zero(guess_size) ? T(1) : guess_size, abs_tol)) {}

    /// Takes a guess within limits, which leave room for no longer unit than their own width.
    constexpr length_scale(const T& guess, const T& lower, const T& upper, const T& abs_tol)
        : length_scale(magnitude(guess), abs_tol) {
        const T half_width = half_difference(upper, lower);
        if (T(0) < half_width && half_width < unit_ / T(2)) unit_ = half_width + half_width;
    }

    /// Takes half the width of an interval. An end that only stands for infinity has no say.
    static constexpr length_scale between(const T& lower, const T& upper, const T& abs_tol) {
        const T inner = smaller(magnitude(lower), magnitude(upper));
        const T size = !detail::is_vast(lower, upper)         ? half_difference(upper, lower)
                       : detail::is_ordinary_magnitude(inner) ? inner
                                                              : T(0);
        return {size, lower, upper, abs_tol};
    }

    [[nodiscard]] constexpr const T& unit() const { return unit_; }

    /// Gives the length about x, which may be complex.
    template <number X> [[nodiscard]] constexpr T at(const X& x) const {
        return larger(magnitude(x), unit_);
    }

    /// Does the same, but gives no more than the distance to `limit`.
    template <number X> [[nodiscard]] constexpr T towards(const X& x, const X& limit) const {
        const T half_room = magnitude(half_difference(limit, x));
        return half_room < at(x) / T(2) ? T(half_room + half_room) : at(x);
    }

private:
    T unit_;
};

} // namespace gensec::detail
