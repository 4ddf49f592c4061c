// The precision at which a run-time-precision type computes.
#pragma once

#include <gensec/numbers/traits.hpp>

namespace gensec::detail {

/// Sets T's default precision, in decimal digits, and restores the caller's when it goes.
template <run_time_precision T> class working_precision {
public:
    working_precision() = default;
    working_precision(const working_precision&) = delete;
    working_precision& operator=(const working_precision&) = delete;
    working_precision(working_precision&&) = delete;
    working_precision& operator=(working_precision&&) = delete;
    ~working_precision() { T::default_precision(callers_); }

    void set(int digits) {
        digits_ = static_cast<unsigned>(digits);
        T::default_precision(digits_);
    }

    /// x, rounded or extended to the working precision.
    template <class U> [[nodiscard]] T operator()(const U& x) const {
        T copy(x);
        copy.precision(digits_);
        return copy;
    }

private:
    unsigned callers_ = T::default_precision();
    unsigned digits_ = callers_;
};

} // namespace gensec::detail
