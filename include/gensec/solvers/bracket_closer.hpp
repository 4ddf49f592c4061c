// Closes an enclosure of a sign change: the engine of every solver that has one.
#pragma once

#include <gensec/interpolation/scaled_diagonal.hpp>
#include <gensec/solvers/fallback.hpp>
#include <gensec/solvers/pole_watch.hpp>
#include <gensec/solvers/tolerance.hpp>
#include <gensec/vocabulary/status.hpp>

#include <cstddef>
#include <initializer_list>
#include <optional>

namespace gensec::detail {

/// Chosen by measurement: lower degrees take more calls, and so do higher, misled by far nodes.
inline constexpr std::size_t default_degree = 4;

/// Invariant: f has opposite signs at the two ends, and is known nowhere between them.
template <floating_number T, std::size_t K> class bracket_closer {
public:
    /// Starts from two samples of opposite sign, neither zero nor NaN.
    GENSEC_INLINE constexpr bracket_closer(const sample<T>& a, const sample<T>& b)
        : points_{b, a, b}, lower_(smaller(a.x, b.x)), upper_(larger(a.x, b.x)),
          first_lower_(lower_), first_upper_(upper_) {
        if (!has_model_) return;
        model_.restart(a, b);
        model_.push(a);
        model_.push(b);
    }

    [[nodiscard]] constexpr const T& lower() const { return lower_; }
    [[nodiscard]] constexpr const T& upper() const { return upper_; }
    [[nodiscard]] constexpr const sample<T>& dropped() const { return points_.dropped; }

    /// The end with the smaller |f|.
    [[nodiscard]] constexpr const sample<T>& better_end() const {
        return magnitude(points_.newest.fx) <= magnitude(points_.opposite.fx) ? points_.newest
                                                                              : points_.opposite;
    }

    /// Takes in a sample strictly inside the enclosure, neither zero nor NaN. Says whether |f| is
    /// no larger there than at the end that it replaces.
    GENSEC_INLINE constexpr bool absorb(const sample<T>& point) {
        // The polynomial comes first, so that its divisions are under way if the side is
        // mispredicted.
        const T size = magnitude(point.fx);
        const bool fits = has_model_ && model_.f_unit().suits(size);
        if (fits) [[likely]]
            model_.push(point);
        model_newest_ = point.x;

        if (same_sign(point.fx, points_.newest.fx)) {
            points_.dropped = points_.newest;
        } else {
            points_.dropped = points_.opposite;
            points_.opposite = points_.newest;
        }
        points_.newest = point;
        lower_ = smaller(point.x, points_.opposite.x);
        upper_ = larger(point.x, points_.opposite.x);

        if (!fits) [[unlikely]]
            drop_far_nodes();
        return watch_.observe(points_);
    }

    /// Continues with an open iteration's polynomial, whose newest point is `end`. Its steps were
    /// good enough to find the enclosure, so the next is trusted too.
    constexpr void adopt(const scaled_diagonal<T, K>& model, const sample<T>& end) {
        model_newest_ = end.x;
        model_ = model;
        has_model_ = true;
        warm_ = true;
    }

    /// Whether |f| has clearly grown at any step.
    [[nodiscard]] constexpr bool has_risen() const { return watch_.has_risen(); }

    /// Lets the tolerance end the solve only once |f| is below this.
    constexpr void expect_residual_below(const T& limit) { residual_limit_ = limit; }

    /// Counts towards the bound some calls that went into the enclosure before it was given.
    constexpr void charge(int calls) { steps_ += calls; }

    /// Takes it as known that the sign change is no pole.
    constexpr void assume_no_pole() { watch_.assume_settled(); }

    /// We split at zero unasked, so a NaN there, as in sin(x)/x, is stepped around.
    [[nodiscard]] constexpr bool steps_around_nan_at(const T& x) {
        hole_at_zero_ = hole_at_zero_ || is_zero(x);
        return is_zero(x);
    }

    /// No point of the enclosure has a wider tolerance, so a wider enclosure has no verdict.
    [[nodiscard]] GENSEC_INLINE constexpr T margin(const tolerance<T>& tol) const {
        return tol.ceiling_at(larger(T(-lower_), upper_));
    }

    /// How the solve has ended, if it has.
    [[nodiscard]] GENSEC_INLINE constexpr std::optional<status>
    verdict(const tolerance<T>& tol) const {
        const bool finite = is_finite(points_.newest.fx) && is_finite(points_.opposite.fx);
        const sample<T>& best = better_end();
        const bool narrow =
            upper_ - lower_ <= tol.at(magnitude(best.x)) && magnitude(best.fx) < residual_limit_;
        if (narrow && finite && watch_.has_settled() && !watch_.is_growing())
            return status::converged;
        const T least = number_traits<T>::smallest();
        const bool closed_on_hole = hole_at_zero_ && lower_ == -least && upper_ == least;
        if (!closed_on_hole && !detail::adjacent(lower_, upper_, tol.grain())) return std::nullopt;
        if (!finite || watch_.is_pole()) return status::pole;
        return closed_on_hole ? status::not_finite : status::converged;
    }

    /// The next point, strictly inside the enclosure. There must be no verdict yet.
    [[nodiscard]] GENSEC_INLINE constexpr T next(const tolerance<T>& tol, const T& margin) {
        if (++steps_ > free_until_) [[unlikely]] {
            if (const std::optional<T> x = forced_point(tol.grain())) return *x;
        }
        return kept_from_ends(estimate(tol, margin), tol, margin);
    }

private:
    /// Sidi's step, where the three latest points have a mild shape.
    GENSEC_INLINE constexpr T estimate(const tolerance<T>& tol, const T& margin) {
        const shape<T> form = detail::shape_of(points_);
        if (has_triple() ? form.is_mild() : warm_) {
            const T x = sidi_step();
            if (is_near_enclosure(x, margin)) [[likely]]
                return x;
        }
        return has_triple() ? second_choice(form, tol, margin)
                            : detail::first_split(points_.opposite, points_.newest);
    }

    /// The points that take precedence over any estimate.
    GENSEC_OUT_OF_LINE constexpr std::optional<T> forced_point(const precision<T>& grain) {
        if (spare_calls_are_spent(grain)) return detail::split_by_count(lower_, upper_);
        if (straddles_zero(lower_, upper_)) return split_at_zero();
        free_until_ = detail::spare_calls(grain);
        return std::nullopt;
    }

    /// For when the shape is not mild, or Sidi's step has left the enclosure.
    GENSEC_OUT_OF_LINE constexpr T second_choice(shape<T> form, const tolerance<T>& tol, T margin) {
        if (form.is_mild()) {
            drop_far_nodes();
            if (const T x = sidi_step(); is_near_enclosure(x, margin)) return x;
        }
        // Unlike Sidi's steps, the fallback's can shrink the enclosure far more than they shrink f.
        if (!model_.x_unit().is_not_tiny(upper_ - lower_)) drop_far_nodes();
        if (!fallback_) fallback_.emplace(first_lower_, first_upper_);
        return fallback_->choose(points_, form, steps_, tol.grain());
    }

    /// The worst-case bound: from here on, only splits by count are sure to end in time.
    [[nodiscard]] constexpr bool spare_calls_are_spent(const precision<T>& grain) const {
        return steps_ > detail::spare_calls(grain) &&
               2 + steps_ + detail::splits_left(lower_, upper_, grain) >
                   detail::bracketed_call_bound(grain);
    }

    /// Zero is a likely root or kink, and the one point that relative steps never reach.
    /// If f is NaN there, the longer side is cut off close beside it.
    [[nodiscard]] constexpr T split_at_zero() const {
        constexpr int beside = 1024;
        if (!hole_at_zero_) return T(0);
        const T x = (-lower_ > upper_ ? lower_ : upper_) / T(beside);
        return is_zero(x) ? detail::split_by_count(lower_, upper_) : x;
    }

    [[nodiscard]] GENSEC_INLINE constexpr T sidi_step() const {
        return model_newest_ + model_.step_to_zero();
    }

    /// Starts the polynomial anew from the three latest points, if they are finite.
    GENSEC_OUT_OF_LINE constexpr void drop_far_nodes() {
        has_model_ = is_finite(points_.newest.fx) && is_finite(points_.opposite.fx);
        if (!has_model_) return;
        model_.restart(points_.opposite, points_.newest);
        for (const sample<T>* point : {&points_.dropped, &points_.opposite, &points_.newest})
            if (is_finite(point->fx)) model_.push(*point);
        model_newest_ = points_.newest.x;
    }

    /// A point within the tolerance of an end moves out to that distance: if it was a good
    /// estimate, the root is then enclosed tightly enough.
    [[nodiscard]] GENSEC_INLINE constexpr T kept_from_ends(const T& x, const tolerance<T>& tol,
                                                           const T& margin) const {
        if (lower_ + margin < x && x < upper_ - margin) return x;
        const T above = larger(x, T(lower_ + tol.closing_step(magnitude(lower_))));
        const T kept = smaller(above, T(upper_ - tol.closing_step(magnitude(upper_))));
        return lower_ < kept && kept < upper_ ? kept : halfway(lower_, upper_);
    }

    /// Rounding may put a good estimate on an end, or just past it.
    [[nodiscard]] constexpr bool is_near_enclosure(const T& x, const T& margin) const {
        return lower_ - margin <= x && x <= upper_ + margin;
    }

    [[nodiscard]] constexpr bool has_triple() const {
        return points_.newest.x != points_.dropped.x;
    }

    triple<T> points_;
    T lower_;
    T upper_;
    scaled_diagonal<T, K> model_;
    T model_newest_ = points_.newest.x;
    pole_watch<T> watch_;
    std::optional<fallback<T>> fallback_; // most solves never need it
    T residual_limit_ = number_traits<T>::largest();
    T first_lower_;
    T first_upper_;
    // No point is forced until after this step.
    exponent_t free_until_ = straddles_zero(lower_, upper_) ? 0 : least_spare_calls;
    int steps_ = 0;
    bool has_model_ = is_finite(points_.newest.fx) && is_finite(points_.opposite.fx);
    bool warm_ = false;
    bool hole_at_zero_ = false;
};

} // namespace gensec::detail
