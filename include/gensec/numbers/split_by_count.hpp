// Bisection of the values that a type has in an interval, which closes it in the fewest splits.
#pragma once

#include <gensec/numbers/distances.hpp>

#include <bit>
#include <cstdint>

namespace gensec::detail {

constexpr exponent_t ceil_log2(exponent_t count) {
    return static_cast<exponent_t>(std::bit_width(static_cast<std::uint64_t>(count - 1)));
}

/// The binades [2^e, 2^(e+1)) that an interval on one side of zero reaches into. The stretch from
/// zero to the least positive value counts as one more.
struct binades {
    exponent_t first = 0;
    exponent_t count = 0;

    template <floating_number T> constexpr binades(const T& a, const T& b) {
        const T inner = smaller(magnitude(a), magnitude(b));
        const T outer = larger(magnitude(a), magnitude(b));
        first = is_zero(inner) ? exponent_of(least_positive<T>()) - 1 : exponent_of(inner);
        const exponent_t last = exponent_of(outer);
        count = larger(exponent_t{1}, last - first + (outer > power_of_two<T>(last) ? 1 : 0));
    }
};

/// Bisects the values of T in the interval, rather than its length: first cutting off zero, then
/// halving the binades, then halving the last binade. Each such split lowers `splits_left`.
template <floating_number T> constexpr T split_by_count(const T& lower, const T& upper) {
    const T least = least_positive<T>();
    if (straddles_zero(lower, upper)) return upper > least ? least : T(-least);
    const binades range(lower, upper);
    if (range.count == 1) return halfway(lower, upper);
    return with_sign_of(lower, power_of_two<T>(range.first + range.count / 2));
}

/// At most this many splits by count bring the interval down to neighbours, or to zero's.
template <floating_number T>
constexpr exponent_t splits_left(const T& lower, const T& upper, const precision<T>& format) {
    if (straddles_zero(lower, upper))
        return 2 + ceil_log2(binades(T(0), larger(T(-lower), upper)).count) + format.bits() - 1;
    const binades range(lower, upper);
    if (range.count > 1) return ceil_log2(range.count) + format.bits() - 1;
    if (detail::adjacent(lower, upper, format)) return 0;
    const T step = format.spacing(smaller(magnitude(lower), magnitude(upper)));
    return exponent_of(T((upper - lower - step / T(2)) / step)) + 1;
}

} // namespace gensec::detail
