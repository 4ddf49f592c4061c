// Finds a complex root from a guess.
#pragma once

#include <gensec/solvers/search/complex_descent.hpp>

namespace gensec::detail {

/// An analytic f has no dip in |f| but at a root, so a descent can only be lost to a plateau or an
/// asymptote. It then begins anew from the next point of a widening spiral around the guess.
template <complex_number T>
constexpr result<T> complex_search(function_ref<T>& f, const T& guess, const options<T>& wanted) {
    using real = real_t<T>;
    constexpr int most_restarts = 10; // the last is 2^64 times as far out as the first
    // A turn by no rational share of a circle: it leaves the real axis, and never repeats.
    const T turn(real(3) / real(5), real(4) / real(5));
    search_state<T> state(f, guess, wanted);
    T heading = turn * T(is_zero(guess) ? real(1) : magnitude(guess));
    T start = guess;
    for (int restart = 0; restart <= most_restarts && !state.done() && is_finite(start);
         ++restart) {
        complex_descent<T>(state, heading).run(start);
        heading = heading * turn * turn *
                  T(power_of_two<real>(restart < 3 ? restart : exponent_t{1} << (restart / 2)));
        start = guess + heading;
    }
    state.finish(
        {is_finite(state.best().fx) ? finding::no_evidence : finding::undefined, state.best()});
    return state.result_of(state.outcome());
}

} // namespace gensec::detail
