// Sidi's method inside a bracket, with guarantees.
#pragma once

#include <gensec/solvers/closing_dialogue.hpp>
#include <gensec/solvers/run.hpp>

#include <cstddef>

namespace gensec {

/// Finds a sign change of f in a bracket. It never asks for a point outside the bracket or twice,
/// and ends within a bound that depends on T alone: 100 calls for double.
template <class T, std::size_t K = detail::default_degree>
requires(detail::check_ordered<T>()) class bracketed_secant
    : public detail::closing_dialogue<T, detail::checked_degree<K>()> {
    using base = detail::closing_dialogue<T, detail::checked_degree<K>()>;

public:
    /// Asks for the lower end, then the upper. An infinite end stands for the largest finite value.
    constexpr explicit bracketed_secant(const bracket<T>& range, const options<T>& wanted = {})
        : bracketed_secant(range.lower, range.upper, wanted) {
        if (!this->done()) this->request(lower_.x);
    }

    /// Starts from two ends at which f is known already. They are not counted as calls.
    constexpr bracketed_secant(const sample<T>& a, const sample<T>& b,
                               const options<T>& wanted = {})
        : bracketed_secant(a.x, b.x, wanted) {
        const bool ascending = a.x <= b.x;
        if (!this->done()) take_lower({lower_.x, (ascending ? a : b).fx});
        if (!this->done()) take_upper({upper_x_, (ascending ? b : a).fx});
    }

    /// Gives f(ask()).
    GENSEC_INLINE constexpr void tell(const T& fx) {
        if (this->done()) return;
        const sample<T> point = this->answer(fx);
        if (this->is_closing()) {
            this->close_in(point);
        } else if (this->calls() == 1) {
            take_lower(point);
            if (!this->done()) this->request(upper_x_);
        } else {
            take_upper(point);
        }
    }

    /// Runs the solve to its end.
    template <class F> constexpr gensec::result<T> solve(F&& f) { return detail::run(*this, f); }

private:
    constexpr bracketed_secant(const T& a, const T& b, const options<T>& wanted)
        : base(detail::smaller(a, b), wanted, detail::precision_of(a, b), detail::unlimited_calls),
          lower_{detail::made_finite(detail::smaller(a, b)), T(0)},
          upper_x_(detail::made_finite(detail::larger(a, b))),
          open_below_(!detail::is_finite(detail::smaller(a, b))),
          open_above_(!detail::is_finite(detail::larger(a, b))) {
        if (detail::is_nan(a) || detail::is_nan(b)) this->finish(status::invalid_argument);
    }

    /// Ends the solve if this end settles it. A zero at an infinite end is only an asymptote.
    GENSEC_INLINE constexpr void take_end(const sample<T>& end, bool is_open) {
        if (this->tol().rejects_residual(detail::magnitude(end.fx))) [[likely]]
            return;
        if (detail::is_nan(end.fx)) this->finish(status::not_finite, end);
        else if (!is_open) this->finish(status::converged, end);
    }

    GENSEC_INLINE constexpr void take_lower(const sample<T>& end) {
        lower_ = end;
        this->consider(end);
        take_end(end, open_below_);
        if (!this->done() && end.x == upper_x_) this->finish(status::no_sign_change);
    }

    GENSEC_INLINE constexpr void take_upper(const sample<T>& end) {
        take_end(end, open_above_);
        if (this->done()) return;
        if (!detail::changes_sign(lower_.fx, end.fx)) {
            this->consider(end);
            return this->finish(status::no_sign_change);
        }
        this->enclose(lower_, end);
        this->ask_inside();
    }

    sample<T> lower_;
    T upper_x_;
    bool open_below_;
    bool open_above_;
};

} // namespace gensec
