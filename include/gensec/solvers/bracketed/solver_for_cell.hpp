// Starts the careful solver on a sign change among samples that a driver has paid for.
#pragma once

#include <gensec/solvers/bracketed/careful_solver.hpp>

#include <cstddef>

namespace gensec::detail {

/// For the cell from sample i to the next. Up to two samples further out on each side, along which
/// |f| rises, give the first step its polynomial.
template <floating_number T, class Samples>
constexpr careful_solver<T> solver_for_cell(const Samples& samples, std::size_t i,
                                            const options<T>& wanted,
                                            bool may_be_multiple = false) {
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
    if (may_be_multiple) solver.fit_from_the_start();
    while (first < i || last > i + 1) {
        // The one with the larger |f| goes first, so that the best is the newest.
        const bool from_left = last == i + 1 || (first < i && magnitude(samples[first + 1].fx) >
                                                                  magnitude(samples[last - 1].fx));
        solver.take_known(samples[from_left ? ++first : --last]);
    }
    return solver;
}

} // namespace gensec::detail
