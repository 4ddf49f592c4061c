// Calls f for a search from a guess, within its budget.
#pragma once

#include <gensec/solvers/common/ask_tell_state.hpp>
#include <gensec/solvers/common/calling.hpp>

namespace gensec::detail {

/// Its best sample is the one with the least |f| that is not zero.
template <number T> class search_state : ask_tell_state<T> {
    using base = ask_tell_state<T>;

public:
    /// The calls that f has had already are counted too.
    constexpr search_state(function_ref<T>& f, const T& guess, const options<T>& wanted)
        : base(guess, wanted, detail::precision_of(guess, guess)), f_(f) {
        this->count_call(f.calls());
        if (!is_finite(guess)) base::finish(finding::bad_argument);
    }

    using base::best, base::calls, base::can_afford, base::outcome, base::tol;

    /// A search that has spent its budget goes on until it wants another call.
    [[nodiscard]] constexpr bool done() const { return this->is_final(); }

    /// f at x. Once the search has ended, which this may bring about, it is NaN.
    constexpr sample<T> call(const T& x) {
        if (!can_afford(1)) finish({finding::out_of_calls, best()});
        if (done()) return {x, not_a_number<T>()};
        this->count_call();
        const sample<T> point{x, f_(x)};
        consider(point);
        return point;
    }

    constexpr void consider(const sample<T>& point) {
        if (tol().accepts_residual(magnitude(point.fx))) finish({finding::root, point});
        if (!done() && is_signed(point)) base::consider(point);
    }

    /// The first verdict stands.
    constexpr void finish(const verdict<T>& found) {
        if (!done()) base::finish(found);
    }

    /// The guess is a root unless that is refuted, whatever else has ended the search.
    constexpr void accept_guess(const T& guess) { base::finish({finding::root, {guess, T(0)}}); }

    [[nodiscard]] constexpr result<T> result_of(const verdict<T>& found) const {
        return found.as_result(calls(), tol().accepts_jump());
    }

private:
    function_ref<T>& f_;
};

} // namespace gensec::detail
