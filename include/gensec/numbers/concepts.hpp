// Defines the kinds of number that gensec computes with.
#pragma once

#include <cmath>
#include <concepts>
#include <limits>
#include <type_traits>

namespace gensec {

/// Tells gensec what it must know about a real type T, beyond its arithmetic:
///
///     static T epsilon(const T& x);  // the gap above 1 at the precision of x; 0 if T is exact
///     static T smallest();           // the least positive value; absent if T is exact
///     static T largest();            // the greatest finite value; absent if T is exact
///
/// Specialise it for a type that std::numeric_limits does not describe.
template <class T> struct number_traits {};

namespace detail {

/// Such a type keeps its precision in each value, as Boost's mpfr_float does.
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
    constexpr double bits_per_digit = 3.32; // This is just under log2(10).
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

namespace gensec::detail {

/// A field has the four operations. That is all that interpolation needs, so SIMD vectors qualify.
template <class T>
concept field = std::semiregular<T> && !std::integral<T> && requires(const T& a, const T& b) {
    T(1);
    { a + b } -> std::convertible_to<T>;
    { a - b } -> std::convertible_to<T>;
    { a* b } -> std::convertible_to<T>;
    { a / b } -> std::convertible_to<T>;
    { -a } -> std::convertible_to<T>;
};

/// The standard library serves such a floating-point type, as it does not serve `__float128`.
template <class T>
concept standard_float = std::floating_point<T> && std::numeric_limits<T>::is_specialized &&
    requires(T x) {
    std::sqrt(x);
};

/// This is one of xsimd's vectors, whose comparisons give a mask with a bit for each lane.
template <class V>
concept simd_vector = requires {
    typename V::arch_type;
};

// clang-format off
/// Such a value carries derivatives along. Nothing in its arithmetic shows that, so it is known by
/// the way in which they are read.
template <class T>
concept carries_derivatives =
    requires(T x) { x.derivative(0); } ||  // Boost.Math, forward
    requires(T x) { x.adjoint(); } ||      // Boost.Math, reverse
    requires(T x) { x.derivatives(); } ||  // Eigen
    requires(T x) { x.derivative(); } ||   // XAD
    requires(T x) { x.a; x.v; } ||         // Ceres
    requires(T x) { x.val; x.grad; } ||    // autodiff
    requires(T x) { x.adj(); } ||          // Stan, reverse
    requires(T x) { x.tangent(); } ||      // Stan, forward
    requires(T x) { x.getGradient(); } ||  // CoDiPack
    requires(T x) { x.get_gradient(); } || // Adept
    requires(T x) { x.getADValue(); } ||   // ADOL-C
    requires(T x) { x.dx(0); };            // Sacado
// clang-format on

template <class T>
concept real_number = field<T> && !simd_vector<T> && std::totally_ordered<T> &&
                      !carries_derivatives<T> && requires(const T& x) {
    { number_traits<T>::epsilon(x) } -> std::convertible_to<T>;
};

/// Such a real type has finitely many values, so an interval can be closed down to neighbours.
template <class T>
concept floating_number = real_number<T> && requires {
    { number_traits<T>::smallest() } -> std::convertible_to<T>;
    { number_traits<T>::largest() } -> std::convertible_to<T>;
};

template <class T>
concept complex_number = field<T> && !simd_vector<T> && !std::same_as<typename T::value_type, T> &&
                         floating_number<typename T::value_type> && requires(const T& z) {
    T(z.real(), z.imag());
    abs(z);
    sqrt(z);
};

template <class T>
concept number = real_number<T> || complex_number<T>;

template <class T> struct real_part { using type = T; };
template <complex_number T> struct real_part<T> { using type = typename T::value_type; };

/// Magnitudes and tolerances of T have this type.
template <class T> using real_t = typename real_part<T>::type;

template <class T> struct evaluated { using type = T; };
template <class T>
requires requires { typename T::result_type; }
struct evaluated<T> {
    using type = typename T::result_type;
};

/// This is T itself, or the number that an expression template T stands for.
template <class T> using evaluated_t = typename evaluated<std::remove_cvref_t<T>>::type;

template <class T> using float_t = std::conditional_t<std::integral<T>, double, T>;

template <class A, class B> struct common_number : std::common_type<float_t<A>, float_t<B>> {};
template <class A, class B>
requires(std::is_arithmetic_v<A> != std::is_arithmetic_v<B>) struct common_number<A, B>
    : std::conditional<std::is_arithmetic_v<A>, B, A> {
};

/// Deduces a type from what a caller typed. Integers count as double, and a class wins over a
/// built-in type.
template <class A, class B = A>
using deduced_t = typename common_number<evaluated_t<A>, evaluated_t<B>>::type;

} // namespace gensec::detail
