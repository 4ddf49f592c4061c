// The interpolant about one point.
#pragma once

#include <gensec/interpolation/divided_differences.hpp>

#include <cstddef>

namespace gensec::detail {

/// p, p' and p''/2 at one point.
template <field T> struct taylor_terms {
    T value;
    T slope;
    T bend;
};

/// By Horner's rule on Newton's form. There must be a point.
template <field T, std::size_t K>
constexpr taylor_terms<T> taylor_at(const divided_differences<T, K>& p, const T& x) {
    taylor_terms<T> terms{p.difference(p.degree()), T(0), T(0)};
    for (std::size_t i = p.degree(); i-- > 0;) {
        const T offset = x - p.node(i);
        terms.bend = terms.bend * offset + terms.slope;
        terms.slope = terms.slope * offset + terms.value;
        terms.value = terms.value * offset + p.difference(i);
    }
    return terms;
}

} // namespace gensec::detail
