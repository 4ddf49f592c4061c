// Keeps arithmetic at the precision of a caller's values, where that is set at run time.
//
// From Boost 1.77, an operation on a temporary is done in place, at that temporary's precision. So
// `x * T(2)` is only as fine as the default, and so is any sum with a coarser input. The cure is to
// raise the default, which there is the thread's own, and to widen each input.
#pragma once

#include <gensec/numbers/traits.hpp>

namespace gensec::detail {

template <class T>
concept has_thread_precision = run_time_precision<T> && requires {
    T::thread_default_precision();
};

/// While it lives, new values of T are at least as fine as `finest`.
template <class T> class raised_default {
public:
    constexpr explicit raised_default([[maybe_unused]] const T& finest) {
        if constexpr (has_thread_precision<T>) {
            callers_ = T::thread_default_precision();
            if (callers_ < finest.precision()) T::thread_default_precision(finest.precision());
        }
    }
    raised_default(const raised_default&) = delete;
    raised_default& operator=(const raised_default&) = delete;
    constexpr ~raised_default() {
        if constexpr (has_thread_precision<T>) T::thread_default_precision(callers_);
    }

private:
    unsigned callers_ = 0;
};

/// x, with at least the precision of `other`.
template <class T> constexpr T widened(T x, [[maybe_unused]] const T& other) {
    if constexpr (run_time_precision<T>)
        if (x.precision() < other.precision()) x.precision(other.precision());
    return x;
}

} // namespace gensec::detail
