// The inputs and outputs of a batch.
#pragma once

#include <gensec/numbers/concepts.hpp>
#include <gensec/vocabulary/status.hpp>

#include <cstddef>
#include <iterator>
#include <span>
#include <tuple>
#include <type_traits>
#include <vector>

namespace gensec {

namespace detail {

template <class Range>
concept contiguous = requires(const Range& range) {
    std::data(range);
    std::size(range);
};

template <contiguous Range>
using element_t = std::remove_cvref_t<decltype(*std::data(std::declval<const Range&>()))>;

template <class Range>
concept column = contiguous<Range> && std::is_arithmetic_v<element_t<Range>>;

template <class... Elements> using column_views = std::tuple<std::span<const Elements>...>;

} // namespace detail

/// The parameters of a batch: contiguous ranges of equal length, one for each argument of f after
/// x. They are not copied, and must outlive the solve.
template <detail::column... Ranges>
[[nodiscard]] constexpr detail::column_views<detail::element_t<Ranges>...>
columns(const Ranges&... ranges) {
    return {std::span(std::data(ranges), std::size(ranges))...};
}

/// The number of threads to solve on. Without OpenMP there is one, whatever this says.
struct threads {
    int count = 1;
};

/// The caller's own storage for a batch's outputs, each as long as the columns.
template <class T> struct batch_spans {
    std::span<T> roots;
    std::span<status> statuses;
    std::span<int> evaluations;
};

template <detail::contiguous Roots, class Statuses, class Evaluations>
batch_spans(Roots&&, Statuses&&, Evaluations&&) -> batch_spans<detail::element_t<Roots>>;

/// For each problem, the `root`, `status` and `evaluations` of a `result`.
template <class T> struct batch_result {
    std::vector<T> roots;
    std::vector<gensec::status> statuses;
    std::vector<int> evaluations;
    /// `converged` if every problem did, and otherwise the first failure.
    gensec::status status = gensec::status::converged;

    /// Whether every problem converged.
    explicit operator bool() const noexcept { return status == gensec::status::converged; }
};

} // namespace gensec
