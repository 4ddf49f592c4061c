// Closes an enclosure of a sign change, whatever f does and within the bound on calls.
#pragma once

#include <gensec/interpolation/power_law.hpp>
#include <gensec/interpolation/samples.hpp>
#include <gensec/solvers/bracketed/fallback_steps.hpp>
#include <gensec/solvers/bracketed/kernel.hpp>
#include <gensec/solvers/bracketed/stepper.hpp>
#include <gensec/solvers/common/budget.hpp>
#include <gensec/verdict/sign_change.hpp>

#include <array>
#include <cstddef>
#include <optional>

namespace gensec::detail {

/// Chooses the points where the stepper is too slow: at a multiple root, and where the root hugs an
/// end. `./dev bench safeguards` shows what each decision saves.
template <floating_number T> class safeguards {
public:
    constexpr safeguards(const T& lower, const T& upper)
        : first_lower_(lower), first_upper_(upper) {}

    /// Notes each step, whoever chose it.
    constexpr void observe(const triple<T>& before, const triple<T>& now,
                           const precision<T>& format) {
        streak_ = now.opposite.x == before.opposite.x ? streak_ + 1 : 1;
        if (++steps_ <= 2 || !detail::has_stood_still(before, format)) older_ = before.dropped;
    }

    /// Says whether the last power law that was tried did fit.
    [[nodiscard]] constexpr bool follows_power() const { return follows_power_; }

    /// Gives the root of |f| = c |x - r|^m, if the last four samples agree on one.
    [[nodiscard]] constexpr std::optional<T> multiple_root(const triple<T>& points) {
        bool can_fit = steps_ >= 2;
        for (const sample<T>& point :
             std::array{points.newest, points.opposite, points.dropped, older_})
            can_fit = can_fit && is_finite(point.fx);
        const std::optional<T> root =
            can_fit ? detail::root_of_power(points, older_) : std::nullopt;
        follows_power_ = root && points.lower() <= *root && *root <= points.upper();
        return follows_power_ ? root : std::nullopt;
    }

    /// Gives a better split than the stepper's, if there is one.
    [[nodiscard]] constexpr std::optional<T> split(const triple<T>& points) {
        if (detail::is_vast(points.newest.x, points.opposite.x)) return std::nullopt;
        if (const auto x = split_distance_from_anchor(points)) return x;
        if (const auto x = gallop(points)) return x;
        if (magnitude(points.newest.fx) < magnitude(points.dropped.fx)) return std::nullopt;
        return detail::split_evenly(points.newest.x, points.opposite.x);
    }

private:
    /// Once a gallop has stepped past the root, this bisects the logarithm of the distance from the
    /// end that it went towards.
    [[nodiscard]] constexpr std::optional<T>
    split_distance_from_anchor(const triple<T>& points) const {
        // The distances must differ by more than so many bits.
        constexpr log_t<T> lopsided = 2;
        if (!anchor_) return std::nullopt;
        const T to_newest = half_difference(points.newest.x, *anchor_);
        const T to_opposite = half_difference(points.opposite.x, *anchor_);
        if (is_zero(to_newest) || is_zero(to_opposite)) return std::nullopt;
        const log_t<T> spread = log2_ratio(to_opposite, to_newest);
        if (magnitude(spread) <= lopsided) return std::nullopt;
        return *anchor_ + times_exp2(to_newest, spread / 2 + 1);
    }

    /// While an end stays put at 0 or where it began, the root's distance from it may have any
    /// order of magnitude. So the share of the enclosure that is left beside it is squared at each
    /// step, and sooner on a plateau.
    constexpr std::optional<T> gallop(const triple<T>& points) {
        const auto& [newest, opposite, dropped] = points;
        if (opposite.x != first_lower_ && opposite.x != first_upper_ && !is_zero(opposite.x))
            return std::nullopt;
        const int head_start = newest.fx == dropped.fx ? 1 : -1;
        const log_t<T> bits =
            -power_of_two<log_t<T>>(clamped(streak_ + head_start, 0, most_squarings));
        anchor_ = opposite.x;
        const T way = half_difference(newest.x, opposite.x);
        return opposite.x +
               with_sign_of(way, larger(times_exp2(magnitude(way), bits + 1), least_positive<T>()));
    }

    T first_lower_{};
    T first_upper_{};
    std::optional<T> anchor_; // The last gallop went towards this end.
    sample<T> older_;         // This end was dropped one step before.
    bool follows_power_ = false;
    int steps_ = 0;
    int streak_ = 0; // So many steps in a row have had the same opposite end.
};

/// Keeps the invariant that f has opposite signs at the two ends, and is known nowhere between
/// them, unless it is NaN at zero.
template <floating_number T, std::size_t K> class enclosure {
public:
    /// `approach` is the stepper that has just found the sign change, if one has.
    constexpr enclosure(const sample<T>& a, const sample<T>& b, const length_scale<T>& lengths,
                        const std::optional<stepper<T, K>>& approach)
        : points_{b, a, b}, stepper_(approach), history_(a, b, lengths),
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

    /// Steps around a NaN at zero, as of sin(x)/x. The caller did not ask for that point, so it
    /// must not end the solve.
    constexpr void avoid_zero() {
        avoids_zero_ = true;
        stepper_.reset();
    }

    /// Gives what the samples show, if they have shown it yet.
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

    /// Gives the next point after so many calls, which is strictly inside. There must be no finding
    /// yet.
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
        return better ? detail::kept_inside(*better, lower, upper, tol) : usual;
    }

    /// Cuts off the longer side, close to zero.
    [[nodiscard]] constexpr T beside_zero() const {
        constexpr int share = 1024;
        return (-points_.lower() > points_.upper() ? points_.lower() : points_.upper()) / T(share);
    }

    triple<T> points_;
    std::optional<stepper<T, K>> stepper_; // There is one while the numbers suit it.
    enclosure_history<T> history_;
    safeguards<T> safeguards_;
    bool avoids_zero_ = false;
};

} // namespace gensec::detail
