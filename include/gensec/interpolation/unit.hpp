// A unit of x or of f, which keeps divided differences in range.
#pragma once

#include <gensec/numbers/exponents.hpp>

namespace gensec::detail {

/// A power of two to measure in. Converting to it is exact, so it changes no iterate.
template <number T> class unit {
    using real = real_t<T>;

public:
    constexpr unit() = default;

    /// A unit in which the finite magnitude `typical` is about 1.
    constexpr explicit unit([[maybe_unused]] const real& typical) {
        if constexpr (floating_number<real>) {
            const exponent_t limit = widest_exponent() - 2; // so that its inverse is normal too
            const exponent_t exponent =
                is_zero(typical) ? 0 : clamped(exponent_of(typical), -limit, limit);
            size_ = power_of_two<real>(exponent);
            inverse_ = power_of_two<real>(-exponent);
        }
    }

    [[nodiscard]] constexpr T measure(const T& x) const { return x * inverse_; }
    [[nodiscard]] constexpr T restore(const T& measured) const { return measured * size_; }

    /// Whether a product of three magnitudes like this one, once measured, is still in range.
    [[nodiscard]] constexpr bool suits([[maybe_unused]] const real& size) const {
        if constexpr (floating_number<real>) {
            const exponent_t third = widest_exponent() / 3;
            const real measured = size * inverse_;
            return power_of_two<real>(-third) < measured && measured < power_of_two<real>(third);
        }
        return true;
    }

private:
    static constexpr exponent_t widest_exponent() {
        return exponent_of(number_traits<real>::largest());
    }

    real size_ = real(1);
    real inverse_ = real(1);
};

} // namespace gensec::detail
