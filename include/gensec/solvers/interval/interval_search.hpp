// Finds every root in an interval: it makes the whole grid, and then collects the roots.
#pragma once

#include <gensec/solvers/interval/root_collector.hpp>
#include <gensec/vocabulary/root_lists.hpp>

#include <algorithm>
#include <vector>

namespace gensec::detail {

/// Each round of refinement takes the whole interval, so that a spent budget leaves no part unseen.
template <floating_number T>
root_list<T> roots_in_interval(function_ref<T>& f, const T& lower, const T& upper,
                               const options<T>& wanted, int cells) {
    root_list<T> list;
    const tolerance<T> tol(wanted, detail::precision_of(lower, upper));
    const int budget = wanted.max_evaluations.value_or(all_roots_budget);
    if (!(lower <= upper) || !tol.valid() || budget < 0 || cells < 1) return list;

    const bool is_mirrored = -lower > upper;
    const auto turned = [&](const T& x) -> T { return tol.widen(is_mirrored ? T(T(0) - x) : x); };
    if (is_mirrored) f.mirror();
    const bounds<T> limits{turned(lower), turned(upper)};
    const auto lengths = length_scale<T>::between(limits.lower, limits.upper, tol.absolute());
    origin_filter<T> origin(lengths, tol);
    const grid_function<T> within{f, limits, origin};
    const int for_grid = budget - budget / 4; // The rest is kept for polishing.
    const int affordable_cells = clamped(for_grid / 2, 1, cells);
    f.set_budget(for_grid);
    growing_grid<T> samples;
    const grid<T>& points = samples.points;
    adaptive_grid<T> refiner(within, samples, lengths, tol);
    refiner.extend(limits.lower, limits.upper, affordable_cells);
    const T typical = detail::typical_size(points);
    const noise_meter<T> meter(within, typical, tol);
    const bool is_whole = !points.empty() && points.back().x == limits.upper;
    while (is_whole && refiner.refine(meter, 0, points.size())) {
    }
    f.set_budget(budget);
    root_collector<T> collector(within, points, {0, points.size(), typical}, lengths, tol);
    const std::vector<ordered_root<T>> roots = collector.run();
    list.assign(roots.begin(), roots.end());
    if (is_mirrored) {
        std::reverse(list.begin(), list.end());
        for (result<T>& each : list) each = detail::mirrored(each);
    }
    const finding doubt = affordable_cells < cells ? finding::out_of_calls : collector.doubt();
    const bool is_undefined = std::all_of(points.begin(), points.end(),
                                          [](const sample<T>& point) { return is_nan(point.fx); });
    list.status = status_of(
        doubt != finding::out_of_calls && is_undefined ? finding::undefined : doubt, false);
    list.evaluations = f.calls();
    return list;
}

} // namespace gensec::detail
