// Gives the order and the error constants of Sidi's method, and the efficiency by which methods of
// unequal cost are compared. Where an argument is outside its range, the result is NaN.
#pragma once

#include <gensec/numbers/exponents.hpp>
#include <gensec/numbers/precision.hpp>
#include <gensec/vocabulary/starts.hpp>

#include <array> // std::begin, without the weight of <iterator>
#include <cmath>
#include <cstddef>
#include <utility>

namespace gensec {

namespace detail {

template <real_number T> constexpr T integer_power(T base, exponent_t exponent) {
    T power = T(1);
    for (; exponent > 0; exponent /= 2) {
        if (exponent % 2 == 1) power = power * base;
        if (exponent > 1) base = base * base;
    }
    return power;
}

} // namespace detail

/// Gives s_k, the positive root of s^(k+1) = 1 + s + ... + s^k, to the precision of T. It needs k
/// >= 1.
template <detail::floating_number T = double> [[nodiscard]] constexpr T convergence_order(int k) {
    if (k < 1) return detail::not_a_number<T>();
    T order = T(2);
    // 2 - s_k is about 2^-(k+1), which is lost.
    if (k > detail::precision<T>(order, order).bits()) return order;

    // Summed, the series gives s - 2 + s^-(k+1) = 0, which cannot overflow. The left side is
    // convex, so Newton's iterates fall from 2 until rounding stops them.
    for (;;) {
        const T tail = detail::integer_power<T>(T(1) / order, k + 1);
        const T next = order - (order - T(2) + tail) / (T(1) - T(k + 1) * tail / order);
        if (!(next < order)) return order;
        order = next;
    }
}

/// Gives the bounds 2 - e / 2^(k+1) < s_k < 2 - 1 / 2^(k+1) of equation (15). It needs k >= 1.
template <detail::floating_number T = double>
[[nodiscard]] bounds<T> convergence_order_bounds(int k) {
    using std::exp;
    if (k < 1) return {detail::not_a_number<T>(), detail::not_a_number<T>()};
    const T shortfall = detail::power_of_two<T>(-detail::exponent_t{k} - 1);
    return {T(T(2) - shortfall * exp(T(1))), T(T(2) - shortfall)};
}

/// Gives L of equation (14), the limit of e_{n+1} / (e_n ... e_{n-k}), from the (k+1)-th and the
/// first derivative of f at the root. It needs k >= 1, and a first derivative that is not zero.
template <class A, class B, detail::number T = detail::deduced_t<A, B>>
[[nodiscard]] constexpr T error_constant(int k, const A& derivative_k_plus_1,
                                         const B& first_derivative) {
    if (k < 1 || detail::is_zero(T(first_derivative))) return detail::not_a_number<T>();
    T limit = -T(derivative_k_plus_1) / T(first_derivative);
    // (k+1)! itself could overflow.
    for (int i = 0; i < k; ++i) limit = -limit / (T(i) + T(2));
    return limit;
}

/// Gives |L|^((s_k - 1) / k) of equation (16), the limit of |e_{n+1}| / |e_n|^s_k. It needs k >= 1.
template <class A, detail::number T = detail::deduced_t<A>>
[[nodiscard]] detail::real_t<T> asymptotic_error_constant(int k, const A& limit) {
    using real = detail::real_t<T>;
    using std::pow;
    if (k < 1) return detail::not_a_number<real>();
    const detail::raised_default<T> finer{T(limit)};
    return pow(detail::magnitude(T(limit)),
               real((gensec::convergence_order<real>(k) - real(1)) / real(k)));
}

/// Gives the order that a range of errors shows. As in the paper's Table 2 it is log|e_{n+1} / e_n|
/// / log|e_n / e_{n-1}|, for the last three errors before any zero. It needs three such errors.
template <class Errors, detail::number T =
                            detail::deduced_t<decltype(*std::begin(std::declval<const Errors&>()))>>
[[nodiscard]] detail::real_t<T> observed_order(const Errors& errors) {
    using real = detail::real_t<T>;
    using std::log;
    real previous_log{};
    real earlier_fall{};
    real latest_fall{};
    std::size_t count = 0;
    for (const auto& error : errors) {
        if (detail::is_zero(T(error))) break;
        const real this_log = log(detail::magnitude(T(error)));
        earlier_fall = latest_fall;
        latest_fall = this_log - previous_log;
        previous_log = this_log;
        ++count;
    }
    if (count < 3 || detail::is_zero(earlier_fall)) return detail::not_a_number<real>();
    return latest_fall / earlier_fall;
}

/// Gives Ostrowski's index order^(1 / evaluations), for a method that calls f or its derivatives so
/// often in a step. It needs order >= 1 and evaluations >= 1.
template <class A, detail::floating_number T = detail::deduced_t<A>>
[[nodiscard]] T efficiency_index(const A& order, int evaluations) {
    using std::pow;
    if (evaluations < 1 || T(order) < T(1)) return detail::not_a_number<T>();
    return pow(T(order), T(T(1) / T(evaluations)));
}

/// Gives 2^(evaluations - 1), which Kung and Traub conjectured to be the highest order of a method
/// without memory. Its efficiency index stays below 2. It needs evaluations >= 1.
template <detail::floating_number T = double>
[[nodiscard]] constexpr T kung_traub_order(int evaluations) {
    return evaluations < 1 ? detail::not_a_number<T>() : detail::power_of_two<T>(evaluations - 1);
}

} // namespace gensec
