// How a search looks into a dip in |f|.
#pragma once

#include <gensec/solvers/common/follow_dip.hpp>
#include <gensec/solvers/search/sampler.hpp>
#include <gensec/verdict/minimum.hpp>
#include <gensec/verdict/slope_test.hpp>

#include <cstddef>

namespace gensec::detail {

/// At the bottom of a dip, or at a bound. Probes on the side of `towards`.
template <floating_number T>
constexpr void examine_minimum(sampler<T>& search, sample<T> point, T towards) {
    constexpr int collapse = 16;
    if (magnitude(point.fx) < search.map.peak() / T(collapse) &&
        detail::judge_minimum(search, point, search.limit_past(point.x, towards), search.tol()) ==
            finding::root)
        search.note({finding::root, point});
}

/// Follows a dip down until f changes sign, or touches zero, or is seen to stay clear of it.
template <floating_number T> constexpr void refine_dip(sampler<T>& search, std::size_t i) {
    dip<T> now = detail::dip_at<T>(search.map, i);
    const auto f = [&](const T& x) { return search.visit(x).fx; };
    if (detail::follow_dip(f, now, search.tol())) return;
    search.map[search.map.rank(now.bottom().x)].is_examined = true;
    if (detail::is_close(now.points[1].x, now.bottom().x, search.tol().to_full_precision()))
        detail::examine_minimum(search, now.bottom(), search.guess);
}

} // namespace gensec::detail
