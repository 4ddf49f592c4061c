// What every ask/tell solver has in common: its question, its count of calls and its outcome.
#pragma once

#include <gensec/solvers/tolerance.hpp>
#include <gensec/vocabulary/result.hpp>
#include <gensec/vocabulary/sample.hpp>

#include <limits>
#include <optional>

namespace gensec::detail {

inline constexpr int unlimited_calls = std::numeric_limits<int>::max();

/// A solver derives from this and adds `tell(fx)`, which records the answer, and then either asks
/// again or finishes.
template <number T> class dialogue {
public:
    /// Whether the solve has ended. From then on `tell` does nothing.
    [[nodiscard]] constexpr bool done() const noexcept { return done_; }

    /// The point at which f is wanted next. Asking changes nothing.
    [[nodiscard]] constexpr T ask() const { return question_; }

    /// The outcome. Before `done()`, it is as if the budget had ended here.
    [[nodiscard]] constexpr gensec::result<T> result() const {
        const sample<T>& root = place();
        gensec::result<T> outcome{root.x, root.fx, std::nullopt, calls_, status_};
        if constexpr (real_number<T>)
            if (outcome && is_zero(root.fx)) outcome.enclosure.emplace(root.x, root.x);
        return outcome;
    }

protected:
    using real = real_t<T>;

    /// Ends at once if the options are invalid. `start` is the root reported if f is never called.
    constexpr dialogue(const T& start, const options<T>& wanted, const precision<real>& grain,
                       int default_budget)
        : tolerance_(wanted, grain), question_(start), best_{start, not_a_number<T>()},
          budget_(wanted.max_evaluations.value_or(default_budget)) {
        if (!tolerance_.valid() || budget_ < 0) finish(status::invalid_argument);
    }

    [[nodiscard]] constexpr const tolerance<real>& tol() const { return tolerance_; }
    [[nodiscard]] constexpr int calls() const { return calls_; }

    [[nodiscard]] constexpr status outcome() const { return status_; }

    /// The sample that the result reports.
    [[nodiscard]] constexpr const sample<T>& place() const { return has_place_ ? place_ : best_; }

    /// The sample with the least |f| so far.
    [[nodiscard]] constexpr const sample<T>& best() const { return best_; }

    [[nodiscard]] constexpr bool accepts(const sample<T>& point) const {
        return tolerance_.accepts_residual(magnitude(point.fx));
    }

    /// Counts a call and pairs its answer with the question.
    constexpr sample<T> answer(const T& fx) {
        ++calls_;
        return {question_, fx};
    }

    /// Keeps the sample if it is the best so far, and says so.
    constexpr bool consider(const sample<T>& point) {
        if (has_best_ ? !(magnitude(point.fx) < magnitude(best_.fx)) : is_nan(point.fx))
            return false;
        best_ = point;
        has_best_ = true;
        return true;
    }

    /// Asks for f(x), or ends the solve if the budget is spent.
    constexpr void request(const T& x) {
        if (calls_ >= budget_) finish(status::budget_exhausted);
        else question_ = x;
    }

    /// Takes back an ending.
    constexpr void resume() {
        status_ = status::budget_exhausted;
        has_place_ = false;
        done_ = false;
    }

    /// Ends the solve at the best sample.
    constexpr void finish(status outcome) {
        status_ = outcome;
        done_ = true;
    }

    constexpr void finish(status outcome, const sample<T>& where) {
        place_.x = where.x;
        place_.fx = where.fx;
        has_place_ = true;
        finish(outcome);
    }

private:
    tolerance<real> tolerance_;
    T question_;
    sample<T> best_;
    sample<T> place_;
    int calls_ = 0;
    int budget_;
    status status_ = status::budget_exhausted;
    bool has_best_ = false;
    bool has_place_ = false;
    bool done_ = false;
};

} // namespace gensec::detail
