// The rule "a real jump", for a sign change across which |f| stayed large as it closed.
#pragma once

#include <gensec/interpolation/triple.hpp>
#include <gensec/numbers/distances.hpp>
#include <gensec/verdict/finding.hpp>

#include <utility>

namespace gensec::detail {

/// What two values of f say, which lie `widening` times apart in distance from one end of a jump.
template <floating_number T> struct flank {
    static constexpr int widening = 16;
    static constexpr int marked = 4; // a change by this factor is no accident of rounding

    T at_end;
    T inner = not_a_number<T>();
    T outer = not_a_number<T>();

    [[nodiscard]] constexpr bool is_seen() const { return is_finite(inner) && is_finite(outer); }

    /// Whether their line leads back to the end's value, to within a 32nd of the jump.
    [[nodiscard]] constexpr bool is_level(const T& half_jump) const {
        const T limit = inner - half_difference(outer, inner) / T(widening - 1) * T(2);
        return gap(limit, at_end) <= half_jump / T(16) && same_sign(inner, at_end);
    }

    [[nodiscard]] constexpr bool grows_from(const T& height) const {
        return magnitude(inner) / T(marked) > height &&
               magnitude(outer) / T(marked) > magnitude(inner) && same_sign(outer, inner);
    }

    [[nodiscard]] constexpr bool falls() const {
        return magnitude(outer) < magnitude(inner) / T(marked) &&
               magnitude(inner) < magnitude(at_end);
    }
};

/// Looks at f further and further out on both sides. Beside a real jump it keeps its two levels.
/// Around a root in noise it grows clear of them, and around a pole that rounding has flattened it
/// falls away. Otherwise the jump was made by rounding, as beside a 0/0 or where f swings faster
/// than T resolves, and is nothing.
///
/// `value_at(x)` gives f there, or NaN if it may not be had, as outside the limits.
template <floating_number T, class F>
constexpr finding jump_test(const triple<T>& enclosure, const bounds<T>& limits,
                            const precision<T>& format, const F& value_at) {
    constexpr int widening = flank<T>::widening;
    constexpr exponent_t nearest_bits = 32; // a type with many digits need start no nearer
    constexpr int clear = 1024;             // no noise is this much higher than one of its steps
    const bool ascends = enclosure.newest.x < enclosure.opposite.x;
    const sample<T>& lower = ascends ? enclosure.newest : enclosure.opposite;
    const sample<T>& upper = ascends ? enclosure.opposite : enclosure.newest;
    const T height = larger(magnitude(lower.fx), magnitude(upper.fx));
    const T half_jump = magnitude(half_difference(upper.fx, lower.fx));
    const T scale =
        detail::length_scale(lower.x, detail::further_end(lower.x, limits.lower, limits.upper));
    const T first = scale * larger(format.root_of_epsilon(3), power_of_two<T>(-nearest_bits));

    flank<T> left{lower.fx};
    flank<T> right{upper.fx};
    T distance = larger(T(first / T(widening)), T((upper.x - lower.x) * T(widening)));
    for (int round = 0; round < 2 || distance <= scale / T(4); ++round) {
        left.inner = std::exchange(left.outer, value_at(T(lower.x - distance)));
        right.inner = std::exchange(right.outer, value_at(T(upper.x + distance)));
        distance = distance * T(widening);
        if (round == 0 || (!left.is_seen() && !right.is_seen())) continue;
        const auto on_each_side = [&](const auto& holds) {
            return (!left.is_seen() || holds(left)) && (!right.is_seen() || holds(right));
        };
        if (on_each_side([](const flank<T>& f) { return f.falls(); })) return finding::pole;
        if (round == 1 && on_each_side([&](const flank<T>& f) { return f.is_level(half_jump); }))
            return finding::jump;
        if (on_each_side([&](const flank<T>& f) { return f.grows_from(height); }))
            return finding::root;
    }
    // The noise about a root of high order is so wide that only a last look may be clear of it.
    const auto is_clear_at = [&](const T& x) {
        const T fx = value_at(clamped(x, limits.lower, limits.upper));
        return is_finite(fx) && magnitude(fx) / T(clear) > height;
    };
    return is_clear_at(lower.x - scale / T(2)) && is_clear_at(upper.x + scale / T(2))
               ? finding::root
               : finding::no_evidence;
}

} // namespace gensec::detail
