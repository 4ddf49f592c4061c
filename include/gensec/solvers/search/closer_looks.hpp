// Takes up each thing that a search finds: a sign change, a zero, a local minimum of |f|, or an
// edge of the domain. These functions choose the points, and the verdict judges them.
#pragma once

#include <gensec/solvers/bracketed/from_samples.hpp>
#include <gensec/solvers/common/local_minimum.hpp>
#include <gensec/solvers/search/signs_of_noise.hpp>
#include <gensec/verdict/minimum.hpp>
#include <gensec/verdict/zero.hpp>

#include <cstddef>

namespace gensec::detail {

/// Solves the sign change in cell i. The solver's first few samples are kept, since they may show
/// what else the cell holds. If it `may_put_off` a pole, it leaves off where |f| grows on both
/// sides, since closing on a pole takes 50 calls.
template <floating_number T>
constexpr void close_sign_change(sampler<T>& search, std::size_t i, bool may_put_off) {
    constexpr int most_kept = 12;
    constexpr int growth_at_pole = 64;
    const T first_below = magnitude(search.map[i].fx);
    const T first_above = magnitude(search.map[i + 1].fx);
    const T first_size = smaller(first_below, first_above);
    if (may_put_off && !is_finite(first_size)) { // Only a pole or overflow can come of it.
        search.map[i].cell = cell_progress::likely_pole;
        return;
    }
    careful_solver<T> solver =
        detail::solver_for_cell(search.map, i, search.tol().accepting_jumps());
    bracket<T> kept(search.map[i].x, search.map[i + 1].x);
    search.map[i].cell = cell_progress::open;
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
            return search.mark_cells(kept.lower, kept.upper, cell_progress::likely_pole);
    }
    if (search.done()) return;
    // A NaN that is among the samples has an edge on each side to be looked into.
    if (solver.outcome().found != finding::undefined ||
        search.map.find(solver.outcome().place.x) == nullptr)
        search.mark_cells(kept.lower, kept.upper, cell_progress::closed);
    const bool has_jumped = solver.outcome().found == finding::jump;
    const bool is_doubted = search.findings.doubts(solver.outcome().place, first_size);
    const verdict<T> seen = detail::confirm_sign_change(search, solver, is_doubted, search.limits,
                                                        search.lengths, search.tol());
    if (status_of(seen.found, true) == status::converged && !search.done() &&
        detail::may_be_noise(search, seen.place.x, has_jumped)) {

        const auto unkept = [&](const T& x) { return search.glance(x); };
        // A tolerance may be too coarse to place the root among the teeth of such noise.
        if (!is_zero(seen.place.fx) && gap(solver.ends().newest.x, solver.ends().opposite.x) >
                                           magnitude(seen.place.x) / T(collapse)) {
            solver.close_fully();
            detail::run(solver, unkept);
        }
        if (const auto noise = detail::noise_that_made(unkept, solver.outcome().place))
            return search.findings.note(*noise);
        if (search.done()) return;
    }
    search.note(seen);
}

/// Judges a cell that has a zero at one end only.
template <floating_number T> constexpr void examine_zero(sampler<T>& search, std::size_t i) {
    search_map<T>& map = search.map;
    const bool is_zero_below = is_zero(map[i].fx);
    const bracket<T> cell(map[i].x, map[i + 1].x);
    const sample<T> outside = map[is_zero_below ? i + 1 : i];
    const T zero = is_zero_below ? cell.lower : cell.upper;
    if (const zero_run run(map, is_zero_below ? i : i + 1);
        run.is_crossed && search.findings.trusts_crossing_at(zero)) {
        const bracket<T> borders(map[run.first - (run.first > 0 ? 1 : 0)].x,
                                 map[smaller(run.last + 1, map.size() - 1)].x);
        const bool has_underflowed = run.may_have_underflowed(map, map.peak(), search.tol());
        verdict<T> found{finding::root, map[run.middle]};
        if (has_underflowed && straddles_zero(borders.lower, borders.upper) &&
            is_zero(search.visit(T(0)).fx))
            found.place.x = T(0);
        search.mark_cells(borders.lower, borders.upper, cell_progress::closed);
        return search.note(found);
    }
    const verdict<T> seen = detail::judge_zero(search, zero, outside, search.limit(is_zero_below),
                                               map.peak(), search.lengths, search.tol());
    // A sign change among the probes is left open, to be solved next.
    for (std::size_t j = map.rank(cell.lower); map[j].x < cell.upper; ++j)
        if (!changes_sign(map[j].fx, map[j + 1].fx)) map[j].cell = cell_progress::closed;
    search.note(seen);
}

