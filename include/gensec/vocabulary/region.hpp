// A rectangle of the complex plane, and what a search finds in it.
#pragma once

#include <gensec/numbers/arithmetic.hpp>
#include <gensec/vocabulary/status.hpp>

#include <vector>

namespace gensec {

/// A closed rectangle with sides along the axes. T is a complex type.
template <class T> struct rectangle {
    T lower{}; ///< the corner with the least real and imaginary parts
    T upper{};

    constexpr rectangle() = default;

    /// From any two opposite corners.
    constexpr rectangle(const T& a, const T& b) : lower(a), upper(b) {
        if constexpr (detail::complex_number<T>) {
            const bool is_left = !(b.real() < a.real()); // a NaN is kept, to be refused later
            const bool is_below = !(b.imag() < a.imag());
            lower = T((is_left ? a : b).real(), (is_below ? a : b).imag());
            upper = T((is_left ? b : a).real(), (is_below ? b : a).imag());
        }
    }
};

template <class A, class B> rectangle(A, B) -> rectangle<detail::deduced_t<A, B>>;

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
