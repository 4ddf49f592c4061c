// Decides what a search from a guess may believe, and what it reports if it finds no root.
#pragma once

#include <gensec/numbers/length_scale.hpp>
#include <gensec/verdict/finding.hpp>
#include <gensec/verdict/rounding_noise.hpp>

#include <array>
#include <optional>

namespace gensec::detail {

/// A point counts as nearby within 2^4 times a scale, and as far beyond 2^10 times it. Few
/// functions have features that far out.
inline constexpr int nearby_bits = 4;
inline constexpr int far_bits = 10;

/// Applies the rule that a finding must not be made by rounding. The further from the guess, the
/// likelier it is that f's terms have cancelled or overflowed, or that f swings faster than T
/// resolves.
template <floating_number T> class search_findings {
public:
    constexpr search_findings(const T& guess, const length_scale<T>& lengths,
                              const precision<T>& format)
        : guess_(guess), lengths_(lengths), format_(format) {}

    /// Says whether x is further from the guess than 2^bits times the length scale there.
    [[nodiscard]] constexpr bool is_beyond(const T& x, int bits) const {
        return scaled(magnitude(half_difference(x, guess_)), 1 - bits) > lengths_.at(guess_);
    }

    /// Says whether zeros at x, between values of opposite sign, are a root with no further probes.
    [[nodiscard]] constexpr bool trusts_crossing_at(const T& x) const {
        return !is_beyond(x, nearby_bits);
    }

    /// Says whether a sign change that closed like a root still needs probes. `start` is the least
    /// |f| at the ends that it began from.
    [[nodiscard]] constexpr bool doubts(const sample<T>& root, const T& start) const {
        if (is_zero(root.fx)) return is_beyond(root.x, format_.bits() / 4);
        return magnitude(root.fx) > start / T(trusts_crossing_at(root.x) ? 1 : collapse);
    }

    /// Disbelieves all that is found in this range, from now on and so far.
    constexpr void note(const noisy_range<T>& noise) {
        std::optional<noisy_range<T>>& known = noise_[noise.is_outwards ? 1 : 0];
        if (!known || noise.holds(known->limit)) known = noise;
    }

    [[nodiscard]] constexpr bool is_in_noise(const T& x) const {
        return (noise_[0] && noise_[0]->holds(x)) || (noise_[1] && noise_[1]->holds(x));
    }

    /// Says whether a jump is f's own. It is not if it is so far out that even a square has lost
    /// all its digits. An f that has been exactly level all the way has no such square.
    [[nodiscard]] constexpr bool trusts_jump_at(const T& x, bool has_been_level) const {
        return !is_beyond(x, has_been_level ? format_.bits() * 3 / 4 : format_.bits() / 2 - 2);
    }

    /// Keeps the nearest last resort, or else the nearest pole or NaN.
    constexpr void note(const verdict<T>& found) {
        const status code = status_of(found.found, true);
        has_faded_ = has_faded_ || code == status::no_sign_change;
        if (code != status::converged && code != status::pole && code != status::not_finite) return;

        const auto distance = [&](const verdict<T>& to) {
            return magnitude(half_difference(to.place.x, guess_));
        };
        const bool is_last_resort = code == status::converged;
        if (!kept() ||
            (is_last_resort == last_resort().has_value() ? distance(found) < distance(*kept_)
                                                         : is_last_resort))
            kept_ = found;
    }

    /// Gives what was kept. A jump onto zero is dropped if f has been seen to fade to zero
    /// elsewhere, since it is then saturation too.
    [[nodiscard]] constexpr std::optional<verdict<T>> kept() const {
        const bool is_saturation =
            kept_ && has_faded_ && kept_->found == finding::jump && is_zero(kept_->place.fx);
        return is_saturation || (kept_ && is_in_noise(kept_->place.x)) ? std::nullopt : kept_;
    }

    /// Gives a jump or a root in underflow. Either is returned only if no plain root is nearby.
    [[nodiscard]] constexpr std::optional<verdict<T>> last_resort() const {
        return kept_ && status_of(kept_->found, true) == status::converged ? kept() : std::nullopt;
    }

private:
    T guess_;
    length_scale<T> lengths_;
    precision<T> format_;
    std::optional<verdict<T>> kept_;
    std::array<std::optional<noisy_range<T>>, 2> noise_{}; // One lies about zero, and one far out.
    bool has_faded_ = false;
};

} // namespace gensec::detail
