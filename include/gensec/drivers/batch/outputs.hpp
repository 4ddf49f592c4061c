// Where the answers of a batch go.
#pragma once

#include <gensec/drivers/batch/columns.hpp>
#include <gensec/vocabulary/status.hpp>

#include <span>
#include <vector>

namespace gensec {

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
