// Keeps the ends of an enclosure, and splits it where Sidi's step cannot be trusted.
#pragma once

#include <gensec/solvers/bracketed/fallback_steps.hpp>

#include <optional>

namespace gensec::detail {

/// Says where to split, and what else the last four ends suggest.
template <floating_number T> struct split_point {
    T x;
    bool is_level;             ///< f has a plateau or a jump.
    bool may_be_multiple_root; ///< A power law is worth fitting.
};

/// Chooses among the fallback steps. All call sites share this one copy. It takes the samples as
/// plain numbers, for the reason that `root_between` gives.
template <class Units, floating_number T>
GENSEC_OUT_OF_LINE constexpr split_point<T> choose_split(T x0, T f0, T x1, T f1, T x2, T f2, T x3,
                                                         T f3, int dropped_count) {
    const triple<T> ends{{x0, f0}, {x1, f1}, {x2, f2}};
    const sample<T> older{x3, f3};
    const auto point = [&]() GENSEC_INLINE -> T {
        // Most solves are over before a look for a kink could pay.
        if (dropped_count > 2)
            if (const std::optional<T> x = detail::zero_of_straight_side(ends, older)) return *x;
        if (ends.lower() < T(0) && T(0) < ends.upper()) return T(0);
        if (detail::spans_magnitudes(ends.lower(), ends.upper()))
            return detail::geometric_mean(true, ends.lower(), ends.upper());
        return detail::rational_point<Units>(ends, older, dropped_count);
    };
    return {point(), dropped_count > 1 && detail::is_level(ends, older),
            dropped_count > 2 && detail::may_be_multiple_root(ends, older, dropped_count)};
}

/// Also counts how much trouble a solve has had. The fast path and the stepper each drive one, and
/// give it only moderate values of f.
template <floating_number T> class splitter {
public:
    /// Starts from the ends of an enclosure.
    GENSEC_INLINE constexpr splitter(const sample<T>& a, const sample<T>& b)
        : ends_{b, a, b}, older_(b), is_enclosed_(true) {}

    /// Starts with no sign change, from what `facing_downhill` has made of two samples.
    GENSEC_INLINE constexpr explicit splitter(const triple<T>& downhill)
        : ends_(downhill), older_(downhill.dropped), is_enclosed_(false) {}

    [[nodiscard]] GENSEC_INLINE constexpr const triple<T>& ends() const { return ends_; }
    [[nodiscard]] GENSEC_INLINE constexpr bool is_enclosed() const { return is_enclosed_; }

    [[nodiscard]] GENSEC_INLINE constexpr bool holds(const T& x) const {
        return detail::usually(ends_.lower() < x) && detail::usually(x < ends_.upper());
    }

    /// Says whether a real end has been replaced, so that the ends show the shape of f.
    [[nodiscard]] GENSEC_INLINE constexpr bool has_dropped() const { return dropped_count_ > 0; }

    /// Says whether |f| has fallen by half its digits, as when the curve of a rational step is f's
    /// own. The first ends do not count, since they may be poles.
    [[nodiscard]] GENSEC_INLINE constexpr bool has_hit_root(const precision<T>& format) const {
        const T before = smaller(magnitude(ends_.opposite.fx), magnitude(ends_.dropped.fx));
        return dropped_count_ > 1 &&
               magnitude(ends_.newest.fx) < before * format.root_of_epsilon(2);
    }

    /// Says whether the slower safeguards should choose the points from now on.
    [[nodiscard]] GENSEC_INLINE constexpr bool has_given_up() const {
        return penalty_ > most_penalty;
    }

    /// Takes in a sample strictly inside the enclosure.
    GENSEC_INLINE constexpr void absorb(const sample<T>& point) {
        if (dropped_count_ != stood_still_at_) older_ = ends_.dropped;
        dropped_count_ += is_enclosed_ ? 1 : 0;
        is_enclosed_ = ends_.absorb(point) || is_enclosed_;
    }

    /// Notes that one of Sidi's steps has failed to halve |f|. If it all but left f as it was, it
    /// showed nothing of f's shape, so an older end is kept in its place.
    GENSEC_INLINE constexpr void note_failed_step(const precision<T>& format) {
        penalty_ += failed_step_penalty;
        if (dropped_count_ > 1 && detail::has_stood_still(ends_, format))
            stood_still_at_ = dropped_count_;
    }

    /// Sets x to a point at which to split the enclosure, which must exist. Says whether it is
    /// worth going on there, with no look at the slower safeguards.
    template <class Units> GENSEC_INLINE constexpr bool split(T& x) {
        const auto& [newest, opposite, dropped] = ends_;
        const split_point<T> chosen =
            detail::choose_split<Units>(newest.x, newest.fx, opposite.x, opposite.fx, dropped.x,
                                        dropped.fx, older_.x, older_.fx, dropped_count_);
        x = chosen.x;
        penalty_ += chosen.is_level ? most_penalty + 1 : 1;
        return !has_given_up() && !chosen.may_be_multiple_root;
    }

private:
    // A split costs 1, and a step of Sidi's that fails costs 3. A level f ends it at once.
    static constexpr int most_penalty = 11;
    static constexpr int failed_step_penalty = 3;

    triple<T> ends_;
    sample<T> older_;         // This end was dropped before `ends_.dropped`.
    int dropped_count_ = 0;   // This counts real ends, and not the made-up one.
    int stood_still_at_ = -1; // This was that count when a step last stood still.
    int penalty_ = 0;
    bool is_enclosed_;
};

} // namespace gensec::detail
