// The interpolant about one point, and the step towards its zero that follows.
#pragma once

#include <gensec/interpolation/divided_differences.hpp>

#include <cstddef>

namespace gensec::detail {

/// p, p' and p''/2 at one point.
template <field T> struct taylor_terms {
    T value;
    T slope;
    T bend;

    /// Halley's step is value * slope / this: Sidi's step, corrected for the bend.
    [[nodiscard]] constexpr T halley_divisor() const { return value * bend - slope * slope; }
};

/// At the newest node: equation (12), and its like for p''. There must be two points.
template <field T, std::size_t K>
GENSEC_INLINE constexpr taylor_terms<T> taylor_at_newest(const divided_differences<T, K>& p) {
    taylor_terms<T> terms{p.difference(0), p.difference(1), T(0)};
    if constexpr (K > 1) {
        if (p.size() == 2) return terms;
        T product = p.node(0) - p.node(1);
        T product_slope = T(1);
        terms.slope = terms.slope + p.difference(2) * product;
        terms.bend = p.difference(2);
        GENSEC_UNROLL
        for (std::size_t i = 3; i <= K; ++i) {
            if (i >= p.size()) break;
            const T offset = p.node(0) - p.node(i - 1);
            product_slope = product_slope * offset + product;
            product = product * offset;
            terms.slope = terms.slope + p.difference(i) * product;
            terms.bend = terms.bend + p.difference(i) * product_slope;
        }
    }
    return terms;
}

/// Anywhere, by Horner's rule on Newton's form. There must be a point.
template <field T, std::size_t K>
GENSEC_INLINE constexpr taylor_terms<T> taylor_at(const divided_differences<T, K>& p, const T& x) {
    taylor_terms<T> terms{p.difference(p.degree()), T(0), T(0)};
    GENSEC_UNROLL
    for (std::size_t done = 1; done <= K; ++done) {
        const std::size_t i = K - done;
        if (i >= p.degree()) continue;
        const T offset = x - p.node(i);
        terms.bend = terms.bend * offset + terms.slope;
        terms.slope = terms.slope * offset + terms.value;
        terms.value = terms.value * offset + p.difference(i);
    }
    return terms;
}

} // namespace gensec::detail
