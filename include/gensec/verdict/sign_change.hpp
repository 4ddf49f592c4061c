// Tells whether a sign change is a root, a jump or a pole. The usual ending and the history of an
// enclosure do that at no cost. The rest calls f outside the enclosure, which only a search may do.
#pragma once

#include <gensec/interpolation/samples.hpp>
#include <gensec/numbers/length_scale.hpp>
#include <gensec/verdict/finding.hpp>
#include <gensec/verdict/tolerance.hpp>
#include <gensec/vocabulary/starts.hpp>

#include <array>
#include <cstddef>
#include <optional>
#include <utility>

namespace gensec::detail {

/// Recognises the usual ending, for ends within the tolerance: f crosses zero as steeply as was
/// predicted, give or take noise. That can happen by luck where the tolerance spans whole swings of
/// f, or an end is a pole. So |f| must also have fallen far below `first_size`, unless the ends
/// share half their digits and it has not grown far. `slope` is measured in `units`, which has
/// `in_runs` and `in_rises`.
template <field V, class Units>
GENSEC_INLINE constexpr mask_t<V>
crosses_as_predicted(const sample<V>& a, const sample<V>& b, const Units& units, const V& slope,
                     const V& first_size, const tolerance<lane_t<V>>& tol) {
    const V size = magnitude(a.x);
    const V expected = slope * units.in_runs(a.x - b.x);
    const V noise = magnitude(V(slope * units.in_runs(tol.noise_floor(size))));
    const mask_t<V> is_straight = gap(units.in_rises(a.fx - b.fx), expected) <=
                                  magnitude(expected) * fraction<V>(1, 4) + noise;
    const mask_t<V> has_collapsed =
        smaller(magnitude(a.fx), magnitude(b.fx)) <= first_size * fraction<V>(1, collapse) &&
        larger(magnitude(a.fx), magnitude(b.fx)) < first_size;
    const mask_t<V> began_at_root =
        gap(a.x, b.x) <= V(tol.root_of_epsilon(2)) * size &&
        smaller(magnitude(a.fx), magnitude(b.fx)) * fraction<V>(1, 16) <= first_size;
    return is_straight && (has_collapsed || began_at_root);
}

/// Compares |f| at the ends with what it was further out, where the enclosure was last wide. It has
/// shrunk at a root, held at a jump, and grown at a pole.
template <floating_number T> class enclosure_history {
public:
    constexpr enclosure_history(const sample<T>& a, const sample<T>& b,
                                const length_scale<T>& lengths)
        : first_half_width_(half_width(a, b)), lengths_(lengths) {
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
        // A short step finds f level even on the side of a pole.
        if (is_level && half_width(dropped, newest) < half_width(newest, opposite) / T(2)) return;
        sides_[side_of(newest)].is_rising = rises;
        sides_[side_of(newest)].has_moved = true;
        has_settled_ = has_settled_ || !rises;
        // Growth that dies away leads to a jump. Beside a pole, rounding makes f exactly level.
        if (!is_zero(change) && change < now / T(8 * clear_growth)) rises_ = 0;
        // If the other end rose long ago, to about the level that f keeps on this side, it is at a
        // jump.
        if (const T across = magnitude(opposite.fx);
            !rises && across / T(2) <= now && now / T(16) <= across)
            sides_[side_of(opposite)].is_rising = false;
        rises_ += rises ? 1 : 0;
        if (now < before && is_finite(before))
            bits_fallen_ += exponent_of(before) - exponent_of(now);
    }

    /// Judges ends that are within the tolerance. There is no finding while |f| grows, since a
    /// steep root looks like a pole from afar. What looks like a jump may also be a steep root, so
    /// it is closed further unless jumps are accepted.
    [[nodiscard]] constexpr std::optional<finding> when_narrow(const triple<T>& points,
                                                               const tolerance<T>& tol) const {
        if (!has_settled_ || sides_[0].is_rising || sides_[1].is_rising || is_pole(points, tol))
            return std::nullopt;
        if (has_shrunk(points)) return finding::root;
        // An end of the bracket where |f| is far larger than at the other end may be a pole that is
        // too faint to show nearby.
        const sample<T>& end = points.opposite;
        if (!sides_[side_of(end)].has_moved &&
            magnitude(end.fx) / T(4) > magnitude(points.newest.fx))
            return std::nullopt;
        return tol.accepts_jump() ? std::optional(finding::jump) : std::nullopt;
    }

    /// Judges ends that can close no further. Rounding makes steps in any f, so a bracket that
    /// began with a third of its digits settled shows no jump. Nor does f show a pole, if it was
    /// infinite on both sides from that far out.
    [[nodiscard]] constexpr finding when_closed(const triple<T>& points,
                                                const precision<T>& format) const {
        if (is_pole(points, format))
            return is_finite(sides_[0].outer) || is_finite(sides_[1].outer) ? finding::pole
                                                                            : finding::overflow;
        const bool was_wide = first_half_width_ >= third_of_digits(points.newest.x, format);
        return was_wide && !has_shrunk(points) ? finding::jump : finding::root;
    }

private:
    // A change of |f| by less than one part in this is level. Even a logarithmic pole grows by
    // more.
    static constexpr int clear_growth = 128;

    struct side {
        T outer{}; ///< This was |f| at this end when it lay further out.
        T peak{};  ///< This is the largest that `outer` has been.
        bool is_rising = false;
        bool has_moved = false;
    };

    static constexpr T half_width(const sample<T>& a, const sample<T>& b) {
        return magnitude(half_difference(a.x, b.x));
    }

    /// Near zero it takes half the digits of the unit, since a bracket is often far wider than f's
    /// features are.
    [[nodiscard]] constexpr T third_of_digits(const T& x, const precision<T>& format) const {
        return larger(T(magnitude(x) * format.root_of_epsilon(3)),
                      T(lengths_.unit() * format.root_of_epsilon(2)));
    }

    /// Gives the least half width that is clear of rounding and of noise, if the bracket leaves
    /// room.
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
        for (const sample<T>* end : std::array{&a, &b}) {
            side& own = sides_[side_of(*end)];
            own.outer = magnitude(end->fx);
            if (is_finite(own.outer)) own.peak = larger(own.peak, own.outer);
        }
        bits_fallen_ = 0;
        rises_ = 0;
    }

