// Offers Sidi's method inside a bracket, with guarantees, by ask and tell.
#pragma once

#include <gensec/solvers/bracketed/careful_solver.hpp>
#include <gensec/solvers/common/calling.hpp>

#include <cstddef>
#include <type_traits>

namespace gensec {

/// Finds a sign change of f in a bracket, by the steps that `find_root` takes. It never asks for a
/// point outside the bracket or twice, and ends within a bound that depends on T alone: 100 calls
/// for double.
template <class T, std::size_t K = detail::default_degree>
class bracketed_secant : private detail::careful_solver<T, detail::checked_degree<K>()> {
    using base = detail::careful_solver<T, detail::checked_degree<K>()>;

public:
    /// Asks for the lower end, then the upper. An infinite end stands for the largest finite value,
    /// or a nearer one if f is NaN, infinite or zero there and the ends show no sign change.
    constexpr explicit bracketed_secant(const bracket<T>& range, const options<T>& wanted = {})
        : base(range, detail::options_to_keep(wanted, range.lower, range.upper)) {}

    /// Starts from two ends at which f is known already. They are not counted as calls.
    constexpr bracketed_secant(const sample<T>& a, const sample<T>& b,
                               const options<T>& wanted = {})
        : base(a, b, detail::options_to_keep(wanted, a.x, b.x)) {}

    /// Asks for the guess first, moved into the bracket if need be, and for the ends only if it
    /// must.
    constexpr bracketed_secant(const std::type_identity_t<T>& guess, const bracket<T>& range,
                               const options<T>& wanted = {})
        : base(guess, range, detail::options_to_keep(wanted, guess, range.lower, range.upper)) {}

    using base::ask, base::done, base::result, base::tell;

    /// Runs the solve to its end.
    template <class F = detail::overloaded_name> constexpr gensec::result<T> solve(F&& f) {
        return detail::run(*this, f);
    }
};

} // namespace gensec
