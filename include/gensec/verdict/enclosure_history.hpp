// What |f| at the ends of a closing enclosure says of its sign change, at no further call.
#pragma once

#include <gensec/interpolation/triple.hpp>
#include <gensec/numbers/distances.hpp>
#include <gensec/verdict/finding.hpp>
#include <gensec/verdict/tolerance.hpp>

#include <array>
#include <cstddef>
#include <optional>

namespace gensec::detail {

/// Compares |f| at the ends with what it was further out, where the enclosure was last wide. It has
/// shrunk at a root, held at a jump, and grown at a pole.
template <floating_number T> class enclosure_history {
public:
    /// `unit` is the length on which f is expected to vary near x = 0.
    constexpr enclosure_history(const sample<T>& a, const sample<T>& b, const T& unit)
        : first_half_width_(half_width(a, b)), unit_(unit) {
        restart(a, b);
    }

    /// Notes that `points.newest` has just replaced `points.dropped`.
    constexpr void observe(const triple<T>& points, const tolerance<T>& tol) {
        const auto& [newest, opposite, dropped] = points;
        if (half_width(dropped, opposite) >= wide_at(newest.x, tol)) restart(dropped, opposite);
        const T now = magnitude(newest.fx);
        const T before = magnitude(dropped.fx);
        const T change = is_finite(now) && is_finite(before) ? gap(now, before) : now;
        const bool is_level = change < now / T(clear_growth);
        const bool rises = !is_level && !(now < before);
        // A short step finds f level even on the flank of a pole.
        if (is_level && half_width(dropped, newest) < half_width(newest, opposite) / T(2)) return;
        sides_[side_of(newest)].is_rising = rises;
        sides_[side_of(newest)].has_moved = true;
        has_settled_ = has_settled_ || !rises;
        // Growth that dies away leads to a jump. Beside a pole, rounding makes f exactly level.
        if (!is_zero(change) && change < now / T(8 * clear_growth)) rises_ = 0;
        // An end that rose long ago, to about what f is level at on this side, is at a jump.
        if (const T across = magnitude(opposite.fx);
            !rises && across / T(2) <= now && now / T(16) <= across)
            sides_[side_of(opposite)].is_rising = false;
        rises_ += rises ? 1 : 0;
        if (now < before && is_finite(before))
            bits_fallen_ += exponent_of(before) - exponent_of(now);
    }

    /// For ends within the tolerance. None while |f| grows, since a steep root looks like a pole
    /// from afar. What looks like a jump may yet be a steep root, so it is closed further if that
    /// matters.
    [[nodiscard]] constexpr std::optional<finding> when_narrow(const triple<T>& points,
                                                               const tolerance<T>& tol) const {
        if (!has_settled_ || sides_[0].is_rising || sides_[1].is_rising || is_pole(points, tol))
            return std::nullopt;
        if (has_shrunk(points)) return finding::root;
        // An end of the bracket that towers over the other may be a pole too faint to show nearby.
        const sample<T>& end = points.opposite;
        if (!sides_[side_of(end)].has_moved &&
            magnitude(end.fx) / T(4) > magnitude(points.newest.fx))
            return std::nullopt;
        return tol.accepts_jump() ? std::optional(finding::jump) : std::nullopt;
    }

    /// For ends that can close no further. Rounding makes steps in any f, so a bracket that began
    /// with a third of its digits settled shows no jump.
    [[nodiscard]] constexpr finding when_closed(const triple<T>& points,
                                                const precision<T>& format) const {
        if (is_pole(points, format)) return finding::pole;
        const bool was_wide = first_half_width_ >= third_of_digits(points.newest.x, format);
        return was_wide && !has_shrunk(points) ? finding::jump : finding::root;
    }

private:
    static constexpr int clear_growth = 128; // parts of |f|; even a logarithmic pole grows by more

    struct side {
        T outer{}; ///< |f| at this end, further out
        bool is_rising = false;
        bool has_moved = false;
    };

    static constexpr T half_width(const sample<T>& a, const sample<T>& b) {
        return magnitude(half_difference(a.x, b.x));
    }

    [[nodiscard]] constexpr T third_of_digits(const T& x, const precision<T>& format) const {
        return larger(magnitude(x), unit_) * format.root_of_epsilon(3);
    }

    /// The least half width that is clear of rounding and of noise, if the bracket leaves room.
    [[nodiscard]] constexpr T wide_at(const T& x, const tolerance<T>& tol) const {
        const T clear = larger(third_of_digits(x, tol), tol.clear_of_noise(magnitude(x)));
        return larger(smaller(clear, T(first_half_width_ / T(8))), tol.noise_floor(magnitude(x)));
    }

    [[nodiscard]] constexpr bool has_shrunk(const triple<T>& points) const {
        return magnitude(half_difference(points.newest.fx, points.opposite.fx)) <=
               sides_[0].outer / T(4) + sides_[1].outer / T(4);
    }

    static constexpr std::size_t side_of(const sample<T>& end) {
        return is_negative(end.fx) ? 0 : 1;
    }

    constexpr void restart(const sample<T>& a, const sample<T>& b) {
        sides_[side_of(a)].outer = magnitude(a.fx);
        sides_[side_of(b)].outer = magnitude(b.fx);
        bits_fallen_ = 0;
        rises_ = 0;
    }

    /// Size tells a pole, however few steps reached it: |f| has grown by a quarter of T's digits.
    /// A weak pole only doubles it, but does so step after step. Noise and the hump beside a steep
    /// root make |f| fall as well, so each halving must be outweighed by three doublings, and a
    /// fall by a quarter of the digits cannot be.
    [[nodiscard]] constexpr bool is_pole(const triple<T>& points,
                                         const precision<T>& format) const {
        constexpr int steady = 4; // rises
        const exponent_t needed = (rises_ >= steady ? 1 : format.bits() / 4) + 3 * bits_fallen_;
        const auto has_grown = [&](const sample<T>& end) {
            return !is_finite(end.fx) ||
                   (bits_fallen_ < format.bits() / 4 &&
                    scaled(magnitude(end.fx), -needed) > sides_[side_of(end)].outer);
        };
        return has_grown(points.newest) || has_grown(points.opposite);
    }

    std::array<side, 2> sides_{}; // where f is negative, and positive
    T first_half_width_;
    T unit_;
    exponent_t bits_fallen_ = 0; // this and the count of rises are since the outer values
    int rises_ = 0;
    bool has_settled_ = false; // |f| has held or fallen at some step
};

} // namespace gensec::detail
