// Lets the fast path make a search whose guess is good, by the search's own rules.
#pragma once

#include <gensec/solvers/bracketed/logging_caller.hpp>
#include <gensec/solvers/search/nearer_roots.hpp>

namespace gensec::detail {

/// Says whether the logged samples go one way from a root, past the guess, to the last of them.
template <standard_float T>
GENSEC_OUT_OF_LINE constexpr bool leads_straight_back(const call_log<T>& log, int calls, T root,
                                                      tolerance<T> tol) {
    ordered_samples<sample<T>, most_kernel_calls> samples;
    for (int i = 0; i < calls; ++i) samples.insert(log[i]);
    const sample<T> behind = log[calls - 1];
    const T finest = magnitude(half_difference(root, log[0].x)) / T(fine_detail);
    return is_finite(behind.fx) &&
           detail::count_turns(samples, tol, finest, smaller(root, behind.x),
                               larger(root, behind.x)) == 0;
}

/// These are the rules for `quickly_from_guess` that allow only what a descent would do.
template <standard_float T> struct short_steps {
    static constexpr bool may_try_limit = true;

    T scale;
    const bounds<T>& limits;

    [[nodiscard]] GENSEC_INLINE constexpr T shortened(const T& first_step) const {
        return detail::short_first_step(first_step, scale);
    }

    /// No step may all but reach zero, or pass it.
    GENSEC_INLINE static constexpr bool allows(const T& from, const T& to) {
        return is_zero(from) || to / from > fraction<T>(1, 8);
    }

    /// If the steps may have flown over a nearer root, this looks behind the guess, as
    /// `look_nearer_than_held` would do first.
    template <class F>
    GENSEC_INLINE constexpr bool accepts(logging_caller<T, F>& f, const sample<T>& root) const {
        if (!may_have_flown(f, root)) [[likely]]
            return true;
        const T guess = f.log()[0].x;
        const T half_way = half_difference(guess, root.x);
        const T most = scale / T(parts_back_after_flight);
        const T behind = guess + clamped(half_way, T(-most), most) * T(2);
        if (!f.has_calls_left() || !(limits.lower <= behind && behind <= limits.upper) ||
            gap(behind, guess) <= gap(f.log()[1].x, guess))
            return false;
        f(behind);
        return detail::leads_straight_back(f.log(), f.calls(), root.x, f.tol());
    }

private:
    template <class F>
    GENSEC_INLINE static constexpr bool may_have_flown(const logging_caller<T, F>& f,
                                                       const sample<T>& root) {
        constexpr int least_calls = 6; // A solve that takes fewer has met no surprise.
        if (f.calls() < least_calls) return false;
        const T size = magnitude(root.x);
        const T noise = larger(f.tol().noise_floor(size), f.tol().clear_of_noise(size));
        int beside = f.calls() - 2;
        while (beside > 0 && gap(f.log()[beside].x, root.x) <= noise) --beside;
        return beside > 0 &&
               detail::has_flown_over<T>(f.log()[0], f.log()[1], f.log()[beside], root);
    }
};

} // namespace gensec::detail
