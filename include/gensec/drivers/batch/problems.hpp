// A batch as the solvers see it: brackets, parameters and outputs by index.
#pragma once

#include <gensec/drivers/batch/columns.hpp>
#include <gensec/solvers/tolerance.hpp>
#include <gensec/vocabulary/result.hpp>

#include <array>
#include <cstddef>
#include <span>
#include <tuple>

namespace gensec::detail {

/// One bracket for all problems, or one for each.
template <class Bound> struct bracket_column {
    std::span<const bracket<Bound>> brackets;
    bool shared = false;
};

template <class Bound> bracket_column<Bound> brackets_of(const bracket<Bound>& one) {
    return {{&one, 1}, true};
}

template <contiguous Range> auto brackets_of(const Range& each) {
    return bracket_column<decltype(element_t<Range>::lower)>{{std::data(each), std::size(each)},
                                                             false};
}

template <ieee_binary T, class Bound, class... Elements> struct batch_problems {
    using value_type = T;
    static constexpr std::size_t parameter_count = sizeof...(Elements);

    bracket_column<Bound> ends;
    column_views<Elements...> parameters;
    batch_spans<T> out;
    options<T> wanted;

    [[nodiscard]] bracket<T> bracket_at(std::size_t i) const {
        return ends.brackets[ends.shared ? 0 : i];
    }

    [[nodiscard]] std::array<T, parameter_count>
    parameters_at([[maybe_unused]] std::size_t i) const {
        return std::apply(
            [&](const auto&... column) {
                return std::array<T, parameter_count>{static_cast<T>(column[i])...};
            },
            parameters);
    }

    /// Reports a solve that came after `spent` other calls.
    void report(std::size_t i, const result<T>& found, int spent) const {
        out.roots[i] = found.root;
        out.statuses[i] = found.status;
        out.evaluations[i] = found.evaluations + spent;
    }

    [[nodiscard]] bool lengths_agree() const {
        const std::size_t size = out.roots.size();
        return (ends.shared || ends.brackets.size() == size) && out.statuses.size() == size &&
               out.evaluations.size() == size &&
               std::apply([&](const auto&... column) { return ((column.size() == size) && ...); },
                          parameters);
    }
};

/// Calls f(x, parameters...).
template <class V, class F, std::size_t N>
GENSEC_INLINE inline auto call_with(const F& f, const V& x, const std::array<V, N>& parameters) {
    return std::apply([&](const auto&... each) { return f(x, each...); }, parameters);
}

} // namespace gensec::detail
