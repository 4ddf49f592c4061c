// Steps towards a root that no enclosure holds yet.
#pragma once

#include <gensec/interpolation/local_model.hpp>
#include <gensec/numbers/logarithms.hpp>

namespace gensec::detail {

/// The step to the nearer zero of the local parabola; Halley's formula serves while the bend is
/// slight. A real parabola that stays clear of zero gives its vertex, or Halley's step if that is
/// longer and no more than doubles Newton's.
template <number T> constexpr T parabola_step(const newton_step<T>& newton) {
    const T& bend = newton.bend_ratio;
    if (!is_finite(bend)) return newton.step;
    if (magnitude(bend) <= real_t<T>(1) / real_t<T>(8)) return newton.step / (T(1) - bend);
    const T half = T(1) / T(2);
    const T discriminant = T(1) / T(4) - bend;
    if constexpr (complex_number<T>) return newton.step / (half + sqrt(discriminant));
    else if (!is_negative(discriminant)) return newton.step / (half + square_root(discriminant));
    else
        return newton.step /
               (bend <= half ? smaller(T(bend + bend), T(T(1) - bend)) : T(bend + bend));
}

/// Beside a peak of |f| Newton's first step would fly past the nearest roots. So if it is long for
/// the guess's scale, or for the scale of 1, a short one measures the bend first.
template <number T> constexpr T scouting_step(const T& newton, const real_t<T>& scale) {
    using real = real_t<T>;
    const real length = magnitude(newton);
    if (length <= smaller(scale, real(2))) return newton;
    const real wanted = smaller(real(length / real(4)), larger(real(1), real(length / real(32))));
    return newton * T(smaller(wanted, real(scale / real(2))) / length);
}

} // namespace gensec::detail
