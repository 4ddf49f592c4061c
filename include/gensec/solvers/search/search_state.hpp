// What a search from a guess keeps: its count of calls, its best sample and its verdict.
#pragma once

#include <gensec/solvers/common/call_bound.hpp>
#include <gensec/solvers/common/function_ref.hpp>
#include <gensec/verdict/finding.hpp>
#include <gensec/verdict/tolerance.hpp>

#include <optional>

namespace gensec::detail {

/// Every call of f passes `call`, so a search ends whatever arithmetic does.
template <number T> class search_state {
    using real = real_t<T>;

public:
    constexpr search_state(function_ref<T>& f, const T& guess, const options<T>& wanted)
        : f_(f), tol_(wanted, detail::precision_of(guess, guess)),
          budget_(wanted.max_evaluations.value_or(detail::open_budget<real>(tol_))),
          best_{guess, not_a_number<T>()} {
        if (!tol_.valid() || budget_ < 0 || !is_finite(guess))
            finish({finding::bad_argument, best_});
    }

    [[nodiscard]] constexpr const tolerance<real>& tol() const { return tol_; }
    [[nodiscard]] constexpr bool done() const { return verdict_.has_value(); }
    [[nodiscard]] constexpr int calls_left() const { return budget_ - f_.calls(); }

    /// The sample with the least |f| that is not zero.
    [[nodiscard]] constexpr const sample<T>& best() const { return best_; }

    /// f at x. Once the search has ended, which this may bring about, it is NaN.
    constexpr sample<T> call(const T& x) {
        if (!done() && calls_left() <= 0) finish({finding::out_of_calls, best_});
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

    [[nodiscard]] constexpr const verdict<T>& outcome() const { return *verdict_; }

    [[nodiscard]] constexpr result<T> result_of(const verdict<T>& found) const {
        return found.as_result(f_.calls(), tol_.accepts_jump());
    }

private:
    function_ref<T>& f_;
    tolerance<real> tol_;
    int budget_;
    sample<T> best_;
    bool has_best_ = false;
    std::optional<verdict<T>> verdict_;
};

} // namespace gensec::detail
