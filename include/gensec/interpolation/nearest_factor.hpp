// Locates a zero or a pole of an analytic f from |f| on a circle, whatever exponential factor hides
// it.
//
// A factor (z - r)^m adds -m/k (radius / (r - centre))^k to the k-th Fourier coefficient of ln |f|.
// A factor e^(az + bz^2) adds only to the first two. So the third and the fourth give r and m for
// the zero or the pole that is nearest to the circle. This is König's method, applied to ln f.
#pragma once

#include <gensec/numbers/exponents.hpp>

#include <numbers>
#include <optional>

namespace gensec::detail {

/// Gives ln(a / b), to the digits of a built-in type.
template <floating_number T> constexpr T ln_ratio(const T& a, const T& b) {
    const log_t<T> ln = log2_ratio(a, b) * std::numbers::ln2_v<log_t<T>>;
    const T size = times_exp2(T(1), log2_ratio(ln, log_t<T>(1)));
    return ln < 0 ? T(-size) : size;
}

/// Holds a factor (z - place)^order. A pole has a negative order. Several factors at about the same
/// distance blur into one, whose order may be anything.
template <complex_number T> struct factor {
    T place;
    real_t<T> order;
};

/// Estimates the nearest factor. There is no estimate if f is out of T's range on the circle.
template <complex_number T, class F>
constexpr std::optional<factor<T>> factor_nearest_to_circle(F& f, const T& centre,
                                                            const T& radius) {
    using real = real_t<T>;
    // With so many points, the first coefficient to be confused with the fourth is the eighth.
    constexpr int points = 12;
    const T turn = sqrt(T(fraction<real>(1, 2), square_root(real(3)) / real(2)));
    const auto has_logarithm = [](const real& size) { return !is_zero(size) && is_finite(size); };
    const real at_centre = magnitude(f(centre));
    if (!has_logarithm(at_centre)) return std::nullopt;

    real mean = real(0);
    T third = T(0);
    T fourth = T(0);
    T direction = T(1);
    for (int i = 0; i < points; ++i, direction = direction * turn) {
        const real size = magnitude(f(T(centre + radius / direction)));
        if (!has_logarithm(size)) return std::nullopt;
        const real share = detail::ln_ratio(size, at_centre) / real(points);
        const T term = direction * direction * direction * real(share + share);
        mean = mean + share;
        third = third + term;
        fourth = fourth + term * direction;
    }
    if (is_zero(third) || is_zero(fourth)) return std::nullopt;
    const T way = third * T(3) / (fourth * T(4)); // This is in radii.
    const T order = T(-3) * third * way * way * way;
    if (!is_finite(order)) return std::nullopt;
    // A factor inside the circle gives the coefficients of its mirror image outside. But by
    // Jensen's formula it also moves the mean, by m ln |way|.
    const real reach = magnitude(way);
    const real m = order.real();
    const bool is_inside =
        magnitude(mean) > magnitude(real(m * detail::ln_ratio(reach, real(1)))) / real(2) &&
        same_sign(mean, m);
    return factor<T>{T(centre + radius * (is_inside ? T(way / T(reach * reach)) : way)), m};
}

} // namespace gensec::detail
