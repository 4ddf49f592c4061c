// Judges a sign change by probes outside its enclosure, where its own history leaves a doubt.
#pragma once

#include <gensec/interpolation/triple.hpp>
#include <gensec/numbers/distances.hpp>
#include <gensec/verdict/finding.hpp>
#include <gensec/verdict/tolerance.hpp>

#include <utility>

namespace gensec::detail {

/// Whether f, a little way off on each side where it may be had, has grown clear of its values at
/// the ends, as it does around a root. Within the tolerance it may be noise, so that way is eight
/// tolerances; or, if more, some hundreds of roundings, where there is room to ask for more growth.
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
    // Noise may cross zero against the trend of f, which is known only if both sides are.
    const T& at_lower = (ends.newest.x < ends.opposite.x ? ends.newest : ends.opposite).fx;
    return changes_sign(is_nan(below) ? at_lower : below, is_nan(above) ? T(-at_lower) : above) &&
           !(is_nan(below) && is_nan(above));
}

/// What two values of f say, which lie `widening` times apart in distance from one end of a jump.
template <floating_number T> struct flank {
    static constexpr int widening = 16;

    T at_end;
    T inner = not_a_number<T>();
    T outer = not_a_number<T>();

    [[nodiscard]] constexpr bool is_seen() const { return is_finite(inner) && is_finite(outer); }

    /// Whether their line leads back to the end's value, to within a 32nd of the jump.
    [[nodiscard]] constexpr bool is_level(const T& half_jump) const {
        const T limit = inner - half_difference(outer, inner) / T(widening - 1) * T(2);
        return gap(limit, at_end) <= half_jump / T(16) && same_sign(inner, at_end) &&
               magnitude(inner) >= magnitude(at_end) / T(2);
    }

    [[nodiscard]] constexpr bool grows_from(const T& height) const {
        constexpr int marked = 4; // growth by this factor is no accident of rounding
        return magnitude(inner) / T(marked) > height &&
               magnitude(outer) / T(marked) > magnitude(inner) && same_sign(outer, inner);
    }

    /// Even from a logarithmic pole, |f| falls by this much.
    [[nodiscard]] constexpr bool falls() const {
        return same_sign(inner, at_end) && magnitude(inner) < magnitude(at_end) / T(2) &&
               same_sign(outer, at_end) && magnitude(outer) < magnitude(inner) * fraction<T>(7, 8);
    }
};

/// For ends that are neighbours. Looks at f further and further out on both sides. Beside a real
/// jump it keeps its two levels. Around a root in noise it grows clear of them, and around a pole
/// it falls away. Otherwise the sign change was made by rounding, as beside a 0/0 or where f swings
/// faster than T resolves, and is `no_evidence`.
template <floating_number T, class F>
constexpr finding judge_sign_change(F& f, const sample<T>& a, const sample<T>& b,
                                    const bounds<T>& limits, const precision<T>& format) {
    constexpr int widening = flank<T>::widening;
    constexpr int nearest_bits = 32; // a type with many digits need start no nearer
    constexpr int clear = 1024;      // no noise is this much higher than one of its steps
    const sample<T>& lower = a.x < b.x ? a : b;
    const sample<T>& upper = a.x < b.x ? b : a;
    const T height = larger(magnitude(lower.fx), magnitude(upper.fx));
    const T half_jump = magnitude(half_difference(upper.fx, lower.fx));
    const T scale = detail::length_scale(lower.x, detail::further_end(lower.x, limits));
    const T first = scale * larger(format.root_of_epsilon(3), power_of_two<T>(-nearest_bits));
    flank<T> left{lower.fx};
    flank<T> right{upper.fx};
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
    for (int round = 0; round == 0 || distance <= scale / T(4 * widening); ++round) {
        look_at(distance = distance * T(widening));
        if (on_each_side([](const flank<T>& side) { return side.falls(); })) return finding::pole;
        if (round == 0 &&
            on_each_side([&](const flank<T>& side) { return side.is_level(half_jump); }))
            return finding::jump;
        if (on_each_side([&](const flank<T>& side) { return side.grows_from(height); }))
            return finding::root;
    }
    // The noise about a root of high order is so wide that only a last look may be clear of it.
    const auto is_clear_at = [&](const T& x) {
        const T fx = f(clamped(x, limits.lower, limits.upper));
        return is_finite(fx) && magnitude(fx) / T(clear) > height;
    };
    return is_clear_at(lower.x - scale / T(2)) && is_clear_at(upper.x + scale / T(2))
               ? finding::root
               : finding::no_evidence;
}

} // namespace gensec::detail
