// The usual steps towards a sign change.
#pragma once

#include <gensec/solvers/bracketed/fallback_steps.hpp>
#include <gensec/solvers/bracketed/guess_start.hpp>
#include <gensec/verdict/usual_ending.hpp>

#include <cstddef>
#include <utility>

namespace gensec::detail {

/// Takes the kernel's step where it can be trusted, and splits the enclosure elsewhere. It only
/// chooses points. Its driver gives it moderate values of f, and leaves all else to the careful
/// solver.
template <floating_number T, std::size_t K = default_degree> class stepper {
public:
    /// From the ends of an enclosure.
    GENSEC_INLINE constexpr stepper(const sample<T>& a, const sample<T>& b)
        : points_{b, a, b}, kernel_(b, a), first_size_(smaller(magnitude(a.fx), magnitude(b.fx))) {}

    /// From a guess and its companion, and the limits on x. There is no sign change at first.
    GENSEC_INLINE constexpr stepper(const sample<T>& guess, const sample<T>& companion,
                                    const T& lower, const T& upper)
        : points_(detail::facing_downhill(guess, companion, lower, upper)),
          kernel_(points_.newest, points_.dropped), first_size_(magnitude(points_.newest.fx)),
          enclosed_(false), may_hold_zero_(true), interpolated_(true) {}

    [[nodiscard]] constexpr const triple<T>& points() const { return points_; }
    [[nodiscard]] constexpr bool is_enclosed() const { return enclosed_; }

    /// Whether the last point chosen was the kernel's.
    [[nodiscard]] constexpr bool has_interpolated() const { return interpolated_; }

    [[nodiscard]] constexpr bool holds(const T& x) const {
        return points_.lower() < x && x < points_.upper();
    }

    /// Takes it as known that a root is near, so that |f| need not be seen to collapse.
    constexpr void expect_root() { first_size_ = number_traits<T>::largest(); }

    /// Prepares for points that it has not chosen, which may leave zero inside.
    constexpr void resume() { may_hold_zero_ = true; }

    /// It does not wait for f, so from a bracket three calls can overlap.
    [[nodiscard]] GENSEC_INLINE constexpr T first_point(const tolerance<T>& tol) const {
        return enclosed_ ? detail::plain_split(points_.lower(), points_.upper())
                         : kept_from_ends(kernel_.secant_point(), tol);
    }

    /// Takes in a sample strictly inside the enclosure.
    GENSEC_INLINE constexpr void absorb(const sample<T>& point) {
        const T size = magnitude(point.fx);
        on_course_ = interpolated_ && size + size < magnitude(points_.newest.fx);
        has_dropped_ = enclosed_;
        enclosed_ = points_.absorb(point) || enclosed_;
    }

    /// Whether the enclosure is within the tolerance.
    [[nodiscard]] GENSEC_INLINE constexpr bool is_narrow(const tolerance<T>& tol) const {
        return points_.upper() - points_.lower() <= margin(tol) &&
               tol.covers(points_.lower(), points_.upper());
    }

    /// Whether an enclosure that is narrow has ended as usual.
    [[nodiscard]] GENSEC_INLINE constexpr bool shows_root(const tolerance<T>& tol) const {
        return enclosed_ && interpolated_ &&
               detail::crosses_as_predicted(points_.newest, points_.opposite, kernel_, slope_,
                                            first_size_, tol);
    }

    /// Sets x to the next point after `absorb`. Says whether it is worth going on there.
    GENSEC_INLINE constexpr bool next(const tolerance<T>& tol, T& x) {
        if (on_course_ && is_within_reach(tol))
            return holds(x = kept_from_ends(points_.newest.x, tol));
        if (interpolated_ && !on_course_) setbacks_ += failed_step;
        if (on_course_ || (has_dropped_ && detail::is_parabola_monotone(points_, kernel_))) {
            const kernel_step<T> step = kernel_.step_from(points_.newest, true, tol);
            const bool points_at_zero =
                may_hold_zero_ && holds(T(0)) && detail::is_nearly_zero(step.x, points_.newest.x);
            x = points_at_zero ? T(0) : step.x;
            slope_ = step.slope;
            interpolated_ = true;
            if (step.is_direct && is_clear_of_ends(x, tol)) return setbacks_ <= most_setbacks;
            // Rounding may put a good estimate on an end, or just past it.
            if (step.is_direct && points_.lower() - margin(tol) <= x &&
                x <= points_.upper() + margin(tol))
                return holds(x = kept_from_ends(x, tol)) && setbacks_ <= most_setbacks;
        }
        interpolated_ = false;
        x = split(tol);
        kernel_ = {points_.newest, points_.opposite}; // far nodes would only mislead
        return (is_clear_of_ends(x, tol) || holds(x = kept_from_ends(x, tol))) &&
               setbacks_ <= most_setbacks;
    }

private:
    // It gives up after a dozen splits. A multiple root shows as steps that fail to halve |f|, and
    // a plateau or a jump as splits that find f level. Those count for more.
    static constexpr int most_setbacks = 11;
    static constexpr int failed_step = 3;
    static constexpr int level_split = 6;

    [[nodiscard]] GENSEC_INLINE constexpr T split(const tolerance<T>& tol) {
        const auto& [newest, opposite, dropped] = points_;
        const T stride = newest.x - dropped.x;
        const bool is_tiny = magnitude(stride) <= tol.root_of_epsilon(2) * magnitude(newest.x);
        setbacks_ += newest.fx == dropped.fx && !is_tiny ? level_split : 1;
        if (is_tiny) {
            const T longer = detail::lengthened_stride(newest, dropped);
            if (magnitude(longer) < gap(opposite.x, newest.x) / T(2)) return newest.x + longer;
        }
        if (!enclosed_) { // it reaches out once more, and then leaves off at the limit
            const bool goes_on = magnitude(newest.fx) < magnitude(dropped.fx) && setbacks_ == 1;
            return goes_on ? T(newest.x + stride + stride) : opposite.x;
        }
        if (has_dropped_ && finds_straight_side()) return one_sided_zero_;
        if (may_hold_zero_ && holds(T(0))) return T(0);
        if (detail::spans_magnitudes(points_.lower(), points_.upper()))
            return detail::geometric_mean(true, points_.lower(), points_.upper());
        return detail::hyperbola_point(points_, has_dropped_, kernel_, tol);
    }

    /// Beside a kink f is straight on each side, so chords within a side share their zero. Says
    /// whether the latest two do.
    [[nodiscard]] GENSEC_INLINE constexpr bool finds_straight_side() {
        constexpr int agreement = 64; // parts of the step; a curved f misses by far more
        const auto& [newest, opposite, dropped] = points_;
        if (!(magnitude(newest.fx) < magnitude(dropped.fx))) return false;
        const T step = (newest.x - dropped.x) * (newest.fx / (dropped.fx - newest.fx));
        const T before = std::exchange(one_sided_zero_, T(newest.x + step));
        return gap(one_sided_zero_, before) < magnitude(step) / T(agreement) &&
               holds(one_sided_zero_);
    }

    /// No point of the enclosure has a wider tolerance.
    [[nodiscard]] GENSEC_INLINE constexpr T margin(const tolerance<T>& tol) const {
        return tol.ceiling_at(larger(T(-points_.lower()), points_.upper()));
    }

    [[nodiscard]] GENSEC_INLINE constexpr bool is_clear_of_ends(const T& x,
                                                                const tolerance<T>& tol) const {
        return points_.lower() + margin(tol) < x && x < points_.upper() - margin(tol);
    }

    /// Whether the last slope already puts the root well within the tolerance of the newest point.
    /// The closing step then need not wait for the kernel.
    [[nodiscard]] GENSEC_INLINE constexpr bool is_within_reach(const tolerance<T>& tol) const {
        const T reach = kernel_.in_runs(tol.ceiling_at(magnitude(points_.newest.x)));
        return magnitude(kernel_.in_rises(points_.newest.fx)) * T(2) < magnitude(T(slope_ * reach));
    }

    /// A point within the tolerance of an end moves out to that distance: if it was a good
    /// estimate, the root is then enclosed tightly enough. One at a made-up end stays there.
    [[nodiscard]] GENSEC_INLINE constexpr T kept_from_ends(const T& x,
                                                           const tolerance<T>& tol) const {
        const T& from = points_.newest.x;
        if (!enclosed_ && !(gap(x, from) < gap(points_.opposite.x, from)))
            return points_.opposite.x;
        return tol.kept_inside(x, points_.lower(), points_.upper());
    }

    triple<T> points_;
    kernel<T, K> kernel_;
    T first_size_;            // the least |f| at the start
    T slope_ = T(1);          // of the kernel's last step
    T one_sided_zero_ = T(0); // of the last chord from an end to the one that replaced it
    int setbacks_ = 0;
    bool enclosed_ = true;
    bool may_hold_zero_ = false; // else the first split has put zero outside
    bool interpolated_ = false;
    bool has_dropped_ = false; // a real end, and not the made-up one
    bool on_course_ = false;   // the newest point was the kernel's, and halved |f|
};

} // namespace gensec::detail
