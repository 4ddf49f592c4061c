// Makes the usual solve in two short loops, with its state in registers. The outer loop splits the
// enclosure until f looks like a parabola, and the inner one takes Sidi's steps.
#pragma once

#include <gensec/solvers/bracketed/first_and_last_steps.hpp>
#include <gensec/solvers/bracketed/logging_caller.hpp>
#include <gensec/solvers/bracketed/splitter.hpp>
#include <gensec/verdict/sign_change.hpp>
#include <gensec/verdict/zero.hpp>

#include <concepts>
#include <optional>
#include <utility>

namespace gensec::detail {

/// Gives the result for a root between two ends, or at the first if f is zero there. It takes plain
/// numbers and stays out of line, or GCC would keep each x in one vector with its f throughout the
/// solve, and so make it wait for f.
template <standard_float T>
GENSEC_OUT_OF_LINE constexpr result<T> root_between(T x, T fx, T other_x, T other_fx, int calls) {
    const triple<T> ends{{x, fx}, {blend(is_zero(fx), x, other_x), other_fx}, {}};
    const sample<T> best = ends.better_end();
    bracket<T> enclosure; // Its constructor would branch on the order of the ends.
    enclosure.lower = ends.lower();
    enclosure.upper = ends.upper();
    return {best.x, best.fx, enclosure, calls, status::converged};
}

/// Stands for the rules of a solve from a guess, in one that starts from an enclosure.
struct no_guess {};

/// Gives up on anything unusual, which the careful solver then finds in the log. `Rules` says which
/// steps may be taken before there is a sign change.
template <standard_float T, class F, class Rules = no_guess> class fast_path {
public:
    /// Starts from the ends of an enclosure, at which f has values that suit it.
    GENSEC_INLINE constexpr fast_path(logging_caller<T, F>& f, const sample<T>& a,
                                      const sample<T>& b)
        : f_(f), splits_(a, b), first_size_(smaller(magnitude(a.fx), magnitude(b.fx))) {}

    /// Starts from what `facing_downhill` has made of the two samples in f's log.
    GENSEC_INLINE constexpr fast_path(logging_caller<T, F>& f, const triple<T>& downhill)
        : f_(f), splits_(downhill), first_size_(magnitude(downhill.newest.fx)) {}

    /// Runs the outer loop from a first point between the ends, and says whether it has found a
    /// root.
    GENSEC_INLINE constexpr bool solve_from(const T& first) {
        take(first);
        while (can_go_on()) {
            const ending end = may_interpolate() ? interpolate() : ending::no_step;
            if (end == ending::root) return true;
            if (end == ending::no_root) [[unlikely]]
                return false;
            if (end == ending::failed_step) {
                if (!can_go_on()) break;
                splits_.note_failed_step(tol());
            }
            T x{};
            if (!(splits_.is_enclosed() ? split(x) : reach_out(x))) [[unlikely]]
                return false;
            // A step that failed has moved the ends, so their parabola gets a chance first.
            if (end != ending::failed_step || !shows_shape()) take(x);
        }
        if constexpr (has_guess)
            return detail::is_usual_zero(newest(), shows_shape(), f_.earlier(1), f_.earlier(2),
                                         tol());
        else return magnitude(newest().fx) <= tol().residual();
    }

    /// Gives the root that `solve_from` has found.
    [[nodiscard]] GENSEC_INLINE constexpr result<T> outcome() const {
        if (splits_.is_enclosed() || is_zero(newest().fx))
            return detail::root_between(newest().x, newest().fx, opposite().x, opposite().fx,
                                        f_.calls());
        return {f_.earlier(0).x, f_.earlier(0).fx, std::nullopt, f_.calls(), status::converged};
    }

    /// Gives the newest sample, which is within the tolerance of that root.
    [[nodiscard]] GENSEC_INLINE constexpr const sample<T>& newest() const { return ends().newest; }

private:
    static constexpr bool has_guess = !std::same_as<Rules, no_guess>;
    using units = quickest_units<T>;
    // Three samples fill this kernel, and a larger one saves less time than it takes.
    using cubic = kernel<T, 3, units>;

    /// Says how a run of Sidi's steps has ended.
    enum class ending {
        root,
        no_root,    ///< The enclosure has closed on something else, or the calls have run out.
        no_step,    ///< The next step could not be trusted.
        failed_step ///< The last step did not do what was predicted.
    };

    // The next two set x to a point for the outer loop, and say whether it is worth a call.

    GENSEC_INLINE constexpr bool split(T& x) {
        if (gap(newest().x, opposite().x) <= tol().ceiling_at(magnitude(newest().x))) [[unlikely]]
            return false;
        return detail::usually(splits_.template split<units>(x)) && splits_.holds(x);
    }

    /// Where f curves too much for Sidi's step, as down an exponential, the root is likely to be
    /// within two more strides. If not, the way is long and this is not the solver for it.
    GENSEC_INLINE constexpr bool reach_out(T& x) {
        x = newest().x + (newest().x - ends().dropped.x) * T(2);
        return !std::exchange(has_reached_out_, true) && has_halved() && admits(x);
    }

    /// Says whether f looks like a parabola, or a split has all but hit the root.
    [[nodiscard]] GENSEC_INLINE constexpr bool may_interpolate() const {
        if (!shows_shape()) return has_halved();
        return detail::is_parabola_monotone(ends(), units(ends().dropped, opposite())) ||
               splits_.has_hit_root(tol());
    }

    [[nodiscard]] GENSEC_INLINE constexpr bool has_halved() const {
        return magnitude(newest().fx) < magnitude(f_.earlier(1).fx) / T(2);
    }

    /// Runs the inner loop, for as long as each step halves |f|. Taking in a sample branches on its
    /// sign, which no processor can predict. So that comes after the next step has been worked out.
    GENSEC_INLINE constexpr ending interpolate() {
        cubic p(newest(), shows_shape() ? opposite() : f_.earlier(1),
                shows_shape() ? ends().dropped : f_.earlier(2));
        kernel_step<T> step = p.first_step();
        // Far ends can make any slope, so it counts as known only once a step has borne it out.
        bool knows_slope = !shows_shape();
        const bool has_arrived = is_within_reach(newest(), p, step.slope);
        while (!has_arrived) {
            if (!step.is_direct || !admits(step.x)) [[unlikely]]
                return ending::no_step;
            const sample<T> point = f_(step.x);
            if (!f_.is_below(point.fx, magnitude(newest().fx) / T(2)) || !f_.has_calls_left())
                [[unlikely]] {
                splits_.absorb(point);
                if (knows_slope && can_go_on() &&
                    is_within(point, tol().noise_floor(point.x), p, step.slope))
                    break;
                return ending::failed_step;
            }
            knows_slope = true;
            // The last slope is good enough for this, so the closing step need not wait for p.
            if (is_within_reach(point, p, step.slope)) {
                splits_.absorb(point);
                break;
            }
            step = p.step_from(point);
            splits_.absorb(point);
        }
        return close(p, step.slope, knows_slope);
    }

    /// Steps across a root that is predicted to be within reach. If noise hides it, the strides
    /// grow until they have crossed it, and then halve.
    GENSEC_INLINE constexpr ending close(const units& scale, const T& slope, bool knows_slope) {
        constexpr int lengthening = 4;
        T stride = detail::closing_step(magnitude(newest().x), tol());
        while (!tol().covers(ends().lower(), ends().upper())) {
            if (!f_.has_calls_left()) [[unlikely]]
                return ending::no_root;
            const sample<T> from = newest();
            const T half_way = (opposite().x - from.x) / T(2);
            take(from.x + clamped(half_way, T(-stride), stride));
            if (!f_.suits(newest().fx)) [[unlikely]]
                return ending::failed_step;
            if (!differ_in_sign(from.fx, newest().fx) && stride < magnitude(half_way))
                [[unlikely]] {
                if (!knows_slope || stride > tol().noise_floor(magnitude(from.x)))
                    return ending::failed_step;
                stride = stride * T(lengthening);
            }
        }
        const bool is_root =
            splits_.is_enclosed() &&
            detail::crosses_as_predicted(newest(), opposite(), scale, slope, first_size_, tol());
        return is_root ? ending::root : ending::no_root;
    }

    /// Says whether to step to x. From a guess, zero may still be inside, and x may be moved there.
    [[nodiscard]] GENSEC_INLINE constexpr bool admits(T& x) const {
        if constexpr (has_guess) {
            if (detail::is_nearly_zero(x, newest().x) && splits_.holds(T(0))) x = T(0);
            if (!splits_.is_enclosed() && !Rules::allows(newest().x, x)) return false;
        }
        return splits_.holds(x);
    }

    /// Says whether a slope puts the root within this distance of a point.
    [[nodiscard]] GENSEC_INLINE constexpr bool is_within(const sample<T>& point, const T& distance,
                                                         const units& scale, const T& slope) const {
        return magnitude(scale.in_rises(point.fx)) <= magnitude(T(slope * scale.in_runs(distance)));
    }

    /// A closing step is most of the tolerance, and should pass the root with room to spare.
    [[nodiscard]] GENSEC_INLINE constexpr bool
    is_within_reach(const sample<T>& point, const units& scale, const T& slope) const {
        return is_within(point, tol().ceiling_at(magnitude(point.x)) * fraction<T>(3, 4), scale,
                         slope);
    }

    /// Says whether both ends, and the one before, are real samples.
    [[nodiscard]] GENSEC_INLINE constexpr bool shows_shape() const {
        return !has_guess || splits_.has_dropped();
    }

    [[nodiscard]] GENSEC_INLINE constexpr bool can_go_on() const {
        return f_.suits(newest().fx) && f_.has_calls_left();
    }

    GENSEC_INLINE constexpr void take(const T& x) { splits_.absorb(f_(x)); }

    [[nodiscard]] GENSEC_INLINE constexpr const tolerance<T>& tol() const { return f_.tol(); }
    [[nodiscard]] GENSEC_INLINE constexpr const triple<T>& ends() const { return splits_.ends(); }
    [[nodiscard]] GENSEC_INLINE constexpr const sample<T>& opposite() const {
        return ends().opposite;
    }

    logging_caller<T, F>& f_;
    splitter<T> splits_;
    T first_size_; // This was the least |f| at the start.
    bool has_reached_out_ = false;
};

} // namespace gensec::detail
