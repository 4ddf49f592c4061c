// What a search from a guess keeps: its f, its best sample and its verdict.
#pragma once

#include <gensec/solvers/common/call_counter.hpp>
#include <gensec/solvers/common/calling.hpp>
#include <gensec/verdict/finding.hpp>
#include <gensec/verdict/tolerance.hpp>

#include <optional>

namespace gensec::detail {

template <number T> class search_state {
    using real = real_t<T>;

public:
    constexpr search_state(function_ref<T>& f, const T& guess, const options<T>& wanted)
        : f_(f), tol_(wanted, detail::precision_of(guess, guess)), best_{guess, not_a_number<T>()} {
        f.set_budget(wanted.max_evaluations.value_or(detail::open_budget<real>(tol_)));
        if (!tol_.valid() || !f.is_valid() || !is_finite(guess))
            finish({finding::bad_argument, best_});
    }

    [[nodiscard]] constexpr const tolerance<real>& tol() const { return tol_; }
    [[nodiscard]] constexpr bool done() const { return verdict_.has_value(); }
    [[nodiscard]] constexpr int calls() const { return f_.calls(); }
    [[nodiscard]] constexpr bool can_afford(int calls) const { return f_.can_afford(calls); }

    /// The sample with the least |f| that is not zero.
    [[nodiscard]] constexpr const sample<T>& best() const { return best_; }

    /// f at x. Once the search has ended, which this may bring about, it is NaN.
    constexpr sample<T> call(const T& x) {
        if (!done() && !can_afford(1)) finish({finding::out_of_calls, best_});
        if (done()) return {x, not_a_number<T>()};
        const sample<T> point{x, f_(x)};
        consider(point);
        return point;
    }

    constexpr void consider(const sample<T>& point) {
        const real size = magnitude(point.fx);
        if (tol_.accepts_residual(size)) finish({finding::root, point});
        if (size > real(0) && (!has_best_ || size < magnitude(best_.fx))) {
            best_ = point;
            has_best_ = true;
        }
    }

    /// The first verdict stands.
    constexpr void finish(const verdict<T>& found) {
        if (!done()) verdict_ = found;
    }

    /// The guess is a root unless that is refuted, whatever else has ended the search.
    constexpr void accept_guess(const T& guess) { verdict_ = {finding::root, {guess, T(0)}}; }

    [[nodiscard]] constexpr const verdict<T>& outcome() const { return *verdict_; }

    [[nodiscard]] constexpr result<T> result_of(const verdict<T>& found) const {
        return found.as_result(f_.calls(), tol_.accepts_jump());
    }

private:
    function_ref<T>& f_;
    tolerance<real> tol_;
    sample<T> best_;
    bool has_best_ = false;
    std::optional<verdict<T>> verdict_;
};

} // namespace gensec::detail
