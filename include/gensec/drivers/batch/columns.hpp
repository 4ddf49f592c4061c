// The inputs and outputs of a batch.
#pragma once

#include <gensec/numbers/concepts.hpp>
#include <gensec/vocabulary/status.hpp>

#include <cstddef>
#include <iterator>
#include <span>
#include <tuple>
#include <type_traits>
#include <utility>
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

template <class Range> inline constexpr bool is_span = false;
template <class Element, std::size_t N> inline constexpr bool is_span<std::span<Element, N>> = true;

/// Whether an argument is a temporary whose elements die with it.
template <class Argument>
concept expiring = !std::is_lvalue_reference_v<Argument> && !is_span<std::remove_cvref_t<Argument>>;

template <contiguous Range>
constexpr std::span<const element_t<Range>> view_of(const Range& range) {
    return {std::data(range), std::size(range)};
}

/// A view of a lasting range; a temporary vector itself; or else a copy of the elements.
template <class Argument> constexpr auto kept(Argument&& range) {
    using owner = std::vector<element_t<std::remove_cvref_t<Argument>>>;
    if constexpr (!expiring<Argument>) return detail::view_of(range);
    else if constexpr (std::same_as<Argument, owner>) return std::forward<Argument>(range);
    else return owner(std::data(range), std::data(range) + std::size(range));
}

} // namespace detail

/// The parameters of a batch: contiguous ranges of equal length, one for each argument of f after
/// x. They are referred to, and must outlive the solve.
template <detail::column... Ranges>
[[nodiscard]] constexpr detail::column_views<detail::element_t<Ranges>...>
columns(const Ranges&... ranges) {
    return {detail::view_of(ranges)...};
}

/// The same where some are temporaries. The result owns those.
template <class... Ranges>
requires((detail::column<std::remove_cvref_t<Ranges>> && ...) && (detail::expiring<Ranges> || ...))
    [[nodiscard]] constexpr auto columns(Ranges&&... ranges) {
    return std::tuple<decltype(detail::kept(std::forward<Ranges>(ranges)))...>(
        detail::kept(std::forward<Ranges>(ranges))...);
}

/// The most threads to solve on. No more are used than there are processors, and without OpenMP
/// there is one.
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
