// Decides what a search from a guess may believe, and what it reports if it finds no root.
#pragma once

#include <gensec/numbers/distances.hpp>
#include <gensec/verdict/finding.hpp>
#include <gensec/verdict/tolerance.hpp>

#include <optional>

namespace gensec::detail {

/// A point counts as nearby within 2^4 times a scale, and as far beyond 2^10 times it. Few
/// functions have features that far out.
inline constexpr int nearby_bits = 4;
inline constexpr int far_bits = 10;

/// Says whether x is further from the guess than 2^bits times its scale, which is at least 1.
template <floating_number T> constexpr bool is_beyond(const T& x, const T& guess, int bits) {
    return scaled(magnitude(half_difference(x, guess)), 1 - bits) > larger(magnitude(guess), T(1));
}

/// Applies the rule that a finding must not be made by rounding. The further from the guess, the
/// likelier it is that f's terms have cancelled or overflowed, or that f swings faster than T
/// resolves.
template <floating_number T> class search_findings {
public:
    constexpr search_findings(const T& guess, const precision<T>& format)
        : guess_(guess), format_(format) {}

    /// Says whether zeros at x, between values of opposite sign, are a root with no further probes.
    [[nodiscard]] constexpr bool trusts_crossing_at(const T& x) const {
        return !detail::is_beyond(x, guess_, nearby_bits);
    }

    /// Says whether a sign change that closed like a root still needs probes. `start` is the least
    /// |f| at the ends that it began from.
    [[nodiscard]] constexpr bool doubts(const sample<T>& root, const T& start) const {
        if (is_zero(root.fx)) return detail::is_beyond(root.x, guess_, format_.bits() / 4);
        return !trusts_crossing_at(root.x) && magnitude(root.fx) >= start / T(collapse);
    }

    /// Keeps the nearest jump, or else the nearest pole or NaN. A jump is not f's own if it is so
    /// far out that even a square has lost all its digits.
    constexpr void note(const verdict<T>& found) {
        has_faded_ =
            has_faded_ || found.found == finding::one_sign || found.found == finding::underflow;
        const bool is_jump = found.found == finding::jump;
        if (!is_jump && found.found != finding::pole && found.found != finding::undefined) return;
        if (is_jump && detail::is_beyond(found.place.x, guess_, format_.bits() / 2 - 2)) return;
        const auto distance = [&](const verdict<T>& to) {
            return magnitude(half_difference(to.place.x, guess_));
        };
        if (!kept() ||
            (is_jump == jump().has_value() ? distance(found) < distance(*kept_) : is_jump))
            kept_ = found;
    }

    /// Gives what was kept. A jump onto zero is dropped if f has been seen to fade to zero
    /// elsewhere, since it is then saturation too.
    [[nodiscard]] constexpr std::optional<verdict<T>> kept() const {
        return kept_ && has_faded_ && is_zero(kept_->place.fx) ? std::nullopt : kept_;
    }

    [[nodiscard]] constexpr std::optional<verdict<T>> jump() const {
        return kept_ && kept_->found == finding::jump ? kept() : std::nullopt;
    }

private:
    T guess_;
    precision<T> format_;
    std::optional<verdict<T>> kept_;
    bool has_faded_ = false;
};

} // namespace gensec::detail
