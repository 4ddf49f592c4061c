// How a search takes up a sample at which f is exactly zero.
#pragma once

#include <gensec/solvers/search/sampler.hpp>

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

/// Within a stretch of zeros, only one at its edge is worth the probes.
template <floating_number T> constexpr void examine_zero(sampler<T>& search, std::size_t i) {
    search_map<T>& map = search.map;
    map[i].is_examined = true;
    const sample<T> zero = map[i];
    const std::size_t beside = i > 0 && is_signed(map[i - 1])                ? i - 1
                               : i + 1 < map.size() && is_signed(map[i + 1]) ? i + 1
                                                                             : i;
    if (detail::ends_at_crossing(search, i) || (beside == i && map.size() > 1)) return;
    if (search.is_root_at(zero, T(map[beside].x))) search.note({finding::root, zero});
}

/// For a cell with a zero at one end only.
template <floating_number T>
constexpr void examine_edge_of_zeros(sampler<T>& search, std::size_t i) {
    search_map<T>& map = search.map;
    const bool zero_first = is_zero(map[i].fx);
    const bracket<T> cell(map[i].x, map[i + 1].x);
    const sample<T> outside = map[zero_first ? i + 1 : i];
    if (detail::ends_at_crossing(search, zero_first ? i : i + 1)) return;
    underflow_test<T> test(zero_first ? cell.lower : cell.upper, outside, search.limit(zero_first),
                           map.peak(), search.tol());
    const bool has_ended = search.run(test);
    bool has_crossed = false;
    for (std::size_t j = map.rank(cell.lower); map[j].x < cell.upper; ++j) {
        if (changes_sign(map[j].fx, map[j + 1].fx)) has_crossed = true;
        else map[j].cell = cell_status::closed;
    }
    if (has_ended && !has_crossed) search.note({test.found(), test.zero()}, magnitude(outside.fx));
}

} // namespace gensec::detail
