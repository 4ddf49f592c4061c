// Finds a complex root from a guess, by steps downhill in |f| from one start after another.
#pragma once

#include <gensec/interpolation/local_model.hpp>
#include <gensec/solvers/bracketed/first_and_last_steps.hpp>
#include <gensec/solvers/bracketed/kernel.hpp>
#include <gensec/solvers/search/common.hpp>
#include <gensec/verdict/close_slope.hpp>

#include <optional>

namespace gensec::detail {

/// Takes Sidi's steps from one start, and holds them within a trust radius.
template <complex_number T> class complex_descent {
    using real = real_t<T>;

public:
    /// `heading` has the size of the first step that is allowed.
    constexpr complex_descent(search_state<T>& state, const T& heading,
                              const length_scale<real>& lengths)
        : state_(state), judge_(lengths), heading_(heading), radius_(magnitude(heading)) {}

    /// Finishes the search if it finds a root.
    constexpr void run(const T& start) {
        if (!visit(start)) return;
        measure_slope(heading_ * T(second_point_share()));
        while (may_step()) slow_steps_ < 2 ? step() : step_by_multiplicity();
        if (!is_going()) return;
        // A descent that has merely lost its way is not worth the probes.
        if (detail::is_close(model_.recent(0).x, best().x, state_.tol()))
            judge_.conclude(state_.tol());
        follow_verdict();
    }

private:
    // A step that gains little costs 1, and a good step earns 2.
    static constexpr int full_patience = 8;

    [[nodiscard]] constexpr const sample<T>& best() const { return judge_.best(); }
    [[nodiscard]] constexpr bool is_going() const { return !state_.done() && !judge_.has_ended(); }
    [[nodiscard]] constexpr bool may_step() const {
        return is_going() && !is_stuck_ && patience_ > 0;
    }

    [[nodiscard]] constexpr real second_point_share() const {
        return power_of_two<real>(-detail::second_point_bits(state_.tol()));
    }

    constexpr void follow_verdict() {
        while (is_going() && judge_.wants_probe())
            judge_.observe(state_.call(judge_.probe()), state_.tol());
        if (judge_.has_ended() && judge_.outcome().found == finding::root)
            state_.finish(judge_.outcome());
        else if (state_.done() && judge_.presumed_root())
            state_.accept_guess(judge_.presumed_root()->x);
    }

    /// Calls f at a new point. There is no sample if f is not finite there, or the descent has
    /// ended.
    constexpr std::optional<sample<T>> visit(const T& z) {
        if (!is_finite(z) || model_.has_sample_at(z) || (model_.size() > 0 && z == best().x) ||
            z == refused_) {
            is_stuck_ = true;
            return std::nullopt;
        }
        has_tried_zero_ = has_tried_zero_ || is_zero(z);
        const sample<T> point = state_.call(z);
        refused_ = z;
        if (!is_finite(point.fx)) return std::nullopt;
        judge_.observe(point, state_.tol(), state_.calls() == 1);
        follow_verdict();
        if (!is_going()) return std::nullopt;
        // A value this much larger than the best would swamp the polynomial.
        constexpr int misleading = 16;
        if (magnitude(point.fx) / real(misleading) <= magnitude(best().fx)) model_.push(point);
        return point;
    }

    /// Samples beside the best point, further off while f is the same there.
    constexpr void measure_slope(T offset) {
        const sample<T> from = best();
        const real least = real(2) * state_.tol().spacing(magnitude(from.x));
        if (!(magnitude(offset) >= least)) offset = T(least);
        for (; magnitude(offset) < radius_; offset = offset * T(second_point_widening)) {
            model_.clear();
            model_.push(from);
            const std::optional<sample<T>> beside = visit(from.x + offset);
            if (!beside || !(beside->fx == from.fx)) return;
        }
    }

    constexpr void step() {
        const std::optional<newton_step<T>> newton = model_.polynomial().newton_step_from(best());
        if (!newton) is_stuck_ = true;
        else
            move_by(last_step_ ? detail::parabola_step(*newton)
                               : detail::short_first_step(newton->step, radius_));
    }

    /// Near a root of multiplicity m, and far from a cluster of m roots, Newton's step is 1 / m of
    /// the way. So two such steps give m. Each takes a true local slope, at a second call of f.
    constexpr void step_by_multiplicity() {
        // On an exponential m has no bound, so no step is more than so many of Newton's.
        constexpr int longest_multiple = 32;
        constexpr int offset_bits = 10; // A local slope spans 2^-10 of the way to the root.
        // One step is trusted to shorten that way by at most so many bits.
        constexpr log_t<T> most_gain = 24;
        // This holds a point, and Newton's step there in place of f.
        std::optional<sample<T>> before;
        T offset = heading_ / T(magnitude(heading_)) * T(scaled(*last_step_, -offset_bits));
        for (slow_steps_ = 0; may_step(); slow_steps_ = 0) {
            measure_slope(offset);
            const sample<T> from = best();
            const std::optional<newton_step<T>> newton = model_.polynomial().newton_step_from(from);
            if (!newton || !is_going() || (before && before->x == from.x)) return;
            T inverse =
                before ? T((before->fx - newton->step) / (from.x - before->x)) : T(T(1) / T(2));
            if (!is_finite(inverse) || inverse.real() > fraction<real>(4, 5))
                return; // An order so near to 1 is that of a simple root.
            if (inverse.real() < fraction<real>(1, longest_multiple))
                inverse = T(fraction<real>(1, longest_multiple));
            before = {from.x, newton->step};
            if (!move_by(newton->step / inverse)) return;
            // The way to the root has shrunk as the m-th root of |f| has.
            const log_t<T> shrinkage =
                log2_ratio(magnitude(best().fx), magnitude(from.fx)) *
                times_exp2(log_t<T>(1), log2_ratio(magnitude(inverse), real(1)));
            offset = (from.x - best().x) *
                     T(times_exp2(real(1), larger(shrinkage, -most_gain) - offset_bits));
        }
    }

    /// Takes a step from the best point, no longer than the radius. Says whether |f| fell.
    constexpr bool move_by(const T& wanted) {
        const sample<T> from = best();
        const bool is_clipped = magnitude(wanted) > radius_;
        const real length = is_clipped ? radius_ : magnitude(wanted);
        T z = from.x + (is_clipped ? T(wanted / T(magnitude(wanted)) * T(radius_)) : wanted);
        if (!has_tried_zero_ && detail::is_nearly_zero(z, from.x)) z = T(0);
        const std::optional<sample<T>> point = visit(z);
        if (!point || !(magnitude(point->fx) < magnitude(from.fx))) {
            --patience_;
            radius_ = length / real(point && point->x == model_.recent(0).x ? 2 : 4);
            growth_bits_ = 1;
            return false;
        }
        const real before = last_step_.value_or(length);
        // A step that is longer than the last may be leading off to an asymptote, so it must gain
        // more.
        const bool is_good = magnitude(point->fx) <
                             magnitude(from.fx) * (length <= before ? fraction<real>(7, 8)
                                                                    : fraction<real>(1, collapse));
        const bool is_slow =
            last_step_ && length > before / real(4) && length < before * fraction<real>(3, 2);
        patience_ = smaller(patience_ + (is_good ? 2 : -1), full_patience);
        slow_steps_ = is_slow ? slow_steps_ + 1 : 0;
        // A radius that keeps holding steps back grows faster each time, to cross any range.
        radius_ = smaller(larger(radius_, scaled(length, growth_bits_)), far_end<real>());
        growth_bits_ = is_clipped ? smaller(2 * growth_bits_, state_.tol().bits() * 4) : 2;
        last_step_ = length;
        return true;
    }

    search_state<T>& state_;
    iteration_judge<T> judge_;
    local_model<T, default_degree> model_;
    T heading_;
    real radius_;
    std::optional<real> last_step_; // This is the length of the last step that lowered |f|.
    // The model may not hold this point, which was the last to be asked for.
    std::optional<T> refused_;
    int growth_bits_ = 2;
    int patience_ = full_patience;
    int slow_steps_ = 0;    // So many steps in a row have shrunk only linearly.
    bool is_stuck_ = false; // There is no new point to go to.
    bool has_tried_zero_ = false;
};

/// The |f| of an analytic f has no local minimum but at a root, so a descent can only be lost to a
/// plateau or an asymptote. It then begins anew from the next point of a widening spiral around the
/// guess. If all of those are lost too, a narrowing spiral around the best point follows.
template <complex_number T>
constexpr result<T> complex_search(function_ref<T>& f, const T& guess, const options<T>& wanted) {
    using real = real_t<T>;
    constexpr int most_restarts = 10;      // The last is 2^64 times as far out as the first.
    constexpr int most_close_restarts = 4; // The last is 1/16 as far out as the first.
    constexpr int nearby = 4; // A best point that is more units away is on an asymptote.
    // This turn is no rational share of a circle, so it leaves the real axis and never repeats.
    const T turn(real(3) / real(5), real(4) / real(5));
    search_state<T> state(f, guess, wanted);
    const length_scale<real> lengths(magnitude(guess), wanted.abs_tol);
    T heading = turn * T(lengths.unit());
    T start = guess;
    for (int restart = 0; restart <= most_restarts && !state.done() && is_finite(start);
         ++restart) {
        complex_descent<T>(state, heading, lengths).run(start);
        heading = heading * turn * turn *
                  T(power_of_two<real>(restart < 3 ? restart : 1 << (restart / 2)));
        start = guess + heading;
    }
    heading = turn * T(lengths.unit());
    for (int restart = 0; restart < most_close_restarts && !state.done() &&
                          gap(state.best().x, guess) / real(nearby) < lengths.unit();
         ++restart) {
        heading = heading * turn * turn * T(fraction<real>(1, 2));
        complex_descent<T>(state, heading, lengths).run(state.best().x + heading);
    }
    state.finish(
        {is_finite(state.best().fx) ? finding::no_evidence : finding::undefined, state.best()});
    return state.result_of(state.outcome());
}

} // namespace gensec::detail
