// A sample of a search for all roots, and what is known of the cell from it to the next.
#pragma once

#include <gensec/solvers/common/bounded_function.hpp>
#include <gensec/solvers/common/function_ref.hpp>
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
    int round = 0; ///< of refinement, in which it was sampled
    int depth = 0; ///< splits since the first grid
    cell_state state = cell_state::open;
    bool may_be_pole = true; ///< no attempt to close on one has failed
};

template <floating_number T> using grid = std::vector<grid_point<T>>;

/// The only way in which a search for all roots calls f.
template <floating_number T> using grid_function = bounded_function<T, function_ref<T>>;

} // namespace gensec::detail
