// Checks the contract over random formulas, and random values of every option.
#pragma once

#include "contract.hpp"
#include "formula.hpp"

namespace faults {

/// Each option is left at its default two times in three.
template <class T> gensec::options<T> any_options(problems::random_source& random) {
    const auto sometimes = [&] { return random.integer(0, 2) == 0; };
    const auto tolerance = [&] {
        return static_cast<T>(sometimes() ? random.log_uniform(1e-16, 2) : 0);
    };
    gensec::options<T> wanted{tolerance(), tolerance(), tolerance()};
    if (sometimes()) wanted.max_evaluations = static_cast<int>(random.log_uniform(0.7, 300));
    wanted.accept_jump = !sometimes();
    return wanted;
}

/// One new formula, through every call.
template <class T> void check_any_options(tally& counts, problems::random_source& random) {
    const problems::formula formula(random, true);
    // Whole numbers are where formulas have their zeros, poles and edges.
    const auto place = [&] {
        return static_cast<T>(random.integer(0, 1) == 0 ? random.integer(-4, 4)
                                                        : random.uniform(-8, 8));
    };
    std::array<T, 3> points{place(), place(), place()};
    std::sort(points.begin(), points.end());
    const auto [lower, guess, upper] = points;
    gensec::options<T> wanted = any_options<T>(random);
    counts.begin(text_of(formula.text(), sizeof(T) == 4 ? " in float" : "", " from ", guess,
                         " in [", lower, ", ", upper, "], options ", wanted.abs_tol, ' ',
                         wanted.rel_tol, ' ', wanted.f_tol, ' ',
                         wanted.max_evaluations.value_or(-1), ' ', wanted.accept_jump));
    const problems::function<T(T)> f = formula;
    checked_calls<T> calls(counts, f, lower, upper, wanted);
    calls.bracket();
    calls.samples();
    calls.guess_in_bracket(guess);
    calls.ask_and_tell();
    calls.threshold();
    calls.tracker([root = guess](T x) { return x - root; });
    calls.guess_within_bounds(guess);
    calls.plain_iteration(guess, guess + 1);
#ifdef GENSEC_TEST_BATCH
    calls.batch();
#endif
    const T infinity = std::numeric_limits<T>::infinity();
    checked_calls<T> unbounded(counts, f, -infinity, infinity, wanted);
    unbounded.bracket();
    unbounded.guess_within_bounds(guess);
    // A list that is never resolved spends whatever it is given.
    wanted.max_evaluations = 10 * wanted.max_evaluations.value_or(300);
    checked_calls<T>(counts, f, lower, upper, wanted).all_roots();
    checked_calls<T>(counts, f, lower, upper, wanted).in_order(guess < (lower + upper) / 2);
}

} // namespace faults
