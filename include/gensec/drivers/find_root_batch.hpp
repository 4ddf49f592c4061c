// One equation, solved for many sets of parameters.
#pragma once

#include <gensec/drivers/batch/chunks.hpp>
#include <gensec/drivers/batch/vector_solver.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <type_traits>

namespace gensec {

namespace detail {

template <class V, class Ignored> using always = V;

template <class Brackets>
using bound_t = decltype(detail::brackets_of(std::declval<const Brackets&>()).brackets[0].lower);

/// A batch is solved in the type of its floating-point columns, or else of its brackets.
template <class Brackets, class... Elements>
using batch_number_t =
    std::conditional_t<(std::floating_point<Elements> || ...),
                       std::common_type_t<float, Elements...>, bound_t<Brackets>>;

template <class F, ieee_binary T, class Bound, class... Elements>
void solve_chunk(const F& f, const batch_problems<T, Bound, Elements...>& problems,
                 std::size_t begin, std::size_t end) {
    using vector = xsimd::batch<T>;
    if constexpr (std::invocable<const F&, const vector&, const always<vector, Elements>&...>) {
        vector_solver<F, batch_problems<T, Bound, Elements...>>(f, problems).solve(begin, end);
    } else if constexpr (std::invocable<const F&, const T&, const Elements&...>) {
        for (std::size_t i = begin; i < end; ++i) {
            const auto g = [&](const T& x) {
                return std::apply([&](const auto&... column) { return f(x, column[i]...); },
                                  problems.parameters);
            };
            problems.report(
                i, bracketed_secant<T>(problems.bracket_at(i), problems.wanted).solve(g), 0);
        }
    } else {
        static_assert(std::invocable<const F&, const T&, const Elements&...>,
                      "gensec: f must be const-callable as f(x, one argument for each column)");
    }
}

} // namespace detail

/// Solves f(x, columns[i]...) = 0 for each i as `find_root` would, and writes to the caller's
/// spans. `brackets` is one bracket, or a contiguous range of them. A generic f is called on SIMD
/// vectors. On one thread it allocates nothing. Returns `converged` if every problem did, or else
/// the first failure. Unequal lengths or invalid options make every status `invalid_argument`,
/// before any call.
template <class F, class Brackets, class... Elements, detail::ieee_binary T>
status find_root_batch(const F& f, const Brackets& brackets,
                       const detail::column_views<Elements...>& parameters,
                       const batch_spans<T>& out, const detail::options_for<T>& wanted = {},
                       threads team = {}) {
    const detail::batch_problems<T, detail::bound_t<Brackets>, Elements...> problems{
        detail::brackets_of(brackets), parameters, out, wanted};
    const bool valid = detail::tolerance<T>(wanted, {T(1), T(1)}).valid() &&
                       wanted.max_evaluations.value_or(0) >= 0;
    if (!problems.lengths_agree() || !valid || team.count < 1) {
        std::fill(out.roots.begin(), out.roots.end(), detail::not_a_number<T>());
        std::fill(out.statuses.begin(), out.statuses.end(), status::invalid_argument);
        std::fill(out.evaluations.begin(), out.evaluations.end(), 0);
        return status::invalid_argument;
    }
    detail::for_each_chunk(out.roots.size(), team.count, [&](std::size_t begin, std::size_t end) {
        detail::solve_chunk(f, problems, begin, end);
    });
    const auto failure = std::find_if(out.statuses.begin(), out.statuses.end(),
                                      [](status each) { return each != status::converged; });
    return failure == out.statuses.end() ? status::converged : *failure;
}

/// The same, into vectors of its own, which are as long as the longest column.
template <class F, class Brackets, class... Elements,
          detail::ieee_binary T = detail::batch_number_t<Brackets, Elements...>>
[[nodiscard]] batch_result<T> find_root_batch(const F& f, const Brackets& brackets,
                                              const detail::column_views<Elements...>& parameters,
                                              const detail::options_for<T>& wanted = {},
                                              threads team = {}) {
    const auto ends = detail::brackets_of(brackets);
    const std::size_t least =
        ends.shared ? (sizeof...(Elements) == 0 ? 1 : 0) : ends.brackets.size();
    const std::size_t size = std::apply(
        [&](const auto&... column) {
            return std::max({least, column.size()...});
        },
        parameters);
    batch_result<T> all{std::vector<T>(size), std::vector<status>(size), std::vector<int>(size)};
    all.status = gensec::find_root_batch(f, brackets, parameters,
                                         batch_spans<T>{all.roots, all.statuses, all.evaluations},
                                         wanted, team);
    return all;
}

} // namespace gensec
