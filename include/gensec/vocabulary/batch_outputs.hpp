// Defines where the answers of a batch go.
#pragma once

#include <gensec/vocabulary/batch_columns.hpp>
#include <gensec/vocabulary/status.hpp>

#include <concepts>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace gensec {

namespace detail {

/// A temporary must be a view, such as a column of a matrix.
template <class Argument, class Element, class Range = std::remove_cvref_t<Argument>>
concept lasting_eigen_vector =
    has_strides<Range> && !std::convertible_to<Argument, std::span<Element>> &&
    (std::is_lvalue_reference_v<Argument> || !std::same_as<Range, typename Range::PlainObject>);

/// This is a std::span that also takes Eigen's vectors.
template <class Element> struct output_span : std::span<Element> {
    constexpr output_span() = default;

    // Clang 14 cannot inherit these constructors.
    template <std::convertible_to<std::span<Element>> Range>
    constexpr output_span(Range&& range) // NOLINT(bugprone-forwarding-reference-overload)
        : std::span<Element>(std::forward<Range>(range)) {}

    template <class First>
    constexpr output_span(First first, std::size_t count) : std::span<Element>(first, count) {}

    template <class First, std::sized_sentinel_for<First> End>
    constexpr output_span(First first, End end) : std::span<Element>(first, end) {}

    template <lasting_eigen_vector<Element> Range>
    constexpr output_span(Range&& range) // NOLINT(bugprone-forwarding-reference-overload)
        : std::span<Element>(range.data(), detail::size_of(range)) {
        static_assert(detail::is_contiguous<std::remove_cvref_t<Range>>(),
                      "gensec: an output must be contiguous; solve into a vector, and copy that");
    }
};

} // namespace detail

/// Refers to the caller's own storage for a batch's outputs. Each must be contiguous, and as long
/// as the columns.
template <class T> struct batch_spans {
    detail::output_span<T> roots;
    detail::output_span<status> statuses;
    detail::output_span<int> evaluations;
};

template <class Roots, class Statuses, class Evaluations>
batch_spans(Roots&&, Statuses&&, Evaluations&&)
    -> batch_spans<detail::element_t<std::remove_cvref_t<Roots>>>;

/// Holds the `root`, `status` and `evaluations` of each problem.
template <class T> struct batch_result {
    std::vector<T> roots;
    std::vector<gensec::status> statuses;
    std::vector<int> evaluations;
    /// This is `converged` if every problem did, and otherwise the first failure.
    gensec::status status = gensec::status::converged;

    /// Says whether every problem converged.
    explicit operator bool() const noexcept { return status == gensec::status::converged; }
};

} // namespace gensec
