// Says how finely a type resolves numbers, and over what range. Precision is read from values,
// since it may be set at run time.
#pragma once

#include <gensec/numbers/concepts.hpp>
#include <gensec/numbers/exponents.hpp>

#include <bit>
#include <concepts>
#include <limits>
#include <type_traits>

namespace gensec::detail {

/// Gives the least positive value that arithmetic keeps. A thread may be set to flush subnormal
/// numbers to zero, as audio code and programs linked with -ffast-math are, so that is tried each
/// time.
template <floating_number T> constexpr T least_positive() {
    if constexpr (ieee_binary<T>) {
        if (!std::is_constant_evaluated()) {
            const T normal = (std::numeric_limits<T>::min)();
            volatile T probe = normal;
            probe = probe / 2;
            if (!(probe > 0)) return normal;
        }
    }
    return number_traits<T>::smallest();
}

/// Gives what an infinite end stands for. It is the largest value of T, but no more than quadruple
/// precision's, since beyond that a multiprecision sine or exponential would run for hours.
template <floating_number T> constexpr T far_end() {
    constexpr exponent_t widest_exponent = 16384;
    const T most = number_traits<T>::largest();
    return exponent_of(most) < widest_exponent ? most : power_of_two<T>(widest_exponent);
}

/// Gives a finite end as it is, and `far_end` for an infinite one.
template <floating_number T> constexpr T made_finite(const T& end) {
    return is_finite(end) || is_nan(end) ? end : with_sign_of(end, far_end<T>());
}

/// Such a real or complex type has a default precision, and options for it, in each thread.
template <class T>
concept has_thread_precision = run_time_precision<real_t<T>> && requires {
    T::thread_default_precision();
    T::thread_default_variable_precision_options();
};

/// While it lives, new values of T are at least as fine as each given value of its kind, and a copy
/// keeps its digits. Two of Boost's options would round it to the default, and under one of them
/// std::swap aborts. So a public call makes one of these first.
template <class T> class [[maybe_unused]] raised_default {
public:
    template <class... Values> constexpr explicit raised_default(const Values&... /*values*/) {}
};

template <has_thread_precision T> class raised_default<T> {
public:
    template <class... Values>
    explicit raised_default(const Values&... values) : parts_(values...) {
        if (callers_policy_ < policy::preserve_source_precision)
            T::thread_default_variable_precision_options(policy::preserve_related_precision);
        (raise_to(values), ...);
    }
    raised_default(const raised_default&) = delete;
    raised_default& operator=(const raised_default&) = delete;
    ~raised_default() {
        T::thread_default_precision(callers_);
        T::thread_default_variable_precision_options(callers_policy_);
    }

private:
    using policy = decltype(T::thread_default_variable_precision_options());

    template <class Value> static void raise_to([[maybe_unused]] const Value& value) {
        if constexpr (has_thread_precision<Value> && std::same_as<real_t<Value>, real_t<T>>)
            if (T::thread_default_precision() < value.precision())
                T::thread_default_precision(value.precision());
    }

    /// The parts of a complex number have a default and options of their own.
    raised_default<std::conditional_t<complex_number<T>, real_t<T>, void>> parts_;
    unsigned callers_ = T::thread_default_precision();
    policy callers_policy_ = T::thread_default_variable_precision_options();
};

/// Gives x as a T, and with all its digits if it is one.
template <class T, class U> constexpr T converted(const U& x) {
    const raised_default<T> finer(x);
    return static_cast<T>(x);
}

/// Says whether a copy of x would lose digits, as it does under those options.
template <class T> constexpr bool is_rounded_by_copy([[maybe_unused]] const T& x) {
    if constexpr (has_thread_precision<T>) return T(x).precision() < x.precision();
    else return false;
}

/// Gives x with at least the precision of `other`.
template <class T> constexpr T widened(T x, [[maybe_unused]] const T& other) {
    if constexpr (run_time_precision<T>)
        if (x.precision() < other.precision()) x.precision(other.precision());
    return x;
}

template <real_number T> class precision {
public:
    /// Takes the precision of the finer of two values.
    constexpr precision(const T& a, const T& b)
        : epsilon_(smaller(T(number_traits<T>::epsilon(a)), T(number_traits<T>::epsilon(b)))) {}

    /// Gives the gap above 1, which is zero in an exact type.
    [[nodiscard]] constexpr T epsilon() const {
        if constexpr (standard_float<T>) return std::numeric_limits<T>::epsilon();
        else return epsilon_;
    }

    /// Gives x with at least this precision.
    template <class U> [[nodiscard]] constexpr U widen(const U& x) const {
        if constexpr (std::same_as<U, T>) return detail::widened(x, epsilon_);
        else return x;
    }

    /// Gives the length of the significand in bits, which is zero in an exact type.
    [[nodiscard]] constexpr int bits() const {
        if constexpr (floating_number<T>) return static_cast<int>(1 - exponent_of(epsilon()));
        else return 0;
    }

    /// Gives the gap from a finite |x| to the next larger value.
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

    /// Says how far from a simple root of magnitude `size` the rounding errors of an ordinary f may
    /// hide it. That is the last 12 bits of x, or a quarter of its bits if that is less.
    template <class V> [[nodiscard]] GENSEC_INLINE constexpr V noise_floor(const V& size) const {
        constexpr int noisy_bits = 12;
        return V(T(epsilon() * T(1 << smaller(noisy_bits, bits() / 4)))) * size;
    }

    /// Gives 2^-(bits / parts). Two numbers that differ by this share agree in one part in so many
    /// of their digits.
    [[nodiscard]] GENSEC_INLINE constexpr T root_of_epsilon(int parts) const {
        return power_of_two<T>(-(bits() / parts));
    }

private:
    T epsilon_;
};

/// Gives the precision of a solve that starts from a and b.
template <number T> constexpr precision<real_t<T>> precision_of(const T& a, const T& b) {
    if constexpr (complex_number<T>) return {a.real(), b.real()};
    else return {a, b};
}

} // namespace gensec::detail
