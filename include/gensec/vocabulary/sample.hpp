// A point at which f is known.
#pragma once

#include <gensec/numbers/concepts.hpp>

namespace gensec {

/// A point and the value of f there.
template <class T> struct sample {
    T x{};
    T fx{};
};

template <class X, class F> sample(X, F) -> sample<detail::deduced_t<X, F>>;

} // namespace gensec
