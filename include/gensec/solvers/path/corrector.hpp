// Corrects a predicted root, and says whether it can be on the same branch as the root before.
#pragma once

#include <gensec/interpolation/local_model.hpp>
#include <gensec/solvers/common/calling.hpp>
#include <gensec/verdict/close_slope.hpp>

#include <optional>

namespace gensec::detail {

/// Says how a correction has gone.
enum class fit : unsigned char {
    root,      ///< The best sample is a root, by the rule of a close slope.
    on_branch, ///< The estimate is good enough to go on from, but has no such evidence.
    strained,  ///< The step in p was too long to be sure of the branch.
    noisy,     ///< f was not straight along a short chord.
    undefined  ///< f was not finite.
};

template <number T> struct correction {
    sample<T> best;
    T estimate{}; ///< This is a step beyond the best sample.
    T slope{};    ///< This is f' there.
    /// This is the share of what is allowed that the step in p has used.
    real_t<T> strain = real_t<T>(0);
    /// Rounding errors in f moved the root so far, if they were seen.
    real_t<T> noise = real_t<T>(0);
    /// This comes last, since GCC remarks on the ABI of a struct in which a complex<float> follows
    /// it.
    fit outcome = fit::strained;

    [[nodiscard]] constexpr bool holds() const {
        return outcome == fit::root || outcome == fit::on_branch;
    }
};

/// Two things show that a root may be another branch's. f' has changed much, as it does from one
/// root to the next. Or the steps do not shrink at once, so a second root is about as near.
template <number T> class corrector {
    using real = real_t<T>;

public:
    /// `chord` is the shortest length over which f' can be measured, and `scale` is that of x.
    constexpr corrector(function_ref<T>& f, const real& chord, const real& scale,
                        const tolerance<real>& tol)
        : f_(f), chord_(chord), scale_(scale), tol_(tol) {}

    /// Starts from a prediction, and from f' at the root before. Only a root that `is_wanted` for
    /// itself is taken to the tolerance.
    constexpr correction<T> run(const extrapolation<T>& prediction, const T& slope,
                                bool is_wanted) {
        // A prediction that is so many chords off needs no approach.
        constexpr int close_chords = 8;
        now_.slope = slope;
        const sample<T> first = call(prediction.value + aside(prediction.value));
        if (magnitude(first.fx) <= magnitude(slope) * chord_ * real(close_chords)) {
            straddle(first, is_wanted);
            strain_by(slope);
        } else if (is_finite(first.fx)) {
            approach(first, is_wanted);
            if (now_.holds() && is_wanted)
                straddle(call(now_.estimate + aside(now_.estimate)), true);
        }
        if (now_.holds()) check_room(prediction);
        if (has_met_undefined_ && !now_.holds()) now_.outcome = fit::undefined;
        return now_;
    }

    /// Gives f' at a sample, if f is straight for a chord's length about it.
    constexpr std::optional<T> slope_at(const sample<T>& point) {
        const auto chord_to = [&](const T& x) -> T {
            return (call(x).fx - point.fx) / (x - point.x);
        };
        // The lengths differ, or the two chords of a triple root would agree.
        const T ahead = chord_to(point.x + aside(point.x));
        const T behind = chord_to(point.x - aside(point.x) / T(2));
        return gap(ahead, behind) < magnitude(ahead) / real(straightness) ? std::optional<T>(ahead)
                                                                          : std::nullopt;
    }

private:
    // f counts as straight if it is off a chord by less than one part in this of the chord's rise.
    static constexpr int straightness = 16;

    constexpr sample<T> call(const T& x) {
        const sample<T> point{x, is_finite(x) ? f_(x) : not_a_number<T>()};
        has_met_undefined_ = has_met_undefined_ || !is_finite(point.fx);
        return point;
    }

    /// Gives a chord that points away from zero, so that an x on an axis stays on it.
    [[nodiscard]] constexpr T aside(const T& x) const {
        return is_zero(x) ? T(chord_) : T(x / T(magnitude(x)) * T(chord_));
    }

    /// f' may change by as much as its own size.
    constexpr void strain_by(const T& slope_before) {
        if (now_.holds())
            strain(gap(now_.slope, slope_before),
                   smaller(magnitude(now_.slope), magnitude(slope_before)));
    }

    constexpr void strain(const real& used, const real& allowed) {
        if (used < allowed) now_.strain = larger(now_.strain, real(used / allowed));
        else now_.outcome = fit::strained;
    }

    /// A prediction that is in doubt may hit another root by luck, as among evenly spaced modes. So
    /// if it has done much better than it promised, f must be nearly straight as far as that doubt
    /// reaches.
    constexpr void check_room(const extrapolation<T>& prediction) {
        constexpr int much_better = 2;
        // Roots that share more bits than this come in pairs, which f' tells apart.
        constexpr exponent_t closest_bits = 17;
        const real doubt = prediction.doubt;
        if (doubt < gap(now_.estimate, prediction.value) * real(much_better) ||
            doubt < larger(scaled(scale_, -closest_bits), real(chord_ * real(straightness))))
            return;
        const T way = aside(now_.estimate) * T(real(doubt / chord_));
        const T expected = now_.slope * way;
        strain(gap(call(now_.estimate + way).fx, expected), real(magnitude(expected) / real(2)));
    }

    /// Takes Sidi's steps from a prediction that is well off.
    constexpr void approach(const sample<T>& first, bool is_wanted) {
        // The third step must be shorter than the first by this factor.
        constexpr int contraction = 16;
        // Once a step is shorter by this factor, the estimate is good enough for later predictions.
        constexpr int settled = 64;
        constexpr int most_steps = 8;
        const T slope_before = now_.slope;
        const real first_length = magnitude(T(first.fx / slope_before));
        local_model<T, 3> model;
        model.push(first);
        now_.estimate = first.x - first.fx / slope_before;
        now_.outcome = fit::on_branch;
        real before = first_length;
        for (int steps = 1; now_.holds(); ++steps) {
            if (steps > most_steps || model.has_sample_at(now_.estimate))
                return strain(real(1), real(0));
            now_.best = call(now_.estimate);
            if (has_met_undefined_) return strain(real(1), real(0));
            model.push(now_.best);
            now_.slope = model.polynomial().slope();
            strain_by(slope_before);
            if (!now_.holds()) return;
            const T step = -now_.best.fx / now_.slope;
            const real length = magnitude(step);
            now_.estimate = now_.best.x + step;
            if (steps > 1)
                strain(larger(real(length - chord_), real(0)) * real(contraction), first_length);
            if (length <= chord_) return;
            // The estimate's error is about as much smaller than this step, as this is than the
            // last.
            if (steps > 1 && length < first_length / real(settled) &&
                (!is_wanted || length / before * length < chord_ * real(settled)))
                return;
            before = length;
        }
    }

    /// Samples as far past the root as `first` is short of it, and then at the zero of their chord.
    /// That zero is as good as f's rounding errors allow, and the three samples are its evidence.
    constexpr void straddle(const sample<T>& first, bool is_wanted) {
        const T way = -first.fx / now_.slope * T(2);
        const sample<T> second =
            call(first.x + (magnitude(way) < chord_ ? T(-aside(first.x)) : way));
        now_.outcome = fit::noisy;
        if (has_met_undefined_ || second.fx == first.fx) return;
        now_.slope = (second.fx - first.fx) / (second.x - first.x);
        now_.best = call(second.x - second.fx / now_.slope);
        if (!(magnitude(now_.best.fx) < gap(first.fx, second.fx) / real(straightness))) return;
        now_.outcome = fit::on_branch;
        now_.estimate = now_.best.x - now_.best.fx / now_.slope;
        now_.noise = gap(now_.estimate, now_.best.x);
        straight_stretch<T> stretch;
        stretch.look(now_.best, second, first);
        if (is_wanted && polish(stretch)) now_.outcome = fit::root;
    }

    /// Steps along a straight stretch until the best sample is within the tolerance of its zero, or
    /// f's rounding errors stop that. Says whether it is then a root.
    constexpr bool polish(const straight_stretch<T>& stretch) {
        constexpr int most_steps = 4;
        for (int steps = 0;; ++steps) {
            const real size = magnitude(now_.best.x);
            const real allowed = larger(real(tol_.at(size) * fraction<real>(3, 4)),
                                        real(tol_.spacing(size) * real(few_roundings)));
            if (stretch.has_zero_within(allowed, now_.best) ||
                tol_.accepts_residual(magnitude(now_.best.fx)))
                return true;
            if (steps == most_steps) return false;
            const sample<T> next =
                call(detail::is_nearly_zero(now_.estimate, now_.best.x) ? T(0) : now_.estimate);
            if (!(magnitude(next.fx) < magnitude(now_.best.fx)))
                return is_finite(next.fx) &&
                       stretch.has_zero_within(tol_.noise_floor(scale_), now_.best);
            now_.best = next;
            now_.estimate = next.x - next.fx / now_.slope;
        }
    }

    function_ref<T>& f_;
    real chord_;
    real scale_;
    const tolerance<real>& tol_;
    correction<T> now_;
    bool has_met_undefined_ = false;
};

} // namespace gensec::detail
