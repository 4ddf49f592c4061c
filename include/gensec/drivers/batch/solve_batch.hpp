// Checks a batch, and solves each chunk of it on vectors or one problem at a time.
#pragma once

#include <gensec/drivers/batch/problems.hpp>
#include <gensec/drivers/batch/simd.hpp>
#include <gensec/drivers/batch/threads.hpp>
#include <gensec/drivers/find_root.hpp>

#ifndef XSIMD_NO_SUPPORTED_ARCHITECTURE
#include <gensec/drivers/batch/vector_solver.hpp>
#endif

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace gensec::detail {

template <class V, class Ignored> using always = V;

template <class Brackets>
using bound_t = decltype(detail::brackets_of(std::declval<const Brackets&>()).brackets[0].lower);

/// A batch is solved in the type of its floating-point columns, or else of its brackets.
template <class Brackets, class... Columns>
using batch_number_t =
    std::conditional_t<(std::floating_point<element_t<Columns>> || ...),
                       std::common_type_t<float, element_t<Columns>...>, bound_t<Brackets>>;

/// Whether f names the types of its arguments.
template <class F>
concept has_one_signature = std::is_function_v<std::remove_pointer_t<F>> || requires {
    &F::operator();
};

/// `Argument` is the type in which f gets each column.
template <class... Argument, class F, class Problems>
void solve_one_by_one(const F& f, const Problems& problems, std::size_t begin, std::size_t end) {
    using T = typename Problems::value_type;
    static_assert(std::invocable<const F&, const T&, const Argument&...>,
                  "gensec: f must be const-callable as f(x, one argument for each column)");
    for (std::size_t i = begin; i < end; ++i) {
        const auto g = [&](const T& x) {
            return std::apply(
                [&](const auto&... column) { return f(x, static_cast<Argument>(column[i])...); },
                problems.parameters);
        };
        problems.report(i, problems.with_start(i, [&](const auto&... start) {
            return gensec::find_root(g, start...);
        }));
    }
}

template <class F, ieee_binary T, class Guesses, class Bound, class... Elements>
void solve_chunk(const F& f, const batch_problems<T, Guesses, Bound, Elements...>& problems,
                 std::size_t begin, std::size_t end) {
#ifdef XSIMD_NO_SUPPORTED_ARCHITECTURE
    // A generic f gets every column as a T, as it would in vectors.
    if constexpr (!has_one_signature<F>)
        detail::solve_one_by_one<always<T, Elements>...>(f, problems, begin, end);
#else
    using vector = xsimd::batch<T>;
    if constexpr (std::invocable<const F&, const vector&, const always<vector, Elements>&...>)
        vector_solver(f, problems).solve(begin, end);
#endif
    else detail::solve_one_by_one<Elements...>(f, problems, begin, end);
}

template <class F, class Guesses, class Brackets, class... Columns, ieee_binary T>
status solve_batch(const F& f, const Guesses& guesses, const Brackets& brackets,
                   const std::tuple<Columns...>& parameters, const batch_spans<T>& out,
                   const options<T>& wanted, threads team) {
    const batch_problems<T, Guesses, bound_t<Brackets>, element_t<Columns>...> problems{
        guesses, detail::brackets_of(brackets),
        std::apply([](const auto&... column) { return gensec::columns(column...); }, parameters),
        out, wanted};
    const bool valid =
        tolerance<T>(wanted, {T(1), T(1)}).valid() && wanted.max_evaluations.value_or(0) >= 0;
    if (!problems.lengths_agree() || !valid || team.count < 1) {
        const result<T> refused = detail::refusal(not_a_number<T>());
        std::fill(out.roots.begin(), out.roots.end(), refused.root);
        std::fill(out.statuses.begin(), out.statuses.end(), refused.status);
        std::fill(out.evaluations.begin(), out.evaluations.end(), refused.evaluations);
        return refused.status;
    }
    detail::for_each_chunk(out.roots.size(), team.count, [&](std::size_t begin, std::size_t end) {
        detail::solve_chunk(f, problems, begin, end);
    });
    const auto failure = std::find_if(out.statuses.begin(), out.statuses.end(),
                                      [](status each) { return each != status::converged; });
    return failure == out.statuses.end() ? status::converged : *failure;
}

/// The same into new vectors, which are as long as the longest input, and at least `least`.
template <ieee_binary T, class F, class Guesses, class Brackets, class... Columns>
batch_result<T> solve_batch(std::size_t least, const F& f, const Guesses& guesses,
                            const Brackets& brackets, const std::tuple<Columns...>& parameters,
                            const options<T>& wanted, threads team) {
    const auto ends = detail::brackets_of(brackets);
    std::size_t size = ends.shared ? least : ends.brackets.size();
    if constexpr (!std::same_as<Guesses, no_guesses>) size = larger(size, guesses.size());
    std::apply([&](const auto&... column) { ((size = larger(size, column.size())), ...); },
               parameters);
    batch_result<T> all{std::vector<T>(size), std::vector<status>(size), std::vector<int>(size)};
    all.status =
        detail::solve_batch(f, guesses, brackets, parameters,
                            batch_spans<T>{all.roots, all.statuses, all.evaluations}, wanted, team);
    return all;
}

} // namespace gensec::detail
