// Telling an exact zero of f from an asymptote along which f has underflowed.
#pragma once

#include <gensec/solvers/tolerance.hpp>
#include <gensec/vocabulary/sample.hpp>

namespace gensec::detail {

/// Whether a zero needs no check: a step no longer than `expected` led to it, from a value of f
/// that had not faded already. Steps shrink near a root, and do not along an asymptote.
template <number T>
constexpr bool zero_was_expected(const sample<T>& before, const T& zero, const real_t<T>& expected,
                                 const precision<real_t<T>>& grain) {
    return gap(before.x, zero) <= expected && magnitude(before.fx) >= grain.underflow_limit();
}

/// Where to check a zero: further along the way from `origin`. Past a root f revives, and along an
/// asymptote it stays zero. A sixteenth of the way clears any plateau that rounding makes at a
/// root.
template <number T>
constexpr T beyond_zero(const T& origin, const T& zero, const precision<real_t<T>>& grain) {
    constexpr int share = 16;
    const T way = zero / T(share) - origin / T(share);
    const bool lost_in_rounding = magnitude(way) < grain.spacing(magnitude(zero));
    return zero + (lost_in_rounding ? T(zero - origin) : way);
}

template <number T> constexpr bool has_revived(const T& fx) { return !is_zero(fx) && !is_nan(fx); }

} // namespace gensec::detail
