// The one place where a number type is described to gensec.
#pragma once

#include <limits>

namespace gensec {

/// What gensec must know about a real type T, beyond its arithmetic:
///
///     static T epsilon(const T& x);  // the gap above 1 at the precision of x; 0 if T is exact
///     static T smallest();           // the least positive value; absent if T is exact
///     static T largest();            // the greatest finite value; absent if T is exact
///
/// Specialise it for a type that std::numeric_limits does not describe.
template <class T> struct number_traits {};

namespace detail {

/// Precision that belongs to each value, as in Boost's mpfr_float.
template <class T>
concept run_time_precision = requires(const T& x) {
    x.precision();
    T::default_precision();
}
&&!std::numeric_limits<T>::is_exact &&
    std::numeric_limits<T>::digits == (std::numeric_limits<int>::max)();

template <class T>
concept described_by_limits = (std::numeric_limits<T>::is_specialized ||
                               run_time_precision<T>)&&!std::numeric_limits<T>::is_integer;

/// Finds epsilon by experiment, starting from x's count of decimal digits, which is never too high.
template <run_time_precision T> T measure_epsilon(const T& x) {
    constexpr double bits_per_digit = 3.32; // just under log2(10)
    const T one(1, x.precision());
    T epsilon =
        ldexp(one, 1 - static_cast<int>(bits_per_digit * static_cast<double>(x.precision())));
    while (T(one + T(epsilon / 2)) != one) epsilon /= 2;
    epsilon.precision(x.precision());
    return epsilon;
}

} // namespace detail

template <detail::described_by_limits T> struct number_traits<T> {
    static constexpr T epsilon([[maybe_unused]] const T& x) {
        if constexpr (detail::run_time_precision<T>) return detail::measure_epsilon(x);
        else return std::numeric_limits<T>::epsilon();
    }

    static constexpr T smallest() requires(!std::numeric_limits<T>::is_exact) {
        const T subnormal = std::numeric_limits<T>::denorm_min();
        return subnormal > T(0) ? subnormal : (std::numeric_limits<T>::min)();
    }

    static constexpr T largest() requires(!std::numeric_limits<T>::is_exact) {
        return (std::numeric_limits<T>::max)();
    }
};

} // namespace gensec
