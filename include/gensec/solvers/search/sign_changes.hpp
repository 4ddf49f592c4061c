// How a search takes up a sign change, or an exact zero.
#pragma once

#include <gensec/solvers/bracketed/resume.hpp>
#include <gensec/solvers/search/sampler.hpp>
#include <gensec/verdict/jump_test.hpp>
#include <gensec/verdict/point_test.hpp>
#include <gensec/verdict/slope_test.hpp>

#include <cstddef>

namespace gensec::detail {

/// Probes on the side of `towards`.
template <floating_number T>
constexpr bool is_root_at(sampler<T>& search, const sample<T>& point, const T& towards) {
    point_test<T> test(
        point, towards == point.x ? search.further_limit(point.x) : search.limit(point.x < towards),
        search.tol());
    return search.run(test) && test.is_root();
}

/// Probes around a closed enclosure, if its finding leaves room for doubt. One that a loose
/// tolerance has left wide is first closed further.
template <floating_number T>
constexpr void weigh(sampler<T>& search, careful_solver<T>& solver, const T& first_size) {
    const int calls = solver.result().evaluations;
    const auto is_doubted = [&] {
        return solver.outcome().found == finding::root &&
               search.findings.doubts(solver.outcome().place, first_size, calls);
    };
    const tolerance<T> exact = search.tol().to_full_precision();
    if (is_doubted() && !is_zero(solver.outcome().place.fx) &&
        !detail::is_close(solver.ends().newest.x, solver.ends().opposite.x, exact)) {
        solver = careful_solver<T>(solver.ends().newest, solver.ends().opposite, exact.strict());
        while (!solver.done() && !search.done()) solver.tell(search.call(solver.ask()).fx);
        if (search.done()) return;
    }
    verdict<T> found = solver.outcome();
    const triple<T>& ends = solver.ends();
    const T x = found.place.x;
    if (found.found == finding::jump || is_doubted()) {
        if (is_zero(found.place.fx) && !detail::is_root_at(search, found.place, search.guess))
            return;
        if (!is_zero(found.place.fx))
            found.found =
                detail::jump_test(ends, detail::length_scale(x, search.further_limit(x)),
                                  search.tol(), [&](const T& at) { return search.probe(at).fx; });
    }
    search.note(found, gap(ends.newest.fx, ends.opposite.fx));
}

enum class closing { hopeful, multiple_root, to_the_end };

/// Keeps the first few of the solver's samples, which may show what else the cell holds. Unless it
/// goes to the end, it leaves off where |f| grows on both sides, since a pole takes 50 calls.
template <floating_number T>
constexpr void close_sign_change(sampler<T>& search, std::size_t i, closing manner) {
    constexpr int most_kept = 12;
    constexpr int growth_at_pole = 64;
    const T first_below = magnitude(search.map[i].fx);
    const T first_above = magnitude(search.map[i + 1].fx);
    const T first_size = smaller(first_below, first_above);
    careful_solver<T> solver = detail::solver_for_cell(search.map, i, search.tol().strict(),
                                                       manner == closing::multiple_root);
    bracket<T> kept(search.map[i].x, search.map[i + 1].x);
    search.map[i].cell = cell_status::open;
    for (int calls = 0; !solver.done() && !search.done(); ++calls) {
        const bool keeps = calls < most_kept && !search.map.is_full();
        solver.tell((keeps ? search.visit(solver.ask()) : search.call(solver.ask())).fx);
        if (!keeps || solver.done()) continue;
        kept = *solver.outcome().enclosure;
        const T below = magnitude(search.visit(kept.lower).fx);
        const T above = magnitude(search.visit(kept.upper).fx);
        if (manner != closing::to_the_end && (below > first_below || !is_finite(below)) &&
            (above > first_above || !is_finite(above)) &&
            smaller(below, above) / T(growth_at_pole) > first_size)
            return search.mark_cells(kept.lower, kept.upper, cell_status::likely_pole);
    }
    if (search.done()) return;
    // A NaN that is among the samples has an edge on each side to be looked into.
    if (solver.outcome().found != finding::undefined ||
        search.map.find(solver.outcome().place.x) == nullptr)
        search.mark_cells(kept.lower, kept.upper, cell_status::closed);
    detail::weigh(search, solver, first_size);
}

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
    if (detail::is_root_at(search, zero, T(map[beside].x))) search.note({finding::root, zero});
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
