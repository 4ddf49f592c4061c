// How the bracketed solver chooses a point when Sidi's step is not to be trusted.
#pragma once

#include <gensec/solvers/power_laws.hpp>
#include <gensec/solvers/splits.hpp>

#include <optional>

namespace gensec::detail {

/// Remembers what the latest run of misses has shown, a miss being a step without Sidi's method.
template <floating_number T> class fallback {
public:
    constexpr fallback(const T& first_lower, const T& first_upper)
        : first_lower_(first_lower), first_upper_(first_upper) {}

    /// A point for the `step`-th step. `./dev bench safeguards` shows what each decision saves.
    GENSEC_INLINE constexpr T choose(const triple<T>& points, const shape<T>& form, int step,
                                     const precision<T>& grain) {
        const situation now{points, form};
        note_miss(points, step);
        const T x = decide(now, grain);
        earlier_ = points;
        return x;
    }

private:
    struct situation : triple<T> {
        shape<T> form;

        [[nodiscard]] constexpr T middle() const {
            return halfway(this->newest.x, this->opposite.x);
        }
        [[nodiscard]] constexpr bool is_wide() const {
            return detail::spans_magnitudes(this->newest.x, this->opposite.x);
        }
        [[nodiscard]] constexpr bool f_fell() const {
            return magnitude(this->newest.fx) < magnitude(this->dropped.fx);
        }
    };

    /// The decisions, in order of preference.
    GENSEC_INLINE constexpr T decide(const situation& now, const precision<T>& grain) {
        if (const auto x = step_past_noise(now, grain)) return *x;
        if (const auto x = fit_multiple_root(now)) return *x;
        if (const auto x = split_if_creeping(now)) return *x;
        if (const auto x = fit_power_of_x(now)) return *x;
        if (const auto x = follow_bend(now)) return *x;
        if (const auto x = split_magnitudes(now)) return *x;
        if (const auto x = gallop(now)) return *x;
        return now.middle();
    }

    GENSEC_INLINE constexpr void note_miss(const triple<T>& points, int step) {
        const int hits = step - last_miss_ - 1;
        last_miss_ = step;
        misses_ = hits > 0 ? 1 : misses_ + 1;
        streak_ = misses_ > 1 && points.opposite.x == earlier_.opposite.x ? streak_ + 1 : 1;
        if (hits > 0) was_converging_ = hits > 1;
    }

    /// Interpolation was converging, and then a tiny step failed to cross the root. So f is noisy
    /// here, and the step is lengthened rather than the search begun again from the far end.
    GENSEC_INLINE constexpr std::optional<T> step_past_noise(const situation& now,
                                                             const precision<T>& grain) {
        constexpr int lengthening = 8;
        if (!was_converging_) return std::nullopt;
        const T half_stride = half_difference(now.newest.x, now.dropped.x);
        if (magnitude(half_stride) <= scaled(magnitude(now.newest.x), -(grain.bits() / 2))) {
            const T x = now.newest.x + half_stride * T(2 * lengthening);
            if (strictly_between(x, now.newest.x, now.middle())) return x;
        }
        was_converging_ = false;
        return std::nullopt;
    }

    GENSEC_INLINE constexpr std::optional<T> fit_multiple_root(const situation& now) {
        return is_worth_fitting(now) ? multiple_root_.root(earlier_, now, last_miss_)
                                     : std::nullopt;
    }

    GENSEC_INLINE constexpr std::optional<T> fit_power_of_x(const situation& now) {
        return is_worth_fitting(now) ? power_of_x_.root(earlier_, now, last_miss_) : std::nullopt;
    }

    /// A fit costs several steps' time, so it waits for the third miss, or a second that is gross.
    [[nodiscard]] GENSEC_INLINE constexpr bool is_worth_fitting(const situation& now) const {
        constexpr int gross = 16;
        const auto& [x_share, f_share] = now.form;
        return misses_ > 2 || (misses_ == 2 && (f_share * T(gross) < x_share ||
                                                (T(1) - f_share) * T(gross) < T(1) - x_share));
    }

    /// A wrong curve can be followed for ever. Three guesses in a row that keep most of the
    /// enclosure, and more than a quarter of |f|, are answered with a plain split.
    GENSEC_INLINE constexpr std::optional<T> split_if_creeping(const situation& now) {
        constexpr int patience = 3;
        const bool crept = misses_ > 1 && now.form.x_share > T(5) / T(8) &&
                           magnitude(now.newest.fx) > magnitude(now.dropped.fx) / T(4);
        creeping_ = crept ? creeping_ + 1 : 0;
        if (creeping_ < patience) return std::nullopt;
        return split_magnitudes(now).value_or(now.middle());
    }

    /// Leans the split the way that f bends.
    [[nodiscard]] GENSEC_INLINE constexpr std::optional<T> follow_bend(const situation& now) const {
        if (!now.f_fell()) return std::nullopt;
        if (now.form.f_share < now.form.x_share) return detail::follow_steepening(now, now.form);
        return now.is_wide() ? std::nullopt
                             : detail::follow_levelling(now, now.form, gallop_share(1));
    }

    static constexpr std::optional<T> split_magnitudes(const situation& now) {
        const T& a = now.newest.x;
        const T& b = now.opposite.x;
        if (detail::is_half_line(a, b)) return detail::first_split(smaller(a, b), larger(a, b));
        return now.is_wide() ? std::optional<T>(detail::split_by_magnitude(a, b)) : std::nullopt;
    }

    /// While an end stays put at a landmark and |f| gives no hint, leaves that end 1/2, 1/4, 1/16,
    /// 1/256... of the enclosure. A plateau starts two stages further on.
    constexpr std::optional<T> gallop(const situation& now) {
        if (anchor_) {
            if (const auto x = detail::split_distance_from(*anchor_, now.newest.x, now.opposite.x))
                return x;
        } else if (now.f_fell()) {
            return std::nullopt;
        }
        if (!is_landmark(now.opposite.x)) return std::nullopt;
        anchor_ = now.opposite.x;
        return detail::beside_opposite(now, gallop_share(now.newest.fx == now.dropped.fx ? 2 : 0));
    }

    /// The points from which a root's distance may have any order of magnitude.
    [[nodiscard]] constexpr bool is_landmark(const T& x) const {
        return x == first_lower_ || x == first_upper_ || is_zero(x);
    }

    /// Is squared by each miss that has kept the same opposite end.
    [[nodiscard]] constexpr T gallop_share(int head_start) const {
        constexpr int last_stage = 32; // 2^31 bits cross the range of any type
        return power_of_two<T>(-(exponent_t{1} << (smaller(streak_ + head_start, last_stage) - 1)));
    }

    triple<T> earlier_; // at the miss before
    law_fit<multiple_root_law> multiple_root_;
    law_fit<power_of_x_law> power_of_x_;
    T first_lower_;
    T first_upper_;
    std::optional<T> anchor_; // the end that was last galloped towards
    int last_miss_ = 1;       // the first split was no Sidi step either
    int misses_ = 0;          // in a row
    int streak_ = 0;          // misses in a row with the same opposite end
    int creeping_ = 0;        // misses in a row that gained little
    bool was_converging_ = false;
};

} // namespace gensec::detail
