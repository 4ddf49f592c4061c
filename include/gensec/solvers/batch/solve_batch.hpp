// Checks a batch, and solves each chunk of it on vectors or one problem at a time.
#pragma once

#include <gensec/solvers/batch/problems.hpp>
#include <gensec/solvers/batch/simd.hpp>
#include <gensec/solvers/batch/threads.hpp>
#include <gensec/solvers/bracketed/solve_bracketed.hpp>

#ifndef XSIMD_NO_SUPPORTED_ARCHITECTURE
#include <gensec/solvers/batch/vector_solver.hpp>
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

template <class Bound> packed<bracket<Bound>> packed_brackets(const bracket<Bound>& one) {
    return packed(std::span(&one, 1));
}

template <readable Range> auto packed_brackets(const Range& each) { return packed(each); }

template <class Brackets>
using bound_t = decltype(detail::packed_brackets(std::declval<const Brackets&>()).span()[0].lower);

/// A batch is solved in the type of its floating-point columns, or else of its brackets.
template <class Brackets, class... Columns>
using batch_number_t =
    std::conditional_t<(std::floating_point<element_t<Columns>> || ...),
                       std::common_type_t<float, element_t<Columns>...>, bound_t<Brackets>>;

/// Braces refuse to round a constant, and deduce nothing. So only an integer takes one and not the
/// other of these.
template <class F, class... Argument>
concept rounds_x = requires(const F& f, const Argument&... rest) {
    f({1}, rest...);
}
&&!requires(const F& f, const Argument&... rest) { f({0.5}, rest...); };

/// Says whether f names the types of its arguments.
template <class F>
concept has_one_signature = std::is_function_v<std::remove_pointer_t<F>> || requires {
    &F::operator();
};

/// Solves without vectors. `Argument` is the type in which f gets each column.
template <class... Argument, class F, class Problems>
void solve_one_by_one(const F& f, const Problems& problems, std::size_t begin, std::size_t end) {
    using T = typename Problems::value_type;
    for (std::size_t i = begin; i < end; ++i) {
        const auto g = [&](const T& x) {
            return std::apply(
                [&](const auto&... column) { return f(x, static_cast<Argument>(column[i])...); },
                problems.parameters);
        };
        if constexpr (check_function<decltype(g), T>())
            problems.report(i, problems.with_start(i, [&](const auto&... start) {
                return detail::solve_bracketed<T>(g, start...);
            }));
    }
}

#ifdef XSIMD_NO_SUPPORTED_ARCHITECTURE
template <class F, class T, class... Elements>
concept takes_vectors = false;

/// A generic f gets every column as a T, as it would in vectors.
template <class F, class T, class Element>
using scalar_argument = std::conditional_t<has_one_signature<F>, Element, T>;
#else
template <class F, class T, class Element> using scalar_argument = Element;

template <class F, class T, class... Elements>
concept takes_vectors = std::invocable < const F&,
        const xsimd::batch<T>
&, const always<xsimd::batch<T>, Elements>&... > ;
#endif

/// Says whether f suits a batch. If not, it fails with a message that says why.
template <class F, class T, class... Elements> consteval bool check_batch() {
    if constexpr (!check_single<F>()) {
        return false;
    } else if constexpr (takes_vectors<F, T, Elements...>) {
        return true;
    } else {
        constexpr bool callable =
            std::invocable<const F&, const T&, const scalar_argument<F, T, Elements>&...>;
        constexpr bool takes_real = !rounds_x<F, scalar_argument<F, T, Elements>...>;
        static_assert(callable,
                      "gensec: f must be const-callable as f(x, one argument for each column)");
        static_assert(takes_real, "gensec: f must not take an integer, which would round x");
        return callable && takes_real;
    }
}

template <class F, ieee_binary T, class Guesses, class Bound, class... Elements>
void solve_chunk(const F& f, const batch_problems<T, Guesses, Bound, Elements...>& problems,
                 std::size_t begin, std::size_t end) {
#ifndef XSIMD_NO_SUPPORTED_ARCHITECTURE
    if constexpr (takes_vectors<F, T, Elements...>) vector_solver(f, problems).solve(begin, end);
    else
#endif
        detail::solve_one_by_one<scalar_argument<F, T, Elements>...>(f, problems, begin, end);
}

template <class F, class Problems>
status solve_problems(const F& f, const Problems& problems, threads team) {
    using T = typename Problems::value_type;
    const batch_spans<T>& out = problems.out;
    const options<T>& wanted = problems.wanted;
    const bool valid =
        tolerance<T>(wanted, {T(1), T(1)}).valid() && wanted.max_evaluations.value_or(0) >= 0;
    if (!problems.lengths_agree() || !valid || team.count < 1) {
        const result<T> refused = detail::refusal(not_a_number<T>());
        std::fill(out.roots.begin(), out.roots.end(), refused.root);
        std::fill(out.statuses.begin(), out.statuses.end(), refused.status);
        std::fill(out.evaluations.begin(), out.evaluations.end(), refused.evaluations);
        return refused.status;
    }
    // This stays with each problem that is unfinished if f throws.
    std::fill(out.statuses.begin(), out.statuses.end(), status_of(finding::out_of_calls, true));
    detail::for_each_chunk(out.roots.size(), team.count, [&](std::size_t begin, std::size_t end) {
        detail::solve_chunk(f, problems, begin, end);
    });
    const auto failure = std::find_if(out.statuses.begin(), out.statuses.end(),
                                      [](status each) { return each != status::converged; });
    return failure == out.statuses.end() ? status::converged : *failure;
}

/// Packs the inputs, and solves into `storage(size)`. That size is the longest input's, or 1 if
/// there is only a bracket.
template <ieee_binary T, class F, class Guesses, class Brackets, class... Columns, class Storage>
status solve_batch(const F& f, const Guesses& guesses, const Brackets& brackets,
                   const std::tuple<Columns...>& parameters, const Storage& storage,
                   const options<T>& wanted, threads team) {
    const auto ends = detail::packed_brackets(brackets);
    const auto solve = [&](const auto&... column) {
        constexpr bool is_shared = !readable<Brackets>;
        constexpr bool is_alone = sizeof...(Columns) == 0 && std::same_as<Guesses, no_guesses>;
        std::size_t size =
            larger(guesses.span().size(), is_shared && !is_alone ? 0 : ends.span().size());
        ((size = larger(size, column.size())), ...);
        const batch_problems<T, decltype(guesses.span()), bound_t<Brackets>, element_t<Columns>...>
            problems{guesses.span(), {ends.span(), is_shared}, {column...}, storage(size), wanted};
        return detail::solve_problems(f, problems, team);
    };
    return std::apply([&](const auto&... column) { return solve(packed(column).span()...); },
                      parameters);
}

/// Does the same into new vectors.
template <ieee_binary T, class F, class Guesses, class Brackets, class Parameters>
batch_result<T> solve_batch(const F& f, const Guesses& guesses, const Brackets& brackets,
                            const Parameters& parameters, const options<T>& wanted, threads team) {
    batch_result<T> all;
    const auto storage = [&](std::size_t size) {
        all = {std::vector<T>(size), std::vector<status>(size), std::vector<int>(size)};
        return batch_spans<T>{all.roots, all.statuses, all.evaluations};
    };
    all.status = detail::solve_batch<T>(f, guesses, brackets, parameters, storage, wanted, team);
    return all;
}

} // namespace gensec::detail
