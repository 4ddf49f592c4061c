// Calls f for the fast path, and keeps what the careful solver needs in order to take over.
#pragma once

#include <gensec/solvers/bracketed/kernel.hpp>
#include <gensec/solvers/common/calling.hpp>

namespace gensec::detail {

/// Holds f with its options, and logs each call. The log is apart, since its address is passed on
/// and all else should stay in registers.
template <standard_float T, class F> class logging_caller {
public:
    GENSEC_INLINE constexpr logging_caller(F& f, const options<T>& wanted, call_log<T>& log)
        : f_(f), log_(log), tol_(wanted, {T(1), T(1)}), most_calls_(detail::kernel_budget(wanted)) {
    }

    [[nodiscard]] GENSEC_INLINE constexpr const tolerance<T>& tol() const { return tol_; }
    [[nodiscard]] GENSEC_INLINE constexpr const call_log<T>& log() const { return log_; }
    [[nodiscard]] GENSEC_INLINE constexpr int calls() const { return calls_; }
    [[nodiscard]] GENSEC_INLINE constexpr bool has_calls_left() const {
        return detail::usually(calls_ < most_calls_);
    }

    /// Says whether the options make sense, and allow the three calls that begin any solve.
    [[nodiscard]] GENSEC_INLINE constexpr bool may_start() const {
        return detail::usually(most_calls_ > 2) && tol_.valid();
    }

    GENSEC_INLINE constexpr sample<T> operator()(const T& x) {
        const sample<T> point{x, detail::evaluate<T>(f_, x)};
        log_.record(calls_++, point);
        return point;
    }

    /// Gives the sample that was taken so many calls before the last.
    [[nodiscard]] GENSEC_INLINE constexpr sample<T> earlier(int calls) const {
        return log_[calls_ - 1 - calls];
    }

    /// Says whether the fast path can work with a value, and it is above f_tol. Zero and NaN fail.
    [[nodiscard]] GENSEC_INLINE constexpr bool suits(const T& fx) const {
        return is_below(fx, quickest_units<T>::most_value());
    }

    /// Does the same, but with a tighter bound above.
    [[nodiscard]] GENSEC_INLINE constexpr bool is_below(const T& fx, const T& most) const {
        return detail::usually(larger(quickest_units<T>::least_value(), tol_.residual()) <
                               magnitude(fx)) &&
               detail::usually(magnitude(fx) < most);
    }

private:
    F& f_;
    call_log<T>& log_;
    tolerance<T> tol_;
    int most_calls_;
    int calls_ = 0;
};

} // namespace gensec::detail
