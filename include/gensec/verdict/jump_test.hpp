// The rule "a real jump", for a sign change across which |f| stayed large as it closed.
#pragma once

#include <gensec/interpolation/triple.hpp>
#include <gensec/numbers/distances.hpp>
#include <gensec/verdict/finding.hpp>

#include <array>
#include <cstddef>

namespace gensec::detail {

/// Looks at f further and further out on both sides. Beside a real jump it keeps its two levels.
/// Around a root in noise it grows clear of them, and around a pole that rounding has
/// flattened it falls away. Otherwise the jump was made by rounding, as beside
/// a 0/0 or where f swings faster than T resolves, and is nothing.
///
/// `value_at(x)` gives f there, or NaN if it may not be had. `scale` is the length on which f is
/// expected to vary.
template <floating_number T, class F>
constexpr finding jump_test(const triple<T>& enclosure, const T& scale, const precision<T>& format,
                            const F& value_at) {
    constexpr int widening = 16;
    const bool ascends = enclosure.newest.x < enclosure.opposite.x;
    const sample<T>& lower = ascends ? enclosure.newest : enclosure.opposite;
    const sample<T>& upper = ascends ? enclosure.opposite : enclosure.newest;
    const std::array ends{lower, upper};
    const T height = larger(magnitude(lower.fx), magnitude(upper.fx));
    const T first = scale * larger(format.root_of_epsilon(3), power_of_two<T>(-32));
    T distance = larger(T(first / T(widening)), T((upper.x - lower.x) * T(widening)));
    std::array<T, 2> before{};
    for (int round = 0; round < 2 || distance <= scale / T(4);
         ++round, distance = distance * T(widening)) {
        int seen = 0;
        int level = 0;
        int grown = 0;
        int fallen = 0;
        for (std::size_t side = 0; side < 2; ++side) {
            const T fx = value_at(side == 0 ? T(lower.x - distance) : T(upper.x + distance));
            const T inner = before[side];
            before[side] = fx;
            if (round == 0 || !is_finite(fx) || !is_finite(inner)) continue;
            ++seen;
            const T limit = inner - half_difference(fx, inner) / T(widening - 1) * T(2);
            if (gap(limit, ends[side].fx) <=
                    magnitude(half_difference(upper.fx, lower.fx)) / T(16) &&
                same_sign(inner, ends[side].fx))
                ++level;
            if (magnitude(inner) / T(4) > height && magnitude(fx) / T(4) > magnitude(inner) &&
                same_sign(fx, inner))
                ++grown;
            if (magnitude(fx) < magnitude(inner) / T(4) &&
                magnitude(inner) < magnitude(ends[side].fx))
                ++fallen;
        }
        if (seen > 0 && fallen == seen) return finding::pole;
        if (seen > 0 && round == 1 && level == seen) return finding::jump;
        if (seen > 0 && grown == seen) return finding::root;
    }
    return finding::no_evidence;
}

} // namespace gensec::detail
