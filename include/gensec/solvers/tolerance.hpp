// The stopping rule that every solver shares, and the budgets that follow from the precision.
#pragma once

#include <gensec/numbers/splitting.hpp>
#include <gensec/vocabulary/options.hpp>

#include <limits>

namespace gensec::detail {

/// abs_tol + rel_tol * |x|. Written for any field, so that SIMD lanes obey it too.
template <field T> constexpr T allowed_error(const T& abs_tol, const T& rel_tol, const T& size) {
    return abs_tol + rel_tol * size;
}

/// The caller's tolerances, with the precision that limits them.
template <real_number T> class tolerance {
public:
    template <class U>
    constexpr tolerance(const options<U>& wanted, const precision<T>& grain)
        : abs_(wanted.abs_tol), rel_(wanted.rel_tol), residual_(wanted.f_tol), grain_(grain) {}

    /// No tolerance is negative or NaN. An exact type needs one that is positive, or never stops.
    [[nodiscard]] constexpr bool valid() const {
        const T zero = T(0);
        const bool stops = floating_number<T> || abs_ > zero || rel_ > zero || residual_ > zero;
        return abs_ >= zero && rel_ >= zero && residual_ >= zero && is_finite(rel_) && stops;
    }

    /// The error allowed in a root of magnitude `size`.
    [[nodiscard]] constexpr T at(const T& size) const {
        return detail::allowed_error(abs_, rel_, size);
    }

    /// The same, but no finer than T resolves.
    [[nodiscard]] constexpr T attainable_at(const T& size) const {
        return larger(at(size), grain_.spacing(size));
    }

    /// A quick upper bound on that, with room for rounding.
    [[nodiscard]] constexpr T ceiling_at(const T& size) const {
        return detail::allowed_error<T>(abs_ + grain_.underflow_limit(),
                                        rel_ + grain_.epsilon() * T(2), size);
    }

    /// The longest step from a point of magnitude `size` that, once rounded, is within the
    /// tolerance of either of its ends; at least the step to the next value.
    [[nodiscard]] GENSEC_INLINE constexpr T closing_step(const T& size) const {
        const T share =
            larger(T(T(7) / T(8) - rel_), T(T(1) / T(4))); // the end nearer zero allows less
        const T step = at(size) * share - grain_.epsilon() / T(2) * size;
        return step > grain_.epsilon() * size + grain_.underflow_limit()
                   ? step
                   : larger(step, grain_.spacing(size));
    }

    [[nodiscard]] constexpr bool accepts_residual(const T& size) const { return size <= residual_; }
    [[nodiscard]] constexpr bool rejects_residual(const T& size) const { return size > residual_; }
    [[nodiscard]] constexpr bool wants_exact_zero() const { return is_zero(residual_); }
    [[nodiscard]] constexpr const precision<T>& grain() const { return grain_; }

private:
    T abs_;
    T rel_;
    T residual_;
    precision<T> grain_;
};

/// Brings the bound for double to 100 calls.
inline constexpr exponent_t least_spare_calls = 32;

/// The calls that a bracketed solve may spend on steps that gain nothing.
template <floating_number T> constexpr exponent_t spare_calls(const precision<T>& grain) {
    return larger(least_spare_calls, grain.bits() / 2);
}

/// No bracketed solve calls f more often: both ends, the spare calls, and splits of all of T.
template <floating_number T> constexpr exponent_t bracketed_call_bound(const precision<T>& grain) {
    const T most = number_traits<T>::largest();
    return 2 + detail::spare_calls(grain) + detail::splits_left<T>(-most, most, grain);
}

/// The default budget of a solve that has no bracket: five bracketed solves, 500 calls for double.
/// An exact type gets 20, as the length of its numbers multiplies at every step.
template <real_number T> constexpr int open_budget([[maybe_unused]] const precision<T>& grain) {
    constexpr exponent_t solves = 5;
    constexpr int exact_budget = 20;
    if constexpr (floating_number<T>)
        return static_cast<int>(smaller(solves * detail::bracketed_call_bound(grain),
                                        exponent_t{std::numeric_limits<int>::max()}));
    else return exact_budget;
}

/// The precision of a solve that starts from a and b.
template <number T> constexpr precision<real_t<T>> precision_of(const T& a, const T& b) {
    if constexpr (complex_number<T>) return {a.real(), b.real()};
    else return {a, b};
}

} // namespace gensec::detail
