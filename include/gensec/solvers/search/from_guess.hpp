// The search from a guess, behind the kernel's fast path.
#pragma once

#include <gensec/solvers/bracketed/fast_path.hpp>
#include <gensec/solvers/search/real_search.hpp>

#include <concepts>

namespace gensec::detail {

template <floating_number T>
GENSEC_OUT_OF_LINE constexpr result<T> search_on(function_ref<T>& f, call_log<T>* log,
                                                 const T& guess, const bounds<T>& limits,
                                                 const options<T>& wanted) {
    real_search<T> search(f, guess, limits, wanted);
    for (int i = 0; i < f.calls(); ++i) search.adopt((*log)[i]);
    return search.run();
}

/// Lets the kernel step only as a descent from a good guess would.
template <floating_number T> struct short_steps {
    T scale;
    bool is_first = true;

    GENSEC_INLINE constexpr bool operator()(const stepper<T>& steps, T& x) {
        const T& from = steps.points().newest.x;
        if (is_first) x = from + detail::scouting_step(T(x - from), scale);
        is_first = false;
        return steps.has_interpolated() && (is_zero(from) || x / from > fraction<T>(1, 8));
    }
};

template <floating_number T, class F>
GENSEC_INLINE constexpr result<T> search_from(F& f, const T& guess, const bounds<T>& limits,
                                              const options<T>& wanted) {
    if constexpr (standard_float<T>) {
        call_log<T> log;
        fast_path<T, F> path(f, wanted, log);
        const short_steps<T> admit{is_zero(guess) ? T(1) : magnitude(guess)};
        if (result<T> found; path.from_guess(guess, detail::made_finite(limits.lower),
                                             detail::made_finite(limits.upper), found, admit))
            return found;
        function_ref_to<T, F> counted(f);
        counted.count(path.calls());
        return detail::search_on<T>(counted, &log, guess, limits, wanted);
    } else {
        // Limits that the caller did not give, or that are infinite, have no precision to follow.
        T start = guess;
        for (const T& limit : {limits.lower, limits.upper})
            if (magnitude(limit) < far_end<T>()) start = detail::widened(start, limit);
        const raised_default<T> finer(start);
        function_ref_to<T, F> counted(f);
        return detail::search_on<T>(
            counted, nullptr, start,
            {detail::widened(limits.lower, start), detail::widened(limits.upper, start)}, wanted);
    }
}

} // namespace gensec::detail
