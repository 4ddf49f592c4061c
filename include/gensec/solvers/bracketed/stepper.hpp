// Takes the usual steps towards a sign change.
#pragma once

#include <gensec/solvers/bracketed/fallback_steps.hpp>
#include <gensec/solvers/bracketed/first_and_last_steps.hpp>
#include <gensec/verdict/sign_change.hpp>

#include <cstddef>
#include <utility>

namespace gensec::detail {

/// Takes the kernel's step where it can be trusted, and splits the enclosure elsewhere. It only
/// chooses points. Its driver gives it moderate values of f, and leaves all else to the careful
/// solver.
template <floating_number T, std::size_t K = default_degree> class stepper {
public:
    /// Starts from the ends of an enclosure.
    GENSEC_INLINE constexpr stepper(const sample<T>& a, const sample<T>& b)
        : points_{b, a, b}, kernel_(b, a), first_size_(smaller(magnitude(a.fx), magnitude(b.fx))) {}

    /// Starts from a guess, a second point beside it, and the limits on x. There is no sign change
    /// at first.
    GENSEC_INLINE constexpr stepper(const sample<T>& guess, const sample<T>& second_point,
                                    const T& lower, const T& upper)
        : points_(detail::facing_downhill(guess, second_point, lower, upper)),
          kernel_(points_.newest, points_.dropped), first_size_(magnitude(points_.newest.fx)),
          enclosed_(false), may_hold_zero_(true), interpolated_(true) {}

    [[nodiscard]] constexpr const triple<T>& points() const { return points_; }
    [[nodiscard]] constexpr bool is_enclosed() const { return enclosed_; }

    /// Says whether the last point chosen was the kernel's.
    [[nodiscard]] constexpr bool has_interpolated() const { return interpolated_; }

    [[nodiscard]] constexpr bool holds(const T& x) const {
        return points_.lower() < x && x < points_.upper();
    }

    [[nodiscard]] constexpr bool has_given_up() const { return penalty_ > most_penalty; }

    /// Takes it as known that a root is near, so that |f| need not be seen to collapse.
    constexpr void expect_root() { first_size_ = number_traits<T>::largest(); }

    /// Prepares for points that it has not chosen, which may leave zero inside.
    constexpr void resume() { may_hold_zero_ = true; }

    /// Gives the first point. From a bracket it does not depend on f, so three calls can overlap.
    [[nodiscard]] GENSEC_INLINE constexpr T first_point(const tolerance<T>& tol) const {
        return enclosed_ ? detail::plain_split(points_.lower(), points_.upper())
                         : kept_from_ends(kernel_.secant_point(), tol);
    }

    /// Takes in a sample strictly inside the enclosure.
    GENSEC_INLINE constexpr void absorb(const sample<T>& point) {
        const T size = magnitude(point.fx);
        on_course_ = interpolated_ && size + size < magnitude(points_.newest.fx);
        if (dropped_count_ != stood_still_at_) older_ = points_.dropped;
        dropped_count_ += enclosed_ ? 1 : 0;
        enclosed_ = points_.absorb(point) || enclosed_;
    }

    /// Says whether the enclosure is within the tolerance.
    [[nodiscard]] GENSEC_INLINE constexpr bool is_narrow(const tolerance<T>& tol) const {
        return points_.upper() - points_.lower() <= margin(tol) &&
               tol.covers(points_.lower(), points_.upper());
    }

    /// Says whether an enclosure that is narrow has ended as usual.
    [[nodiscard]] GENSEC_INLINE constexpr bool shows_root(const tolerance<T>& tol) const {
        return enclosed_ && interpolated_ &&
               detail::crosses_as_predicted(points_.newest, points_.opposite, kernel_, slope_,
                                            first_size_, tol);
    }

    /// Sets x to the next point after `absorb`. Says whether it is worth going on there, with no
    /// look at the slower safeguards.
    GENSEC_INLINE constexpr bool next(const tolerance<T>& tol, T& x) {
        if (on_course_ && is_within_reach(tol))
            return holds(x = kept_from_ends(points_.newest.x, tol));
        if (interpolated_ && !on_course_) penalty_ += failed_step_penalty;
        if (on_course_ || (dropped_count_ > 0 && detail::is_parabola_monotone(points_, kernel_))) {
            const kernel_step<T> step = kernel_.step_from(points_.newest, tol);
            const bool points_at_zero =
                may_hold_zero_ && holds(T(0)) && detail::is_nearly_zero(step.x, points_.newest.x);
            x = points_at_zero ? T(0) : step.x;
            slope_ = step.slope;
            interpolated_ = true;
            if (step.is_direct && is_clear_of_ends(x, tol)) return !has_given_up();
            if (step.is_direct && nearly_holds(x, tol))
                return holds(x = kept_from_ends(x, tol)) && !has_given_up();
        }
        interpolated_ = false;
        x = split(tol);
        // Far nodes would only mislead, so the kernel starts anew.
        kernel_ = {points_.newest, points_.opposite};
        return (is_clear_of_ends(x, tol) || holds(x = kept_from_ends(x, tol))) && !has_given_up() &&
               !(dropped_count_ > 2 && may_be_multiple_root());
    }

private:
    // The stepper gives up once its penalty is over the most that is allowed. A split costs 1, and
    // an interpolation that fails to halve |f| costs 3. Two splits in a row that find f level show
    // a plateau or a jump, and end it at once.
    static constexpr int most_penalty = 11;
    static constexpr int failed_step_penalty = 3;

    [[nodiscard]] GENSEC_INLINE constexpr T split(const tolerance<T>& tol) {
        const auto& [newest, opposite, dropped] = points_;
        const T stride = newest.x - dropped.x;
        const bool is_tiny = magnitude(stride) <= tol.root_of_epsilon(2) * magnitude(newest.x);
        ++penalty_;
        if (detail::has_stood_still(points_, tol) && dropped_count_ > 1) [[unlikely]]
            stood_still_at_ = dropped_count_;
        if (newest.fx == dropped.fx && !is_tiny) [[unlikely]]
            if (std::exchange(level_at_, dropped_count_) + 1 == dropped_count_)
                penalty_ += most_penalty;
        if (is_tiny) {
            const T longer = detail::lengthened_stride(newest, dropped);
            if (magnitude(longer) < gap(opposite.x, newest.x) / T(2)) return newest.x + longer;
        }
        // With no enclosure, steps that were on course reach out once more. Then they leave off at
        // the limit.
        if (!enclosed_) return on_course_ ? T(newest.x + stride + stride) : opposite.x;
        if (dropped_count_ > 0 && finds_straight_side()) return one_sided_zero_;
        if (may_hold_zero_ && holds(T(0))) return T(0);
        if (detail::spans_magnitudes(points_.lower(), points_.upper()))
            return detail::geometric_mean(true, points_.lower(), points_.upper());
        return detail::rational_point(points_, older_, dropped_count_);
    }

    /// A power law takes as long to fit as ten steps do, so the shape of f is not reason enough.
    /// The steps must also be creeping from one side, or be far out on a steep one, or be many.
    [[nodiscard]] GENSEC_INLINE constexpr bool may_be_multiple_root() const {
        constexpr int many = 5;
        constexpr int dwarfs = 1024;
        return (dropped_count_ >= many ||
                magnitude(points_.newest.fx) / T(dwarfs) > magnitude(points_.opposite.fx) ||
                creeps()) &&
               detail::is_flat_inside(points_, older_);
    }

    /// Says whether short and shrinking strides on one side are lowering |f|.
    [[nodiscard]] GENSEC_INLINE constexpr bool creeps() const {
        const auto& [newest, opposite, dropped] = points_;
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

    /// Rounding may put a good estimate on an end, or just past it.
    [[nodiscard]] GENSEC_INLINE constexpr bool nearly_holds(const T& x,
                                                            const tolerance<T>& tol) const {
        return points_.lower() - margin(tol) <= x && x <= points_.upper() + margin(tol);
    }

    /// Says whether the last slope already puts the root well within the tolerance of the newest
    /// point. The closing step then need not wait for the kernel.
    [[nodiscard]] GENSEC_INLINE constexpr bool is_within_reach(const tolerance<T>& tol) const {
        const T reach = kernel_.in_runs(tol.ceiling_at(magnitude(points_.newest.x)));
        return magnitude(kernel_.in_rises(points_.newest.fx)) * T(2) < magnitude(T(slope_ * reach));
    }

    /// A point within the tolerance of an end moves out to that distance. If it was a good
    /// estimate, the root is then enclosed tightly enough. A point at a made-up end stays there.
    [[nodiscard]] GENSEC_INLINE constexpr T kept_from_ends(const T& x,
                                                           const tolerance<T>& tol) const {
        const T& from = points_.newest.x;
        if (!enclosed_ && !(gap(x, from) < gap(points_.opposite.x, from)))
            return points_.opposite.x;
        return detail::kept_inside(x, points_.lower(), points_.upper(), tol);
    }

    triple<T> points_;
    kernel<T, K> kernel_;
    sample<T> older_;         // This end was dropped before `points_.dropped`.
    T first_size_;            // This was the least |f| at the start.
    T slope_ = T(1);          // The kernel's last step had this slope.
    T one_sided_zero_ = T(0); // The last chord within one side had this zero.
    int dropped_count_ = 0;   // This counts real ends, and not the made-up one.
    // This was that count when a split last found f all but level.
    int stood_still_at_ = -1;
    int level_at_ = -2; // This was that count when a split last found f exactly level.
    int penalty_ = 0;
    bool enclosed_ = true;
    bool may_hold_zero_ = false; // If not, the first split has put zero outside.
    bool interpolated_ = false;
    bool on_course_ = false; // The newest point was the kernel's, and halved |f|.
};

} // namespace gensec::detail
