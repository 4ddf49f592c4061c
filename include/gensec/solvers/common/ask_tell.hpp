// Holds what every ask/tell solver has in common: its question, its count of calls and its verdict.
#pragma once

#include <gensec/solvers/common/budget.hpp>
#include <gensec/solvers/common/calling.hpp>
#include <gensec/verdict/finding.hpp>
#include <gensec/verdict/tolerance.hpp>

namespace gensec::detail {

/// A solver derives from this and adds `tell(fx)`, which records the answer, and then either asks
/// again or finishes.
template <number T> class ask_tell_state {
public:
    /// Says whether the solve has ended. From then on `tell` does nothing.
    [[nodiscard]] constexpr bool done() const noexcept {
        return is_final_ || !counter_.can_afford(1);
    }

    /// Gives the point at which f is wanted next. Asking changes nothing.
    [[nodiscard]] constexpr T ask() const { return question_; }

    /// Gives the outcome. Before `done()`, it is as if the budget had ended here.
    [[nodiscard]] constexpr gensec::result<T> result() const {
        return verdict_.as_result(calls(), tolerance_.accepts_jump());
    }

protected:
    using real = real_t<T>;

    /// Ends at once if the options are invalid. `start` is the root reported if f is never called.
    constexpr ask_tell_state(const T& start, const options<T>& wanted,
                             const precision<real>& format, int budget)
        : tolerance_(wanted, format),
          question_(start), verdict_{finding::out_of_calls, {start, not_a_number<T>()}},
          counter_(budget) {
        if (!tolerance_.valid() || !counter_.is_valid()) finish(finding::bad_argument);
    }

    /// Does the same with the budget of a solve that has no bracket.
    constexpr ask_tell_state(const T& start, const options<T>& wanted,
                             const precision<real>& format)
        : ask_tell_state(start, wanted, format,
                         wanted.max_evaluations.value_or(detail::open_budget(format))) {}

    [[nodiscard]] constexpr const tolerance<real>& tol() const { return tolerance_; }
    [[nodiscard]] constexpr int calls() const { return counter_.calls(); }
    [[nodiscard]] constexpr bool can_afford(int calls) const { return counter_.can_afford(calls); }
    [[nodiscard]] constexpr const verdict<T>& outcome() const { return verdict_; }

    /// Says whether no sample could change the outcome. A solve that is only out of calls is not
    /// final.
    [[nodiscard]] constexpr bool is_final() const { return is_final_; }

    /// Gives the sample with the least |f| so far.
    [[nodiscard]] constexpr const sample<T>& best() const { return verdict_.place; }

    constexpr void count_call(int calls = 1) { counter_.count(calls); }

    /// Keeps the sample if it is the best so far.
    constexpr void consider(const sample<T>& point) {
        if (has_best_ && !(magnitude(point.fx) < magnitude(best().fx))) return;
        verdict_.place = point;
        has_best_ = !is_nan(point.fx);
    }

    constexpr void set_enclosure(const real& a, const real& b) { verdict_.enclosure.emplace(a, b); }
    constexpr void forget_enclosure() { verdict_.enclosure = std::optional<bracket<real>>(); }

    /// Asks for f(x), if the budget allows.
    constexpr void request(const T& x) {
        verdict_.found = finding::out_of_calls;
        if (!done()) question_ = tolerance_.widen(x);
    }

    /// Sets what stands if the question is never answered.
    constexpr void presume(finding found, const sample<T>& where) {
        verdict_.found = found;
        verdict_.place = where;
    }

    /// Ends the solve at the best sample.
    constexpr void finish(finding found) { finish(found, best()); }

    constexpr void finish(finding found, const sample<T>& where) {
        presume(found, where);
        is_final_ = true;
    }

    constexpr void finish(const verdict<T>& found) {
        verdict_ = found;
        is_final_ = true;
    }

    /// Takes up a finished solve again, asking for all the digits of x.
    constexpr void drop_tolerance() {
        tolerance_ = tolerance_.to_full_precision();
        is_final_ = false;
    }

private:
    tolerance<real> tolerance_;
    T question_;
    verdict<T> verdict_;
    call_counter counter_;
    bool has_best_ = false;
    bool is_final_ = false;
};

/// Answers the solver's questions until it is done.
template <class Solver, class F> constexpr auto run(Solver& solver, F& f) {
    using T = decltype(solver.ask());
    if constexpr (check_function<F, T>())
        while (!solver.done()) solver.tell(detail::evaluate<T>(f, solver.ask()));
    return solver.result();
}

} // namespace gensec::detail
