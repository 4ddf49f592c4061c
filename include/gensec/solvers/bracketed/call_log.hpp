// What a driver of the kernel hands over when it gives up.
#pragma once

#include <gensec/numbers/arithmetic.hpp>
#include <gensec/vocabulary/options.hpp>
#include <gensec/vocabulary/sample.hpp>

#include <array>
#include <cstddef>

namespace gensec::detail {

/// After so many calls the careful solver takes over. It is within the spare calls of the bound.
inline constexpr int most_kernel_calls = 24;

/// How many calls a driver of the kernel may make.
template <class T> constexpr int kernel_budget(const options<T>& wanted) {
    return smaller(wanted.max_evaluations.value_or(most_kernel_calls), most_kernel_calls);
}

/// The calls that a driver of the kernel has made, in order.
template <field V> struct call_log {
    // Left uninitialised: clearing them would add a tenth to the quickest solves.
    std::array<V, most_kernel_calls> xs;
    std::array<V, most_kernel_calls> values;

    [[nodiscard]] constexpr sample<V> operator[](int i) const {
        return {xs[static_cast<std::size_t>(i)], values[static_cast<std::size_t>(i)]};
    }

    constexpr void record(int i, const sample<V>& point) {
        xs[static_cast<std::size_t>(i)] = point.x;
        values[static_cast<std::size_t>(i)] = point.fx;
    }
};

} // namespace gensec::detail
