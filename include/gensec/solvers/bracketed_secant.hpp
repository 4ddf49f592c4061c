// Sidi's method inside a bracket, with guarantees.
#pragma once

#include <gensec/solvers/bracket_end.hpp>
#include <gensec/solvers/closing_dialogue.hpp>
#include <gensec/solvers/run.hpp>

#include <cstddef>
#include <optional>

namespace gensec {

/// Finds a sign change of f in a bracket. It never asks for a point outside the bracket or twice,
/// and ends within a bound that depends on T alone: 100 calls for double.
template <class T, std::size_t K = detail::default_degree>
requires(detail::check_ordered<T>()) class bracketed_secant
    : public detail::closing_dialogue<T, detail::checked_degree<K>()> {
    using base = detail::closing_dialogue<T, detail::checked_degree<K>()>;

public:
    /// Asks for the lower end, then the upper. An infinite end stands for the largest finite value,
    /// or a nearer one if f is NaN or zero there.
    constexpr explicit bracketed_secant(const bracket<T>& range, const options<T>& wanted = {})
        : bracketed_secant(range.lower, range.upper, wanted) {
        if (!this->done()) this->request(lower_.point.x);
    }

    /// Starts from two ends at which f is known already. They are not counted as calls.
    constexpr bracketed_secant(const sample<T>& a, const sample<T>& b,
                               const options<T>& wanted = {})
        : bracketed_secant(a.x, b.x, wanted) {
        const bool ascending = a.x <= b.x;
        if (!this->done()) take_end(lower_, upper_, (ascending ? a : b).fx);
        if (!this->done()) take_end(upper_, lower_, (ascending ? b : a).fx);
        if (!this->done()) go_on_from_ends();
    }

    /// Gives f(ask()).
    GENSEC_INLINE constexpr void tell(const T& fx) {
        if (this->done()) return;
        const sample<T> point = this->answer(fx);
        if (this->is_closing()) return this->close_in(point);
        if (lower_.is_known) take_end(upper_, lower_, fx);
        else take_end(lower_, upper_, fx);
        if (!this->done()) go_on_from_ends();
    }

    /// Runs the solve to its end.
    template <class F> constexpr gensec::result<T> solve(F&& f) { return detail::run(*this, f); }

private:
    using end = detail::bracket_end<T>;

    constexpr bracketed_secant(const T& a, const T& b, const options<T>& wanted)
        : base(detail::smaller(a, b), wanted, detail::precision_of(a, b), detail::unlimited_calls),
          lower_(detail::smaller(a, b)), upper_(detail::larger(a, b)) {
        if (detail::is_nan(a) || detail::is_nan(b)) this->finish(status::invalid_argument);
    }

    GENSEC_INLINE constexpr void take_end(end& taken, const end& other, const T& fx) {
        taken.point.fx = fx;
        taken.is_known = true;
        if (!this->tol().rejects_residual(detail::magnitude(fx))) [[unlikely]]
            take_zero_or_nan(taken, other);
    }

    /// Ends the solve, unless the end is infinite: a zero there is only an asymptote, and a NaN is
    /// likely an overflow.
    GENSEC_OUT_OF_LINE constexpr void take_zero_or_nan(end& taken, const end& other) {
        const sample<T> point = taken.point;
        const bool is_nan = detail::is_nan(point.fx);
        if (taken.is_open && (is_nan || detail::is_zero(point.fx)) &&
            taken.draw_in(other.point.x)) {
            taken.is_known = false;
            ++draws_;
            if (is_nan) nan_at_ = point.x;
        } else if (is_nan) {
            this->finish(status::not_finite, point);
        } else if (!taken.is_open) {
            this->finish(status::converged, point);
        }
    }

    GENSEC_INLINE constexpr void go_on_from_ends() {
        if (!lower_.is_known) return this->request(lower_.point.x);
        this->consider(lower_.point);
        if (lower_.point.x == upper_.point.x) return this->finish(status::no_sign_change);
        if (!upper_.is_known) return this->request(upper_.point.x);
        if (detail::changes_sign(lower_.point.fx, upper_.point.fx)) [[likely]] {
            this->enclose(lower_.point, upper_.point).charge(draws_);
            return this->ask_inside();
        }
        this->consider(upper_.point);
        if (nan_at_) this->finish(status::not_finite, {*nan_at_, detail::not_a_number<T>()});
        else this->finish(status::no_sign_change);
    }

    end lower_;
    end upper_;
    std::optional<T> nan_at_; // beyond an end that was drawn in, where a sign change may hide
    int draws_ = 0;
};

} // namespace gensec
