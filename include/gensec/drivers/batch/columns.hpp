// The parameters of a batch.
#pragma once

#include <array>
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

template <class Range> inline constexpr bool is_container = false;
template <class Element, class Allocator>
inline constexpr bool is_container<std::vector<Element, Allocator>> = true;
template <class Element, std::size_t N>
inline constexpr bool is_container<std::array<Element, N>> = true;

/// A view of a lasting range; a temporary vector or array itself; or else a copy of the elements.
template <class Argument> constexpr auto kept(Argument&& range) {
    using Range = std::remove_cvref_t<Argument>;
    if constexpr (!expiring<Argument>) return detail::view_of(range);
    else if constexpr (is_container<Range>) return std::forward<Argument>(range);
    else
        return std::vector<element_t<Range>>(std::data(range), std::data(range) + std::size(range));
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

} // namespace gensec
