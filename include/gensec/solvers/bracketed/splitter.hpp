// Keeps the ends of an enclosure, and splits it where Sidi's step cannot be trusted.
#pragma once

#include <gensec/solvers/bracketed/fallback_steps.hpp>

namespace gensec::detail {

/// Chooses among the fallback steps, and counts how much trouble a solve has had. The fast path and
/// the stepper each drive one, and give it only moderate values of f.
template <floating_number T> class splitter {
public:
    /// Starts from the ends of an enclosure.
    GENSEC_INLINE constexpr splitter(const sample<T>& a, const sample<T>& b)
        : ends_{b, a, b}, older_(b), is_enclosed_(true) {}

    /// Starts with no sign change, from what `facing_downhill` has made of two samples.
    GENSEC_INLINE constexpr explicit splitter(const triple<T>& downhill)
        : ends_(downhill), older_(downhill.dropped), is_enclosed_(false) {}

    [[nodiscard]] constexpr const triple<T>& ends() const { return ends_; }
    [[nodiscard]] constexpr const sample<T>& older() const { return older_; }
    [[nodiscard]] constexpr bool is_enclosed() const { return is_enclosed_; }

    [[nodiscard]] constexpr bool holds(const T& x) const {
        return ends_.lower() < x && x < ends_.upper();
    }

    /// Says whether a real end has been replaced, so that the ends show the shape of f.
    [[nodiscard]] constexpr bool has_dropped() const { return dropped_count_ > 0; }

    /// Takes in a sample strictly inside the enclosure.
    GENSEC_INLINE constexpr void absorb(const sample<T>& point, const precision<T>& format) {
        if (dropped_count_ < 2 || !detail::has_stood_still(ends_, format)) older_ = ends_.dropped;
        dropped_count_ += is_enclosed_ ? 1 : 0;
        is_enclosed_ = ends_.absorb(point) || is_enclosed_;
    }

    /// Notes that one of Sidi's steps has failed to halve |f|.
    constexpr void note_failed_step() { penalty_ += failed_step_penalty; }

    /// Says whether the slower safeguards should choose the points from now on.
    [[nodiscard]] constexpr bool has_given_up() const { return penalty_ > most_penalty; }

    /// A power law takes as long to fit as ten steps do, so the shape of f is not reason enough.
    /// The steps must also be creeping from one side, or be far out on a steep one, or be many.
    [[nodiscard]] GENSEC_INLINE constexpr bool may_be_multiple_root() const {
        constexpr int many = 5;
        constexpr int dwarfs = 1024;
        return dropped_count_ > 2 &&
               (dropped_count_ >= many ||
                magnitude(ends_.newest.fx) / T(dwarfs) > magnitude(ends_.opposite.fx) ||
                creeps()) &&
               detail::is_flat_inside(ends_, older_);
    }

    /// Gives the point at which to split. With no enclosure that is the limit, unless f is noisy.
    [[nodiscard]] GENSEC_INLINE constexpr T split(const precision<T>& format) {
        const auto& [newest, opposite, dropped] = ends_;
        ++penalty_;
        if (gap(newest.x, dropped.x) <= format.root_of_epsilon(2) * magnitude(newest.x)) {
            const T longer = detail::lengthened_stride(newest, dropped);
            if (magnitude(longer) < gap(opposite.x, newest.x) / T(2)) return newest.x + longer;
        } else if (is_level()) [[unlikely]] {
            penalty_ += most_penalty;
        }
        if (!is_enclosed_) return opposite.x;
        if (has_dropped() && finds_straight_side()) return one_sided_zero_;
        if (holds(T(0))) return T(0);
        if (detail::spans_magnitudes(ends_.lower(), ends_.upper()))
            return detail::geometric_mean(true, ends_.lower(), ends_.upper());
        return detail::rational_point(ends_, older_, dropped_count_);
    }

private:
    // A split costs 1, and a step of Sidi's that fails costs 3. A level f ends it at once.
    static constexpr int most_penalty = 11;
    static constexpr int failed_step_penalty = 3;

    /// Says whether two steps in a row have left f as it was, as on a plateau or about a jump.
    [[nodiscard]] GENSEC_INLINE constexpr bool is_level() const {
        const auto& [newest, opposite, dropped] = ends_;
        return newest.fx == dropped.fx && dropped_count_ > 1 &&
               (older_.fx == newest.fx || older_.fx == opposite.fx);
    }

    /// Says whether short and shrinking strides on one side are lowering |f|.
    [[nodiscard]] GENSEC_INLINE constexpr bool creeps() const {
        const auto& [newest, opposite, dropped] = ends_;
        const T stride = gap(newest.x, dropped.x);
        return stride < gap(newest.x, opposite.x) / T(8) && stride < gap(dropped.x, older_.x) &&
               magnitude(newest.fx) < magnitude(dropped.fx) * fraction<T>(5, 6) &&
               same_sign(older_.fx, newest.fx);
    }

    /// Beside a kink f is straight on each side, so chords within a side share their zero. Says
    /// whether the latest two do.
    [[nodiscard]] GENSEC_INLINE constexpr bool finds_straight_side() {
        // A curved f misses by far more than one part in this of the step.
        constexpr int agreement = 64;
        const auto& [newest, opposite, dropped] = ends_;
        if (!(magnitude(newest.fx) < magnitude(dropped.fx))) return false;
        const T step = (newest.x - dropped.x) * (newest.fx / (dropped.fx - newest.fx));
        const T before = std::exchange(one_sided_zero_, T(newest.x + step));
        return gap(one_sided_zero_, before) < magnitude(step) / T(agreement) &&
               holds(one_sided_zero_);
    }

    triple<T> ends_;
    sample<T> older_;         // This end was dropped before `ends_.dropped`.
    T one_sided_zero_ = T(0); // The last chord within one side had this zero.
    int dropped_count_ = 0;   // This counts real ends, and not the made-up one.
    int penalty_ = 0;
    bool is_enclosed_;
};

} // namespace gensec::detail
