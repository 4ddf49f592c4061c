// Steps towards a root that no enclosure holds yet.
#pragma once

#include <gensec/interpolation/scaled_diagonal.hpp>
#include <gensec/numbers/logarithms.hpp>

#include <optional>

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
    else if (!is_negative(discriminant))
        return newton.step / (half + times_exp2(T(1), log2_ratio(discriminant, T(1)) / 2));
    else
        return newton.step /
               (bend <= half ? smaller(T(bend + bend), T(T(1) - bend)) : T(bend + bend));
}

/// Where f flattens as it falls, like 1/x or ln x, a polynomial turns back too soon. This gives the
/// step from `now` by the hyperbola through three samples instead; none if the polynomial will do.
template <floating_number T>
constexpr std::optional<T> hyperbola_step(const sample<T>& now, const sample<T>& before,
                                          const sample<T>& earlier, const newton_step<T>& newton) {
    constexpr int most_lengthening = 64; // also for a hyperbola that never reaches zero
    if (!strictly_between(before.x, now.x, earlier.x) ||
        !strictly_between(before.fx, now.fx, earlier.fx))
        return std::nullopt;
    const T secant = (now.x - before.x) * (now.fx / (before.fx - now.fx));
    const T slope_ratio = (before.fx - now.fx) / (earlier.fx - before.fx) *
                          ((earlier.x - before.x) / (before.x - now.x));
    const T flattening = (T(1) - slope_ratio) * (before.fx / (before.fx - now.fx)) *
                         ((before.x - now.x) / (earlier.x - now.x));
    const bool turns_back =
        !same_sign(newton.step, secant) || newton.bend_ratio > T(1) / T(2) || flattening > T(1);
    if (!turns_back || !is_finite(flattening)) return std::nullopt;
    return secant / larger(T(T(1) - flattening), T(T(1) / T(most_lengthening)));
}

} // namespace gensec::detail
