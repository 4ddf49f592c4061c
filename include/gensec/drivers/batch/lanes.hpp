// The usual path of the bracketed solver, on all the lanes of a SIMD vector at once.
#pragma once

#include <gensec/drivers/batch/simd.hpp>
#include <gensec/interpolation/taylor.hpp>
#include <gensec/solvers/bracket_closer.hpp>

#include <limits>

namespace gensec::detail {

/// Takes Sidi's step where the shape is mild, and splits elsewhere. A lane stops when it converges,
/// or at anything unusual, which the scalar solver then takes up: so the guarantees are kept there.
template <ieee_binary T> class lanes {
public:
    using vector = xsimd::batch<T>;
    using mask = xsimd::batch_bool<T>;

    /// Steps that a lane may take. It must be within the spare calls of the worst-case bound.
    static constexpr int most_steps = 16;
    static_assert(most_steps < least_spare_calls);

    /// Starts from finite ends and a first point between them. A lane with no plain sign change
    /// between finite values never starts.
    GENSEC_INLINE void start(const sample<vector>& lower, const sample<vector>& upper,
                             const vector& first, const options<T>& wanted) {
        const vector least = min(abs(lower.fx), abs(upper.fx));
        const vector total = abs(lower.fx) + abs(upper.fx);
        running_ = differ_in_sign(lower.fx, upper.fx) & (least > vector(wanted.f_tol)) &
                   (total <= vector(std::numeric_limits<T>::max()));
        newest_ = upper;
        opposite_ = lower;
        const vector chord =
            lower.x + (upper.x - lower.x) * (abs(lower.fx) / total); // as in first_split
        const vector middle = lower.x + (upper.x - lower.x) * vector(T(0.5));
        const mask prefers_chord =
            (min(first, middle) < chord) & (chord < max(first, middle)) & (first != vector(T(0)));
        pending_ = {select(running_, select(prefers_chord, chord, first), lower.x), vector(T(0))};
        steps_ = vector(T(0));
        misses_ = vector(T(0));
        x_unit_ = binade(upper.x - lower.x);
        per_x_unit_ = vector(T(1)) / x_unit_;
        per_f_unit_ = vector(T(1)) / binade(max(abs(lower.fx), abs(upper.fx)));
        diagonal_.clear();
        diagonal_.push(lower.x * per_x_unit_, lower.fx * per_f_unit_);
        diagonal_.push(upper.x * per_x_unit_, upper.fx * per_f_unit_);
    }

    [[nodiscard]] const mask& running() const { return running_; }

    /// Where f is wanted. A lane that has stopped repeats its last point.
    [[nodiscard]] const vector& ask() const { return pending_.x; }

    GENSEC_INLINE void tell(const vector& fx, const options<T>& wanted, bool is_last) {
        const vector x = pending_.x;
        pending_.fx = select(running_, fx, pending_.fx);
        steps_ = steps_ + select(running_, vector(T(1)), vector(T(0)));
        const triple<vector> points = with({x, fx});
        diagonal_.push(x * per_x_unit_, fx * per_f_unit_);

        const vector lower = min(x, points.opposite.x);
        const vector upper = max(x, points.opposite.x);
        const vector allowed = allowed_between(lower, upper, wanted);
        const mask mild = detail::shape_of(points).is_mild();
        misses_ = misses_ + select(mild, vector(T(0)), vector(T(1)));
        const vector next =
            kept_from_ends(estimate(x, mild, lower, upper, allowed), lower, upper, allowed);
        const mask usual = (abs(fx) > vector(wanted.f_tol)) & (abs(fx) <= abs(points.dropped.fx)) &
                           (misses_ <= vector(T(most_misses)));
        running_ = running_ & usual & (upper - lower > allowed) & (lower < next) & (next < upper) &
                   mask(!is_last);

        opposite_ = choose(running_, points.opposite, opposite_);
        newest_ = choose(running_, points.newest, newest_);
        pending_.x = select(running_, next, x);
    }

    /// Once all lanes have stopped: which have converged, and at what points.
    [[nodiscard]] GENSEC_INLINE mask converged(const options<T>& wanted, vector& roots) const {
        const triple<vector> points = with(pending_);
        const vector size = abs(pending_.fx);
        const vector lower = min(pending_.x, points.opposite.x);
        const vector upper = max(pending_.x, points.opposite.x);
        const vector middle = lower + (upper - lower) * vector(T(0.5));
        const mask narrow = (upper - lower <= allowed_between(lower, upper, wanted)) |
                            (middle == lower) | (middle == upper);
        roots = select(size <= abs(points.opposite.fx), pending_.x, points.opposite.x);
        return (steps_ > vector(T(0))) &
               ((size <= vector(wanted.f_tol)) | (narrow & (size <= abs(points.dropped.fx))));
    }

    /// What a stopped lane hands over: its enclosure, and its last sample if it has taken a step.
    [[nodiscard]] const sample<vector>& newest() const { return newest_; }
    [[nodiscard]] const sample<vector>& opposite() const { return opposite_; }
    [[nodiscard]] const sample<vector>& pending() const { return pending_; }
    [[nodiscard]] const vector& steps() const { return steps_; }

private:
    /// Plain splits that a lane may make, before the scalar solver's guesses are worth their time.
    static constexpr int most_misses = 5;

    /// Flips a's sign by b's. (The exclusive or of two masks is wrong in xsimd 8.1 on AVX-512.)
    GENSEC_INLINE static mask differ_in_sign(const vector& a, const vector& b) {
        return (a ^ (b & vector(-T(0)))) < vector(T(0));
    }

    GENSEC_INLINE static sample<vector> choose(const mask& first, const sample<vector>& a,
                                               const sample<vector>& b) {
        return {select(first, a.x, b.x), select(first, a.fx, b.fx)};
    }

    /// The power of two at or below a positive normal number.
    GENSEC_INLINE static vector binade(const vector& size) {
        return size & vector(std::numeric_limits<T>::infinity());
    }

    [[nodiscard]] GENSEC_INLINE triple<vector> with(const sample<vector>& point) const {
        const mask crossed = differ_in_sign(point.fx, newest_.fx);
        return {point, choose(crossed, newest_, opposite_), choose(crossed, opposite_, newest_)};
    }

    /// The tolerance at the end nearer zero, which the first point has put on one side of it.
    GENSEC_INLINE static vector allowed_between(const vector& lower, const vector& upper,
                                                const options<T>& wanted) {
        return detail::allowed_error(vector(wanted.abs_tol), vector(wanted.rel_tol),
                                     max(lower, -upper));
    }

    [[nodiscard]] GENSEC_INLINE vector estimate(const vector& x, const mask& mild,
                                                const vector& lower, const vector& upper,
                                                const vector& allowed) const {
        const taylor_terms<vector> terms = detail::taylor_at_newest(diagonal_);
        const vector sidi = x + terms.value * terms.slope * x_unit_ / terms.halley_divisor();
        const mask trusted = mild & (lower - allowed <= sidi) & (sidi <= upper + allowed);
        return select(trusted, sidi, lower + (upper - lower) * vector(T(0.5)));
    }

    /// As in the scalar solver, a point moves out from an end by most of the tolerance, or by at
    /// least the gap to the next value.
    GENSEC_INLINE static vector kept_from_ends(const vector& x, const vector& lower,
                                               const vector& upper, const vector& allowed) {
        const vector step =
            max(allowed * vector(T(0.75)), binade(x) * vector(std::numeric_limits<T>::epsilon()));
        return min(max(x, lower + step), upper - step);
    }

    divided_differences<vector, default_degree> diagonal_;
    sample<vector> newest_;
    sample<vector> opposite_;
    sample<vector> pending_;
    vector x_unit_;
    vector per_x_unit_;
    vector per_f_unit_;
    vector steps_;
    vector misses_;
    mask running_;
};

} // namespace gensec::detail
