// Solves one equation for many sets of parameters.
#pragma once

#include <gensec/solvers/batch/solve_batch.hpp>

#include <tuple>

namespace gensec {

/// Solves f(x, columns[i]...) = 0 for each i with the guarantees of `find_root`, and writes to the
/// caller's spans. `brackets` is one bracket, or a range of them. A generic f is called on SIMD
/// vectors. On one thread it allocates only to copy an input that is not contiguous. It returns
/// `converged` if every problem did, or else the first failure. Unequal lengths or invalid options
/// make every status `invalid_argument`, before any call.
template <class F = detail::overloaded_name, class Brackets, detail::column... Columns,
          detail::ieee_binary T>
status find_root_batch(const F& f, const Brackets& brackets,
                       const std::tuple<Columns...>& parameters, const batch_spans<T>& out,
                       const detail::options_for<T>& wanted = {}, threads team = {}) {
    if constexpr (!detail::check_batch<F, T, detail::element_t<Columns>...>()) return {};
    else
        return detail::solve_batch<T>(
            f, detail::no_guesses{}, brackets, parameters, [&](std::size_t) { return out; }, wanted,
            team);
}

/// Does the same into vectors of its own, which are as long as the longest column.
template <class F = detail::overloaded_name, class Brackets, detail::column... Columns,
          detail::ieee_binary T = detail::batch_number_t<Brackets, Columns...>>
[[nodiscard]] batch_result<T>
find_root_batch(const F& f, const Brackets& brackets, const std::tuple<Columns...>& parameters,
                const detail::options_for<T>& wanted = {}, threads team = {}) {
    if constexpr (!detail::check_batch<F, T, detail::element_t<Columns>...>()) return {};
    else return detail::solve_batch<T>(f, detail::no_guesses{}, brackets, parameters, wanted, team);
}

/// These two start each problem from its own guess within its bracket. `guesses` is a range, and
/// may be the storage of the roots.
template <class F = detail::overloaded_name, detail::column Guesses, class Brackets,
          detail::column... Columns, detail::ieee_binary T>
status find_root_batch(const F& f, const Guesses& guesses, const Brackets& brackets,
                       const std::tuple<Columns...>& parameters, const batch_spans<T>& out,
                       const detail::options_for<T>& wanted = {}, threads team = {}) {
    if constexpr (!detail::check_batch<F, T, detail::element_t<Columns>...>()) return {};
    else
        return detail::solve_batch<T>(
            f, detail::packed(guesses), brackets, parameters, [&](std::size_t) { return out; },
            wanted, team);
}

template <class F = detail::overloaded_name, detail::column Guesses, class Brackets,
          detail::column... Columns,
          detail::ieee_binary T = detail::batch_number_t<Brackets, Guesses, Columns...>>
[[nodiscard]] batch_result<T>
find_root_batch(const F& f, const Guesses& guesses, const Brackets& brackets,
                const std::tuple<Columns...>& parameters, const detail::options_for<T>& wanted = {},
                threads team = {}) {
    if constexpr (!detail::check_batch<F, T, detail::element_t<Columns>...>()) return {};
    else
        return detail::solve_batch<T>(f, detail::packed(guesses), brackets, parameters, wanted,
                                      team);
}

} // namespace gensec
