// The three points from which a bracketed solver judges the shape of f.
#pragma once

#include <gensec/numbers/hints.hpp>
#include <gensec/numbers/splitting.hpp>
#include <gensec/vocabulary/sample.hpp>

namespace gensec::detail {

/// The ends of the enclosure, and the end that `newest` replaced. So `newest` lies between the
/// other two, and f has the same sign there as at `dropped`.
template <field T> struct triple {
    sample<T> newest;
    sample<T> opposite;
    sample<T> dropped;

    [[nodiscard]] constexpr bool has_finite_values() const {
        return is_finite(newest.fx) && is_finite(opposite.fx) && is_finite(dropped.fx);
    }
};

/// Where `newest` lies on the way from `opposite` (0) to `dropped` (1), in x and in f.
/// The two are equal if f is straight.
template <field T> struct shape {
    T x_share;
    T f_share;

    /// Whether the parabola through the points is monotone between them: Chandrupatla's test,
    /// turned round for direct interpolation. It is written without a branch, so that SIMD lanes
    /// can take it.
    [[nodiscard]] constexpr auto is_mild() const {
        const T room = x_share * (T(1) - x_share);
        if constexpr (real_number<T>) return gap(f_share, x_share) < room;
        else return abs(f_share - x_share) < room;
    }
};

/// An infinite value of f gives a shape that is not mild. Halving first keeps the differences in
/// range.
template <field T> GENSEC_INLINE constexpr shape<T> shape_of(const triple<T>& points) {
    const auto share = [](const T& middle, const T& from, const T& to) -> T {
        const T whole = half_difference(to, from);
        if constexpr (real_number<T>)
            if (traps_division(whole)) return T(1);
        return half_difference(middle, from) / whole;
    };
    return {share(points.newest.x, points.opposite.x, points.dropped.x),
            share(points.newest.fx, points.opposite.fx, points.dropped.fx)};
}

} // namespace gensec::detail
