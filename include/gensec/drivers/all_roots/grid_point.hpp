// A sample of a search for all roots, and what is known of the cell from it to the next.
#pragma once

#include <gensec/solvers/function_ref.hpp>
#include <gensec/verdict/tolerance.hpp>
#include <gensec/vocabulary/sample.hpp>

#include <vector>

namespace gensec::detail {

enum class cell_state : unsigned char {
    open,       ///< needs more samples
    settled,    ///< holds a root only if its ends say so
    unresolved, ///< clear of zero by a wide margin, though its shape is not known
    finest,     ///< too narrow to split: at a jump, a multiple root or an edge
    noisy,      ///< rounding errors in f hide its shape
    pole        ///< has a simple pole in its middle, and nothing else
};

template <floating_number T> struct grid_point : sample<T> {
    T noise = T(0);
    T error = T(0); ///< of the model of the cell that this one was split from
    int round = 0;  ///< of refinement, in which it was sampled
    int depth = 0;  ///< splits since the first grid
    cell_state state = cell_state::open;
    bool may_be_pole = true; ///< no attempt to close on one has failed
};

template <floating_number T> using grid = std::vector<grid_point<T>>;

/// f within the bounds, and within the budget.
template <floating_number T> struct bounded_function {
    function_ref<T>& f;
    T lower;
    T upper;
    int budget;

    [[nodiscard]] bool can_afford(int calls) const { return calls <= budget - f.calls(); }

    /// NaN where f may not be called.
    T operator()(const T& x) const {
        return lower <= x && x <= upper && can_afford(1) ? f(x) : not_a_number<T>();
    }

    /// Answers a solver until it is done. Says whether the budget allowed that.
    template <class Solver, class Map> bool answer(Solver& solver, const Map& map) const {
        while (!solver.done() && can_afford(1)) solver.tell(map(f(solver.ask())));
        return solver.done();
    }
};

} // namespace gensec::detail
