// Finds a complex root from a guess.
#pragma once

#include <gensec/solvers/bracket_closer.hpp>
#include <gensec/solvers/descent.hpp>
#include <gensec/solvers/dialogue.hpp>

#include <cstddef>
#include <optional>

namespace gensec::detail {

/// An analytic f has no dip in |f| but at a root, so a descent can only be lost to a plateau or an
/// asymptote. It then begins anew from the next point of a widening spiral around the guess.
template <complex_number T, std::size_t K = default_degree>
class complex_search : public dialogue<T> {
    using real = real_t<T>;

public:
    constexpr complex_search(const T& guess, const options<T>& wanted)
        : dialogue<T>(guess, wanted, detail::precision_of(guess, guess),
                      detail::open_budget(detail::precision_of(guess, guess))),
          guess_(guess), heading_(turn() * T(is_zero(guess) ? real(1) : magnitude(guess))) {
        if (!is_finite(guess)) this->finish(status::invalid_argument);
        if (!this->done()) this->request(guess);
    }

    /// Gives f(ask()).
    constexpr void tell(const T& fx) {
        if (this->done()) return;
        const sample<T> point = this->answer(fx);
        if (doubtful_zero_)
            return detail::has_revived(fx) ? this->finish(status::converged, *doubtful_zero_)
                                           : start_again();
        if (this->accepts(point)) return take_zero(point);
        this->consider(point);
        if (descent_) descent_->absorb(point, this->tol());
        else if (is_finite(fx)) descent_.emplace(point, heading_, this->tol().grain());
        else return start_again();

        const std::optional<T> z =
            descent_->found_root() ? std::nullopt : descent_->next(this->tol());
        if (descent_->found_root()) return this->finish(status::converged, descent_->best());
        z&& is_finite(*z) ? this->request(*z) : start_again();
    }

private:
    static constexpr int most_restarts = 10; // the last is 2^64 times as far out as the first

    /// A turn by no rational share of a circle: it leaves the real axis, and never repeats.
    static constexpr T turn() { return T(real(3) / real(5), real(4) / real(5)); }

    constexpr void start_again() {
        descent_.reset();
        doubtful_zero_.reset();
        const real widening =
            power_of_two<real>(restarts_ < 3 ? restarts_ : exponent_t{1} << (restarts_ / 2));
        heading_ = heading_ * turn() * turn() * T(widening);
        if (++restarts_ <= most_restarts && is_finite(T(guess_ + heading_)))
            return this->request(guess_ + heading_);
        this->finish(is_finite(this->best().fx) ? status::stalled : status::not_finite);
    }

    constexpr void take_zero(const sample<T>& zero) {
        const precision<real>& grain = this->tol().grain();
        if (this->calls() == 1 || !this->tol().wants_exact_zero() ||
            (descent_ && descent_->expected_zero_at(zero.x, grain)))
            return this->finish(status::converged, zero);
        doubtful_zero_ = zero;
        this->request(
            detail::beyond_zero(descent_ ? descent_->previous().x : guess_, zero.x, grain));
    }

    T guess_;
    T heading_;
    std::optional<descent<T, K>> descent_;
    std::optional<sample<T>> doubtful_zero_;
    int restarts_ = 0;
};

} // namespace gensec::detail
