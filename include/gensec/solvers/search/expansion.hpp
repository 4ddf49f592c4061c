// Where a search looks next when nothing leads it: further out.
#pragma once

#include <gensec/numbers/distances.hpp>

#include <initializer_list>

namespace gensec::detail {

/// The distance to try after `distance`, from an origin with the given scale. It doubles near that
/// scale and near 1, where most roots are. Away from both its exponent grows by a quarter, or by
/// three quarters where f has shown nothing to be careful of.
template <floating_number T> constexpr T widened(const T& distance, const T& scale, bool is_blank) {
    const T first = smaller(scale, T(8)) / T(8);
    if (distance < first / T(2)) return first;
    const auto apart = [&](const T& from) {
        const exponent_t bits = exponent_of(distance) - exponent_of(from);
        return bits < 0 ? -bits : bits;
    };
    const exponent_t bits = smaller(apart(scale), apart(T(1)));
    const exponent_t growth =
        is_blank ? larger(exponent_t{2}, bits * 3 / 4) : larger(exponent_t{1}, bits / 4);
    return exponent_of(distance) + growth < exponent_of(far_end<T>()) ? scaled(distance, growth)
                                                                      : far_end<T>();
}

/// The point beyond `outermost` on the way from the guess to `limit`. Zero is approached by ever
/// smaller steps, and is a second origin. It never steps over 0 or +-1, where so many an f has a
/// pole or ends.
template <floating_number T>
constexpr T next_outwards(const T& guess, const T& scale, const T& outermost, const T& limit,
                          bool is_blank) {
    const bool upwards = outermost < limit;
    const auto from = [&](const T& origin, const T& own_scale) {
        const T half = magnitude(half_difference(outermost, origin));
        const T distance = half < far_end<T>() / T(2)
                               ? detail::widened(T(half + half), own_scale, is_blank)
                               : far_end<T>();
        if (distance / T(2) >= magnitude(half_difference(limit, origin))) return limit;
        return upwards ? T(origin + distance) : T(origin - distance);
    };
    const auto nearer = [&](const T& a, const T& b) {
        return upwards ? smaller(a, b) : larger(a, b);
    };
    T x = nearer(from(guess, scale), limit);
    for (const int landmark : {-1, 1})
        if (strictly_between(T(landmark), outermost, x) && gap(T(landmark), guess) > scale)
            x = T(landmark);
    if (is_zero(guess) || is_negative(guess) != upwards) return x;

    constexpr int closest = 32; // parts of the guess, or of 1; the next point is zero itself
    const T near_zero = smaller(magnitude(guess), T(1));
    if (is_zero(outermost) || !same_sign(outermost, guess)) return nearer(x, from(T(0), near_zero));
    const T closer = scaled(outermost, -larger(exponent_t{2}, exponent_of(outermost) / 2));
    return nearer(x, magnitude(closer) < near_zero / T(closest) ? T(0) : closer);
}

} // namespace gensec::detail
