// Combines the caller's tolerances with the precision that limits them.
#pragma once

#include <gensec/numbers/lanes.hpp>
#include <gensec/numbers/precision.hpp>
#include <gensec/vocabulary/options.hpp>

namespace gensec::detail {

/// The verdict takes values of x that are this many roundings apart to be the same.
inline constexpr int few_roundings = 8;

/// A chord or a probe must span so many gaps of T, or the rounding of x would swamp it.
inline constexpr int spacings_clear_of_rounding = 16;

/// |f| has collapsed when it has fallen by this factor. That is far more than a step gains along
/// an asymptote, across a jump or at a multiple root.
inline constexpr int collapse = 64;

/// One step of noise may be far below its full height. So f is clear of noise only where it is
/// this much higher.
inline constexpr int noise_clearance = 1024;

/// The error of a polynomial model is only an estimate, so it is multiplied by this.
inline constexpr int error_safety = 32;

/// Holds the options of one solve. A member that takes a size takes a T, or a SIMD vector of them.
template <real_number T> class tolerance : public precision<T> {
public:
    template <class U>
    GENSEC_INLINE constexpr tolerance(const options<U>& wanted, const precision<T>& format)
        : precision<T>(format), abs_(format.widen(wanted.abs_tol)),
          rel_(format.widen(wanted.rel_tol)), residual_(format.widen(wanted.f_tol)),

          accept_jump_(wanted.accept_jump) {}

    /// Says whether no tolerance is negative or NaN. An exact type also needs one that is positive,
    /// or it would never stop.
    [[nodiscard]] GENSEC_INLINE constexpr bool valid() const {
        const T zero = T(0);
        const bool stops = floating_number<T> || abs_ > zero || rel_ > zero || residual_ > zero;
        return detail::usually(abs_ >= zero) && detail::usually(rel_ >= zero) &&
               detail::usually(residual_ >= zero) && detail::usually(is_finite(rel_)) && stops;
    }

    /// Gives the same options, but asks for all the digits of x.
    [[nodiscard]] constexpr tolerance to_full_precision() const {
        return {options<T>{.f_tol = residual_, .accept_jump = accept_jump_}, *this};
    }

    /// Gives the same options, but with no f_tol.
    [[nodiscard]] constexpr tolerance without_residual() const {
        return {options<T>{.abs_tol = abs_, .rel_tol = rel_, .accept_jump = accept_jump_}, *this};
    }

    /// Gives the options of a solve that leaves it to its owner what to make of a jump.
    [[nodiscard]] constexpr options<T> accepting_jumps() const {
        return {.abs_tol = abs_, .rel_tol = rel_, .f_tol = residual_};
    }

    /// Gives the error that is allowed in a root of magnitude `size`.
    template <class V> [[nodiscard]] GENSEC_INLINE constexpr V at(const V& size) const {
        return V(abs_) + V(rel_) * size;
    }

    /// Does the same, but asks for no more than T resolves. Epsilon times the size is less than two
    /// gaps of T.
    template <class V> [[nodiscard]] GENSEC_INLINE constexpr V attainable_at(const V& size) const {
        return larger(at(size), V(V(this->epsilon()) * size));
    }

    /// The tolerance is the scale below which f may be noise. So two points must be this far apart
    /// for their chord to be a slope, or for the shape of f between them to mean anything.
    template <class V> [[nodiscard]] GENSEC_INLINE constexpr V clear_of_noise(const V& size) const {
        constexpr int tolerances = 4;
        return smaller(at(size), V(T(number_traits<T>::largest() / T(tolerances)))) * V(tolerances);
    }

    /// Gives an upper bound on `attainable_at` that is quicker to compute.
    template <class V> [[nodiscard]] GENSEC_INLINE constexpr V ceiling_at(const V& size) const {
        return V(abs_) + V(T(rel_ + this->epsilon())) * size;
    }

    /// Says whether an interval is within the tolerance of each of its points.
    template <class V>
    [[nodiscard]] GENSEC_INLINE constexpr mask_t<V> covers(const V& lower, const V& upper) const {
        return upper - lower <= attainable_at(larger(larger(lower, V(-upper)), V(0)));
    }

    [[nodiscard]] constexpr const T& absolute() const { return abs_; }
    [[nodiscard]] constexpr const T& relative() const { return rel_; }
    [[nodiscard]] constexpr const T& residual() const { return residual_; }
    [[nodiscard]] constexpr bool accepts_jump() const { return accept_jump_; }

    /// Applies the rule "a small value", where the caller has asked for no more. An exact zero does
    /// not pass here if f_tol is 0, since it may be underflow.
    [[nodiscard]] constexpr bool accepts_residual(const T& size) const {
        return size <= residual_ && !is_zero(residual_);
    }

private:
    T abs_;
    T rel_;
    T residual_;

    bool accept_jump_;
};

/// Says whether x is near enough to `best` for their chord to count as a slope there. It must share
/// a quarter of its digits, or be within a few tolerances.
template <number T>
constexpr bool is_close(const T& x, const T& best, const tolerance<real_t<T>>& tol) {
    using real = real_t<T>;
    constexpr int tolerances = 16;
    const real size = magnitude(best);
    const real distance = gap(x, best);
    return (floating_number<real> && distance <= tol.root_of_epsilon(4) * size) ||
           distance <= real(tolerances) * tol.attainable_at(size);
}

} // namespace gensec::detail
