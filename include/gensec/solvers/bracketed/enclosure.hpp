// Closes an enclosure of a sign change, whatever f does and within the bound on calls.
#pragma once

#include <gensec/solvers/bracketed/kernel_domain.hpp>
#include <gensec/solvers/bracketed/safeguards.hpp>
#include <gensec/solvers/bracketed/stepper.hpp>
#include <gensec/solvers/common/call_counter.hpp>
#include <gensec/verdict/enclosure_history.hpp>

#include <cstddef>
#include <optional>

namespace gensec::detail {

/// Invariant: f has opposite signs at the two ends, and is known nowhere between them, unless it is
/// NaN at zero.
template <floating_number T, std::size_t K> class enclosure {
public:
    /// `approach` is the stepper that has just found the sign change, if one has.
    constexpr enclosure(const sample<T>& a, const sample<T>& b, const bounds<T>& limits,
                        const std::optional<stepper<T, K>>& approach)
        : points_{b, a, b}, stepper_(approach), history_(a, b, detail::unit_length(limits)),
          safeguards_(points_.lower(), points_.upper()) {}

    [[nodiscard]] constexpr const triple<T>& points() const { return points_; }

    /// Takes in a sample strictly inside, where f has a sign.
    constexpr void absorb(const sample<T>& point, const tolerance<T>& tol) {
        const triple<T> before = points_;
        points_.absorb(point);
        safeguards_.observe(before, points_, tol);
        history_.observe(points_, tol);
        if (stepper_ && detail::suit_kernel(points_.newest, points_.opposite, tol))
            stepper_->absorb(point);
        else stepper_.reset();
    }

    /// We split at zero unasked, so a NaN there, as of sin(x)/x, is stepped around.
    constexpr void avoid_zero() {
        avoids_zero_ = true;
        stepper_.reset();
    }

    /// What the samples show, if they have shown it yet.
    [[nodiscard]] constexpr std::optional<finding> found(const tolerance<T>& tol) const {
        const T lower = points_.lower();
        const T upper = points_.upper();
        const bool narrow = is_narrow(tol);
        if (narrow && stepper_ && stepper_->shows_root(tol)) return finding::root;
        if (avoids_zero_ && lower == -upper && upper == least_positive<T>())
            return history_.when_closed(points_, tol) == finding::pole ? finding::pole
                                                                       : finding::undefined;
        const bool tiny = larger(T(-lower), upper) < tol.underflow_limit() * T(4);
        if ((narrow || tiny) && detail::adjacent(lower, upper, tol))
            return history_.when_closed(points_, tol);
        return narrow ? history_.when_narrow(points_, tol) : std::nullopt;
    }

    /// The next point after so many calls, strictly inside. There must be no finding yet.
    [[nodiscard]] constexpr T next(int calls, const tolerance<T>& tol) {
        const T lower = points_.lower();
        const T upper = points_.upper();
        if (!detail::has_spare_call(calls, lower, upper, tol))
            return detail::split_by_count(lower, upper);
        const T x =
            is_narrow(tol) ? estimate(calls, tol.to_full_precision()) : estimate(calls, tol);
        if (strictly_between(x, lower, upper) && !(avoids_zero_ && is_zero(x))) return x;
        return straddles_zero(lower, upper) ? detail::split_by_count(lower, upper)
                                            : halfway(lower, upper);
    }

private:
    [[nodiscard]] constexpr bool is_narrow(const tolerance<T>& tol) const {
        return !detail::is_vast(points_.lower(), points_.upper()) &&
               tol.covers(points_.lower(), points_.upper());
    }

    [[nodiscard]] constexpr bool has_stepped() const {
        return points_.newest.x != points_.dropped.x;
    }

    constexpr T estimate(int calls, const tolerance<T>& tol) {
        const T lower = points_.lower();
        const T upper = points_.upper();
        const bool holds_zero = straddles_zero(lower, upper);
        if (holds_zero && avoids_zero_) return beside_zero();
        if (!stepper_ && detail::suit_kernel(points_.opposite, points_.newest, tol)) {
            stepper_.emplace(points_.opposite, points_.newest);
            stepper_->resume();
            return stepper_->first_point(tol);
        }
        T usual = lower;
        if (!stepper_) usual = detail::split_evenly(lower, upper);
        const bool goes_on = stepper_ && stepper_->next(tol, usual);
        const bool is_early = calls < most_kernel_calls;
        if ((goes_on && is_early && !safeguards_.follows_power()) || holds_zero || !has_stepped())
            return usual;
        std::optional<T> better = safeguards_.multiple_root(points_);
        if (!better && !(stepper_ &&
                         (stepper_->has_interpolated() || (is_early && !stepper_->has_given_up()))))
            better = safeguards_.split(points_);
        return better ? tol.kept_inside(*better, lower, upper) : usual;
    }

    /// Cuts off the longer side, close to zero.
    [[nodiscard]] constexpr T beside_zero() const {
        constexpr int share = 1024;
        return (-points_.lower() > points_.upper() ? points_.lower() : points_.upper()) / T(share);
    }

    triple<T> points_;
    std::optional<stepper<T, K>> stepper_; // while the numbers suit it
    enclosure_history<T> history_;
    safeguards<T> safeguards_;
    bool avoids_zero_ = false;
};

} // namespace gensec::detail
