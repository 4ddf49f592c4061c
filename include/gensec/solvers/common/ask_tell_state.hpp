// What every ask/tell solver has in common: its question, its count of calls and its verdict.
#pragma once

#include <gensec/verdict/finding.hpp>
#include <gensec/verdict/tolerance.hpp>

namespace gensec::detail {

/// A solver derives from this and adds `tell(fx)`, which records the answer, and then either asks
/// again or finishes. Every question passes `request`, so a solve ends whatever arithmetic does.
template <number T> class ask_tell_state {
public:
    /// Whether the solve has ended. From then on `tell` does nothing.
    [[nodiscard]] constexpr bool done() const noexcept { return done_; }

    /// The point at which f is wanted next. Asking changes nothing.
    [[nodiscard]] constexpr T ask() const { return question_; }

    /// The outcome. Before `done()`, it is as if the budget had ended here.
    [[nodiscard]] constexpr gensec::result<T> result() const {
        return verdict_.as_result(calls_, tolerance_.accepts_jump());
    }

protected:
    using real = real_t<T>;

    /// Ends at once if the options are invalid. `start` is the root reported if f is never called.
    constexpr ask_tell_state(const T& start, const options<T>& wanted,
                             const precision<real>& format, int budget)
        : tolerance_(wanted, format),
          question_(start), verdict_{finding::out_of_calls, {start, not_a_number<T>()}},
          budget_(budget) {
        if (!tolerance_.valid() || budget_ < 0) finish(finding::bad_argument);
    }

    [[nodiscard]] constexpr const tolerance<real>& tol() const { return tolerance_; }
    [[nodiscard]] constexpr int calls() const { return calls_; }
    [[nodiscard]] constexpr const verdict<T>& outcome() const { return verdict_; }

    /// The sample with the least |f| so far.
    [[nodiscard]] constexpr const sample<T>& best() const { return verdict_.place; }

    constexpr void count_call() { ++calls_; }

    /// Keeps the sample if it is the best so far.
    constexpr void consider(const sample<T>& point) {
        if (has_best_ ? !(magnitude(point.fx) < magnitude(best().fx)) : is_nan(point.fx)) return;
        verdict_.place = point;
        has_best_ = true;
    }

    constexpr void set_enclosure(const real& a, const real& b) { verdict_.enclosure.emplace(a, b); }

    /// Asks for f(x), or ends the solve if the budget is spent.
    constexpr void request(const T& x) {
        done_ = calls_ >= budget_;
        if (!done_) question_ = x;
    }

    /// Ends the solve at the best sample.
    constexpr void finish(finding found) {
        verdict_.found = found;
        done_ = true;
    }

    constexpr void finish(finding found, const sample<T>& where) {
        verdict_.place = where;
        finish(found);
    }

private:
    tolerance<real> tolerance_;
    T question_;
    verdict<T> verdict_;
    int calls_ = 0;
    int budget_;
    bool has_best_ = false;
    bool done_ = false;
};

} // namespace gensec::detail
