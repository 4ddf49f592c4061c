// Solves a sign change that a search or a grid has found among its samples, and judges it.
#pragma once

#include <gensec/solvers/bracketed/careful_solver.hpp>
#include <gensec/solvers/common/calling.hpp>
#include <gensec/verdict/sign_change.hpp>

#include <cstddef>

namespace gensec::detail {

/// Makes a solver for the cell from sample i to the next. Up to two samples further out on each
/// side, along which |f| rises, give the first step its polynomial.
template <floating_number T, class Samples>
constexpr careful_solver<T> solver_for_cell(const Samples& samples, std::size_t i,
                                            const options<T>& wanted) {
    const auto rises = [&](std::size_t outer, std::size_t inner) {
        return is_finite(samples[outer].fx) && same_sign(samples[outer].fx, samples[inner].fx) &&
               magnitude(samples[outer].fx) > magnitude(samples[inner].fx);
    };
    std::size_t first = i;
    std::size_t last = i + 1;
    while (first > 0 && i - first < 2 && rises(first - 1, first)) --first;
    while (last + 1 < samples.size() && last - i < 3 && rises(last + 1, last)) ++last;
    const sample<T>& lower = samples[first];
    const sample<T>& upper = samples[last];
    careful_solver<T> solver(lower, upper, wanted);
    solver.keep_to_sign_change();
    while (first < i || last > i + 1) {
        // The one with the larger |f| goes first, so that the best is the newest.
        const bool from_left = last == i + 1 || (first < i && magnitude(samples[first + 1].fx) >
                                                                  magnitude(samples[last - 1].fx));
        solver.take_known(samples[from_left ? ++first : --last]);
    }
    return solver;
}

/// Judges the sign change on which a solver has ended. Unlike one in a caller's bracket, it may
/// have been made by rounding. So a jump is probed, and so is a root that `is_doubted`.
template <floating_number T, class F>
constexpr verdict<T> confirm_sign_change(F& f, careful_solver<T>& solver, bool is_doubted,
                                         const bounds<T>& limits, const length_scale<T>& lengths,
                                         const tolerance<T>& tol) {
    verdict<T> seen = solver.outcome();
    if (seen.found != finding::jump && (seen.found != finding::root || !is_doubted ||
                                        tol.accepts_residual(magnitude(seen.place.fx))))
        return seen;
    const triple<T>& ends = solver.ends();
    if (is_zero(seen.place.fx)) {
        const T limit = detail::further_end(seen.place.x, limits);
        seen.found = detail::judge_minimum(f, seen.place, limit, lengths, tol);
    } else if (detail::grows_away_from(f, ends, tol)) {
        seen.found = finding::root;
    } else if (!detail::adjacent(ends.lower(), ends.upper(), tol) &&
               !tol.to_full_precision().covers(ends.lower(), ends.upper())) {
        solver.close_fully();
        detail::run(solver, f);
        return detail::confirm_sign_change(f, solver, is_doubted, limits, lengths,
                                           tol.to_full_precision());
    } else {
        seen.found = detail::judge_sign_change(f, ends.newest, ends.opposite, limits, lengths, tol);
    }
    return seen;
}

} // namespace gensec::detail
