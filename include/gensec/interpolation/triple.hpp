// The three points from which a bracketed solver judges the shape of f.
#pragma once

#include <gensec/numbers/lanes.hpp>
#include <gensec/vocabulary/sample.hpp>

#include <utility>

namespace gensec::detail {

/// The ends of an enclosure, and the end that `newest` replaced. So `newest` lies between the
/// other two, and f has the same sign there as at `dropped`.
template <field V> struct triple {
    sample<V> newest;
    sample<V> opposite;
    sample<V> dropped;

    [[nodiscard]] constexpr V lower() const { return smaller(newest.x, opposite.x); }
    [[nodiscard]] constexpr V upper() const { return larger(newest.x, opposite.x); }

    /// The end with the smaller |f|.
    [[nodiscard]] GENSEC_INLINE constexpr sample<V> better_end() const {
        const mask_t<V> is_newest = magnitude(newest.fx) <= magnitude(opposite.fx);
        return {blend(is_newest, newest.x, opposite.x), blend(is_newest, newest.fx, opposite.fx)};
    }

    /// Takes in a sample between the ends. Says whether its sign is not that of the one before.
    /// A branch is quicker here than a blend: when it is predicted, no x has to wait for f.
    GENSEC_INLINE constexpr bool absorb(const sample<V>& point) {
        const bool crossed = differ_in_sign(point.fx, newest.fx);
        if (crossed) dropped = std::exchange(opposite, newest);
        else dropped = newest;
        newest = point;
        return crossed;
    }
};

} // namespace gensec::detail
