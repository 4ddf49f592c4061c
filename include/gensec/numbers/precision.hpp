// How finely a type resolves numbers. It is read from values, since it may be set at run time.
#pragma once

#include <gensec/numbers/exponents.hpp>

#include <bit>
#include <limits>

namespace gensec::detail {

template <real_number T> class precision {
public:
    /// The precision of the finer of two values.
    constexpr precision(const T& a, const T& b)
        : epsilon_(smaller(T(number_traits<T>::epsilon(a)), T(number_traits<T>::epsilon(b)))) {}

    /// The gap above 1; zero in an exact type.
    [[nodiscard]] constexpr T epsilon() const {
        if constexpr (std::floating_point<T>) return std::numeric_limits<T>::epsilon();
        else return epsilon_;
    }

    /// The length of the significand in bits; zero in an exact type.
    [[nodiscard]] constexpr exponent_t bits() const {
        if constexpr (floating_number<T>) return 1 - exponent_of(epsilon());
        else return 0;
    }

    /// The gap from a finite |x| to the next larger value.
    [[nodiscard]] constexpr T spacing(const T& x) const {
        if constexpr (ieee_binary<T>) {
            using bits_t = typename layout<T>::bits;
            const auto exponent_field = std::bit_cast<bits_t>(std::numeric_limits<T>::infinity());
            const T binade = std::bit_cast<T>(std::bit_cast<bits_t>(x) & exponent_field);
            return larger(binade * epsilon(), number_traits<T>::smallest());
        } else if constexpr (floating_number<T>) {
            const T least = number_traits<T>::smallest();
            return is_zero(x) ? least : larger(scaled(epsilon(), exponent_of(x)), least);
        } else {
            return T(0);
        }
    }

    /// Below this a value, or a rounding error in it, may have lost digits to underflow.
    [[nodiscard]] constexpr T underflow_limit() const {
        if constexpr (floating_number<T>)
            return number_traits<T>::smallest() / epsilon() / epsilon();
        else return T(0);
    }

private:
    T epsilon_;
};

} // namespace gensec::detail
