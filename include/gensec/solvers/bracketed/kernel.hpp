// Sidi's step, written once for one number and for the lanes of a SIMD vector.
#pragma once

#include <gensec/numbers/lanes.hpp>
#include <gensec/numbers/precision.hpp>
#include <gensec/vocabulary/sample.hpp>

#include <array>
#include <cstddef>

namespace gensec::detail {

/// Chosen by measurement: lower degrees take more calls, and higher ones only more time.
inline constexpr std::size_t default_degree = 4;

/// Where a step leads, and what it saw on the way.
template <field V> struct kernel_step {
    V x;
    V slope;             ///< p', in the kernel's units
    mask_t<V> is_direct; ///< the correction for the bend was small
};

/// The rolling diagonal, arranged so that little work has to wait for f. It holds q, the polynomial
/// through the last K points. With a new point (x, f), Sidi's p has the slope
///
///     p'(x) = q'(x) + (f - q(x)) * sum of 1 / (x - x_i),
///
/// and the processor works out nearly all of that while f is still running.
///
/// The i-th divided difference has the dimension f / x^i, and would leave V's range long before x
/// or f did. So both are measured in units: the run and the rise of the first chord.
template <field V, std::size_t K> class kernel {
    using T = lane_t<V>;

public:
    /// The chord through two samples that differ in x and in f. The other nodes lie far off on the
    /// same line, where they have no say, so no step has to branch on the degree.
    GENSEC_INLINE constexpr kernel(const sample<V>& newer, const sample<V>& older)
        : run_(newer.x - older.x), per_run_(V(1) / run_), per_rise_(V(1) / (newer.fx - older.fx)) {
        const T remote = power_of_two<T>(36); // runs, far beyond any step that follows a chord
        const T longest = number_traits<T>::largest() / remote / T(4);
        const V far_off = newer.x + smaller(magnitude(run_), V(longest)) * V(remote);
        GENSEC_UNROLL
        for (std::size_t i = 0; i < K; ++i) {
            nodes_[i] = i == 0 ? newer.x : i == 1 ? older.x : far_off;
            diagonal_[i] = i == 0 ? in_rises(newer.fx) : V(i == 1 ? 1 : 0);
        }
    }

    /// The zero of the first chord, before any step.
    [[nodiscard]] constexpr V secant_point() const { return nodes_[0] - diagonal_[0] * run_; }

    /// Adds a new point, and steps from it by equation (8), corrected for the bend as in Halley's
    /// method. Lanes that are not `active` get harmless numbers.
    GENSEC_INLINE constexpr kernel_step<V>
    step_from(const sample<V>& point, const mask_t<V>& active, const precision<T>& format) {
        std::array<V, K> offsets;
        std::array<V, K> reciprocals;
        GENSEC_UNROLL
        for (std::size_t i = 0; i < K; ++i) {
            offsets[i] = choose(active, V(point.x - nodes_[i]), run_);
            reciprocals[i] = run_ / offsets[i];
        }
        V q = diagonal_[K - 1];
        V q_slope = V(0);
        V sum = reciprocals[0];
        GENSEC_UNROLL
        for (std::size_t done = 1; done < K; ++done) { // Horner's rule
            const V offset = in_runs(offsets[K - 1 - done]);
            q_slope = done == 1 ? q : V(q_slope * offset + q);
            q = q * offset + diagonal_[K - 1 - done];
            sum = sum + reciprocals[done];
        }
        const V value = in_rises(choose(active, point.fx, V(0)));
        const V slope = q_slope + (value - q) * sum;
        const V correction = value * roll(point.x, value, reciprocals);
        const V square = slope * slope;
        const V divisor = larger(V(square - correction), V(correction + V(format.least_normal())));
        return {V(point.x - value * run_ * slope / divisor), slope,
                correction * V(4) < square && -correction < square};
    }

    /// A length of x, and a change of f, in units.
    [[nodiscard]] constexpr V in_runs(const V& x) const { return x * per_run_; }
    [[nodiscard]] constexpr V in_rises(const V& fx) const { return fx * per_rise_; }

private:
    /// Equation (11). Gives the new second difference, which stands for p'' / 2.
    GENSEC_INLINE constexpr V roll(const V& x, V entry, const std::array<V, K>& reciprocals) {
        V second = V(0);
        GENSEC_UNROLL
        for (std::size_t i = 0; i < K; ++i) {
            const V next = (entry - diagonal_[i]) * reciprocals[i];
            diagonal_[i] = entry;
            entry = next;
            if (i == 1) second = entry;
        }
        GENSEC_UNROLL
        for (std::size_t i = K - 1; i > 0; --i) nodes_[i] = nodes_[i - 1];
        nodes_[0] = x;
        return second;
    }

    V run_;
    V per_run_;
    V per_rise_;
    std::array<V, K> nodes_; // newest first
    std::array<V, K> diagonal_;
};

} // namespace gensec::detail
