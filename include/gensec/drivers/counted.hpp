// A caller's function, for the long drivers that count its calls over several solves.
#pragma once

#include <gensec/solvers/run.hpp>

namespace gensec::detail {

/// Refers to a callable whose type it hides, so that a driver is compiled once for each T.
template <number T> class counted {
public:
    /// `call` maps T to T, and must outlive this.
    template <class Call>
    explicit counted(const Call* call)
        : call_(call), invoke_([](const void* hidden, const T& x) -> T {
              return (*static_cast<const Call*>(hidden))(x);
          }) {}

    T operator()(const T& x) {
        ++calls_;
        return invoke_(call_, x);
    }

    [[nodiscard]] int calls() const { return calls_; }

private:
    const void* call_;
    T (*invoke_)(const void*, const T&);
    int calls_ = 0;
};

} // namespace gensec::detail
