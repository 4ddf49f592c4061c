// Defines what a caller can ask of a solve.
#pragma once

#include <gensec/numbers/precision.hpp>

#include <optional>
#include <type_traits>

namespace gensec {

/// A root is wanted to within abs_tol + rel_tol * |root|, or as closely as T allows if that is
/// finer. So the defaults ask for the full precision of T.
template <class T> struct options {
    detail::real_t<T> abs_tol = detail::real_t<T>(0);
    detail::real_t<T> rel_tol = detail::real_t<T>(0);
    /// Any point where |f| <= f_tol is accepted as well.
    detail::real_t<T> f_tol = detail::real_t<T>(0);
    /// f is called at most this often. Unset, each call has its own budget, which follows the
    /// precision of T. With a bracket it is the bound on calls, which is enough to close any sign
    /// change between the ends.
    std::optional<int> max_evaluations = std::nullopt;
    /// Says whether a finite jump across zero is a root. If not, it is `stalled`.
    bool accept_jump = true;
};

/// Says how closely `find_all_roots` looks before f gives it a reason to look closer.
struct sampling {
    /// The first grid in an interval has so many cells. A feature of f that is much narrower than
    /// one of them may be missed.
    int cells = 64;
    /// In a rectangle, this is f's relative error. The default suits an f that loses under half its
    /// digits.
    double noise = 0;
};

/// Sets the most threads to solve on. No more are used than there are processors, and without
/// OpenMP there is one.
struct threads {
    int count = 1;
};

namespace detail {

/// Keeps an argument out of the deduction of T, so that `{.abs_tol = 1e-9}` can be written there.
template <class T> using options_for = std::type_identity_t<options<T>>;

/// Gives the options of a solver that keeps its starts between calls. If it would have to round
/// them, they are options that it refuses.
template <class T, class... Starts>
constexpr options<T> options_to_keep(const options<T>& wanted, const Starts&... starts) {
    if ((detail::is_rounded_by_copy(starts) || ...)) return {.max_evaluations = -1};
    return wanted;
}

} // namespace detail

} // namespace gensec
