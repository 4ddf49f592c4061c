// Lets the same code make choices for one number and for the lanes of a SIMD vector.
#pragma once

#include <gensec/numbers/exponents.hpp>

#include <bit>
#include <concepts>
#include <type_traits>
#include <utility>

namespace gensec::detail {

/// A comparison of two V gives this type.
template <class V> using mask_t = decltype(std::declval<const V&>() < std::declval<const V&>());

template <class V> struct lane : std::type_identity<V> {};
template <simd_vector V> struct lane<V> : std::type_identity<typename V::value_type> {};

/// This is the number in each lane of V, or V itself.
template <class V> using lane_t = typename lane<V>::type;

template <field V> constexpr V fraction(int numerator, int denominator) {
    return V(lane_t<V>(lane_t<V>(numerator) / lane_t<V>(denominator)));
}

inline constexpr auto any_lane = []<class Mask>(const Mask& mask) -> bool {
    if constexpr (std::same_as<Mask, bool>) return mask;
    else return any(mask);
};

inline constexpr auto choose = []<field V>(const mask_t<V>& first, const V& a, const V& b) -> V {
    if constexpr (simd_vector<V>) return select(first, a, b);
    else return first ? a : b;
};

/// Chooses without a branch. That saves time where no processor could predict the choice.
inline constexpr auto blend = []<field V>(const mask_t<V>& first, const V& a, const V& b) -> V {
    if constexpr (ieee_binary<V>) {
        using bits = typename layout<V>::bits;
        const bits difference = std::bit_cast<bits>(a) ^ std::bit_cast<bits>(b);
        return std::bit_cast<V>(std::bit_cast<bits>(b) ^ (difference & (bits{0} - first)));
    } else {
        return choose(first, a, b);
    }
};

template <ieee_binary T> using signed_bits = std::make_signed_t<typename layout<T>::bits>;

/// Compares the signs of values that are not zero. It avoids the exclusive or of two masks, which
/// is wrong in xsimd 8.1 on AVX-512.
inline constexpr auto differ_in_sign = []<field V>(const V& a, const V& b) -> mask_t<V> {
    if constexpr (simd_vector<V>) return (a ^ (b & V(-lane_t<V>(0)))) < V(0);
    else if constexpr (ieee_binary<V>)
        return (std::bit_cast<signed_bits<V>>(a) ^ std::bit_cast<signed_bits<V>>(b)) < 0;
    else return !same_sign(a, b);
};

} // namespace gensec::detail
