// Order for each call of f, by which methods of unequal cost are compared (section 5 of the paper).
// Where an argument is outside its range, the result is NaN.
#pragma once

#include <gensec/numbers/exponents.hpp>

#include <cmath>

namespace gensec {

/// Ostrowski's index order^(1 / evaluations), for a method that calls f or its derivatives so often
/// in a step. Needs order >= 1 and evaluations >= 1.
template <class A, detail::floating_number T = detail::deduced_t<A>>
[[nodiscard]] T efficiency_index(const A& order, int evaluations) {
    using std::pow;
    if (evaluations < 1 || T(order) < T(1)) return detail::not_a_number<T>();
    return pow(T(order), T(T(1) / T(evaluations)));
}

/// 2^(evaluations - 1): the highest order of a method without memory, as Kung and Traub
/// conjectured. Its efficiency index stays below 2. Needs evaluations >= 1.
template <detail::floating_number T = double>
[[nodiscard]] constexpr T kung_traub_order(int evaluations) {
    return evaluations < 1 ? detail::not_a_number<T>() : detail::power_of_two<T>(evaluations - 1);
}

} // namespace gensec
