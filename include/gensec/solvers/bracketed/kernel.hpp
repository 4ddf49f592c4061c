// Takes Sidi's step inside a bracket as quickly as it can be taken. It also says on which values
// that arithmetic stays in range, and what its driver hands over when it gives up.
#pragma once

#include <gensec/numbers/arithmetic.hpp>
#include <gensec/numbers/precision.hpp>
#include <gensec/numbers/splitting.hpp>
#include <gensec/solvers/bracketed/units.hpp>
#include <gensec/verdict/tolerance.hpp>
#include <gensec/vocabulary/options.hpp>
#include <gensec/vocabulary/starts.hpp>

#include <array>
#include <cstddef>

namespace gensec::detail {

/// This was chosen by measurement. Lower degrees take more calls, and higher ones only more time.
inline constexpr std::size_t default_degree = 4;

/// A node that is not yet known lies 2^36 times the first chord's run away. That is far beyond any
/// step that follows a chord, so it has no say.
inline constexpr exponent_t unused_node_bits = 36;

/// Says where a step leads, and what it saw on the way.
template <floating_number T> struct kernel_step {
    T x;
    T slope;        ///< This is p', in the kernel's units.
    bool is_direct; ///< The correction for the curvature is small. If not, x is where it was.
};

/// Arranges the rolling diagonal so that little work has to wait for f. It holds q, the polynomial
/// through the last K points. With a new point (x, f), Sidi's p has the slope
///
///     p'(x) = q'(x) + (f - q(x)) * sum of 1 / (x - x_i),
///
/// and the processor works out nearly all of that while f is still running.
template <floating_number T, std::size_t K, class Units = chord_units<T>>
class kernel : public Units {
public:
    using Units::in_rises, Units::in_runs, Units::run;

    /// Starts from the chord through two samples that differ in x and in f. The other nodes lie far
    /// off on the same line, where they have no say, so no step has to branch on the degree.
    GENSEC_INLINE constexpr kernel(const sample<T>& newer, const sample<T>& older)
        : Units(newer, older) {
        const T remote = power_of_two<T>(unused_node_bits);
        const T longest = number_traits<T>::largest() / remote / T(4);
        const T far_off = newer.x + smaller(magnitude(run()), longest) * remote;
        GENSEC_UNROLL
        for (std::size_t i = 0; i < K; ++i) {
            nodes_[i] = i == 0 ? newer.x : i == 1 ? older.x : far_off;
            diagonal_[i] = i == 0 ? in_rises(newer.fx) : T(i == 1 ? 1 : 0);
        }
    }

    /// Starts from the parabola through three samples, newest first. The other two differ in f.
    GENSEC_INLINE constexpr kernel(const sample<T>& a, const sample<T>& b,
                                   const sample<T>& c) requires(K == 3)
        : Units(c, b), nodes_{a.x, b.x, c.x} {
        const T inner = in_runs(a.x - b.x);
        const T outer = in_runs(c.x - a.x);
        const T span = in_runs(c.x - b.x);
        const T along_inner = in_rises(a.fx - b.fx) * outer;
        const T along_outer = in_rises(c.fx - a.fx) * inner;
        const T scale = T(1) / (inner * outer * span);
        diagonal_ = {in_rises(a.fx), along_inner * (span * scale),
                     (along_outer - along_inner) * scale};
    }

    /// Gives the zero of the first chord, before any step.
    [[nodiscard]] constexpr T secant_point() const { return nodes_[0] - diagonal_[0] * run(); }

    /// Steps from the newest point of the first parabola.
    [[nodiscard]] GENSEC_INLINE constexpr kernel_step<T> first_step() const {
        const T slope = diagonal_[1] + diagonal_[2] * in_runs(nodes_[0] - nodes_[1]);
        return halley_step(slope, diagonal_[2]);
    }

