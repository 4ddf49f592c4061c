// The starting points of the paper's iteration.
#pragma once

#include <gensec/numbers/precision.hpp>

#include <array>
#include <cstddef>

namespace gensec::detail {

template <class Range, class T>
concept range_of = requires(const Range& range) {
    static_cast<T>(*std::begin(range));
    std::end(range);
};

/// Valid if there are 2 to K + 1 of them, finite and distinct.
template <number T, std::size_t K> struct start_list {
    std::array<T, K + 1> points{};
    std::size_t count = 0;
    bool valid = true;

    template <class Starts> constexpr explicit start_list(const Starts& starts) {
        for (const auto& start : starts) {
            const T x = static_cast<T>(start);
            valid = valid && count <= K && is_finite(x);
            for (std::size_t i = 0; i < count; ++i) valid = valid && !(points[i] == x);
            if (count > K) break;
            points[count++] = x;
        }
        valid = valid && count >= 2;
        for (std::size_t i = 1; i < count; ++i) points[0] = detail::widened(points[0], points[i]);
    }

    [[nodiscard]] constexpr precision<real_t<T>> format() const {
        return detail::precision_of(points[0], points[1]);
    }
};

} // namespace gensec::detail
