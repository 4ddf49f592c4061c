// Drives the kernel on all the lanes of a SIMD vector at once.
#pragma once

#include <gensec/solvers/bracketed/fallback_steps.hpp>
#include <gensec/solvers/bracketed/guess_start.hpp>
#include <gensec/solvers/bracketed/kernel_domain.hpp>
#include <gensec/verdict/iteration.hpp>
#include <gensec/verdict/usual_ending.hpp>

#include <cstddef>
#include <optional>

namespace gensec::detail {

/// Every lane pays for each test that any lane might need, so the lanes step optimistically. They
/// take the kernel's step whenever it stays inside the enclosure and the last one lowered |f|. Once
/// all expect to be within the tolerance, they close in without the kernel, and are judged once.
///
/// A lane that has nothing to ask repeats its last point. One that has not converged is taken up by
/// the careful solver, from the log. Masks are negated by `~`, as xsimd 8.1's `!` is slow.
template <simd_vector V, bool FromGuess> class lockstep {
    using T = lane_t<V>;
    using mask = mask_t<V>;

public:
    [[nodiscard]] bool is_running() const { return any_lane(running_); }
    [[nodiscard]] const V& calls() const { return calls_; }
    [[nodiscard]] int rows() const { return rows_; }
    [[nodiscard]] const call_log<V>& log() const { return log_; }

    /// Where f is wanted.
    [[nodiscard]] const V& question() const { return x_; }

    /// Gives f there.
    void tell(const V& fx) {
        fx_ = fx;
        log_.record(rows_++, {x_, fx});
        calls_ = calls_ + choose(running_, V(1), V(0));
    }

    // The stages, in order. Each is a chain of dependent operations, short enough for the processor
    // to overlap with the same stage of the next vector.

    /// `first` and `second` span a moderate interval: the ends, or a guess and its companion within
    /// the limits.
    void ask_first(const V& first, const V& second, const V& lower, const V& upper) {
        x_ = first;
        estimate_ = second;
        lower_.x = lower;
        upper_.x = upper;
        running_ = first == first; // NOLINT(misc-redundant-expression): all lanes
        has_estimate_ = led_up_ = ~running_;
        calls_ = size_before_ = V(0);
        slope_ = V(1);
        rows_ = 0;
    }

    void ask_second(const tolerance<T>& tol) {
        running_ = detail::is_moderate(log_[0].fx, tol);
        x_ = choose(running_, estimate_, x_);
    }

    GENSEC_INLINE void start_kernel(const tolerance<T>& tol) {
        const V first = log_[0].fx;
        const V second = log_[1].fx;
        running_ =
            running_ && detail::is_moderate(second, tol) &&
            (FromGuess ? detail::shows_slope(first, second, tol) : differ_in_sign(first, second));
        // Lanes that do not start are given made-up values, on which no arithmetic can trap.
        const sample<V> a{log_[0].x, choose(running_, first, V(2))};
        const sample<V> b{estimate_, choose(running_, second, V(1))};
        constexpr int most_growth = 1024; // beyond which the kernel's units would not suit
        const T ceiling = number_traits<T>::largest() / T(4 * most_growth);
        first_size_ = smaller(magnitude(a.fx), magnitude(b.fx));
        most_size_ = smaller(V(magnitude(a.fx) + magnitude(b.fx)), V(ceiling)) * V(most_growth);
        if constexpr (FromGuess) start_downhill(a, b, tol);
        else start_between(a, b);
    }

    GENSEC_INLINE void step(const tolerance<T>& tol) {
        const kernel_step<V> step =
            kernel_->step_from({x_, fx_}, running_ && is_moderate(tol), tol);
        estimate_ = choose(running_, step.x, estimate_);
        slope_ = choose(running_, step.slope, slope_);
    }

    GENSEC_INLINE void ask_next(const tolerance<T>& tol) {
        narrow(tol);
        const V size = magnitude(kernel_->in_rises(choose(running_, fx_, V(0))));
        const mask is_sound = size_before_ == V(0) || size < size_before_ * fraction<V>(3, 4);
        // The error shrinks faster at this step than |f| did at the last, by this much at least.
        constexpr int acceleration = 32;
        const mask is_close = running_ && is_sound &&
                              gap(estimate_, x_) * size <
                                  tol.ceiling_at(magnitude(x_)) * size_before_ * V(acceleration);
        const mask trusted = is_sound && holds(estimate_);
        has_estimate_ = has_estimate_ || is_close;
        running_ = running_ && ~is_close;
        if (rows_ > most_rows_with_splits) running_ = running_ && trusted;
        size_before_ = choose(trusted, size, V(0));
        ask(choose(trusted, estimate_,
                   is_wide_ ? detail::plain_split(lower_.x, upper_.x) : middle()));
    }

    /// Once no lane is running.
    void ask_estimate(const tolerance<T>& tol) {
        running_ = has_estimate_ && is_open(tol);
        stride_ = tol.closing_step(magnitude(estimate_));
        ask(clamped(estimate_, V(lower_.x + stride_), V(upper_.x - stride_)));
    }

    /// A closing step towards the other end, and a longer one each time that it falls short.
    void ask_closer(const tolerance<T>& tol) {
        narrow(tol);
        running_ = running_ && is_open(tol);
        ask(clamped(middle(), V(x_ - stride_), V(x_ + stride_)));
        stride_ = stride_ + stride_;
    }

    [[nodiscard]] GENSEC_INLINE mask converged(const tolerance<T>& tol) const {
        const V below = magnitude(lower_.fx);
        const V above = magnitude(upper_.fx);
        const mask enclosed = below < most_size_ && above < most_size_;
        const mask closed = enclosed && has_estimate_ && tol.covers(lower_.x, upper_.x);
        const sample<V> idle{x_, V(0)};
        const mask crosses =
            detail::crosses_as_predicted(chosen(closed, lower_, idle), chosen(closed, upper_, idle),
                                         *kernel_, slope_, first_size_, tol);
        mask is_small = below <= V(tol.residual()) || above <= V(tol.residual());
        if (FromGuess && is_zero(tol.residual())) is_small = is_small && (enclosed || led_up_);
        return (closed && crosses) || (is_small && calls_ > V(2));
    }

    /// In the lanes that have converged.
    [[nodiscard]] V roots() const {
        return choose(magnitude(lower_.fx) < magnitude(upper_.fx), lower_.x, upper_.x);
    }

private:
    /// One below a scalar solve's: a call more now and then costs less than a division each time.
    static constexpr std::size_t degree = 3;
    /// A lane that still splits after this would hold up the others for long.
    static constexpr int most_rows_with_splits = 13;

    static sample<V> chosen(const mask& first, const sample<V>& a, const sample<V>& b) {
        return {choose(first, a.x, b.x), choose(first, a.fx, b.fx)};
    }

    [[nodiscard]] V middle() const { return (lower_.x + upper_.x) * fraction<V>(1, 2); }
    [[nodiscard]] mask holds(const V& x) const { return lower_.x < x && x < upper_.x; }

    [[nodiscard]] mask is_open(const tolerance<T>& tol) const {
        return upper_.x - lower_.x > tol.attainable_at(magnitude(x_));
    }

    [[nodiscard]] GENSEC_INLINE mask is_moderate(const tolerance<T>& tol) const {
        const V size = magnitude(fx_);
        return size > V(larger(tol.least_normal(), tol.residual())) && size < most_size_;
    }

    void ask(const V& x) {
        running_ = running_ && holds(x);
        x_ = choose(running_, x, x_);
    }

    /// Moves an end to the latest sample, and stops the lanes whose value there is not moderate.
    void narrow(const tolerance<T>& tol) {
        const sample<V> point{x_, fx_};
        if constexpr (FromGuess) {
            led_up_ = led_up_ || (running_ && point.fx == V(0) &&
                                  detail::is_expected_zero(x_, last_, before_, tol));
            before_ = chosen(running_, last_, before_);
            last_ = chosen(running_, point, last_);
        }
        const mask is_upper = differ_in_sign(point.fx, lower_sign_);
        upper_ = chosen(running_ && is_upper, point, upper_);
        lower_ = chosen(running_ && ~is_upper, point, lower_);
        running_ = running_ && is_moderate(tol);
    }

    /// In a wide bracket the chord's zero is the better first point if it falls between the
    /// geometric mean and the middle, for then f is nearly straight.
    GENSEC_INLINE void start_between(const sample<V>& lower, const sample<V>& upper) {
        lower_ = lower;
        upper_ = upper;
        lower_sign_ = lower.fx;
        is_wide_ = any_lane(detail::spans_magnitudes(lower.x, upper.x));
        const V chord = kernel_.emplace(upper, lower).secant_point();
        const V plain = detail::plain_split(lower.x, upper.x);
        if (!is_wide_) return ask(plain);
        ask(choose(plain != V(0) && smaller(plain, middle()) < chord &&
                       chord < larger(plain, middle()),
                   chord, plain));
    }

    GENSEC_INLINE void start_downhill(const sample<V>& a, const sample<V>& b,
                                      const tolerance<T>& tol) {
        const triple<V> points = detail::facing_downhill(a, b, lower_.x, upper_.x);
        const mask upwards = points.dropped.x < points.newest.x;
        const sample<V> unknown{points.opposite.x, most_size_};
        lower_ = chosen(upwards, points.newest, unknown);
        upper_ = chosen(upwards, unknown, points.newest);
        lower_sign_ = choose(upwards, a.fx, -a.fx);
        last_ = before_ = points.newest;
        estimate_ = kernel_.emplace(points.newest, points.dropped).secant_point();
        size_before_ = magnitude(kernel_->in_rises(first_size_));
        has_estimate_ = running_ && gap(estimate_, a.x) < tol.ceiling_at(magnitude(a.x));
        running_ = running_ && ~has_estimate_;
        ask(estimate_);
    }

    call_log<V> log_; // a row for each call, whether or not a lane took part
    std::optional<kernel<V, degree>> kernel_;
    sample<V> lower_;
    sample<V> upper_;
    sample<V> last_; // from a guess, a lane's own latest two samples
    sample<V> before_;
    V lower_sign_;
    V x_;
    V fx_;
    V calls_;
    V first_size_;
    V most_size_;
    V size_before_; // |f| in units where the kernel last stepped from; 0 after a split
    V estimate_;
    V slope_;
    V stride_;
    mask running_;
    mask has_estimate_;
    mask led_up_; // to an exact zero
    int rows_ = 0;
    bool is_wide_ = false;
};

} // namespace gensec::detail
