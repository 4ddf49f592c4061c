// Judges an iteration that has stalled on the rounding of f, by the sign change nearby. Where f is
// rounded far more coarsely than x is, as ln(1 + x) - 1e-12 is, its root is the step from one level
// to the next.
#pragma once

#include <gensec/numbers/length_scale.hpp>
#include <gensec/verdict/finding.hpp>
#include <gensec/verdict/tolerance.hpp>

#include <optional>

namespace gensec::detail {

/// Looks for the ends of the level that a sample is on. If f steps
/// across zero at one, this closes on that step by bisection.
template <floating_number T> class rounding_step {
public:
    constexpr rounding_step(const sample<T>& level, bool has_collapsed,
                            const length_scale<T>& lengths, const tolerance<T>& tol)
        : start_(level), inner_(level), reach_(reach_of(lengths, tol)),
          offset_(tol.spacing(lengths.at(level.x)) * T(few_roundings)),
          noise_(has_collapsed ? tol.noise_floor(magnitude(level.x)) : T(0)) {}

    /// Gives the distance from zero beyond which f would step only because its terms have
    /// cancelled.
    static constexpr T reach_of(const length_scale<T>& lengths, const precision<T>& format) {
        return scaled(lengths.unit(),
                      smaller(exponent_t{format.bits() * 3 / 4},
                              exponent_of(far_end<T>()) - exponent_of(lengths.unit()) - 6));
    }

    [[nodiscard]] constexpr T probe() const {
        return across_ ? detail::split_evenly(inner_.x, across_->x) : T(start_.x + offset_);
    }

    /// Takes f at the probe, and gives the verdict once there is one.
    constexpr std::optional<verdict<T>> observe(const sample<T>& point, const tolerance<T>& tol) {
        const verdict<T> none{finding::no_evidence, start_};
        is_level_ = is_level_ || point.fx == start_.fx || (across_ && point.fx == across_->fx);
        const bool is_in_noise = !across_ && magnitude(offset_) <= noise_;
        if (is_in_noise && changes_sign(point.fx, start_.fx))
            return verdict<T>{finding::root, start_};
        if (changes_sign(point.fx, start_.fx) &&
            (!across_ || magnitude(point.fx) <= magnitude(across_->fx))) {
            across_ = point;
        } else if (!across_) {
            return widen(point.fx == start_.fx || is_in_noise) ? std::nullopt : std::optional(none);
        } else if (point.fx == start_.fx) {
            inner_ = point;
        } else {
            return none; // f is no staircase.
        }
        const T lower = smaller(inner_.x, across_->x);
        const T upper = larger(inner_.x, across_->x);
        if (!(is_level_ && tol.covers(lower, upper)) && !detail::adjacent(lower, upper, tol))
            return std::nullopt;
        if (is_level_) return verdict<T>{finding::jump, inner_};
        return none;
    }

private:
    /// Goes to the other side, or further out. Says whether there is anywhere left to look.
    constexpr bool widen(bool is_level) {
        constexpr int widening = 8;
        if (!is_level && has_one_side_) return false;
        const bool goes_further = has_one_side_ || is_negative(offset_);
        if (!has_one_side_) offset_ = -offset_;
        has_one_side_ = has_one_side_ || !is_level;
        if (goes_further && magnitude(offset_) > reach_) return false;
        if (goes_further) offset_ = offset_ * T(widening);
        return true;
    }

    sample<T> start_;
    sample<T> inner_;                 // This is the last sample on the level.
    std::optional<sample<T>> across_; // f has the other sign here.
    T reach_;
    T offset_;
    T noise_;                   // A sign change within this distance is a root, level or not.
    bool is_level_ = false;     // Some probe has found a value again.
    bool has_one_side_ = false; // The level has ended on one side, with no sign change.
};

} // namespace gensec::detail
