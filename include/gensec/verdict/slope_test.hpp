// The rule "a close slope": f is straight around a point, and nearly zero there.
#pragma once

#include <gensec/verdict/tolerance.hpp>
#include <gensec/vocabulary/sample.hpp>

namespace gensec::detail {

/// Whether x is near enough to `best` for their chord to count as a slope there: it shares a
/// quarter of its digits, or is within a few tolerances.
template <number T>
constexpr bool is_close(const T& x, const T& best, const tolerance<real_t<T>>& tol) {
    using real = real_t<T>;
    constexpr int tolerances = 16;
    const real size = magnitude(best);
    const real distance = gap(x, best);
    return (floating_number<real> && distance <= tol.root_of_epsilon(4) * size) ||
           distance <= real(tolerances) * tol.attainable_at(size);
}

/// The last stretch on which f was seen to be straight. A short step proves nothing by itself,
/// since a slope taken far away can make any step short.
template <number T> class slope_test {
    using real = real_t<T>;

public:
    /// Takes the stretch around `best` if its chords to the other two are distinct, agree to an
    /// eighth, and span far more than the way that is left to zero. `nearer` must be close.
    constexpr void look(const sample<T>& best, const sample<T>& nearer, const sample<T>& further) {
        constexpr int collapse = 64;
        const T short_run = nearer.x - best.x;
        const T long_run = further.x - best.x;
        const T short_rise = nearer.fx - best.fx;
        const T long_rise = further.fx - best.fx;
        if (is_zero(short_rise) || magnitude(best.fx) >= magnitude(long_rise) / real(collapse))
            return;
        if (gap(nearer.x, further.x) < magnitude(long_run) / real(4)) return;
        const T slope_ratio = short_rise / long_rise * (long_run / short_run);
        if (!(gap(slope_ratio, T(1)) <= real(1) / real(8))) return;
        anchor_ = best.x;
        run_ = short_run;
        rise_ = short_rise;
        span_ = magnitude(long_run);
    }

    /// Whether the point is on the stretch, and no further than `distance` from its zero.
    [[nodiscard]] constexpr bool has_zero_within(const real& distance,
                                                 const sample<T>& point) const {
        return !is_zero(rise_) && gap(point.x, anchor_) <= span_ &&
               magnitude(T(run_ * (point.fx / rise_))) <= distance;
    }

private:
    T anchor_{};
    T run_ = T(0);
    T rise_ = T(0);
    real span_ = real(0);
};

} // namespace gensec::detail