    /// Size tells a pole, however few steps reached it: |f| has grown by a quarter of T's digits. A
    /// weak pole may only double |f|, but it rises step after step. Noise and the hump beside a
    /// steep root make |f| fall as well. So each halving must be outweighed by three doublings, and
    /// a fall by a quarter of the digits rules a pole out.
    [[nodiscard]] constexpr bool is_pole(const triple<T>& points,
                                         const precision<T>& format) const {
        constexpr int steady = 4; // So many rises are no accident.
        const exponent_t needed = (rises_ >= steady ? 1 : format.bits() / 4) + 3 * bits_fallen_;
        const auto has_grown = [&](const sample<T>& end) {
            return !is_finite(end.fx) ||
                   (bits_fallen_ < format.bits() / 4 &&
                    scaled(magnitude(end.fx), -needed) > sides_[side_of(end)].outer);
        };
        // An end that comes in from a faint tail grows too. But the other has then come down from a
        // height that this one never reaches.
        const auto is_from_tail = [&](const sample<T>& end, const sample<T>& other) {
            return !has_grown(other) && larger(magnitude(end.fx), magnitude(other.fx)) <
                                            sides_[side_of(other)].peak / T(collapse);
        };
        return (has_grown(points.newest) && !is_from_tail(points.newest, points.opposite)) ||
               (has_grown(points.opposite) && !is_from_tail(points.opposite, points.newest));
    }

    // f is negative on the first side, and positive on the second.
    std::array<side, 2> sides_{};
    T first_half_width_;
    length_scale<T> lengths_;
    // This and the rises are counted from when the outer values were taken.
    exponent_t bits_fallen_ = 0;
    int rises_ = 0;
    bool has_settled_ = false; // This is true once |f| has held or fallen at some step.
};

/// Says whether |f|, a little way off on each side, has grown clear of its values at the ends, as
/// it does around a root. Within the tolerance f may be noise, so the probes are eight tolerances
/// away. If some hundreds of roundings are further than that they go there, where there is room to
/// ask for more growth.
template <floating_number T, class F>
constexpr bool grows_away_from(F& f, const triple<T>& ends, const tolerance<T>& tol) {
    const T tolerances =
        T(8) * larger(tol.at(magnitude(ends.newest.x)), ends.upper() - ends.lower());
    const T roundings = T(256) * tol.spacing(ends.newest.x);
    const T distance = larger(tolerances, roundings);
    const T growth = T(tolerances > roundings ? 2 : 16);
    const T height = magnitude(half_difference(ends.newest.fx, ends.opposite.fx));
    const T below = f(T(ends.lower() - distance));
    const T above = f(T(ends.upper() + distance));
    if (magnitude(below) / growth <= height || magnitude(above) / growth <= height) return false;
    return !(is_nan(below) && is_nan(above));
}

