// Whether f tends to zero at x = 0, where it is undefined.
#pragma once

#include <gensec/verdict/order_test.hpp>
#include <gensec/vocabulary/sample.hpp>

#include <optional>

namespace gensec::detail {

/// There is no last value to judge, so a power of x must hold down to the nearest sample.
template <floating_number T> class limit_at_zero_test {
public:
    constexpr limit_at_zero_test(const sample<T>& nearest, const T& limit,
                                 const precision<T>& format)
        : nearest_(nearest), order_(T(0), limit, format, scaled(magnitude(nearest.x), 4)) {}

    [[nodiscard]] constexpr std::optional<T> next() const { return order_.next(); }
    constexpr void take(const sample<T>& probe) { order_.take(probe.fx); }

    [[nodiscard]] constexpr bool is_root() const {
        return order_.explains(magnitude(nearest_.fx), scaled(magnitude(nearest_.x), 2));
    }

private:
    sample<T> nearest_;
    order_test<T> order_;
};

} // namespace gensec::detail
