// A rectangle of the complex plane, and what a search finds in it.
#pragma once

#include <gensec/vocabulary/result.hpp>

#include <vector>

namespace gensec {

/// The roots that were found, ascending, and how the search ended.
template <class T> struct root_list : std::vector<result<T>> {
    /// `converged` if the search ran to its end, even with no roots. Otherwise roots may be
    /// missing: `budget_exhausted`; `stalled` if f is zero on a whole stretch, or changes sign
    /// unaccountably; `not_finite` if it is NaN throughout; or `invalid_argument`.
    gensec::status status = gensec::status::invalid_argument;
    /// All calls of f. Each root counts only those that polished it.
    int evaluations = 0;

    /// Whether the search ran to its end.
    explicit operator bool() const noexcept { return status == gensec::status::converged; }
};

/// A zero or a pole.
template <class T> struct complex_root {
    T root{};
    /// Positive for a pole too. A cluster that could not be split counts as one multiple root.
    int multiplicity = 1;
    /// How far from `root` the true one, or any member of the cluster, may be.
    detail::real_t<T> radius{};
};

/// The zeros that were found, in order of real and then imaginary part, and how the search ended.
template <class T> struct complex_root_list : std::vector<complex_root<T>> {
    /// In the same order.
    std::vector<complex_root<T>> poles;
    /// The parts of the region that may hold more. There are none if the search converged.
    std::vector<rectangle<T>> unresolved;
    /// `converged` if every part of the region was accounted for. Otherwise `budget_exhausted`;
    /// `not_finite` if f overflows or is NaN somewhere; `stalled` if it has a branch cut or an
    /// essential singularity, or is not analytic; or `invalid_argument`.
    gensec::status status = gensec::status::invalid_argument;
    /// All calls of f.
    int evaluations = 0;

    /// Whether the lists are complete.
    explicit operator bool() const noexcept { return status == gensec::status::converged; }
};

} // namespace gensec
