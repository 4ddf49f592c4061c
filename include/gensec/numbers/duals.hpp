// Reads a type of automatic differentiation, which is called a dual here whatever its order.
#pragma once

#include <gensec/numbers/distances.hpp>
#include <gensec/numbers/splitting.hpp>

#include <type_traits>
#include <utility>

namespace gensec::detail {

template <class Dual>
concept boost_dual = requires {
    Dual::order_sum;
    typename Dual::root_type;
};

template <class Dual>
concept eigen_dual = requires(const Dual& x) {
    typename Dual::DerType;
    x.value();
};

/// Gives a bound on the order of the derivatives that Dual carries. One that does not say can hold
/// no more than it has room for, unless it keeps them on the heap or on a tape.
template <class Dual, floating_number T> consteval int most_derivatives() {
    constexpr int kept_elsewhere = 64; // The manual states this limit.
    constexpr int room = static_cast<int>(sizeof(Dual) / sizeof(T));
    if constexpr (std::is_arithmetic_v<Dual> || std::same_as<Dual, T>) return 0;
    else if constexpr (requires { Dual::order_sum; }) return static_cast<int>(Dual::order_sum);
    else if constexpr (eigen_dual<Dual>)
        return 1 +
               detail::most_derivatives<std::decay_t<decltype(std::declval<Dual>().value())>, T>();
    else if constexpr (std::is_trivially_copyable_v<Dual> && room > 1) return room;
    else return larger(room, kept_elsewhere);
}

/// Gives a dual's value without its derivatives. Duals compare by value, so that of an unknown type
/// is found by bisection. It is NaN unless it is finite.
template <floating_number T, class Dual> T value_of(const Dual& x) {
    if constexpr (std::is_arithmetic_v<Dual> || std::same_as<Dual, T>) {
        return static_cast<T>(x);
    } else if constexpr (boost_dual<Dual>) {
        return static_cast<T>(static_cast<typename Dual::root_type>(x));
    } else if constexpr (eigen_dual<Dual>) {
        return detail::value_of<T>(x.value());
    } else {
        T upper = far_end<T>();
        T lower = -upper;
        if (!(x > Dual(lower) && x < Dual(upper))) return not_a_number<T>();
        (x < Dual(T(0)) ? upper : lower) = T(0);
        for (const precision<T> format(upper, upper); !detail::adjacent(lower, upper, format);) {
            const T middle = detail::split_by_count(lower, upper);
            (x < Dual(middle) ? upper : lower) = middle;
        }
        return lower;
    }
}

} // namespace gensec::detail
