// Keeps the products and quotients of a bracketed step within T's range.
#pragma once

#include <gensec/numbers/compiler.hpp>
#include <gensec/numbers/exponents.hpp>
#include <gensec/vocabulary/starts.hpp>

#include <limits>
#include <type_traits>

namespace gensec::detail {

/// The i-th divided difference has the dimension f / x^i, and may leave T's range long before x or
/// f does. So both are measured in units: the run and the rise of a chord.
template <floating_number T> class chord_units {
public:
    /// Takes two samples that differ in x and in f.
    GENSEC_INLINE constexpr chord_units(const sample<T>& a, const sample<T>& b)
        : run_(a.x - b.x), per_run_(T(1) / run_), per_rise_(T(1) / (a.fx - b.fx)) {}

    /// Between these bounds on |f|, sums and reciprocals of a few values stay in range.
    static constexpr T least_value() { return (std::numeric_limits<T>::min)(); }
    static constexpr T most_value() { return number_traits<T>::largest() / T(4); }

    [[nodiscard]] constexpr const T& run() const { return run_; }

    /// Converts a length of x, or a change of f, to units.
    [[nodiscard]] constexpr T in_runs(const T& x) const { return x * per_run_; }
    [[nodiscard]] constexpr T in_rises(const T& fx) const { return fx * per_rise_; }

private:
    T run_;
    T per_run_;
    T per_rise_;
};

/// Saves those conversions in a type with double's range, by refusing extreme values of f.
template <standard_float T> class no_units {
public:
    constexpr no_units(const sample<T>& /*a*/, const sample<T>& /*b*/) {}

    static constexpr T least_value() { return power_of_two<T>(-value_exponent); }
    static constexpr T most_value() { return power_of_two<T>(value_exponent); }

    static constexpr T run() { return T(1); }
    static constexpr T in_runs(const T& x) { return x; }
    static constexpr T in_rises(const T& fx) { return fx; }

private:
    // A step multiplies two values of f and three lengths, or squares a slope. With lengths that
    // are neither vast nor minute, this leaves those about 200 bits to spare.
    static constexpr exponent_t value_exponent = 300;
};

/// These are the quickest units that T's range allows.
template <standard_float T>
using quickest_units =
    std::conditional_t<(std::numeric_limits<T>::max_exponent >= 1024), no_units<T>, chord_units<T>>;

} // namespace gensec::detail
