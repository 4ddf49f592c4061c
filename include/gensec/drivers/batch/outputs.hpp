// Where the answers of a batch go.
#pragma once

#include <gensec/drivers/batch/columns.hpp>
#include <gensec/vocabulary/status.hpp>

#include <span>
#include <vector>

namespace gensec {

namespace detail {

/// A std::span that also takes Eigen's vectors.
template <class Element> struct output_span : std::span<Element> {
    using std::span<Element>::span;

    constexpr output_span(std::span<Element> all) : std::span<Element>(all) {}

    /// A temporary must be a view, such as a column of a matrix.
    template <class Argument, class Range = std::remove_cvref_t<Argument>>
    requires has_strides<Range> &&(
        std::is_lvalue_reference_v<Argument> ||
        !std::same_as<
            Range,
            typename Range::
                PlainObject>)constexpr output_span(Argument&&
                                                       range) // NOLINT(bugprone-forwarding-reference-overload)
        : std::span<Element>(range.data(), detail::size_of(range)) {
        static_assert(is_contiguous<Range>(),
                      "gensec: an output must be contiguous; solve into a vector, and copy that");
    }
};

} // namespace detail

/// The caller's own contiguous storage for a batch's outputs, each as long as the columns.
template <class T> struct batch_spans {
    detail::output_span<T> roots;
    detail::output_span<status> statuses;
    detail::output_span<int> evaluations;
};

template <class Roots, class Statuses, class Evaluations>
batch_spans(Roots&&, Statuses&&, Evaluations&&)
    -> batch_spans<detail::element_t<std::remove_cvref_t<Roots>>>;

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
