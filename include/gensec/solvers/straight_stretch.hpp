// The evidence of a simple root: f is straight around a point, and nearly zero there.
#pragma once

#include <gensec/numbers/hints.hpp>
#include <gensec/solvers/tolerance.hpp>
#include <gensec/vocabulary/sample.hpp>

namespace gensec::detail {

/// Whether x is near enough to `best` for their chord to count as a slope there: it shares a
/// quarter of its digits, or is within a few tolerances.
template <number T>
GENSEC_INLINE constexpr bool is_close(const T& x, const T& best, const tolerance<real_t<T>>& tol) {
    using real = real_t<T>;
    constexpr int tolerances = 16;
    const real size = magnitude(best);
    const real distance = gap(x, best);
    return (floating_number<real> && distance <= scaled(size, -(tol.grain().bits() / 4))) ||
           distance <= real(tolerances) * tol.attainable_at(size);
}

/// How far from a simple root near x the rounding errors of an ordinary f may hide it: 2^12 times
/// epsilon, or a quarter of the bits if that is less.
template <number T>
GENSEC_INLINE constexpr real_t<T> noise_floor(const T& x, const tolerance<real_t<T>>& tol) {
    constexpr exponent_t noisy_bits = 12;
    return scaled(tol.grain().epsilon(), smaller(noisy_bits, tol.grain().bits() / 4)) *
           magnitude(x);
}

/// A stretch on which f was seen to be straight; or none, which holds no point.
template <number T> class straight_stretch {
    using real = real_t<T>;

public:
    /// Takes the stretch around `best` if its chords to the other two are distinct, agree, and span
    /// far more than the way that is left to zero. `near` must be close.
    GENSEC_INLINE constexpr void look(const sample<T>& best, const sample<T>& near,
                                      const sample<T>& far) {
        const T near_run = near.x - best.x;
        const T far_run = far.x - best.x;
        const T near_rise = near.fx - best.fx;
        const T far_rise = far.fx - best.fx;
        if (is_zero(near_rise) || magnitude(best.fx) > magnitude(far_rise) / real(4)) return;
        if (gap(near.x, far.x) < magnitude(far_run) / real(4)) return;
        const T slope_ratio = near_rise / far_rise * (far_run / near_run);
        if (!(gap(slope_ratio, T(1)) <= real(1) / real(8))) return;
        anchor_ = best.x;
        run_ = near_run;
        rise_ = near_rise;
        span_ = magnitude(far_run);
    }

    /// Whether the point is on the stretch, and no further than `distance` from its zero.
    [[nodiscard]] GENSEC_INLINE constexpr bool has_zero_within(const real& distance,
                                                               const sample<T>& point) const {
        return !is_zero(rise_) && gap(point.x, anchor_) <= span_ &&
               magnitude(way_to_zero(point)) <= distance;
    }

    /// From a point on the stretch.
    [[nodiscard]] GENSEC_INLINE constexpr T way_to_zero(const sample<T>& point) const {
        return run_ * (-point.fx / rise_);
    }

    /// The chords agree only to an eighth, so the zero must be well inside the tolerance.
    [[nodiscard]] GENSEC_INLINE constexpr bool shows_root_at(const sample<T>& point,
                                                             const tolerance<real>& tol) const {
        const real size = magnitude(point.x);
        return has_zero_within(
            larger(real(tol.at(size) * (real(3) / real(4))), tol.grain().spacing(size)), point);
    }

private:
    T anchor_{};
    T run_ = T(0);
    T rise_ = T(0);
    real span_ = real(0);
};

} // namespace gensec::detail
