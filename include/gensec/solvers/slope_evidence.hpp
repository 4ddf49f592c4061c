// Evidence of a root where no sign change is at hand: slopes measured close to it.
#pragma once

#include <gensec/solvers/straight_stretch.hpp>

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
    constexpr slope_evidence() = default;
    constexpr explicit slope_evidence(const straight_stretch<T>& known) : line_(known) {}

    /// Takes in a finite sample at a new point, without judging.
    constexpr void note(const sample<T>& point) {
        const real size = magnitude(point.fx);
        const bool improves = count_ == 0 || size < best_size_;
        if constexpr (real_number<T>)
            if (changes_sign(point.fx, best_.fx)) across_ = improves ? best_.x : point.x;
        others_[1] = others_[0];
        others_[0] = improves ? best_ : point;
        if (improves) {
            if (size < best_size_ / real(2)) probes_ = 0;
            best_ = point;
            best_size_ = size;
        }
        count_ = smaller(count_ + 1, std::size_t{3});
    }

    /// Takes in a finite sample at a new point. Says whether f is now seen to reach zero within the
    /// tolerance of the best point.
    constexpr bool shows_root_with(const sample<T>& point, const tolerance<real>& tol) {
        note(point);
        if (count_ < 2) return false;
        const bool two = count_ == 3;
        const bool swapped = two && gap(others_[1].x, best_.x) < gap(others_[0].x, best_.x);
        const sample<T>& near = others_[swapped ? 1 : 0];
        const bool close = detail::is_close(near.x, best_.x, tol);
        if (close && two) line_.look(best_, near, others_[swapped ? 0 : 1]);
        if (line_.shows_root_at(best_, tol)) return true;
        if (close) return shrinks_to_root(near, tol);
        peak_ = real(0);
        longest_reach_ = real(0);
        return false;
    }

    /// Takes it as known that |f| rises on both sides of the best point, so it is no exponential.
    constexpr void assume_dip() { in_dip_ = true; }

    [[nodiscard]] constexpr const sample<T>& best() const { return best_; }

    /// Whether rounding errors in f explain why a step to x has not improved on the best point.
    [[nodiscard]] constexpr bool at_noise_floor(const T& x, const tolerance<real>& tol) const {
        const real floor = detail::noise_floor(best_.x, tol);
        return gap(x, best_.x) <= floor + floor && line_.has_zero_within(floor, best_) &&
               !may_turn_back(tol);
    }

    /// A point beside the best one, for when steps have become too short to measure a slope: first
    /// at half the precision, then nearer, then in the last place. None once all three are spent.
    [[nodiscard]] constexpr std::optional<T> probe(const tolerance<real>& tol) {
        constexpr int kinds = 3;
        if (probes_ == kinds) return std::nullopt;
        const real finest = real(2) * tol.grain().spacing(magnitude(best_.x));
        const real least =
            is_zero(finest) || is_zero(best_.x) ? tol.attainable_at(magnitude(best_.x)) : finest;
        const exponent_t bits = larger(tol.grain().bits(), exponent_t{2} * kinds);
        const std::array<exponent_t, kinds> widening{bits / 2, bits / 3, 0};
        const real offset = scaled(least, widening[static_cast<std::size_t>(probes_++)]);
        if constexpr (real_number<T>) {
            // Towards the other samples, where f is known to be defined, unless a sign change is
            // all that the evidence lacks.
            const bool lacks_sign_change =
                line_.has_zero_within(detail::noise_floor(best_.x, tol), best_) &&
                may_turn_back(tol);
            const T heading =
                lacks_sign_change ? line_.way_to_zero(best_) : T(others_[0].x - best_.x);
            return best_.x + with_sign_of(heading, offset);
        } else {
            return best_.x + T(offset);
        }
    }

private:
    /// A real f can turn back just short of zero, as |x - 1| + 1e-13 does, which looks like noise.
    /// So beyond a few roundings, it must be seen to change sign.
    [[nodiscard]] constexpr bool may_turn_back(const tolerance<real>& tol) const {
        constexpr int roundings = 8;
        return real_number<T> && !(across_ && detail::is_close(*across_, best_.x, tol)) &&
               !line_.has_zero_within(real(roundings) * tol.grain().spacing(magnitude(best_.x)),
                                      best_);
    }

    /// A multiple root, where chords never agree and their reach understates the distance by the
    /// multiplicity. An exponential's reach is short too, but does not shrink.
    constexpr bool shrinks_to_root(const sample<T>& near, const tolerance<real>& tol) {
        constexpr int highest_multiplicity = 64;
        constexpr int shrinkage = 16;
        for (std::size_t i = 0; i + 1 < count_; ++i)
            if (detail::is_close(others_[i].x, best_.x, tol))
                peak_ = larger(peak_, magnitude(others_[i].fx));
        const real rise = gap(near.fx, best_.fx);
        if (is_zero(rise)) return false;
        const real run = gap(near.x, best_.x);
        const real reach = run * (best_size_ / rise);
        const real extent = larger(reach, real(run / real(4)));
        const real size = magnitude(best_.x);
        const bool in_last_place = extent <= tol.grain().spacing(size);
        const bool within_tolerance =
            extent * real(highest_multiplicity) <= tol.at(size) &&
            (in_dip_ || larger(reach, run) * real(shrinkage) <= longest_reach_);
        longest_reach_ = larger(longest_reach_, reach);
        // Where T is too coarse for f, neighbours differ at random; a root lies in a deep valley.
        const bool in_valley =
            scaled(best_size_, larger(tol.grain().bits() / 4, exponent_t{1})) <= peak_;
        return (in_last_place || within_tolerance) && in_valley;
    }

    sample<T> best_;
    real best_size_ = real(0);
    std::array<sample<T>, 2> others_{}; // the latest samples but the best, newest first
    std::optional<T> across_;           // where f last had the other sign than at the best point
    straight_stretch<T> line_;
    real peak_ = real(0);          // the largest |f| close to the best point
    real longest_reach_ = real(0); // of the close chords
    std::size_t count_ = 0;
    int probes_ = 0;
    bool in_dip_ = false;
};

} // namespace gensec::detail
