// How a search takes up a sign change.
#pragma once

#include <gensec/solvers/bracketed/solver_for_cell.hpp>
#include <gensec/solvers/search/sampler.hpp>

#include <cstddef>

namespace gensec::detail {

/// Keeps the first few of the solver's samples, which may show what else the cell holds. If it
/// `may_put_off` a pole, it leaves off where |f| grows on both sides, since a pole takes 50 calls.
template <floating_number T>
constexpr void close_sign_change(sampler<T>& search, std::size_t i, bool may_put_off) {
    constexpr int most_kept = 12;
    constexpr int growth_at_pole = 64;
    const T first_below = magnitude(search.map[i].fx);
    const T first_above = magnitude(search.map[i + 1].fx);
    const T first_size = smaller(first_below, first_above);
    careful_solver<T> solver =
        detail::solver_for_cell(search.map, i, search.tol().accepting_jumps());
    bracket<T> kept(search.map[i].x, search.map[i + 1].x);
    search.map[i].cell = cell_status::open;
    for (int calls = 0; !solver.done() && !search.done(); ++calls) {
        const bool keeps = calls < most_kept && !search.map.is_full();
        solver.tell((keeps ? search.visit(solver.ask()) : search.call(solver.ask())).fx);
        if (!keeps || solver.done()) continue;
        kept = *solver.outcome().enclosure;
        const T below = magnitude(search.visit(kept.lower).fx);
        const T above = magnitude(search.visit(kept.upper).fx);
        if (may_put_off && (below > first_below || !is_finite(below)) &&
            (above > first_above || !is_finite(above)) &&
            smaller(below, above) / T(growth_at_pole) > first_size)
            return search.mark_cells(kept.lower, kept.upper, cell_status::likely_pole);
    }
    if (search.done()) return;
    // A NaN that is among the samples has an edge on each side to be looked into.
    if (solver.outcome().found != finding::undefined ||
        search.map.find(solver.outcome().place.x) == nullptr)
        search.mark_cells(kept.lower, kept.upper, cell_status::closed);
    const bool is_doubted = search.findings.doubts(solver.outcome().place, first_size);
    const verdict<T> found =
        detail::confirm_sign_change(search, solver, is_doubted, search.limits, search.tol());
    search.note(found, gap(solver.ends().newest.fx, solver.ends().opposite.fx));
}

} // namespace gensec::detail
