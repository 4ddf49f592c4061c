// How a search takes up a sample at which f is exactly zero.
#pragma once

#include <gensec/solvers/search/sampler.hpp>
#include <gensec/verdict/zero.hpp>

#include <cstddef>

namespace gensec::detail {

/// Ends the search if f has opposite signs on the two sides of the zeros around sample i.
template <floating_number T> constexpr bool ends_at_crossing(sampler<T>& search, std::size_t i) {
    const search_map<T>& map = search.map;
    std::size_t first = i;
    std::size_t last = i;
    while (first > 0 && is_zero(map[first].fx)) --first;
    while (last + 1 < map.size() && is_zero(map[last].fx)) ++last;
    if (changes_sign(map[first].fx, map[last].fx) && search.findings.trusts_crossing_at(map[i].x))
        search.note({finding::root, map[i]});
    return search.done();
}

/// For a cell with a zero at one end only.
template <floating_number T> constexpr void examine_zero(sampler<T>& search, std::size_t i) {
    search_map<T>& map = search.map;
    const bool is_zero_below = is_zero(map[i].fx);
    if (detail::ends_at_crossing(search, is_zero_below ? i : i + 1)) return;
    const bracket<T> cell(map[i].x, map[i + 1].x);
    const sample<T> outside = map[is_zero_below ? i + 1 : i];
    const T zero = is_zero_below ? cell.lower : cell.upper;
    const verdict<T> seen = detail::judge_zero(search, zero, outside, search.limit(is_zero_below),
                                               map.peak(), search.tol());
    bool has_crossed = false;
    for (std::size_t j = map.rank(cell.lower); map[j].x < cell.upper; ++j) {
        if (changes_sign(map[j].fx, map[j + 1].fx)) has_crossed = true;
        else map[j].cell = cell_status::closed;
    }
    if (seen.found == finding::root || !has_crossed) search.note(seen, magnitude(outside.fx));
}

} // namespace gensec::detail
