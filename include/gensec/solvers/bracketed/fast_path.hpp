// Drives the kernel with its state in registers, and hands anything unusual to the careful solver.
#pragma once

#include <gensec/solvers/bracketed/careful_solver.hpp>
#include <gensec/solvers/common/calling.hpp>

#include <concepts>
#include <optional>

namespace gensec::detail {

/// Lets the kernel take any step that its limits allow.
struct any_step {
    template <class Kernel, class T> constexpr bool operator()(const Kernel&, const T&) const {
        return true;
    }
};

/// Makes one solve by the kernel alone. If that gives no result, the log holds its calls.
template <standard_float T, class F> class fast_path {
public:
    GENSEC_INLINE constexpr fast_path(F& f, const options<T>& wanted, call_log<T>& log)
        : f_(f), log_(log), tol_(wanted, {T(1), T(1)}), most_calls_(detail::kernel_budget(wanted)) {
    }

    [[nodiscard]] constexpr int calls() const { return calls_; }
    [[nodiscard]] GENSEC_INLINE constexpr bool may_start() const {
        return most_calls_ > 2 && tol_.valid();
    }

    GENSEC_INLINE constexpr sample<T> call(const T& x) {
        const sample<T> point{x, detail::evaluate<T>(f_, x)};
        log_.record(calls_++, point);
        return point;
    }

    GENSEC_INLINE constexpr bool from_ends(const T& lower, const T& upper, result<T>& found) {
        if (!may_start() || !detail::is_moderate_interval(lower, upper)) return false;
        const sample<T> a = call(lower);
        return detail::is_moderate(a.fx, tol_) && close(a, call(upper), found);
    }

    GENSEC_INLINE constexpr bool from_samples(const sample<T>& lower, const sample<T>& upper,
                                              result<T>& found) {
        return may_start() && detail::is_moderate_interval(lower.x, upper.x) &&
               detail::is_moderate(lower.fx, tol_) && close(lower, upper, found);
    }

    /// `admit(kernel, x)` may shorten a step that has no enclosure, or say false to give up.
    template <class Admit = any_step>
    GENSEC_INLINE constexpr bool from_guess(const T& guess, const T& lower, const T& upper,
                                            result<T>& found, Admit admit = {}) {
        if (!may_start() || !(lower <= guess && guess <= upper)) return false;
        const T beside = detail::second_point_for(guess, lower, upper, tol_);
        if (!detail::is_moderate_interval(smaller(guess, beside), larger(guess, beside)))
            return false;
        const sample<T> a = call(guess);
        if (!detail::is_moderate(a.fx, tol_)) return false;
        const sample<T> b = call(beside);
        if (!detail::is_moderate(b.fx, tol_) || !detail::shows_slope(a.fx, b.fx, tol_))
            return false;
        stepper<T> steps(a, b, lower, upper);
        return iterate(steps, steps.first_point(tol_), found, admit);
    }

private:
    GENSEC_INLINE constexpr bool close(const sample<T>& lower, const sample<T>& upper,
                                       result<T>& found) {
        if (!detail::is_moderate(upper.fx, tol_) || !differ_in_sign(lower.fx, upper.fx))
            return false;
        stepper<T> steps(lower, upper);
        return iterate(steps, steps.first_point(tol_), found, any_step{});
    }

    template <class Admit>
    GENSEC_INLINE constexpr bool iterate(stepper<T>& steps, T x, result<T>& found, Admit admit) {
        if (!steps.holds(x)) return false;
        while (calls_ < most_calls_ && (steps.is_enclosed() || admit(steps, x))) {
            const sample<T> point = call(x);
            const triple<T>& points = steps.points();
            if (!detail::is_moderate(point.fx, tol_)) {
                if (!detail::is_usual_zero(point, steps.is_enclosed(), points.newest,
                                           points.dropped, tol_))
                    return false;
                found =
                    verdict<T>{finding::root, point, enclosure_of(steps)}.as_result(calls_, true);
                return true;
            }
            steps.absorb(point, tol_);
            if (steps.is_narrow(tol_)) {
                if (!steps.shows_root(tol_)) return false;
                found =
                    verdict<T>{finding::root, points.better_end(), enclosure_of(steps)}.as_result(
                        calls_, true);
                return true;
            }
            if (!steps.next(tol_, x)) return false;
        }
        return false;
    }

    GENSEC_INLINE static constexpr std::optional<bracket<T>> enclosure_of(const stepper<T>& steps) {
        if (!steps.is_enclosed()) return std::nullopt;
        return bracket<T>(steps.points().lower(), steps.points().upper());
    }

    F& f_;
    call_log<T>& log_;
    tolerance<T> tol_;
    int most_calls_;
    int calls_ = 0;
};

/// Replays the logged calls to a careful solver that is made from `start`, and lets it finish.
template <floating_number T, class F, class... Start>
GENSEC_OUT_OF_LINE constexpr result<T> finish_with_care(F& f, call_log<T>& log, int calls,
                                                        const Start&... start) {
    careful_solver<T> solver(start...);
    for (int i = 0; i < calls; ++i) solver.take_call(log[i]);
    return detail::run(solver, f);
}

/// Solves from `start`, which is what a careful solver is made from. `quickly(fast_path, result)`
/// is tried first where the arithmetic is quick enough for that to matter.
template <floating_number T, class F, class Quickly, class... Start>
GENSEC_INLINE constexpr result<T> solve_quickly_or_with_care(F& f, const options<T>& wanted,
                                                             [[maybe_unused]] Quickly quickly,
                                                             const Start&... start) {
    if constexpr (standard_float<T> && !prefers_small_code) {
        call_log<T> log;
        fast_path<T, F> path(f, wanted, log);
        if (result<T> found; quickly(path, found)) [[likely]]
            return found;
        return detail::finish_with_care(f, log, path.calls(), start..., wanted);
    } else {
        careful_solver<T> solver(start..., wanted);
        return detail::run(solver, f);
    }
}

/// The three overloads below take the same starts as the careful solver's constructors.
template <floating_number T, class F>
GENSEC_INLINE constexpr result<T> solve_bracketed(F& f, const bracket<T>& range,
                                                  const options<T>& wanted) {
    const auto quickly = [&](auto& path, auto& found) GENSEC_INLINE {
        return path.from_ends(range.lower, range.upper, found);
    };
    return detail::solve_quickly_or_with_care(f, wanted, quickly, range);
}

template <floating_number T, class F>
GENSEC_INLINE constexpr result<T> solve_bracketed(F& f, const sample<T>& a, const sample<T>& b,
                                                  const options<T>& wanted) {
    const auto quickly = [&](auto& path, auto& found) GENSEC_INLINE {
        return path.from_samples(a.x < b.x ? a : b, a.x < b.x ? b : a, found);
    };
    return detail::solve_quickly_or_with_care(f, wanted, quickly, a, b);
}

template <floating_number T, class F>
GENSEC_INLINE constexpr result<T> solve_bracketed(F& f, const T& guess, const bracket<T>& range,
                                                  const options<T>& wanted) {
    const auto quickly = [&](auto& path, auto& found) GENSEC_INLINE {
        const T lower = detail::made_finite(range.lower);
        const T upper = detail::made_finite(range.upper);
        return path.from_guess(clamped(guess, lower, upper), lower, upper, found);
    };
    return detail::solve_quickly_or_with_care(f, wanted, quickly, guess, range);
}

} // namespace gensec::detail
