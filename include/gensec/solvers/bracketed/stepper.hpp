// Takes the usual steps towards a sign change.
#pragma once

#include <gensec/solvers/bracketed/first_and_last_steps.hpp>
#include <gensec/solvers/bracketed/splitter.hpp>
#include <gensec/verdict/sign_change.hpp>

#include <cstddef>

namespace gensec::detail {

/// Takes the kernel's step where it can be trusted, and splits the enclosure elsewhere. It only
/// chooses points. Its driver gives it moderate values of f, and leaves all else to the careful
/// solver.
template <floating_number T, std::size_t K = default_degree> class stepper {
public:
    /// Starts from the ends of an enclosure.
    GENSEC_INLINE constexpr stepper(const sample<T>& a, const sample<T>& b)
        : splits_(a, b), kernel_(b, a), first_size_(smaller(magnitude(a.fx), magnitude(b.fx))),
          interpolated_(false) {}

    /// Starts from a guess, a second point beside it, and the limits on x. There is no sign change
    /// at first.
    GENSEC_INLINE constexpr stepper(const sample<T>& guess, const sample<T>& second_point,
                                    const T& lower, const T& upper)
        : splits_(detail::facing_downhill(guess, second_point, lower, upper)),
          kernel_(points().newest, points().dropped), first_size_(magnitude(points().newest.fx)),
          interpolated_(true) {}

    [[nodiscard]] constexpr const triple<T>& points() const { return splits_.ends(); }
    [[nodiscard]] constexpr bool is_enclosed() const { return splits_.is_enclosed(); }

    /// Says whether the last point chosen was the kernel's.
    [[nodiscard]] constexpr bool has_interpolated() const { return interpolated_; }

    [[nodiscard]] constexpr bool holds(const T& x) const { return splits_.holds(x); }

    [[nodiscard]] constexpr bool has_given_up() const { return splits_.has_given_up(); }

    /// Takes it as known that a root is near, so that |f| need not be seen to collapse.
    constexpr void expect_root() { first_size_ = number_traits<T>::largest(); }

    /// Gives the first point. From a bracket it does not depend on f, so three calls can overlap.
    [[nodiscard]] GENSEC_INLINE constexpr T first_point(const tolerance<T>& tol) const {
        return is_enclosed() ? detail::plain_split(points().lower(), points().upper())
                             : kept_from_ends(kernel_.secant_point(), tol);
    }

    /// Takes in a sample strictly inside the enclosure.
    GENSEC_INLINE constexpr void absorb(const sample<T>& point) {
        const T size = magnitude(point.fx);
        on_course_ = interpolated_ && size + size < magnitude(points().newest.fx);
        splits_.absorb(point);
    }

    /// Says whether the enclosure is within the tolerance.
    [[nodiscard]] GENSEC_INLINE constexpr bool is_narrow(const tolerance<T>& tol) const {
        return points().upper() - points().lower() <= margin(tol) &&
               tol.covers(points().lower(), points().upper());
    }

    /// Says whether an enclosure that is narrow has ended as usual.
    [[nodiscard]] GENSEC_INLINE constexpr bool shows_root(const tolerance<T>& tol) const {
        return is_enclosed() && interpolated_ &&
               detail::crosses_as_predicted(points().newest, points().opposite, kernel_, slope_,
                                            first_size_, tol);
    }

    /// Sets x to the next point after `absorb`. Says whether it is worth going on there, with no
    /// look at the slower safeguards.
    GENSEC_INLINE constexpr bool next(const tolerance<T>& tol, T& x) {
        if (on_course_ && is_within_reach(tol))
            return holds(x = kept_from_ends(points().newest.x, tol));
        if (interpolated_ && !on_course_) splits_.note_failed_step(tol);
        if (on_course_ ||
            (splits_.has_dropped() && detail::is_parabola_monotone(points(), kernel_))) {
            const kernel_step<T> step = kernel_.step_from(points().newest);
            const bool points_at_zero =
                holds(T(0)) && detail::is_nearly_zero(step.x, points().newest.x);
            x = points_at_zero ? T(0) : step.x;
            slope_ = step.slope;
            interpolated_ = true;
            if (step.is_direct && is_clear_of_ends(x, tol)) return !has_given_up();
            if (step.is_direct && nearly_holds(x, tol))
                return holds(x = kept_from_ends(x, tol)) && !has_given_up();
        }
        interpolated_ = false;
        const bool goes_on = split(tol, x);
        // Far nodes would only mislead, so the kernel starts anew.
        kernel_ = {points().newest, points().opposite};
        return (is_clear_of_ends(x, tol) || holds(x = kept_from_ends(x, tol))) && goes_on;
    }

private:
    /// With no enclosure, steps that were on course reach out once more before they leave off.
    constexpr bool split(const tolerance<T>& tol, T& x) {
        const auto& [newest, opposite, dropped] = points();
        const T stride = newest.x - dropped.x;
        const bool goes_on = !is_enclosed() || splits_.template split<chord_units<T>>(x);
        if (!is_enclosed()) x = on_course_ ? T(newest.x + stride + stride) : opposite.x;
        if (magnitude(stride) <= tol.root_of_epsilon(2) * magnitude(newest.x)) {
            const T longer = detail::lengthened_stride(newest, dropped);
            if (magnitude(longer) < gap(opposite.x, newest.x) / T(2)) x = newest.x + longer;
        }
        return goes_on && !has_given_up();
    }

    /// No point of the enclosure has a wider tolerance.
    [[nodiscard]] GENSEC_INLINE constexpr T margin(const tolerance<T>& tol) const {
        return tol.ceiling_at(larger(T(-points().lower()), points().upper()));
    }

    [[nodiscard]] GENSEC_INLINE constexpr bool is_clear_of_ends(const T& x,
                                                                const tolerance<T>& tol) const {
        return points().lower() + margin(tol) < x && x < points().upper() - margin(tol);
    }

    /// Rounding may put a good estimate on an end, or just past it.
    [[nodiscard]] GENSEC_INLINE constexpr bool nearly_holds(const T& x,
                                                            const tolerance<T>& tol) const {
        return points().lower() - margin(tol) <= x && x <= points().upper() + margin(tol);
    }

    /// Says whether the last slope already puts the root well within the tolerance of the newest
    /// point. The closing step then need not wait for the kernel.
    [[nodiscard]] GENSEC_INLINE constexpr bool is_within_reach(const tolerance<T>& tol) const {
        const T reach = kernel_.in_runs(tol.ceiling_at(magnitude(points().newest.x)));
        return magnitude(kernel_.in_rises(points().newest.fx)) * T(2) <
               magnitude(T(slope_ * reach));
    }

    /// A point within the tolerance of an end moves out to that distance. If it was a good
    /// estimate, the root is then enclosed tightly enough. A point at a made-up end stays there.
    [[nodiscard]] GENSEC_INLINE constexpr T kept_from_ends(const T& x,
                                                           const tolerance<T>& tol) const {
        const T& from = points().newest.x;
        if (!is_enclosed() && !(gap(x, from) < gap(points().opposite.x, from)))
            return points().opposite.x;
        return detail::kept_inside(x, points().lower(), points().upper(), tol);
    }

    splitter<T> splits_;
    kernel<T, K> kernel_;
    T first_size_;   // This was the least |f| at the start.
    T slope_ = T(1); // The kernel's last step had this slope.
    bool interpolated_;
    bool on_course_ = false; // The newest point was the kernel's, and halved |f|.
};

} // namespace gensec::detail
