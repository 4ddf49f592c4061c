// The samples of a real search, and what is known of the cells between them.
#pragma once

#include <gensec/interpolation/ordered_samples.hpp>
#include <gensec/vocabulary/sample.hpp>

#include <cstddef>

namespace gensec::detail {

/// Of the cell from a sample to the next.
enum class cell_status : unsigned char {
    open,
    likely_pole, ///< its sign change is put off until nothing else is left
    closed       ///< explained; f may have been called in it at points that are not kept
};

template <class T> struct search_point : sample<T> {
    cell_status cell = cell_status::open;
    int depth = 0;            ///< splits of the cell, since the search first stepped over it
    int born_at = 0;          ///< the depth at which this point was sampled
    bool is_examined = false; ///< as a dip or an end
};

/// Enough for a scan of all of double on both sides, and a dozen features on the way.
inline constexpr std::size_t search_capacity = 384;

template <class T> using search_map = ordered_samples<search_point<T>, search_capacity>;

} // namespace gensec::detail
