// How a search looks into a dip in |f|.
#pragma once

#include <gensec/interpolation/dip.hpp>
#include <gensec/solvers/search/sampler.hpp>
#include <gensec/verdict/slope_test.hpp>

#include <cstddef>

namespace gensec::detail {

/// At the bottom of a dip, at a bound, or at the last point of f's domain.
template <floating_number T>
constexpr void examine_minimum(sampler<T>& search, sample<T> point, T towards) {
    constexpr int collapse = 16;
    if (magnitude(point.fx) < search.map.peak() / T(collapse) && search.is_root_at(point, towards))
        search.note({finding::root, point});
}

/// Follows a dip down until f changes sign, or touches zero, or is seen to stay clear of it.
template <floating_number T> constexpr void refine_dip(sampler<T>& search, std::size_t i) {
    // A step that fails to halve |f| uses up patience: little on what may be the flank of a pole,
    // much if a parabola foretold it, and none if it brought down a high wall.
    constexpr int full_patience = 24;
    constexpr int usual_cost = 2;
    constexpr int foretold_cost = 12;
    constexpr int shallow = 1024; // a dip of less than one part in this is far from any root
    const tolerance<T>& tol = search.tol();
    dip<T> now = detail::dip_at<T>(search.map, i);
    for (int patience = full_patience, step = 0; patience > 0 && !search.map.is_full(); ++step) {
        const sample<T> bottom = now.bottom();
        const T size = magnitude(bottom.fx);
        const bool is_steepening = now.ahead_of_fall().has_value();
        if ((detail::adjacent(now.points[1].x, bottom.x, tol) &&
             detail::adjacent(bottom.x, now.points[3].x, tol)) ||
            (now.depth() < size / T(shallow) && !is_steepening))
            break;
        const bool trusts_curves =
            (patience == full_patience && step > 0) || (step % 2 == 0 && !now.is_lopsided());
        const sample<T> point = search.visit(now.next_point(trusts_curves, tol));
        if (!is_finite(point.fx) || !changes_sign(T(-point.fx), bottom.fx)) return;
        if (magnitude(point.fx) < size / T(2)) patience = full_patience;
        else if (is_steepening) --patience;
        else if (!now.is_narrowed_by(point))
            patience -= now.foretold(point) ? foretold_cost : usual_cost;
        i = search.map.rank(magnitude(point.fx) < size ? point.x : bottom.x);
        now = detail::dip_at<T>(search.map, i);
    }
    search.map[i].is_examined = true;
    if (detail::is_close(now.points[1].x, now.bottom().x, tol.to_full_precision()))
        detail::examine_minimum(search, now.bottom(), search.guess);
}

} // namespace gensec::detail
