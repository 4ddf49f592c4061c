// How finely a type resolves numbers. It is read from values, since it may be set at run time.
#pragma once

#include <gensec/numbers/default_precision.hpp>
#include <gensec/numbers/range.hpp>

#include <bit>
#include <concepts>
#include <limits>

namespace gensec::detail {

template <real_number T> class precision {
public:
    /// The precision of the finer of two values.
    constexpr precision(const T& a, const T& b)
        : epsilon_(smaller(T(number_traits<T>::epsilon(a)), T(number_traits<T>::epsilon(b)))) {}

    /// The gap above 1; zero in an exact type.
    [[nodiscard]] constexpr T epsilon() const {
        if constexpr (standard_float<T>) return std::numeric_limits<T>::epsilon();
        else return epsilon_;
    }

    /// x, with at least this precision.
    template <class U> [[nodiscard]] constexpr U widen(const U& x) const {
        if constexpr (std::same_as<U, T>) return detail::widened(x, epsilon_);
        else return x;
    }

    /// The length of the significand in bits; zero in an exact type.
    [[nodiscard]] constexpr int bits() const {
        if constexpr (floating_number<T>) return static_cast<int>(1 - exponent_of(epsilon()));
        else return 0;
    }

    /// The gap from a finite |x| to the next larger value.
    [[nodiscard]] constexpr T spacing(const T& x) const {
        if constexpr (ieee_binary<T>) {
            using bits_t = typename layout<T>::bits;
            const T binade = std::bit_cast<T>(std::bit_cast<bits_t>(x) & layout<T>::exponent_mask);
            if (binade >= underflow_limit()) return binade * epsilon();
            return larger(T(binade * epsilon()), least_positive<T>());
        } else if constexpr (floating_number<T>) {
            const T least = least_positive<T>();
            return is_zero(x) ? least : larger(scaled(epsilon(), exponent_of(x)), least);
        } else {
            return T(0);
        }
    }

    /// Below this a value, or a rounding error in it, may have lost digits to underflow.
    [[nodiscard]] constexpr T underflow_limit() const {
        if constexpr (standard_float<T>) return (std::numeric_limits<T>::min)() / epsilon();
        else if constexpr (floating_number<T>)
            return number_traits<T>::smallest() / epsilon() / epsilon();
        else return T(0);
    }

    /// Below this a value has fewer digits than the rest, and its reciprocal may overflow.
    [[nodiscard]] constexpr T least_normal() const { return underflow_limit() * epsilon(); }

    /// How far from a simple root of magnitude `size` (a T, or a vector of them) the rounding
    /// errors of an ordinary f may hide it: 12 bits, or a quarter of them if that is less.
    template <class V> [[nodiscard]] GENSEC_INLINE constexpr V noise_floor(const V& size) const {
        constexpr int noisy_bits = 12;
        return V(scaled(epsilon(), smaller(noisy_bits, bits() / 4))) * size;
    }

    /// 2^-(bits / parts): a difference this small leaves one part in so many of the digits alike.
    [[nodiscard]] GENSEC_INLINE constexpr T root_of_epsilon(int parts) const {
        return power_of_two<T>(-(bits() / parts));
    }

private:
    T epsilon_;
};

/// The precision of a solve that starts from a and b.
template <number T> constexpr precision<real_t<T>> precision_of(const T& a, const T& b) {
    if constexpr (complex_number<T>) return {a.real(), b.real()};
    else return {a, b};
}

} // namespace gensec::detail
