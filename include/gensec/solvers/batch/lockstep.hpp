// Takes Sidi's step on all the lanes of a SIMD vector at once.
#pragma once

#include <gensec/solvers/bracketed/fallback_steps.hpp>
#include <gensec/solvers/bracketed/first_and_last_steps.hpp>
#include <gensec/solvers/bracketed/kernel.hpp>
#include <gensec/verdict/sign_change.hpp>
#include <gensec/verdict/zero.hpp>

#include <array>
#include <bit>
#include <limits>

namespace gensec::detail {

/// Every lane pays for each test that any lane might need, so there is one kind of step. It is
/// Sidi's of degree 3 if that stays inside the enclosure, and a split if not. It is never much
/// shorter than the tolerance, so the last one closes the enclosure by itself.
///
/// A lane that has stopped repeats its last point. If it has not converged, the careful solver
/// takes it up.
template <simd_vector V> class lockstep {
    using T = lane_t<V>;
    using mask = mask_t<V>;

public:
    [[nodiscard]] bool is_running() const { return any_lane(running_); }
    [[nodiscard]] const V& calls() const { return calls_; }

    /// Gives the points at which f is wanted.
    [[nodiscard]] const V& question() const { return question_; }

    /// In a wide bracket the chord's zero is the better first point if it falls between the
    /// geometric mean and the middle, for then f is nearly straight.
    GENSEC_INLINE void start_between(const sample<V>& a, const sample<V>& b,
                                     const tolerance<T>& tol) {
        const V lower = a.x;
        const V upper = b.x;
        start(a, b, differ_in_sign(a.fx, b.fx), tol);
        opposite_ = {lower, a.fx};
        is_wide_ = any_lane(detail::spans_magnitudes(lower, upper));
        V x = choose(lower < V(0) && V(0) < upper, V(0), (lower + upper) * fraction<V>(1, 2));
        if (is_wide_) {
            const V mean = detail::plain_split(lower, upper);
            const V chord = upper - diagonal_[0] * run_;
            x = choose(smaller(mean, x) < chord && chord < larger(mean, x), chord, mean);
        }
        running_ = running_ && lower < x && x < upper;
        question_ = choose(running_, x, upper);
    }

    /// Until f changes sign, the opposite end is the limit towards which |f| falls. It has no
    /// value, which zero stands for.
    GENSEC_INLINE void start_downhill(const sample<V>& guess, const sample<V>& second_point,
                                      const V& lower, const V& upper, const tolerance<T>& tol) {
        start(guess, second_point, detail::shows_slope(guess.fx, second_point.fx, tol), tol);
        const triple<V> points = detail::facing_downhill(guess, second_point, lower, upper);
        newest_ = {points.newest.x, points.newest.fx};
        opposite_ = {points.opposite.x, V(0)};
        is_wide_ = false;
        allowed_ = tol.attainable_at(magnitude(newest_.x));
        const V way = opposite_.x - newest_.x;
        const V secant = magnitude(in_rises(choose(running_, newest_.fx, V(0)))) * run_;
        running_ = running_ && larger(secant, allowed_) < magnitude(way);
        ask(secant, way);
    }

    // A step is made in two halves. Each is a chain of dependent operations that is short enough
    // for the processor to overlap with the same half for the next vector.

    /// Gives f at the question.
    GENSEC_INLINE void tell(const V& fx, const tolerance<T>& tol) {
        add_node(in_runs(question_));
        // A zero counts as a crossing, so that the point before it is kept.
        const mask crossed = running_ && (fx ^ (newest_.fx & sign_bit())) <= V(0);
        opposite_ = chosen(crossed, newest_, opposite_);
        newest_ = {question_, fx};
        calls_ = calls_ + choose(running_, V(1), V(0));
        allowed_ = tol.attainable_at(magnitude(question_));
        running_ =
            running_ && magnitude(fx) > V(tol.residual()) && gap(opposite_.x, question_) > allowed_;
    }

    /// Stops the lanes that have closed in from their two starts, and yet have not seen |f|
    /// collapse from its value two steps `earlier`. They are at a multiple root, a cusp or a jump,
    /// for which the careful solver has better steps.
    void stop_creeping(const sample<V>& first, const sample<V>& second, const V& earlier) {
        // Within this share of the first |f| or of the first width, a smooth f is all but straight.
        const V share = V(power_of_two<T>(-14));
        // Two steps lower |f| by far more than this at a simple root, and by less at a multiple
        // one.
        const V fall = V(power_of_two<T>(-10));
        const V size = magnitude(newest_.fx);
        const mask has_closed_in =
            size < smaller(magnitude(first.fx), magnitude(second.fx)) * share ||
            gap(newest_.x, opposite_.x) < gap(first.x, second.x) * share;
        running_ = running_ && (!has_closed_in || size < magnitude(earlier) * fall);
    }

    /// Chooses the next question.
    GENSEC_INLINE void step() {
        const V x = newest_.x;
        const V way = opposite_.x - x;
        const V width = magnitude(way);
        const V value = clamped(in_rises(newest_.fx), V(-most_value), V(most_value));
        const V length = step_length(value);
        // A step far below a rounding of x comes of a node that dwarfs the rest. An error may put a
        // good step just past the opposite end. A step that has hardly lowered |f| is followed by a
        // split, so that the steps do not creep.
        const V negligible = magnitude(x) * V(std::numeric_limits<T>::epsilon() / 1024);
        const mask is_sound = negligible < length && length < width * fraction<V>(65, 64) &&
                              magnitude(value) < wanted_value_;
        wanted_value_ = choose(is_sound, V(magnitude(value) * fraction<V>(15, 16)), V(most_value));
        V split = width * fraction<V>(1, 2);
        if (is_wide_)
            split = gap(detail::plain_split(smaller(x, opposite_.x), larger(x, opposite_.x)), x);
        ask(choose(is_sound, length, split), way);
    }

    /// Says which lanes have converged, once the steps from these two starts have ended. In a
    /// bracket any zero lies within a sign change.
    [[nodiscard]] GENSEC_INLINE mask converged(const sample<V>& first, const sample<V>& second,
                                               bool is_bracketed, const tolerance<T>& tol) const {
        const mask closed =
            opposite_.fx != V(0) && magnitude(newest_.fx) > V(0) &&
            tol.covers(smaller(newest_.x, opposite_.x), larger(newest_.x, opposite_.x));
        const mask stepped = calls_ > V(2);
        const mask usable = closed && stepped;
        const V first_size = smaller(magnitude(first.fx), magnitude(second.fx));
        const mask crosses = detail::crosses_as_predicted(
            sample<V>{newest_.x, choose(usable, newest_.fx, V(0))},
            sample<V>{choose(usable, opposite_.x, newest_.x), choose(usable, opposite_.fx, V(0))},
            *this, slope_, first_size, tol);
        mask is_small = magnitude(newest_.fx) <= V(tol.residual());
        if (!is_bracketed && is_zero(tol.residual()))
            is_small = is_small && is_led_to_zero(first, second, tol);
        const V size = smaller(magnitude(newest_.fx), magnitude(opposite_.fx));
        const mask is_least =
            magnitude(in_rises(choose(usable, size, V(0)))) <= least_value_ * V(4);
        return stepped && (is_small || (usable && crosses && is_least));
    }

    /// Gives the roots of the lanes that have converged.
    [[nodiscard]] V roots() const {
        return choose(magnitude(opposite_.fx) < magnitude(newest_.fx) && opposite_.fx != V(0),
                      opposite_.x, newest_.x);
    }

    /// Converts a length of x, or a change of f, to units.
    [[nodiscard]] V in_runs(const V& x) const { return x * per_run_; }
    [[nodiscard]] V in_rises(const V& fx) const { return fx * per_rise_; }

private:
    /// These are in units. The square of a value below the first, and the reciprocal of a product
    /// of lengths above the second, are within range.
    static constexpr T most_value = power_of_two<T>(layout<T>::bias / 3);
    static constexpr T least_product = power_of_two<T>(8 - layout<T>::bias);

    static V sign_bit() { return V(std::bit_cast<T>(layout<T>::sign_mask)); }

    static sample<V> chosen(const mask& first, const sample<V>& a, const sample<V>& b) {
        return {choose(first, a.x, b.x), choose(first, a.fx, b.fx)};
    }

    /// Asks for a point this far along the way to the opposite end, but clear of both ends. Once
    /// rounded, the shortest step is within the tolerance, and yet moves to another value.
    GENSEC_INLINE void ask(const V& length, const V& way) {
        const V shortest = allowed_ * fraction<V>(3, 4);
        const V longest = magnitude(way) * V(1 - 2 * std::numeric_limits<T>::epsilon()) - shortest;
        const V taken = larger(smaller(length, longest), shortest);
        question_ = newest_.x + choose(running_, V(taken | (way & sign_bit())), V(0));
    }

    /// Sets units in which the chord has the slope 1. That of x is a power of two, so differences
    /// stay exact. Lanes that cannot start get made-up values, on which no arithmetic can trap.
    GENSEC_INLINE void start(const sample<V>& first, const sample<V>& second,
                             const mask& is_suitable, const tolerance<T>& tol) {
        newest_ = {second.x, second.fx};
        calls_ = V(2);
        running_ = is_suitable && detail::is_moderate(first.fx, tol) &&
                   detail::is_moderate(second.fx, tol);
        const V value = choose(running_, second.fx, V(1));
        const V older_value = choose(running_, first.fx, V(0));
        const V exponent_bits = V(std::bit_cast<T>(layout<T>::exponent_mask));
        const V binade = (second.x - first.x) & exponent_bits;
        run_ = binade * fraction<V>(1, 2);
        per_run_ = binade ^ exponent_bits;
        per_rise_ = in_runs(second.x - first.x) / (value - older_value);
        // The third node lies far off on the chord, where it has no say.
        nodes_ = {in_runs(second.x), in_runs(first.x),
                  V(in_runs(second.x) + V(power_of_two<T>(unused_node_bits)))};
        diagonal_ = {in_rises(value), V(1), V(0)};
        slope_ = V(1);
        least_value_ = smaller(magnitude(diagonal_[0]), magnitude(in_rises(older_value)));
        wanted_value_ = V(most_value);
    }

    /// One division gives the reciprocals of all three offsets.
    GENSEC_INLINE void add_node(const V& x) {
        offsets_ = {x - nodes_[0], x - nodes_[1], x - nodes_[2]};
        nodes_ = {x, nodes_[0], nodes_[1]};
        const V product = offsets_[0] * offsets_[1] * offsets_[2];
        // Were the stand-in a constant, Clang would divide before choosing, and raise a flag.
        per_product_ =
            V(1) / choose(magnitude(product) > V(least_product), product, V(product + V(1)));
    }

    /// Adds f at the newest node, by equation (11). Gives the length of step (8), corrected as in
    /// Halley's method. In units f rises, so the length is negative if the slope leads outwards.
    GENSEC_INLINE V step_length(const V& value) {
        const V per_first_two = per_product_ * offsets_[2];
        const V first = (value - diagonal_[0]) * (per_first_two * offsets_[1]);
        const V second = (first - diagonal_[1]) * (per_first_two * offsets_[0]);
        const V third = (second - diagonal_[2]) * (per_product_ * (offsets_[0] * offsets_[1]));
        diagonal_ = {value, first, second};

        const V slope = fma(offsets_[0], fma(offsets_[1], third, second), first);
        // A jump or a pole among the nodes spoils the slope, but brings no such fall of |f|.
        slope_ = choose(running_ && magnitude(value) * V(4) < least_value_, slope, slope_);
        least_value_ = smaller(least_value_, magnitude(value));
        const V correction = value * second;
        const V divisor = larger(V(slope * slope - correction),
                                 V(magnitude(correction) + V((std::numeric_limits<T>::min)())));
        return magnitude(value) * run_ * slope / divisor;
    }

    /// Says whether the steps from a guess have led up to the newest point, and f has not flattened
    /// on the way as it does where it saturates. The point before it is then the opposite end.
    [[nodiscard]] GENSEC_INLINE mask is_led_to_zero(const sample<V>& first, const sample<V>& second,
                                                    const tolerance<T>& tol) const {
        constexpr int flattening = 1024;
        const sample<V> behind = chosen(magnitude(first.fx) < magnitude(second.fx), second, first);
        return detail::is_expected_zero(newest_.x, opposite_, behind, tol) &&
               magnitude(in_rises(opposite_.fx)) * V(flattening) >=
                   in_runs(gap(newest_.x, opposite_.x));
    }

    V question_;
    sample<V> newest_;
    sample<V> opposite_;
    std::array<V, 3> nodes_; // These are in units, with the newest first.
    std::array<V, 3> diagonal_;
    std::array<V, 3> offsets_; // The newest node is this far from the three before it.
    V per_product_;            // This is the reciprocal of their product.
    V slope_;        // This was taken where |f| last fell far below all its values before.
    V least_value_;  // This is the least |f| so far, in units.
    V wanted_value_; // |f| in units must have fallen below this.
    V allowed_;      // This is the tolerance at the newest point.
    V run_;
    V per_run_;
    V per_rise_;
    V calls_;
    mask running_;
    bool is_wide_ = false;
};

} // namespace gensec::detail
