// Starts a solve on the fast path, and hands it to the careful solver if that gives up.
#pragma once

#include <gensec/solvers/bracketed/careful_solver.hpp>
#include <gensec/solvers/bracketed/fast_path.hpp>

namespace gensec::detail {

// Each of the next three gives the fast path's result, or else that of `hand_over()`.

template <standard_float T, class F, class HandOver>
GENSEC_INLINE constexpr result<T> quickly_from_samples(logging_caller<T, F>& f,
                                                       const sample<T>& lower,
                                                       const sample<T>& upper, HandOver hand_over) {
    if (f.suits(lower.fx) && f.suits(upper.fx) && differ_in_sign(lower.fx, upper.fx)) [[likely]] {
        fast_path path(f, lower, upper);
        // The first point does not depend on f, so three calls can overlap.
        const T first = detail::plain_split(lower.x, upper.x);
        if (detail::usually(lower.x < first) && detail::usually(first < upper.x) &&
            path.solve_from(first)) [[likely]]
            return path.outcome();
    }
    return hand_over();
}

template <standard_float T, class F, class HandOver>
GENSEC_INLINE constexpr result<T> quickly_from_ends(logging_caller<T, F>& f,
                                                    const bracket<T>& range, HandOver hand_over) {
    if (f.may_start() && detail::is_moderate_interval(range.lower, range.upper)) [[likely]] {
        const sample<T> lower = f(range.lower);
        if (f.suits(lower.fx)) [[likely]]
            return detail::quickly_from_samples(f, lower, f(range.upper), hand_over);
    }
    return hand_over();
}

/// `rules` may shorten the first step, forbid a step that has no enclosure, and reject a root.
template <standard_float T, class F, class Rules, class HandOver>
GENSEC_INLINE constexpr result<T> quickly_from_guess(logging_caller<T, F>& f, const T& guess,
                                                     const T& lower, const T& upper,
                                                     const Rules& rules, HandOver hand_over) {
    if (!f.may_start() || !(lower <= guess && guess <= upper)) [[unlikely]]
        return hand_over();
    const T beside = detail::second_point_for(guess, lower, upper, f.tol());
    if (!detail::is_moderate_interval(smaller(guess, beside), larger(guess, beside))) [[unlikely]]
        return hand_over();
    const sample<T> a = f(guess);
    if (!f.suits(a.fx)) [[unlikely]]
        return hand_over();
    const sample<T> b = f(beside);
    if (!f.suits(b.fx) || !detail::shows_slope(a.fx, b.fx, f.tol())) [[unlikely]]
        return hand_over();

    const triple<T> downhill = detail::facing_downhill(a, b, lower, upper);
    const sample<T>& front = downhill.newest;
    const T secant = detail::secant_step(front, downhill.dropped);
    const T length = larger(magnitude(rules.shortened(secant)),
                            detail::closing_step(magnitude(front.x), f.tol()));
    const T& limit = downhill.opposite.x;
    const T first =
        clamped(T(front.x + with_sign_of(secant, length)), downhill.lower(), downhill.upper());
    fast_path<T, F, Rules> path(f, downhill);
    if (first != front.x && (first != limit || Rules::may_try_limit) &&
        rules.allows(front.x, first) && path.solve_from(first) && rules.accepts(f, path.newest()))
        [[likely]]
        return path.outcome();
    return hand_over();
}

/// These are the rules within a bracket, where any root will do. An end may be a special point of
/// f, so it is left to the careful solver.
struct any_step {
    static constexpr bool may_try_limit = false;
    template <class T> static constexpr T shortened(const T& first_step) { return first_step; }
    static constexpr bool allows(const auto& /*from*/, const auto& /*to*/) { return true; }
    static constexpr bool accepts(const auto& /*f*/, const auto& /*root*/) { return true; }
};

/// Replays the logged calls to a careful solver that is made from `start`, and lets it finish. All
/// call sites share this one copy.
template <floating_number T, class... Start>
GENSEC_OUT_OF_LINE constexpr result<T> finish_with_care(function_ref<T>& f, call_log<T>& log,
                                                        int calls, const Start&... start) {
    careful_solver<T> solver(start...);
    for (int i = 0; i < calls; ++i) solver.take_call(log[i]);
    return detail::run(solver, f);
}

/// Solves from `start`, which is what a careful solver is made from. `quickly(f, hand_over)` goes
/// first where the arithmetic is quick enough for that to matter.
template <floating_number T, class F, class Quickly, class... Start>
GENSEC_INLINE constexpr result<T> solve_quickly_or_with_care(F& f, const options<T>& wanted,
                                                             [[maybe_unused]] Quickly quickly,
                                                             const Start&... start) {
    if constexpr (standard_float<T> && !prefers_small_code) {
        call_log<T> log;
        logging_caller<T, F> logged(f, wanted, log);
        return quickly(logged, [&]() GENSEC_INLINE {
            function_ref_to<T, F> erased(f);
            return detail::finish_with_care<T>(erased, log, logged.calls(), start..., wanted);
        });
    } else {
        careful_solver<T> solver(start..., wanted);
        return detail::run(solver, f);
    }
}

/// The three overloads below take the same starts as the careful solver's constructors.
template <floating_number T, class F>
GENSEC_INLINE constexpr result<T> solve_bracketed(F& f, const bracket<T>& range,
                                                  const options<T>& wanted) {
    const auto quickly = [&](auto& logged, auto hand_over) GENSEC_INLINE {
        return detail::quickly_from_ends(logged, range, hand_over);
    };
    return detail::solve_quickly_or_with_care(f, wanted, quickly, range);
}

template <floating_number T, class F>
GENSEC_INLINE constexpr result<T> solve_bracketed(F& f, const sample<T>& a, const sample<T>& b,
                                                  const options<T>& wanted) {
    const auto quickly = [&](auto& logged, auto hand_over) GENSEC_INLINE {
        const sample<T>& lower = a.x < b.x ? a : b;
        const sample<T>& upper = a.x < b.x ? b : a;
        if (!logged.may_start() || !detail::is_moderate_interval(lower.x, upper.x)) [[unlikely]]
            return hand_over();
        return detail::quickly_from_samples(logged, lower, upper, hand_over);
    };
    return detail::solve_quickly_or_with_care(f, wanted, quickly, a, b);
}

template <floating_number T, class F>
GENSEC_INLINE constexpr result<T> solve_bracketed(F& f, const T& guess, const bracket<T>& range,
                                                  const options<T>& wanted) {
    const auto quickly = [&](auto& logged, auto hand_over) GENSEC_INLINE {
        const T lower = detail::made_finite(range.lower);
        const T upper = detail::made_finite(range.upper);
        return detail::quickly_from_guess(logged, clamped(guess, lower, upper), lower, upper,
                                          any_step{}, hand_over);
    };
    return detail::solve_quickly_or_with_care(f, wanted, quickly, guess, range);
}

} // namespace gensec::detail
