// The root in a cell across which f changes sign.
#pragma once

#include <gensec/drivers/all_roots/chart.hpp>
#include <gensec/solvers/resumed_secant.hpp>

#include <cstddef>

namespace gensec::detail {

/// Starts from up to two samples further out on each side, and offers the solver the rest.
template <floating_number T> result<T> polish(const site_tools<T>& tools, std::size_t i) {
    const chart<T>& samples = tools.samples;
    const bool is_clear =
        samples[i].state == cell_state::settled || samples[i].state == cell_state::noisy;
    const auto rises = [&](std::size_t outer, std::size_t inner) {
        return is_clear && is_finite(samples[outer].fx) &&
               same_sign(samples[outer].fx, samples[inner].fx) &&
               samples.size_at(outer) > samples.size_at(inner);
    };
    std::size_t first = i;
    std::size_t last = i + 1;
    while (first > 0 && i - first < 2 && rises(first - 1, first)) --first;
    while (last < samples.last() && last - i < 3 && rises(last + 1, last)) ++last;
    resumed_secant<T> solver(samples[first], samples[last],
                             detail::after_spending(tools.wanted, tools.f.calls()));
    if (is_clear) solver.vouch(0);
    while (first < i || last > i + 1)
        solver.offer(samples[i - first >= last - i - 1 ? ++first : --last]);
    return solver.solve(tools.f);
}

/// A cell at its finest has no room for the solver to see a pole, but the survey has seen it: |f|
/// is half again as large there as it is half the digits away.
template <floating_number T>
bool has_grown_to(const site_tools<T>& tools, std::size_t i, const T& size) {
    const chart<T>& samples = tools.samples;
    const T distance =
        scaled(tools.tol.grain().spacing(samples[i].x), tools.tol.grain().bits() / 2);
    const auto goes_on = [&](std::size_t from, std::size_t to) {
        return gap(samples[from].x, samples[i].x) < distance && !is_nan(samples[to].fx);
    };
    std::size_t first = i;
    std::size_t last = i + 1;
    while (first > 0 && goes_on(first, first - 1)) --first;
    while (last < samples.last() && goes_on(last, last + 1)) ++last;
    const T outside = larger(first < i ? samples.size_at(first) : T(0),
                             last > i + 1 ? samples.size_at(last) : T(0));
    return last - first > 1 && size / T(3) > outside / T(2);
}

template <floating_number T> result<T> crossing_root(const site_tools<T>& tools, std::size_t i) {
    constexpr int collapse = 1024; // in a cell left open, a jump may be a swing too fast to see
    result<T> found = detail::polish(tools, i);
    const cell_state state = tools.samples[i].state;
    const T ends = larger(tools.samples.size_at(i), tools.samples.size_at(i + 1));
    const T left = found.evaluations == 0 ? ends : magnitude(found.residual);
    if (found && state == cell_state::open && left > ends / T(collapse))
        found.status = status::stalled;
    if (found && state == cell_state::finest && detail::has_grown_to(tools, i, left))
        found.status = status::pole;
    return found;
}

} // namespace gensec::detail