/// Judges the bottom of a local minimum, or a bound, by probes on the side of `towards`. They are
/// not spent on a point where |f| is still large, or is lower right beside it.
template <floating_number T>
constexpr void examine_minimum(sampler<T>& search, sample<T> point, T towards) {
    // No collapse can be asked for, since at a cusp in float |f| falls by little more than this.
    constexpr int least_fall = 16;
    const sample<T>& best = search.best();
    const bool is_ripple = magnitude(best.fx) < magnitude(point.fx) / T(2) &&
                           detail::is_close(point.x, best.x, search.tol().to_full_precision());
    if (!is_ripple && magnitude(point.fx) < search.map.peak() / T(least_fall) &&
        detail::judge_minimum(search, point, search.limit_past(point.x, towards), search.lengths,
                              search.tol()) == finding::root)
        search.note({finding::root, point});
}

/// Follows a local minimum down until f changes sign, or touches zero, or is seen to stay clear of
/// it.
template <floating_number T> constexpr void refine_minimum(sampler<T>& search, std::size_t i) {
    local_minimum<T> now = detail::local_minimum_at<T>(search.map, i);
    const auto f = [&](const T& x) { return search.visit(x).fx; };
    if (detail::follow_minimum(f, now, search.tol())) return;
    search.map[search.map.rank(now.bottom().x)].is_examined = true;
    if (now.depth() < magnitude(now.bottom().fx) / T(4))
        search.ripple = larger(search.ripple, now.depth());
    if (now.is_placed(search.tol().to_full_precision()))
        detail::examine_minimum(search, now.bottom(), search.guess);
}

/// Chooses a point between the samples on either side of the edge of f's domain, of which `goal`
/// has stayed for `age` splits. A sample that stays put is likely the very edge, so the share of
/// the distance that is left to it is squared at each split.
template <floating_number T>
constexpr T towards_edge(const T& other, const T& goal, int age, const precision<T>& format) {
    constexpr int plain_splits = 3;

    const T way = half_difference(other, goal);
    if (age >= plain_splits) {
        const T offset = scaled(
            magnitude(way), 1 - (exponent_t{1} << smaller(age - plain_splits + 1, most_squarings)));
        const T x = goal + with_sign_of(way, larger(offset, format.spacing(goal)));
        if (strictly_between(x, other, goal)) return x;
    }
    return detail::round_split(other, goal, format);
}

/// Splits a cell in which f becomes NaN or infinite. Roots often lie close to that edge, even where
/// |f| rises at first, and the edge itself may be one.
template <floating_number T> constexpr void approach_edge(sampler<T>& search, std::size_t i) {
    // Where |f| rises, a cell is split this often towards NaN, and this often towards infinity.
    constexpr int rising_depth = 24;
    constexpr int pole_depth = 8;
    search_map<T>& map = search.map;
    const tolerance<T>& tol = search.tol();
    const bool ends_above = is_finite(map[i].fx);
    const search_point<T> inside = map[ends_above ? i : i + 1];
    const search_point<T> outside = map[ends_above ? i + 1 : i];
    const std::size_t behind = ends_above ? i - 1 : i + 2;
    const sample<T> before = behind < map.size() ? map[behind] : inside;
    const int depth = map[i].depth;

    const bool falls = magnitude(inside.fx) < magnitude(before.fx);
    const bool has_settled =
        is_nan(outside.fx) &&
        detail::has_limit_at_edge<T>(before, inside, outside.x, search.lengths, tol);
    const bool are_adjacent = detail::adjacent(inside.x, outside.x, tol);
    const bool is_at_zero = larger(magnitude(inside.x), magnitude(outside.x)) <
                            tol.epsilon() * tol.epsilon() * search.scale();
    if (!are_adjacent && !is_at_zero && !has_settled &&
        (falls || (depth < (is_nan(outside.fx) ? rising_depth : pole_depth) &&
                   !search.findings.is_beyond(inside.x, tol.bits())))) {
        const search_point<T>& goal = inside.first_depth < outside.first_depth ? inside : outside;
        return search.split(i, detail::towards_edge(goal.x == inside.x ? outside.x : inside.x,
                                                    goal.x, depth - goal.first_depth, tol));
    }
    map[i].cell = cell_progress::closed;
    if (falls && (are_adjacent || is_at_zero) &&
        detail::judge_edge(search, inside, outside.x, search.limit(!ends_above), search.lengths,
                           tol) == finding::root)
        search.note({finding::root, inside});
}

} // namespace gensec::detail
