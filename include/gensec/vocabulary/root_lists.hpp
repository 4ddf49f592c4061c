// Defines what `find_all_roots` returns, for an interval and for a rectangle.
#pragma once

#include <gensec/vocabulary/result.hpp>

#include <vector>

namespace gensec {

/// Holds the roots that were found, in ascending order, and tells how the search ended.
template <class T> struct root_list : std::vector<result<T>> {
    /// This is `converged` if the search ran to its end, even with no roots. Otherwise roots may be
    /// missing. It is `stalled` if f is zero on a whole stretch or changes sign unaccountably, and
    /// `not_finite` if f is NaN throughout. It may also be `budget_exhausted` or
    /// `invalid_argument`.
    gensec::status status = gensec::status::invalid_argument;
    /// This counts all calls of f. Each root counts only those that polished it.
    int evaluations = 0;

    /// Says whether the search ran to its end.
    explicit operator bool() const noexcept { return status == gensec::status::converged; }
};

/// Describes a zero or a pole.
template <class T> struct complex_root {
    T root{};
    /// This is positive for a pole too. A cluster that could not be split counts as one multiple
    /// root.
    int multiplicity = 1;
    /// The true root, or any member of the cluster, may be this far from `root`. It allows for f's
    /// noise.
    detail::real_t<T> radius{};
};

/// Holds the zeros that were found, in order of real and then imaginary part, and tells how the
/// search ended.
template <class T> struct complex_root_list : std::vector<complex_root<T>> {
    /// These are in the same order.
    std::vector<complex_root<T>> poles;
    /// These parts of the region may hold more. There are none if the search converged.
    std::vector<rectangle<T>> unresolved;
    /// This is `converged` if every part of the region was accounted for. It is `not_finite` if f
    /// overflows or is NaN somewhere, and `stalled` if f has a branch cut or an essential
    /// singularity, or is not analytic, or is noisier than it was said to be. It may also be
    /// `budget_exhausted` or `invalid_argument`.
    gensec::status status = gensec::status::invalid_argument;
    /// This counts all calls of f.
    int evaluations = 0;

    /// Says whether the lists are complete.
    explicit operator bool() const noexcept { return status == gensec::status::converged; }
};

} // namespace gensec
