// Evidence of a root where no sign change is at hand: slopes measured close to it.
#pragma once

#include <gensec/numbers/hints.hpp>
#include <gensec/solvers/tolerance.hpp>
#include <gensec/vocabulary/sample.hpp>

#include <array>
#include <cstddef>
#include <optional>

namespace gensec::detail {

/// Watches the samples of an iteration, and judges the best of them by its chords to the others.
/// A chord's *reach* is how far beyond the best point it meets zero. A short step proves nothing
/// by itself, since a slope taken far away can make any step short.
template <number T> class slope_evidence {
    using real = real_t<T>;

public:
    /// Whether a step of this length from x is so short that it is time to look for evidence.
    GENSEC_INLINE static constexpr bool is_due(const real& step, const T& x,
                                               const tolerance<real>& tol) {
        constexpr int lead = 64; // lets a multiple root's chords be seen to shrink
        const real size = magnitude(x);
        return step <=
               real(lead) * tol.at(size) + real(1 << noisy_bits) * tol.grain().epsilon() * size;
    }

    /// Takes in a finite sample at a new point, without judging.
    GENSEC_INLINE constexpr void note(const sample<T>& point) {
        const real size = magnitude(point.fx);
        const bool improves = count_ == 0 || size < best_size_;
        others_[1] = others_[0];
        others_[0] = improves ? best_ : point;
        if (improves) {
            if (size < best_size_ / real(2)) probes_ = 0;
            best_ = point;
            best_size_ = size;
        }
        count_ = smaller<std::size_t>(count_ + 1, 3);
    }

    /// Takes in a finite sample at a new point. Says whether f is now seen to reach zero within the
    /// tolerance of the best point.
    GENSEC_INLINE constexpr bool shows_root_with(const sample<T>& point,
                                                 const tolerance<real>& tol) {
        note(point);
        if (count_ < 2) return false;
        const bool two = count_ == 3;
        const bool swapped = two && gap(others_[1].x, best_.x) < gap(others_[0].x, best_.x);
        const sample<T>& near = others_[swapped ? 1 : 0];
        const bool close = is_close(near.x, tol);
        if (close && two) look_for_line(near, others_[swapped ? 0 : 1]);
        if (line_is_within(tol)) return true;
        if (close) return shrinks_to_root(near, tol);
        peak_ = real(0);
        longest_reach_ = real(0);
        return false;
    }

    /// Takes it as known that |f| rises on both sides of the best point, so it is no exponential.
    constexpr void assume_dip() { in_dip_ = true; }

    [[nodiscard]] constexpr const sample<T>& best() const { return best_; }

    /// Whether the best point is so near a simple root that rounding errors in f explain why no
    /// step improves it: within 2^12 units of the last place, or a quarter of the bits if fewer.
    [[nodiscard]] constexpr bool at_noise_floor(const tolerance<real>& tol) const {
        const real floor = tol.grain().spacing(magnitude(best_.x));
        return on_line() &&
               line_distance() <= scaled(floor, smaller(noisy_bits, tol.grain().bits() / 4));
    }

    /// Whether x is near enough to the best point for their chord to count.
    [[nodiscard]] GENSEC_INLINE constexpr bool is_close(const T& x,
                                                        const tolerance<real>& tol) const {
        constexpr int tolerances = 16;
        const real size = magnitude(best_.x);
        const real distance = gap(x, best_.x);
        return (floating_number<real> && distance <= scaled(size, -(tol.grain().bits() / 4))) ||
               distance <= real(tolerances) * tol.attainable_at(size);
    }

    /// A point beside the best one, for when steps have become too short to measure a slope: first
    /// at half the precision, then nearer, then in the last place. None once all three are spent.
    [[nodiscard]] constexpr std::optional<T> probe(const tolerance<real>& tol) {
        constexpr int kinds = 3;
        if (probes_ == kinds) return std::nullopt;
        const real finest = real(2) * tol.grain().spacing(magnitude(best_.x));
        const real least =
            is_zero(finest) || is_zero(best_.x) ? tol.attainable_at(magnitude(best_.x)) : finest;
        const exponent_t bits = larger<exponent_t>(tol.grain().bits(), 2 * kinds);
        const std::array<exponent_t, kinds> widening{bits / 2, bits / 3, 0};
        const real offset = scaled(least, widening[static_cast<std::size_t>(probes_++)]);
        // Towards the other samples, where f is known to be defined.
        if constexpr (real_number<T>)
            return best_.x + with_sign_of<T>(others_[0].x - best_.x, offset);
        else return best_.x + T(offset);
    }

private:
    static constexpr exponent_t noisy_bits = 12;

    /// The chords of a line agree only to an eighth, so its reach must be well inside.
    [[nodiscard]] constexpr bool line_is_within(const tolerance<real>& tol) const {
        const real size = magnitude(best_.x);
        return on_line() && (line_distance() <= tol.at(size) * real(3) / real(4) ||
                             line_distance() <= tol.grain().spacing(size));
    }

    /// A simple root: two distinct chords agree, and span far more than their reach.
    GENSEC_INLINE constexpr void look_for_line(const sample<T>& near, const sample<T>& far) {
        const T near_run = near.x - best_.x;
        const T far_run = far.x - best_.x;
        const T near_rise = near.fx - best_.fx;
        const T far_rise = far.fx - best_.fx;
        if (is_zero(near_rise) || best_size_ > magnitude(far_rise) / real(4)) return;
        if (gap(near.x, far.x) < magnitude(far_run) / real(4)) return;
        const T slope_ratio = near_rise / far_rise * (far_run / near_run);
        if (!(gap(slope_ratio, T(1)) <= real(1) / real(8))) return;
        line_ = {best_.x, magnitude(near_run), magnitude(near_rise), magnitude(far_run)};
    }

    /// A multiple root, where chords never agree and their reach understates the distance by the
    /// multiplicity. An exponential's reach is short too, but does not shrink.
    GENSEC_OUT_OF_LINE constexpr bool shrinks_to_root(const sample<T>& near,
                                                      const tolerance<real>& tol) {
        constexpr int highest_multiplicity = 64;
        constexpr int shrinkage = 16;
        for (std::size_t i = 0; i + 1 < count_; ++i)
            if (is_close(others_[i].x, tol)) peak_ = larger(peak_, magnitude(others_[i].fx));
        const real rise = gap(near.fx, best_.fx);
        if (is_zero(rise)) return false;
        const real run = gap(near.x, best_.x);
        const real reach = run * (best_size_ / rise);
        const real extent = larger<real>(reach, run / real(4));
        const real size = magnitude(best_.x);
        const bool in_last_place = extent <= tol.grain().spacing(size);
        const bool within_tolerance =
            extent * real(highest_multiplicity) <= tol.at(size) &&
            (in_dip_ || larger(reach, run) * real(shrinkage) <= longest_reach_);
        longest_reach_ = larger(longest_reach_, reach);
        // Where T is too coarse for f, neighbours differ at random; a root lies in a deep valley.
        const bool in_valley =
            scaled(best_size_, larger<exponent_t>(tol.grain().bits() / 4, 1)) <= peak_;
        return (in_last_place || within_tolerance) && in_valley;
    }

    [[nodiscard]] constexpr bool on_line() const {
        return !is_zero(line_.rise) && gap(best_.x, line_.anchor) <= line_.span;
    }
    [[nodiscard]] constexpr real line_distance() const {
        return line_.run * (best_size_ / line_.rise);
    }

    /// Within `span` of `anchor`, f was seen to be straight, with slope rise / run.
    struct line {
        T anchor{};
        real run = real(0);
        real rise = real(0);
        real span = real(0);
    };

    sample<T> best_;
    real best_size_ = real(0);
    std::array<sample<T>, 2> others_{}; // the latest samples but the best, newest first
    line line_;
    real peak_ = real(0);          // the largest |f| close to the best point
    real longest_reach_ = real(0); // of the close chords
    std::size_t count_ = 0;
    int probes_ = 0;
    bool in_dip_ = false;
};

} // namespace gensec::detail
