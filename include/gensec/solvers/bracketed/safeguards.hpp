// Points for an enclosure on which the kernel's splits are not getting on.
#pragma once

#include <gensec/interpolation/power_law.hpp>
#include <gensec/interpolation/triple.hpp>
#include <gensec/solvers/bracketed/fallback_steps.hpp>

#include <initializer_list>
#include <optional>

namespace gensec::detail {

/// `./dev bench safeguards` shows what each decision saves.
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

    /// Whether the last power law that was tried did fit.
    [[nodiscard]] constexpr bool follows_power() const { return follows_power_; }

    /// The root of |f| = c |x - r|^m, if the last four samples agree on one.
    [[nodiscard]] constexpr std::optional<T> multiple_root(const triple<T>& points) {
        bool can_fit = steps_ >= 2;
        for (const sample<T>& point : {points.newest, points.opposite, points.dropped, older_})
            can_fit = can_fit && is_finite(point.fx);
        const std::optional<T> root =
            can_fit ? detail::root_of_power(points, older_) : std::nullopt;
        follows_power_ = root && points.lower() <= *root && *root <= points.upper();
        return follows_power_ ? root : std::nullopt;
    }

    /// A better split than the stepper's, if there is one.
    [[nodiscard]] constexpr std::optional<T> split(const triple<T>& points) {
        if (detail::is_vast(points.newest.x, points.opposite.x)) return std::nullopt;
        if (const auto x = split_distance_from_anchor(points)) return x;
        if (const auto x = gallop(points)) return x;
        if (magnitude(points.newest.fx) < magnitude(points.dropped.fx)) return std::nullopt;
        return detail::split_evenly(points.newest.x, points.opposite.x);
    }

private:
    /// After a gallop has overshot, bisects the logarithm of the distance from its goal.
    [[nodiscard]] constexpr std::optional<T>
    split_distance_from_anchor(const triple<T>& points) const {
        constexpr log_t<T> lopsided = 2; // log2 of the ratio of the distances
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
        constexpr int last_stage = 31; // 2^31 bits cross the range of any type
        const auto& [newest, opposite, dropped] = points;
        if (opposite.x != first_lower_ && opposite.x != first_upper_ && !is_zero(opposite.x))
            return std::nullopt;
        const int head_start = newest.fx == dropped.fx ? 1 : -1;
        const log_t<T> bits = -power_of_two<log_t<T>>(clamped(streak_ + head_start, 0, last_stage));
        anchor_ = opposite.x;
        const T way = half_difference(newest.x, opposite.x);
        return opposite.x +
               with_sign_of(way, larger(times_exp2(magnitude(way), bits + 1), least_positive<T>()));
    }

    T first_lower_{};
    T first_upper_{};
    std::optional<T> anchor_; // the end that was last galloped towards
    sample<T> older_;         // the end that was dropped one step before
    bool follows_power_ = false;
    int steps_ = 0;
    int streak_ = 0; // steps in a row with the same opposite end
};

} // namespace gensec::detail
