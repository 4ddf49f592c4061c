// Damped Sidi steps downhill in |f|, for real and complex numbers alike.
#pragma once

#include <gensec/interpolation/local_model.hpp>
#include <gensec/solvers/multiplicity.hpp>
#include <gensec/solvers/open_steps.hpp>
#include <gensec/solvers/slope_evidence.hpp>
#include <gensec/solvers/vanishing.hpp>

#include <cstddef>
#include <optional>

namespace gensec::detail {

/// Steps from the best point so far, within a radius that grows while steps succeed. It ends with
/// evidence of a root, or when its patience runs out.
template <number T, std::size_t K> class descent {
    using real = real_t<T>;

public:
    /// `start` is finite and not a zero. `heading` has the size of the first step that is allowed,
    /// and points to where the second point may lie.
    constexpr descent(const sample<T>& start, const T& heading, const precision<real>& grain)
        : previous_(start), radius_(magnitude(heading)), last_step_(radius_) {
        constexpr exponent_t near_bits =
            20; // local enough for the slope, far enough to outlast noise
        model_.push(start);
        evidence_.note(start);
        companion_ = heading * T(power_of_two<real>(-smaller(near_bits, grain.bits() / 2)));
    }

    [[nodiscard]] constexpr const sample<T>& best() const { return evidence_.best(); }
    /// The best point before that.
    [[nodiscard]] constexpr const sample<T>& previous() const { return previous_; }
    [[nodiscard]] constexpr bool found_root() const { return found_root_; }
    [[nodiscard]] constexpr bool knows(const T& x) const {
        return model_.has_sample_at(x) || x == best().x || x == refused_;
    }

    /// Whether steps were closing in on x, so that an exact zero there needs no check.
    [[nodiscard]] constexpr bool expected_zero_at(const T& x, const precision<real>& grain) const {
        return has_stepped_ &&
               detail::zero_was_expected(best(), x, real(last_step_ / real(2)), grain);
    }

    /// The polynomial with one more finite point.
    [[nodiscard]] constexpr const scaled_diagonal<T, K>& polynomial_with(const sample<T>& point) {
        model_.push(point);
        return model_.polynomial();
    }

    /// Takes in the answer at the point last proposed. It may be NaN or infinite, but not zero.
    constexpr void absorb(const sample<T>& point, const tolerance<real>& tol) {
        tried_zero_ = tried_zero_ || is_zero(point.x);
        if (!is_finite(point.fx)) return back_away(point);
        const sample<T> from = best();
        const bool improved = magnitude(point.fx) < magnitude(from.fx);
        if (improved) previous_ = from;
        if (evidence_.shows_root_with(point, tol) ||
            (!improved && evidence_.at_noise_floor(point.x, tol)))
            found_root_ = true;
        if (companion_) take_companion(from, point);
        else if (improved) advance(from, point, tol);
        else retreat(from, point);
    }

    /// The next point; none if the descent is stuck.
    [[nodiscard]] constexpr std::optional<T> next(const tolerance<real>& tol) {
        if (patience_ <= 0) return std::nullopt;
        if (companion_)
            return best().x +
                   at_least(*companion_, real(2) * tol.grain().spacing(magnitude(best().x)));
        const std::optional<newton_step<T>> newton = model_.polynomial().newton_step_from(best());
        if (!newton)
            return detail::is_close(model_.recent(1).x, best().x, tol) && has_stepped_
                       ? probe(tol)
                       : std::nullopt;

        const T x = held_back_from_zero(best().x + damped(full_step(*newton), tol));
        if (is_nan(x)) return std::nullopt;
        // A lone NaN, as of x/x at zero, is stepped over.
        if (x == refused_ && !model_.has_sample_at(x)) return x + (x - best().x) / T(8);
        return knows(x) ? probe(tol) : x;
    }

private:
    static constexpr int full_patience = 8; // each setback costs 1, and a good step earns 2

    constexpr T full_step(const newton_step<T>& newton) {
        if (const std::optional<T> leap = multiplicity_.leap(best().x, newton.step, last_step_))
            return *leap;
        if constexpr (real_number<T>) {
            if (is_zero(fence_) && model_.size() > 2)
                if (const auto step = detail::hyperbola_step(model_.recent(0), model_.recent(1),
                                                             model_.recent(2), newton))
                    return *step;
        }
        return is_first_step() ? first_step(newton.step) : detail::parabola_step(newton);
    }

    [[nodiscard]] constexpr bool is_first_step() const { return !has_stepped_ && !refused_; }

    /// Beside a peak of |f| the first step would fly past the nearest roots. So if it is long for
    /// the guess's scale, or for the scale of 1, a short one measures the bend first.
    constexpr T first_step(const T& step) {
        constexpr int scouting_share = 32;
        const real length = magnitude(step);
        is_scouting_ = length > smaller(radius_, real(2));
        return is_scouting_ ? T(step * T(smaller(real(real(1) / real(scouting_share)),
                                                 real(radius_ / real(2) / length))))
                            : step;
    }

    /// Many an f is defined on one side of zero only, and has its root at an unknown order of
    /// magnitude. So before zero is crossed it is approached, by a factor of 8, then 64, then 512.
    constexpr T held_back_from_zero(const T& x) {
        if constexpr (real_number<T>) {
            constexpr int approaches = 3;
            constexpr exponent_t bits = 3;
            if (approaches_ < approaches && !is_zero(best().x) &&
                x / best().x < power_of_two<T>(-bits))
                return scaled(best().x, -bits * ++approaches_);
        }
        return heads_for_zero(x) ? T(0) : x;
    }

    /// No longer than the radius. A real step is also long enough to cross a root that is near.
    constexpr T damped(const T& step, const tolerance<real>& tol) {
        const real length = magnitude(step);
        clipped_ = length > radius_;
        if constexpr (real_number<T>) {
            return with_sign_of(
                step, larger(smaller(length, radius_), tol.closing_step(magnitude(best().x))));
        } else {
            return clipped_ ? T(step / T(length) * T(radius_)) : step;
        }
    }

    static constexpr T at_least(const T& step, const real& least) {
        const real length = magnitude(step);
        if (length >= least) return step;
        return is_zero(length) ? T(least) : T(step / T(length) * T(least));
    }

    /// Relative steps never reach zero, so it is tried once they point there.
    [[nodiscard]] constexpr bool heads_for_zero(const T& x) const {
        constexpr int collapse = 64;
        return !tried_zero_ && !is_zero(best().x) &&
               magnitude(x) < magnitude(best().x) / real(collapse);
    }

    constexpr std::optional<T> probe(const tolerance<real>& tol) {
        found_root_ = found_root_ || evidence_.at_noise_floor(best().x, tol);
        while (const std::optional<T> x = evidence_.probe(tol))
            if (!knows(*x)) return x;
        return std::nullopt;
    }

    /// The companion gives the slope beside the best point. If f is the same there, it moves away.
    constexpr void take_companion(const sample<T>& from, const sample<T>& point) {
        constexpr int widening = 256;
        const T wider = (point.x - from.x) * T(widening);
        if (point.fx == from.fx && magnitude(wider) < radius_) {
            companion_ = wider;
        } else {
            companion_.reset();
            model_.push(point);
        }
    }

    constexpr void back_away(const sample<T>& point) {
        refused_ = point.x;
        --patience_;
        multiplicity_.abandon();
        if (companion_) companion_ = -*companion_ / T(2);
        else radius_ = gap(point.x, best().x) / real(2);
        growth_bits_ = 1;
    }

    constexpr void retreat(const sample<T>& from, const sample<T>& point) {
        constexpr int misleading = 16; // a value this much larger would swamp the polynomial
        back_away(point);
        fence_ = larger(fence_, gap(point.x, origin_));
        if (magnitude(point.fx) / real(misleading) <= magnitude(from.fx)) model_.push(point);
        else radius_ = radius_ / real(2);
    }

    constexpr void advance(const sample<T>& from, const sample<T>& point,
                           const tolerance<real>& tol) {
        const real step = gap(point.x, from.x);
        // Steps may lengthen short of a point that was worse, for that is no asymptote.
        const bool is_fenced = gap(point.x, origin_) < fence_;
        const bool good = (step <= last_step_ || is_fenced) &&
                          magnitude(point.fx) < magnitude(from.fx) * (real(7) / real(8));
        patience_ = smaller(patience_ + (good ? 2 : -1), full_patience);

        constexpr exponent_t scouted_bits = 6; // with the bend known, a long step is safe
        if (is_scouting_) radius_ = scaled(radius_, scouted_bits);
        is_scouting_ = false;
        // A radius that keeps holding steps back grows faster each time, to cross any range.
        radius_ = smaller(larger(radius_, scaled(step, growth_bits_)), far_end<real>());
        growth_bits_ = clipped_ ? smaller(2 * growth_bits_, tol.grain().bits() * 4) : 2;

        companion_ =
            multiplicity_.companion_after(from, point, has_stepped_ ? last_step_ : real(0));
        if (companion_) model_.clear();
        model_.push(point);
        last_step_ = step;
        has_stepped_ = true;
    }

    local_model<T, K> model_;
    slope_evidence<T> evidence_;
    multiplicity<T> multiplicity_;
    sample<T> previous_;
    std::optional<T> companion_; // the offset of a point that is wanted only for the slope
    std::optional<T> refused_;   // the last point that was no better
    T origin_ = previous_.x;
    real fence_ = real(0); // how far from there a step has overshot
    real radius_;
    real last_step_;
    exponent_t growth_bits_ = 2;
    int patience_ = full_patience;
    int approaches_ = 0;
    bool is_scouting_ = false;
    bool clipped_ = false;
    bool has_stepped_ = false;
    bool tried_zero_ = false;
    bool found_root_ = false;
};

} // namespace gensec::detail
