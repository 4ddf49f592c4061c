// Points for an enclosure on which the kernel's splits are not getting on.
#pragma once

#include <gensec/interpolation/power_law.hpp>
#include <gensec/interpolation/triple.hpp>
#include <gensec/numbers/splitting.hpp>

#include <optional>

namespace gensec::detail {

/// `./dev bench safeguards` shows what each decision saves.
template <floating_number T> class safeguards {
public:
    constexpr safeguards(const T& lower, const T& upper)
        : first_lower_(lower), first_upper_(upper) {}

    /// Notes each step, whoever chose it.
    constexpr void observe(const triple<T>& before, const triple<T>& now) {
        streak_ = now.opposite.x == before.opposite.x ? streak_ + 1 : 1;
        earlier_ = before;
        earlier_order_ = order_;
        order_.reset();
    }

    /// A better point than the kernel's, if there is one.
    [[nodiscard]] constexpr std::optional<T> choose(const triple<T>& points, bool is_interpolated) {
        if (const auto x = fit_multiple_root(points)) return x;
        if (is_interpolated || detail::is_vast(points.newest.x, points.opposite.x))
            return std::nullopt;
        if (const auto x = split_distance_from_anchor(points)) return x;
        if (const auto x = gallop(points)) return x;
        if (magnitude(points.newest.fx) < magnitude(points.dropped.fx)) return std::nullopt;
        return detail::split_evenly(points.newest.x, points.opposite.x);
    }

private:
    static constexpr bool has_finite_values(const triple<T>& points) {
        return is_finite(points.newest.fx) && is_finite(points.opposite.fx) &&
               is_finite(points.dropped.fx);
    }

    /// The root of |f| = c |x - r|^m, once two triples in a row agree on m. Near m = 1 the root is
    /// simple, and Sidi's step does better.
    constexpr std::optional<T> fit_multiple_root(const triple<T>& points) {
        constexpr log_t<T> nearly_simple = log_t<T>(0.2);
        constexpr log_t<T> agreement = log_t<T>(0.1); // relative
        const std::optional<power_law<T>> law = fit(points);
        order_ = law ? law->order : 0;
        if (!law || magnitude(law->order - 1) < nearly_simple) return std::nullopt;
        if (!earlier_order_)
            if (const std::optional<power_law<T>> earlier = fit(earlier_))
                earlier_order_ = earlier->order;
        const bool agrees = gap(law->order, earlier_order_.value_or(0)) < law->order * agreement;
        return agrees ? std::optional<T>(law->root) : std::nullopt;
    }

    static constexpr std::optional<power_law<T>> fit(const triple<T>& points) {
        if (!has_finite_values(points)) return std::nullopt;
        return detail::fit_power_law(points.dropped, points.newest, points.opposite, true);
    }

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
    std::optional<T> anchor_;       // the end that was last galloped towards
    triple<T> earlier_;             // one step before
    std::optional<log_t<T>> order_; // of the power law, once fitted; 0 if none fits
    std::optional<log_t<T>> earlier_order_;
    int streak_ = 0; // steps in a row with the same opposite end
};

} // namespace gensec::detail
