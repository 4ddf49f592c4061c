// Gives the derivatives of a root with respect to the parameters of f.
#pragma once

#include <gensec/solvers/implicit_function.hpp>
#include <gensec/vocabulary/result.hpp>

#include <optional>

namespace gensec {

/// Gives a root of f(x, parameters...) with its derivatives, of every order that the parameters'
/// type of automatic differentiation carries. `found` is the root that a solver gave for their
/// plain values. There is none if that solve failed, or if f' is zero or undefined there, as at a
/// kink.
template <class F, detail::floating_number T, class Dual, class... Others>
[[nodiscard]] std::optional<Dual> implicit_root(F&& f, const result<T>& found,
                                                const Dual& parameter, const Others&... others) {
    if (!found) return std::nullopt;
    return detail::root_with_derivatives(f, found.root, parameter, others...);
}

} // namespace gensec
