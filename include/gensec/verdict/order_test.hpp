// The rule "f vanishes like a power", for a point with no sign change around it.
#pragma once

#include <gensec/numbers/distances.hpp>
#include <gensec/numbers/logarithms.hpp>

#include <optional>

namespace gensec::detail {

/// Probes f at growing distances d on one side of a point, to see whether |f| = c d^m. That holds
/// at a root of any multiplicity, at a cusp, and at the edge of f's domain. Saturation, underflow
/// and cancellation give a staircase or an exponential instead.
template <number T> class order_test {
    using real = real_t<T>;

public:
    /// Probes from `centre` towards `limit`, over a sixteenth of the way at most. They begin clear
    /// of rounding errors, and no nearer than `shortest`.
    constexpr order_test(const T& centre, const T& limit, const precision<real>& format,
                         const real& shortest = real(0))
        : centre_(centre), stride_(clamped(format.bits() / 8, exponent_t{3}, exponent_t{4})),
          healthy_(format.least_normal()), is_at_edge_(!is_zero(shortest)) {
        const real scale = detail::length_scale(centre, limit);
        const T way = half_difference(limit, centre);
        if (is_zero(way)) return;
        const exponent_t depth = format.bits() * 5 / 8; // f keeps 3/8 of its digits there
        heading_ = way / T(magnitude(way));
        longest_ = scaled(scale, -stride_);
        coarse_start_ = scaled(scale, -depth);
        distance_ = is_zero(centre) ? coarse_start_
                                    : smaller(coarse_start_, scaled(magnitude(centre), -depth));
        if (!is_zero(shortest)) distance_ = shortest;
        distance_ = larger(distance_, scaled(format.spacing(magnitude(centre)), stride_));
    }

    /// The point that would tell; none once the answer is known.
    [[nodiscard]] constexpr std::optional<T> next() const {
        if (order_ > 0 || !(distance_ <= longest_) || is_zero(distance_)) return std::nullopt;
        return T(centre_ + heading_ * T(distance_));
    }

    /// Gives f(*next()).
    constexpr void take(const T& fx) {
        const real size = magnitude(fx);
        if (!(size >= healthy_) || !is_finite(size)) return pass_over();
        if (measured_ == 0) innermost_ = size;
        least_ = measured_ > 0 ? smaller(least_, size) : size;
        greatest_ = larger(greatest_, size);
        ++measured_;
        double order = 0;
        if (!is_zero(last_) && keeps_sign(fx))
            order = log2_ratio(size, magnitude(last_)) / static_cast<double>(stride_);
        last_ = fx;
        const double before = last_order_;
        last_order_ = order;
        if (is_power(order, before)) order_ = order;
        else if (is_at_edge_ && measured_ == least_probes) longest_ = real(0);
        else step_out(stride_);
    }

    [[nodiscard]] constexpr bool shows_power() const { return order_ > 0; }

    [[nodiscard]] constexpr bool shows_line() const { return gap(order_, 1.0) < 1.0 / 8; }

    /// Whether the power, followed inwards, is down to `size` no further than `distance` from the
    /// centre. A small minimum is not.
    [[nodiscard]] constexpr bool explains(const real& size, const real& distance) const {
        return shows_power() && (is_zero(size) || (log2_ratio(size, magnitude(last_)) <=
                                                       order_ * log2_ratio(distance, distance_) &&
                                                   size < innermost_ / real(2)));
    }

    /// Whether some probe found no value to measure: zero, underflow, infinity or NaN.
    [[nodiscard]] constexpr bool met_blank() const { return met_blank_; }

    /// Whether f stays level up to the centre, and far above the rounding errors of values like
    /// `peak`. If f is zero there, it has jumped.
    [[nodiscard]] constexpr bool shows_step(const real& peak, const precision<real>& format) const {
        return measured_ > 0 && !met_blank_ && least_ > greatest_ / real(2) &&
               least_ > peak * format.root_of_epsilon(3);
    }

private:
    static constexpr double lowest_order = 0.2; // below this, a few levels of rounding would pass
    static constexpr double highest_order = 64;
    static constexpr double lowest_common_order = 0.75; // simple to eightfold roots
    static constexpr double highest_common_order = 8.5;
    static constexpr int least_probes = 3; // that give two orders

    /// Two orders in a row must agree. Noise may spoil the innermost probes; but an exponential
    /// that levels off passes through every order, so then only the common ones count. One order is
    /// enough if it is whole, as the first two probes of a line show, or the last two that are
    /// clear of the noise about a multiple root.
    [[nodiscard]] constexpr bool is_power(double order, double before) const {
        constexpr double line_error = 1.0 / 256;
        constexpr double whole_error = 1.0 / 64;
        const bool is_common = lowest_common_order < order && order < highest_common_order;
        if (is_common && !is_at_edge_) {
            const int whole = static_cast<int>(order + 0.5);
            const double error = gap(order, static_cast<double>(whole));
            if (whole > 1 ? error < whole_error : probes_ == 1 && error < line_error) return true;
        }
        return gap(order, before) < order / 8 && lowest_order < order && order < highest_order &&
               (is_common || measured_ == least_probes);
    }

    [[nodiscard]] constexpr bool keeps_sign([[maybe_unused]] const T& fx) const {
        if constexpr (real_number<T>) return same_sign(fx, last_);
        else return true;
    }

    /// A type with many digits has a long way to go, and goes it in a few stages.
    constexpr void step_out(exponent_t bits) {
        constexpr int probes_a_stage = 4;
        constexpr exponent_t fine_bits = 32;
        const exponent_t left = exponent_of(longest_) - exponent_of(distance_);
        if (++probes_ % probes_a_stage == 0 && left > fine_bits) {
            bits = left / 2;
            last_ = T(0);
        }
        distance_ = scaled(distance_, bits);
    }

    constexpr void pass_over() {
        met_blank_ = true;
        last_ = T(0);
        step_out(2 * stride_);
        distance_ = larger(distance_, coarse_start_);
    }

    T centre_;
    T heading_{};
    T last_ = T(0); // f at the probe before, if that was one stride back
    real distance_ = real(0);
    real longest_ = real(0);
    real coarse_start_ = real(0);
    exponent_t stride_; // bits from one distance to the next; fewer where digits are few
    real healthy_;
    real innermost_ = real(0); // |f| at the first probe that had a value
    real least_ = real(0);
    real greatest_ = real(0);
    double last_order_ = 0;
    double order_ = 0;
    int probes_ = 0;
    int measured_ = 0; // probes that had a value
    bool is_at_edge_;  // whose place is known only roughly, so that noise is no excuse
    bool met_blank_ = false;
};

} // namespace gensec::detail
