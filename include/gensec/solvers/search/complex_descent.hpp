// Goes downhill in |f| from one start in the complex plane.
#pragma once

#include <gensec/interpolation/local_model.hpp>
#include <gensec/solvers/bracketed/first_and_last_steps.hpp>
#include <gensec/solvers/bracketed/kernel.hpp>
#include <gensec/solvers/search/common.hpp>
#include <gensec/verdict/close_slope.hpp>

#include <optional>
#include <utility>

namespace gensec::detail {

/// Gives the principal power for an exponent in (0, 1). It takes one square root for each bit of
/// the exponent, since a complex type need have no logarithm.
template <complex_number T> constexpr T fractional_power(T base, real_t<T> exponent) {
    using real = real_t<T>;
    constexpr int bits = 24;
    T power = T(1);
    for (int bit = 0; bit < bits; ++bit) {
        base = sqrt(base);
        exponent = exponent + exponent;
        if (exponent < real(1)) continue;
        exponent = exponent - real(1);
        power = power * base;
    }
    return power;
}

/// Takes Sidi's steps, and holds them within a trust radius.
template <complex_number T> class complex_descent {
    using real = real_t<T>;

public:
    /// `heading` has the size of the first step that is allowed. An exponential is followed down
    /// only as far as |f| = `floor`.
    constexpr complex_descent(search_state<T>& state, const length_scale<real>& lengths,
                              const T& heading, const real& floor)
        : state_(state), lengths_(lengths), judge_(lengths), heading_(heading), floor_(floor),
          radius_(magnitude(heading)) {}

    /// Finishes the search if it finds a root. If it has leapt over one, it gives a better start.
    constexpr std::optional<T> run(const sample<T>& start, bool is_given) {
        if (!take_in(start, [&] { judge_.observe(start, state_.tol(), is_given); }))
            return std::nullopt;
        measure_slope(heading_ * T(power_of_two<real>(-detail::second_point_bits(state_.tol()))));
        while (may_step()) setbacks_ < 2 ? step() : follow_tangents();
        // A descent that has merely lost its way is not worth the probes.
        if (is_going() && !better_start_ && has_settled()) conclude();
        return better_start_;
    }

private:
    // A step that gains little costs 1, and a good step earns 2.
    static constexpr int full_patience = 8;
    // On an exponential the order of a root has no bound, so no step is more than so many of
    // Newton's.
    static constexpr int longest_multiple = 32;

    /// Holds a point, and Newton's step there by a true local slope.
    struct tangent {
        sample<T> point;
        T step;
    };

    [[nodiscard]] constexpr const sample<T>& best() const { return judge_.best(); }
    [[nodiscard]] constexpr bool is_going() const { return !state_.done() && !judge_.has_ended(); }
    [[nodiscard]] constexpr bool may_step() const {
        return is_going() && !is_stuck_ && !better_start_ && patience_ > 0;
    }

    [[nodiscard]] constexpr bool has_settled() const {
        return detail::is_close(aim_, best().x, state_.tol()) ||
               gap(aim_, best().x) <= state_.tol().root_of_epsilon(4) * lengths_.unit();
    }

    /// Noise may stall the steps on their way to a root at zero, so that is tried first.
    constexpr void conclude() {
        if (!has_tried_zero_ && detail::is_nearly_zero(best().x, T(lengths_.unit()))) {
            const sample<T> zero = state_.call(T(0));
            take_in(zero, [&] { judge_.observe_aside(zero, state_.tol()); });
        }
        if (is_going()) judge_.conclude(state_.tol());
        follow_verdict();
    }

    constexpr void earn_patience(int amount) {
        patience_ = smaller(patience_ + amount, full_patience);
    }

    constexpr void follow_verdict() {
        while (is_going() && judge_.wants_probe())
            judge_.observe(state_.call(judge_.probe()), state_.tol());
        if (judge_.has_ended() && judge_.outcome().found == finding::root)
            state_.finish(judge_.outcome());
        else if (state_.done() && judge_.presumed_root())
            state_.accept_guess(judge_.presumed_root()->x);
    }

    /// Shows the judge a sample, if f is finite there. Says whether the descent may use it.
    constexpr bool take_in(const sample<T>& point, auto observe) {
        aim_ = point.x;
        has_tried_zero_ = has_tried_zero_ || is_zero(point.x);
        if (!is_finite(point.fx)) return false;
        observe();
        follow_verdict();
        return is_going();
    }

    /// Says whether z is worth a call of f. The descent is stuck if it is not.
    constexpr bool may_visit(const T& z) {
        is_stuck_ = !is_finite(z) || z == aim_ || z == best().x || model_.has_sample_at(z);
        aim_ = z;
        return !is_stuck_;
    }

    /// Starts the model anew from the best point and one beside it, which is further off while f is
    /// the same there.
    constexpr void measure_slope(T offset) {
        const sample<T> from = best();
        const real least = real(2) * state_.tol().spacing(magnitude(from.x));
        if (!(magnitude(offset) >= least)) offset = detail::step_towards(T(0), heading_, least);
        for (; magnitude(offset) < radius_; offset = offset * T(second_point_widening)) {
            model_.clear();
            model_.push(from);
            if (!may_visit(from.x + offset)) return;
            const sample<T> beside = state_.call(aim_);
            if (!take_in(beside, [&] { judge_.observe_aside(beside, state_.tol()); })) return;
            model_.push(beside);
            if (!(beside.fx == from.fx)) return;
        }
    }

    constexpr void step() {
        const std::optional<newton_step<T>> newton = model_.polynomial().newton_step_from(best());
        if (!newton) is_stuck_ = true;
        else
            move_by(last_step_ ? detail::parabola_step(*newton)
                               : detail::short_first_step(newton->step, radius_));
    }

    /// Serves where the polynomial does not, at two calls of f a step. If f is c (z - r)^m, then
    /// Newton's step is a share 1 / m of the way to r, so two tangents give that share. It is small
    /// at a multiple root and far from a cluster, and large where f is like a logarithm.
    constexpr void follow_tangents() {
        constexpr int offset_bits = 10; // A local slope spans 2^-10 of the way to the root.
        // One step is trusted to shorten that way by at most so many bits.
        constexpr log_t<T> most_gain = 24;
        const real least_share = fraction<real>(1, longest_multiple);
        std::optional<tangent> before;
        T share = has_failed_ ? T(1) : T(fraction<real>(1, 2));
        T offset = detail::step_towards(
            T(0), heading_, scaled(smaller(radius_, last_step_.value_or(radius_)), -offset_bits));
        for (setbacks_ = 0; may_step(); setbacks_ = 0) {
            measure_slope(offset);
            const sample<T> from = best();
            const std::optional<newton_step<T>> newton = model_.polynomial().newton_step_from(from);
            if (!is_going()) return;
            if (before && (!newton || magnitude(newton->step) > real(2) * *last_step_))
                better_start_ = root_leapt_over(*before, share.real());
            if (!newton || better_start_) return;
            if (before) {
                share = (before->step - newton->step) / (from.x - before->point.x);
                // A share so near to 1 is that of a simple root.
                if (!is_finite(share) || gap(share, T(1)) < fraction<real>(1, 5)) return;
                // Newton's step shrinks on the way to a root, however little |f| falls.
                if (magnitude(newton->step) < magnitude(before->step) * fraction<real>(3, 4))
                    earn_patience(1);
            }
            const bool is_unbounded = share.real() < least_share;
            const T taken = is_unbounded ? T(least_share) : share;
            before = {from, newton->step};
            is_stuck_ = is_unbounded && magnitude(from.fx) < floor_;
            if (is_stuck_ || !move_by(newton->step / taken)) return;
            // The way to the root has shrunk as the m-th root of |f| has.
            const log_t<T> shrinkage =
                log2_ratio(magnitude(best().fx), magnitude(from.fx)) *
                times_exp2(log_t<T>(1), log2_ratio(magnitude(taken), real(1)));
            offset = (from.x - best().x) *
                     T(times_exp2(real(1), larger(shrinkage, -most_gain) - offset_bits));
        }
    }

    /// A leap down a steep slope has landed on a plateau, as at the centre of z^m - 1. Then f is
    /// that level plus c (z - r)^m, and has a root where the two cancel.
    [[nodiscard]] constexpr std::optional<T> root_leapt_over(const tangent& slope,
                                                             const real& share) const {
        // A share below this is that of an exponential, to the accuracy of the tangents.
        const real least = fraction<real>(1, 1024);
        if (!strictly_between(share, fraction<real>(-1, 4), fraction<real>(1, 2)))
            return std::nullopt;
        const real taken = larger(share, least);
        const T rest = detail::fractional_power(T(best().fx / (best().fx - slope.point.fx)), taken);
        return slope.point.x + slope.step * (T(1) - rest) / T(taken);
    }

    /// Takes a step from the best point, no longer than the radius. Says whether |f| fell.
    constexpr bool move_by(const T& wanted) {
        // A value this much larger than the best would swamp the polynomial, and one this much
        // smaller shows that it serves.
        constexpr int marked = 16;
        const sample<T> from = best();
        const bool is_clipped = magnitude(wanted) > radius_;
        const real length = is_clipped ? radius_ : magnitude(wanted);
        T z = from.x + (is_clipped ? T(wanted / T(magnitude(wanted)) * T(radius_)) : wanted);
        if (!has_tried_zero_ && detail::is_nearly_zero(z, from.x)) z = T(0);
        if (!may_visit(z)) return false;
        const sample<T> point = state_.call(z);
        const real size = magnitude(point.fx);
        const real size_before = magnitude(from.fx);
        const bool is_kept = take_in(point, [&] { judge_.observe(point, state_.tol()); }) &&
                             size / real(marked) <= size_before;
        if (is_kept) model_.push(point);
        const bool had_failed = std::exchange(has_failed_, !is_kept || !(size < size_before));
        if (had_failed != has_failed_) setbacks_ = 0;
        if (has_failed_) {
            ++setbacks_;
            earn_patience(-1);
            radius_ = length / real(is_kept ? 2 : 4);
            growth_bits_ = 1;
            return false;
        }
        const real before = last_step_.value_or(length);
        // A step that is longer than the last may be leading off to an asymptote, so it must gain
        // more.
        const bool is_good = size < size_before * (length <= before ? fraction<real>(7, 8)
                                                                    : fraction<real>(1, collapse));
        const bool is_slow = last_step_ && size > size_before / real(marked) &&
                             length > before / real(4) && length < before * fraction<real>(3, 2);
        earn_patience(is_good ? 2 : -1);
        setbacks_ = is_slow ? setbacks_ + 1 : 0;
        // A radius that keeps holding steps back grows faster each time, to cross any range.
        radius_ = smaller(larger(radius_, scaled(length, growth_bits_)), far_end<real>());
        growth_bits_ = is_clipped ? smaller(2 * growth_bits_, state_.tol().bits() * 4) : 2;
        last_step_ = length;
        return true;
    }

    search_state<T>& state_;
    length_scale<real> lengths_;
    iteration_judge<T> judge_;
    local_model<T, default_degree> model_;
    T heading_;
    real floor_;
    real radius_;
    T aim_{};                       // This is the last point that was chosen.
    std::optional<real> last_step_; // This is the length of the last step that lowered |f|.
    std::optional<T> better_start_;
    int growth_bits_ = 2;
    int patience_ = full_patience;
    int setbacks_ = 0;        // So many steps in a row have failed, or have shrunk only linearly.
    bool has_failed_ = false; // The last step did not lower |f|.
    bool is_stuck_ = false;   // There is no new point to go to.
    bool has_tried_zero_ = false;
};

} // namespace gensec::detail
