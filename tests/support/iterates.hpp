// The points that an ask/tell solver visits.
#pragma once

#include <vector>

namespace checks {

template <class Solver, class F> auto iterates(Solver solver, F f) {
    std::vector<decltype(solver.ask())> points;
    while (!solver.done()) {
        points.push_back(solver.ask());
        solver.tell(f(points.back()));
    }
    return points;
}

/// Their errors, for as long as these are above `floor`.
template <class T, class Real>
std::vector<T> errors_above(const std::vector<T>& points, const T& root, const Real& floor) {
    std::vector<T> errors;
    for (const T& x : points) {
        if (abs(x - root) < floor) break;
        errors.push_back(x - root);
    }
    return errors;
}

} // namespace checks