/// Holds two values of f on one side of a sign change. The outer is `widening` times as far from
/// that end of the enclosure as the inner.
template <floating_number T> struct side_probes {
    static constexpr int widening = 4;

    T at_end;
    T inner = not_a_number<T>();
    T outer = not_a_number<T>();

    [[nodiscard]] constexpr bool is_seen() const { return is_finite(inner) && is_finite(outer); }

    /// Says whether their line leads back to the end's value, to within a 32nd of the jump.
    [[nodiscard]] constexpr bool is_level(const T& half_jump) const {
        const T limit = inner - half_difference(outer, inner) / T(widening - 1) * T(2);
        return gap(limit, at_end) <= half_jump / T(16) && same_sign(inner, at_end) &&
               magnitude(inner) >= magnitude(at_end) / T(2);
    }

    [[nodiscard]] constexpr bool grows_from(const T& height) const {
        return magnitude(inner) / T(3) > height && magnitude(outer) / T(2) > magnitude(inner) &&
               same_sign(outer, inner);
    }

    /// Says whether |f| falls away from the end, as it does even from a logarithmic pole. Beside a
    /// strong one it may have passed a root already, and be rising again.
    [[nodiscard]] constexpr bool falls() const {
        return larger(magnitude(inner), magnitude(outer)) < magnitude(at_end) / T(collapse) ||
               (same_sign(inner, at_end) && same_sign(outer, at_end) &&
                magnitude(inner) < magnitude(at_end) / T(2) &&
                magnitude(outer) < magnitude(inner) * fraction<T>(15, 16));
    }
};

/// Judges ends that are neighbours, by looking at f further and further out on both sides. Beside a
/// real jump f keeps its two levels. Around a root in noise it grows clear of them, and around a
/// pole it falls away. Otherwise the sign change was made by rounding, as beside a 0/0 or where f
/// swings faster than T resolves, and the finding is `no_evidence`.
template <floating_number T, class F>
constexpr finding judge_sign_change(F& f, const sample<T>& a, const sample<T>& b,
                                    const bounds<T>& limits, const length_scale<T>& lengths,
                                    const precision<T>& format) {
    constexpr int widening = side_probes<T>::widening;
    constexpr int nearest_bits = 32; // A type with many digits need start no nearer.

    const sample<T>& lower = a.x < b.x ? a : b;
    const sample<T>& upper = a.x < b.x ? b : a;
    const T height = larger(magnitude(lower.fx), magnitude(upper.fx));
    const T half_jump = magnitude(half_difference(upper.fx, lower.fx));
    const T scale = lengths.towards(lower.x, detail::further_end(lower.x, limits));
    const T first =
        scale * larger(T(format.root_of_epsilon(3) / T(widening)), power_of_two<T>(-nearest_bits));
    side_probes<T> left{lower.fx};
    side_probes<T> right{upper.fx};
    const auto look_at = [&](const T& distance) {
        left.inner = std::exchange(left.outer, f(T(lower.x - distance)));
        right.inner = std::exchange(right.outer, f(T(upper.x + distance)));
    };
    const auto on_each_side = [&](const auto& holds) {
        return (left.is_seen() || right.is_seen()) && (!left.is_seen() || holds(left)) &&
               (!right.is_seen() || holds(right));
    };

    T distance = larger(T((upper.x - lower.x) * T(widening)), T(first / T(widening)));
    look_at(distance);
    for (int round = 0; round == 0 || distance <= scale / T(widening); ++round) {
        look_at(distance = distance * T(widening));
        if (on_each_side([](const side_probes<T>& side) { return side.falls(); }))
            return finding::pole;
        if (round == 0 &&
            on_each_side([&](const side_probes<T>& side) { return side.is_level(half_jump); }))
            return finding::jump;
        if (on_each_side([&](const side_probes<T>& side) { return side.grows_from(height); }))
            return finding::root;
    }
    // The noise about a root of high order is so wide that only a last look may be clear of it.
    const auto is_clear_at = [&](const T& x) {
        const T fx = f(clamped(x, limits.lower, limits.upper));
        return is_finite(fx) && magnitude(fx) / T(noise_clearance) > height;
    };
    return is_clear_at(lower.x - scale / T(2)) && is_clear_at(upper.x + scale / T(2))
               ? finding::root
               : finding::no_evidence;
}

} // namespace gensec::detail
