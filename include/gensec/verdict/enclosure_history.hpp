// What |f| at the ends of a closing enclosure says of its sign change, at no further call.
#pragma once

#include <gensec/interpolation/triple.hpp>
#include <gensec/numbers/distances.hpp>
#include <gensec/verdict/finding.hpp>
#include <gensec/verdict/tolerance.hpp>

#include <array>
#include <optional>

namespace gensec::detail {

/// Compares |f| at the ends with what it was further out, when they last shared less than a third
/// of their digits, or spanned an eighth of the first bracket. It has shrunk at a root, held at a
/// jump, and grown at a pole.
template <floating_number T> class enclosure_history {
public:
    constexpr enclosure_history(const sample<T>& a, const sample<T>& b)
        : checkpoint_(chord_of(a, b)), first_half_width_(checkpoint_.half_width) {
        restart(a, b);
    }

    /// Notes that `points.newest` has just replaced `points.dropped`.
    constexpr void observe(const triple<T>& points, const tolerance<T>& tol) {
        const auto& [newest, opposite, dropped] = points;
        const T wide = larger(smaller(third_of_digits(newest.x, tol), T(first_half_width_ / T(8))),
                              tol.noise_floor(magnitude(newest.x)));
        if (chord_of(dropped, opposite).half_width >= wide) restart(dropped, opposite);
        const T now = magnitude(newest.fx);
        const T before = magnitude(dropped.fx);
        const bool rises = now - now / T(clear_growth) > before || !is_finite(now);
        side_of(newest).is_rising = rises;
        // An end that rose long ago, to about what f is level at on this side, is at a jump.
        if (const T across = magnitude(opposite.fx);
            !rises && across / T(2) <= now && now / T(16) <= across)
            side_of(opposite).is_rising = false;
        has_settled_ = has_settled_ || !rises;
        rises_ += rises ? 1 : 0;
        if (now < before && is_finite(before))
            bits_fallen_ += exponent_of(before) - exponent_of(now);
        check_continuity(chord_of(newest, opposite), tol.at(magnitude(newest.x)));
    }

    /// For ends within the tolerance. None while |f| grows, since a steep root looks like a pole
    /// from afar. Otherwise a `jump`, until f has been seen to be continuous.
    [[nodiscard]] constexpr std::optional<finding> when_narrow(const triple<T>& points,
                                                               const tolerance<T>& tol) const {
        if (!has_settled_ || sides_[0].is_rising || sides_[1].is_rising || is_pole(points, tol))
            return std::nullopt;
        if (checks_passed_ >= 2) return finding::root;
        return tol.accepts_jump() ? std::optional(finding::jump) : std::nullopt;
    }

    /// For ends that can close no further. Rounding makes steps in any f, so a jump must have kept
    /// half its height.
    [[nodiscard]] constexpr finding when_closed(const triple<T>& points,
                                                const precision<T>& format) const {
        if (is_pole(points, format)) return finding::pole;
        const T half_outer_rise = sides_[0].outer / T(2) + sides_[1].outer / T(2);
        return first_half_width_ >= third_of_digits(points.newest.x, format) &&
                       chord_of(points.newest, points.opposite).half_rise > half_outer_rise / T(2)
                   ? finding::jump
                   : finding::root;
    }

private:
    static constexpr int clear_growth = 128; // parts of |f|; even a logarithmic pole grows by more

    struct side {
        T outer{}; ///< |f| at this end, further out
        bool is_rising = false;
    };
    struct chord {
        T half_width{};
        T half_rise{};
    };

    static constexpr chord chord_of(const sample<T>& a, const sample<T>& b) {
        return {magnitude(half_difference(a.x, b.x)), magnitude(half_difference(a.fx, b.fx))};
    }

    [[nodiscard]] constexpr T third_of_digits(const T& x, const precision<T>& format) const {
        return larger(magnitude(x), smaller(first_half_width_, T(1))) * format.root_of_epsilon(3);
    }

    constexpr side& side_of(const sample<T>& end) { return sides_[is_negative(end.fx) ? 0 : 1]; }

    constexpr void restart(const sample<T>& a, const sample<T>& b) {
        side_of(a).outer = magnitude(a.fx);
        side_of(b).outer = magnitude(b.fx);
        bits_fallen_ = 0;
        rises_ = 0;
    }

    /// Size tells a pole, however few steps reached it: |f| has grown by a quarter of T's digits.
    /// A weak pole only doubles it, but does so step after step. Noise and the hump beside a steep
    /// root make |f| fall as well, so each halving must be outweighed by three doublings.
    [[nodiscard]] constexpr bool is_pole(const triple<T>& points,
                                         const precision<T>& format) const {
        constexpr int steady = 3; // rises
        const exponent_t needed = (rises_ >= steady ? 1 : format.bits() / 4) + 3 * bits_fallen_;
        const auto has_grown = [&](const sample<T>& end) {
            return !is_finite(end.fx) ||
                   scaled(magnitude(end.fx), -needed) > sides_[is_negative(end.fx) ? 0 : 1].outer;
        };
        return has_grown(points.newest) || has_grown(points.opposite);
    }

    /// A check is passed if the width has fallen eightfold and the slope has no more than doubled.
    /// Below the tolerance f may be noise, so the rise need not fall further.
    constexpr void check_continuity(const chord& now, const T& tolerance) {
        constexpr int narrowing = 8;
        if (now.half_width > checkpoint_.half_width / T(narrowing)) return;
        const T share = larger(now.half_width, T(tolerance / T(2))) / checkpoint_.half_width;
        const bool passes =
            is_finite(checkpoint_.half_rise) && !is_zero(now.half_width) &&
            now.half_rise < checkpoint_.half_rise &&
            now.half_rise / checkpoint_.half_rise <= smaller(share, T(T(1) / T(narrowing))) * T(2);
        checks_passed_ = passes ? checks_passed_ + 1 : 0;
        checkpoint_ = now;
    }

    std::array<side, 2> sides_{}; // where f is negative, and positive
    chord checkpoint_;
    T first_half_width_;
    exponent_t bits_fallen_ = 0; // this and the count of rises are since the outer values
    int rises_ = 0;
    int checks_passed_ = 0;    // in a row
    bool has_settled_ = false; // |f| has held or fallen at some step
};

} // namespace gensec::detail
