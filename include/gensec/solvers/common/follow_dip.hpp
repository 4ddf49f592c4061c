// Follows a dip in |f| down to its bottom, for a search or a grid.
#pragma once

#include <gensec/interpolation/dip.hpp>

#include <optional>

namespace gensec::detail {

/// Narrows the dip until its bottom is placed, or is seen to stay clear of zero. If instead f is
/// zero, has the other sign or is not finite at some point, gives that sample.
template <floating_number T, class F>
constexpr std::optional<sample<T>> follow_dip(F& f, dip<T>& now, const precision<T>& format) {
    // A step that fails to halve |f| uses up patience: little on what may be the flank of a pole,
    // much if the dip is less deep than it is high, and none if it brought down a high wall.
    constexpr int full_patience = 24;
    constexpr int usual_cost = 2;
    constexpr int high_cost = 6;
    constexpr int shallow = 1024; // a dip of less than one part in this is far from any root
    for (int patience = full_patience, step = 0; patience > 0; ++step) {
        const sample<T> bottom = now.bottom();
        const T size = magnitude(bottom.fx);
        const bool is_steepening = now.ahead_of_fall().has_value();
        if ((detail::adjacent(now.points[1].x, bottom.x, format) &&
             detail::adjacent(bottom.x, now.points[3].x, format)) ||
            (now.depth() < size / T(shallow) && !is_steepening))
            break;
        const bool trusts_curves =
            (patience == full_patience && step > 0) || (step % 2 == 0 && !now.is_lopsided());
        const T x = now.next_point(trusts_curves, format);
        const sample<T> point{x, f(x)};
        if (!is_finite(point.fx) || !changes_sign(T(-point.fx), bottom.fx)) return point;
        if (magnitude(point.fx) < size / T(2)) patience = full_patience;
        else if (is_steepening) --patience;
        else if (!now.is_narrowed_by(point))
            patience -= now.depth() < size ? high_cost : usual_cost;
        now.absorb(point);
    }
    return std::nullopt;
}

} // namespace gensec::detail
