// The precision at which a run-time-precision type computes.
#pragma once

#include <gensec/numbers/default_precision.hpp>

namespace gensec::detail {

/// The default precision in use, in decimal digits. From Boost 1.77 that is the thread's own, and
/// setting the global one would disturb other threads.
template <run_time_precision T> unsigned default_digits() {
    if constexpr (has_thread_precision<T>) return T::thread_default_precision();
    else return T::default_precision();
}

template <run_time_precision T> void set_default_digits(unsigned digits) {
    if constexpr (has_thread_precision<T>) T::thread_default_precision(digits);
    else T::default_precision(digits);
}

/// Sets that precision, and restores the caller's when it goes.
template <run_time_precision T> class working_precision {
public:
    working_precision() = default;
    working_precision(const working_precision&) = delete;
    working_precision& operator=(const working_precision&) = delete;
    working_precision(working_precision&&) = delete;
    working_precision& operator=(working_precision&&) = delete;
    ~working_precision() { detail::set_default_digits<T>(callers_); }

    void set(int digits) {
        digits_ = static_cast<unsigned>(digits);
        detail::set_default_digits<T>(digits_);
    }

    /// x, rounded or extended to the working precision.
    template <class U> [[nodiscard]] T operator()(const U& x) const {
        T copy(x);
        copy.precision(digits_);
        return copy;
    }

private:
    unsigned callers_ = detail::default_digits<T>();
    unsigned digits_ = callers_;
};

} // namespace gensec::detail
