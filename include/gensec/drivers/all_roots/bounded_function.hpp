// The only way in which a search for all roots calls f.
#pragma once

#include <gensec/solvers/common/function_ref.hpp>

namespace gensec::detail {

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