    /// Adds a new point, and steps from it by equation (8).
    GENSEC_INLINE constexpr kernel_step<T> step_from(const sample<T>& point) {
        std::array<T, K> offsets;
        std::array<T, K> reciprocals;
        GENSEC_UNROLL
        for (std::size_t i = 0; i < K; ++i) {
            offsets[i] = point.x - nodes_[i];
            reciprocals[i] = run() / offsets[i];
        }
        T q = diagonal_[K - 1];
        T q_slope = T(0);
        T sum = reciprocals[0];
        GENSEC_UNROLL
        for (std::size_t done = 1; done < K; ++done) { // This is Horner's rule.
            const T offset = in_runs(offsets[K - 1 - done]);
            q_slope = done == 1 ? q : T(q_slope * offset + q);
            q = q * offset + diagonal_[K - 1 - done];
            sum = sum + reciprocals[done];
        }
        const T value = in_rises(point.fx);
        const T slope = q_slope + (value - q) * sum;
        return halley_step(slope, roll(point.x, value, reciprocals));
    }

private:
    /// Steps from the newest node, given p' and p'' / 2 there. It corrects Newton's step for the
    /// curvature as Halley's method does.
    [[nodiscard]] GENSEC_INLINE constexpr kernel_step<T> halley_step(const T& slope,
                                                                     const T& second) const {
        const T correction = diagonal_[0] * second;
        const T square = slope * slope;
        if (!(detail::usually(correction * T(4) < square) && detail::usually(-correction < square)))
            return {nodes_[0], slope, false};
        return {T(nodes_[0] - diagonal_[0] * run() * slope / (square - correction)), slope, true};
    }

    /// Applies equation (11). Gives the new second difference, which stands for p'' / 2.
    GENSEC_INLINE constexpr T roll(const T& x, T entry, const std::array<T, K>& reciprocals) {
        T second = T(0);
        GENSEC_UNROLL
        for (std::size_t i = 0; i < K; ++i) {
            const T next = (entry - diagonal_[i]) * reciprocals[i];
            diagonal_[i] = entry;
            entry = next;
            if (i == 1) second = entry;
        }
        GENSEC_UNROLL
        for (std::size_t i = K - 1; i > 0; --i) nodes_[i] = nodes_[i - 1];
        nodes_[0] = x;
        return second;
    }

    std::array<T, K> nodes_; // The newest comes first.
    std::array<T, K> diagonal_;
};

/// Says whether sums and reciprocals of a few values like this one stay in range, and it is above
/// f_tol. Zero and NaN fail.
template <field V>
GENSEC_INLINE constexpr mask_t<V> is_moderate(const V& fx, const tolerance<lane_t<V>>& tol) {
    using T = lane_t<V>;
    const V size = magnitude(fx);
    return size > V(larger(tol.least_normal(), tol.residual())) &&
           size < V(T(number_traits<T>::largest() / T(4)));
}

/// Says whether an interval is not NaN, vast or minute. It is quicker and stricter than
/// `suit_kernel`.
template <field V>
GENSEC_INLINE constexpr mask_t<V> is_moderate_interval(const V& lower, const V& upper) {
    const V vast = V(power_of_two<lane_t<V>>(vast_exponent));
    const V minute = V(power_of_two<lane_t<V>>(-vast_exponent));
    return detail::usually(-vast <= lower) && detail::usually(upper <= vast) &&
           detail::usually(lower + minute < upper);
}

/// Says whether the kernel can work between two samples.
template <floating_number T>
constexpr bool suit_kernel(const sample<T>& a, const sample<T>& b, const tolerance<T>& tol) {
    return detail::is_moderate(a.fx, tol) && detail::is_moderate(b.fx, tol) &&
           !detail::is_vast(a.x, b.x) && gap(a.x, b.x) >= tol.least_normal();
}

/// After so many calls the careful solver takes over. It is within the spare calls of the bound.
inline constexpr int most_kernel_calls = 24;

/// Says how many calls a driver of the kernel may make.
template <class T> constexpr int kernel_budget(const options<T>& wanted) {
    return smaller(wanted.max_evaluations.value_or(most_kernel_calls), most_kernel_calls);
}

/// Holds the calls that a driver of the kernel has made, in order.
template <field V> struct call_log {
    // These are left uninitialised, since clearing them would add a tenth to the quickest solves.
    std::array<V, most_kernel_calls> xs;
    std::array<V, most_kernel_calls> values;

    [[nodiscard]] constexpr sample<V> operator[](int i) const {
        return {xs[static_cast<std::size_t>(i)], values[static_cast<std::size_t>(i)]};
    }

    constexpr void record(int i, const sample<V>& point) {
        xs[static_cast<std::size_t>(i)] = point.x;
        values[static_cast<std::size_t>(i)] = point.fx;
    }
};

} // namespace gensec::detail
