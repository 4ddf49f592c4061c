// How a search takes up a sign change.
#pragma once

#include <gensec/solvers/bracketed/solver_for_cell.hpp>
#include <gensec/solvers/search/sampler.hpp>
#include <gensec/verdict/jump_test.hpp>
#include <gensec/verdict/slope_test.hpp>

#include <cstddef>

namespace gensec::detail {

/// Probes around a closed enclosure, if its finding leaves room for doubt. One that a loose
/// tolerance has left wide is first closed further.
template <floating_number T>
constexpr void verify_enclosure(sampler<T>& search, careful_solver<T>& solver,
                                const T& first_size) {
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
    if (found.found == finding::jump || is_doubted()) {
        if (is_zero(found.place.fx) && !search.is_root_at(found.place, search.guess)) return;
        if (!is_zero(found.place.fx))
            found.found = detail::jump_test(ends, search.limits, search.tol(),
                                            [&](const T& at) { return search.probe(at).fx; });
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
    detail::verify_enclosure(search, solver, first_size);
}

} // namespace gensec::detail
