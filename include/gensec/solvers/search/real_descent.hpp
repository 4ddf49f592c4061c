// Steps downhill in |f| from a real guess, no further than the samples vouch for.
#pragma once

#include <gensec/interpolation/local_model.hpp>
#include <gensec/interpolation/power_law.hpp>
#include <gensec/solvers/bracketed/first_and_last_steps.hpp>
#include <gensec/solvers/bracketed/kernel.hpp>
#include <gensec/solvers/search/common.hpp>
#include <gensec/verdict/search_findings.hpp>
#include <gensec/verdict/tolerance.hpp>
#include <gensec/verdict/underflow.hpp>

#include <cstddef>
#include <optional>
#include <span>

namespace gensec::detail {

/// Chooses each step from a run of samples along which |f| falls. The lowest sample comes first.
template <floating_number T> class real_descent {
    using run_of = std::span<const sample<T>>;

public:
    /// `scale` is the guess's own.
    constexpr explicit real_descent(const T& scale) : scale_(scale) {}

    /// Gives the next point beyond the run, which has two samples or more. There is none if |f| is
    /// levelling off.
    [[nodiscard]] constexpr std::optional<T> next(run_of run, const tolerance<T>& tol) {
        const sample<T>& now = run[0];
        const T stride = now.x - run[1].x;
        if (run.size() > 2 ? is_levelling_off(run) : has_stepped_) return std::nullopt;
        has_stepped_ = true;
        const T secant = stride * (now.fx / (run[1].fx - now.fx));
        const T wanted =
            run.size() == 2
                ? detail::short_first_step(
                      is_finite(secant) ? secant : with_sign_of(stride, far_end<T>()), scale_)
                : estimate(run, secant);
        // A root on a tail may have any order of magnitude, so there the steps are as long as is
        // allowed. Far out on it the descent leaves off, so that nearer places come first.
        const bool is_tail = run.size() > 2 && is_tail_beyond(run, far_bits);
        if (is_tail && is_tail_beyond(run, tol.bits() * 3 / 4)) return std::nullopt;
        const T longest = run.size() == 2 ? magnitude(wanted) : reach(run);
        const bool is_held_back = is_tail
                                      ? !strictly_between(magnitude(wanted), longest, far_end<T>())
                                      : !(magnitude(wanted) <= longest);
        held_back_ = is_held_back ? held_back_ + 1 : 0;
        const T least = smaller(detail::closing_step(magnitude(now.x), tol),
                                larger(T(magnitude(wanted) * T(2)), tol.spacing(now.x)));

        const T length = larger(is_held_back ? longest : magnitude(wanted), least);
        return short_of_zero(run, tol, now.x + with_sign_of(stride, length));
    }

private:
    /// A power of a higher order is likely an exponential, whose underflow would pass for its root.
    static constexpr log_t<T> highest_order = 24;

    /// Says whether the falls of |f| are dying away, with most of it left.
    static constexpr bool is_levelling_off(run_of run) {
        const T fall = gap(run[0].fx, run[1].fx);
        return fall < gap(run[1].fx, run[2].fx) * fraction<T>(3, 4) &&
               fall < magnitude(run[0].fx) / T(8) &&
               gap(run[0].x, run[1].x) >= gap(run[1].x, run[2].x);
    }

    /// Says whether f flattens on the way out, as a negative power of x does, and x is beyond
    /// 2^bits times the guess's scale.
    [[nodiscard]] constexpr bool is_tail_beyond(run_of run, exponent_t bits) const {
        return scaled(magnitude(run[0].x), -bits) > scale_ &&
               magnitude(run[0].x) * fraction<T>(63, 64) > magnitude(run[1].x) &&
               magnitude(run[0].fx) < magnitude(run[1].fx) * fraction<T>(3, 4) &&
               slope_ratio(run) < fraction<T>(1, 2);
    }

    /// Gives the slope of the latest chord over that of the one before.
    static constexpr T slope_ratio(run_of run) {
        return (run[1].fx - run[0].fx) / (run[2].fx - run[1].fx) *
               ((run[2].x - run[1].x) / (run[1].x - run[0].x));
    }

    /// Estimates the step by the curve that suits the run. That is a polynomial near a simple root,
    /// a power law near a multiple root or far from a cluster, and a hyperbola where f flattens as
    /// 1/x or ln x does. An exponential gives no hint of its root, so then the step is as long as
    /// is allowed.
    static constexpr T estimate(run_of run, const T& secant) {
        const T longest = with_sign_of(secant, far_end<T>());
        const std::optional<power_law<T>> law =
            detail::fit_power_law(run[2], run[1], run[0], false);
        const log_t<T> order = law ? law->order : 0;
        if (order > highest_order || (!law && falls_exponentially(run))) return longest;
        // The order is nearer to a double root's than to a simple one's.
        if (2 * order > 3) return law->root - run[0].x;

        local_model<T, default_degree> model;
        for (std::size_t i = run.size(); i-- > 0;) model.push(run[i]);
        const std::optional<newton_step<T>> newton = model.polynomial().newton_step_from(run[0]);
        // The hyperbola through the three lowest samples levels off before zero if this is over 1.
        const T flattening = (T(1) - slope_ratio(run)) * (run[1].fx / (run[1].fx - run[0].fx)) *
                             ((run[1].x - run[0].x) / (run[2].x - run[0].x));
        if (newton && same_sign(newton->step, secant) &&
            newton->curvature_ratio <= fraction<T>(1, 2) && !(flattening > T(1)))
            return detail::parabola_step(*newton);
        return flattening < T(1) ? T(secant / (T(1) - flattening)) : longest;
    }

    /// Says whether ln |f| is about straight, or falls ever faster.
    static constexpr bool falls_exponentially(run_of run) {
        const log_t<T> latest = log2_ratio(run[1].fx, run[0].fx);
        const log_t<T> strides = log2_ratio(T(run[1].x - run[0].x), T(run[2].x - run[1].x));
        return latest > 1 && slope_ratio(run) < T(1) &&
               log2_ratio(latest, log2_ratio(run[2].fx, run[1].fx)) > strides - log_t<T>(0.25);
    }

    /// Gives the longest step that is allowed. The straighter f has been, the longer it is. A limit
    /// that keeps holding steps back also grows faster each time, so as to cross any range.
    [[nodiscard]] constexpr T reach(run_of run) const {
        constexpr int most_doublings = 6;
        const T stride = gap(run[0].x, run[1].x);
        const T least_curvature = power_of_two<T>(-20); // Less may be rounding.
        const T curvature = larger(gap(slope_ratio(run), T(1)), least_curvature);
        const T growth =
            larger(power_of_two<T>(exponent_t{1} << smaller(held_back_, most_doublings)),
                   T(T(1) / (T(4) * curvature)));
        const T longest = stride < far_end<T>() / growth ? T(stride * growth) : far_end<T>();
        // Until x is far out, a step is never huge unless f is straight.
        const T size = magnitude(run[0].x);
        return scaled(size, -far_bits) < scale_ && curvature > fraction<T>(1, 64)
                   ? smaller(longest, larger(T(size * T(4)), scale_))
                   : longest;
    }

    /// Many an f is defined on one side of zero only, and has its root at an unknown order of
    /// magnitude. So before zero is crossed it is approached, by a factor of 8, then 64, then 512.
    /// There is no need once f has been straight over such a stage, or has all but underflowed.
    constexpr T short_of_zero(run_of run, const precision<T>& format, const T& x) {
        const T& from = run[0].x;
        constexpr int most_approaches = 3;
        constexpr exponent_t bits = 3;
        if (is_zero(from) || (same_sign(x, from) && magnitude(x) >= scaled(magnitude(from), -bits)))
            return x;
        if (detail::is_near_underflow(magnitude(run[0].fx), magnitude(run.back().fx), format))
            return T(0);
        const bool is_straight = approaches_ > 0 && run.size() > 2 &&
                                 gap(slope_ratio(run), T(1)) < fraction<T>(1, 2) &&
                                 !detail::is_nearly_zero(x, from);
        if (approaches_ < most_approaches && !is_straight)
            return scaled(from, -bits * ++approaches_);
        return detail::is_nearly_zero(x, from) ? T(0) : x;
    }

    T scale_;
    int held_back_ = 0; // The reach has held back so many steps in a row.
    int approaches_ = 0;
    bool has_stepped_ = false;
};

} // namespace gensec::detail
