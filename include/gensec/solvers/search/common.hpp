// Holds what the real and the complex search share: their state, and the steps towards a root that
// no enclosure holds yet.
#pragma once

#include <gensec/interpolation/local_model.hpp>
#include <gensec/numbers/exponents.hpp>
#include <gensec/solvers/common/ask_tell.hpp>
#include <gensec/solvers/common/calling.hpp>

namespace gensec::detail {

/// While f is the same at the second point as at the first, it moves this much further off.
inline constexpr int second_point_widening = 256;

/// Calls f for a search, and keeps its verdict. The best sample is the one with the least |f| that
/// is not zero.
template <number T> class search_state : ask_tell_state<T> {
    using base = ask_tell_state<T>;

public:
    /// The calls that f has had already are counted too.
    constexpr search_state(function_ref<T>& f, const T& guess, const options<T>& wanted)
        : base(guess, wanted, detail::precision_of(guess, guess)), f_(f) {
        this->count_call(f.calls());
        if (!is_finite(guess)) base::finish(finding::bad_argument);
    }

    using base::best, base::calls, base::can_afford, base::outcome, base::tol;

    /// A search that has spent its budget goes on until it wants another call.
    [[nodiscard]] constexpr bool done() const { return this->is_final(); }

    /// Calls f at x. The value is NaN once the search has ended, which this call may bring about.
    constexpr sample<T> call(const T& x) {
        if (!can_afford(1)) finish({finding::out_of_calls, best()});
        if (done()) return {x, not_a_number<T>()};
        this->count_call();
        const sample<T> point{x, f_(x)};
        consider(point);
        return point;
    }

    constexpr void consider(const sample<T>& point) {
        if (tol().accepts_residual(magnitude(point.fx))) finish({finding::root, point});
        if (!done() && is_signed(point)) base::consider(point);
    }

    /// Ends the search, unless it has ended already.
    constexpr void finish(const verdict<T>& found) {
        if (!done()) base::finish(found);
    }

    /// Reports a zero at the guess. It is a root unless that is refuted, whatever else has ended
    /// the search.
    constexpr void accept_guess(const T& guess) { base::finish({finding::root, {guess, T(0)}}); }

    [[nodiscard]] constexpr result<T> result_of(const verdict<T>& found) const {
        return found.as_result(calls(), tol().accepts_jump());
    }

private:
    function_ref<T>& f_;
};

/// Gives the step to the nearer zero of the local parabola. Halley's formula serves while the
/// curvature is slight. A real parabola that stays clear of zero gives its vertex, or Halley's step
/// if that is longer and no more than doubles Newton's.
template <number T> constexpr T parabola_step(const newton_step<T>& newton) {
    const T& curvature = newton.curvature_ratio;
    if (!is_finite(curvature)) return newton.step;
    if (magnitude(curvature) <= real_t<T>(1) / real_t<T>(8))
        return newton.step / (T(1) - curvature);
    const T half = T(1) / T(2);
    const T discriminant = T(1) / T(4) - curvature;
    if constexpr (complex_number<T>) return newton.step / (half + sqrt(discriminant));
    else if (!is_negative(discriminant)) return newton.step / (half + square_root(discriminant));
    else
        return newton.step / (curvature <= half
                                  ? smaller(T(curvature + curvature), T(T(1) - curvature))
                                  : T(curvature + curvature));
}

/// Shortens Newton's first step, which beside a peak of |f| would fly past the nearest roots. If it
/// is long for the guess's scale, a short step measures the curvature first.
template <number T> constexpr T short_first_step(const T& newton, const real_t<T>& scale) {
    using real = real_t<T>;
    const real length = magnitude(newton);
    if (length <= scale) return newton;
    return newton * T(smaller(real(length / real(16)), real(scale / real(2))) / length);
}

} // namespace gensec::detail
