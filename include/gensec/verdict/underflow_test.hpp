// The rule "a zero that f reaches", for a stretch on which f is exactly zero.
#pragma once

#include <gensec/numbers/lanes.hpp>
#include <gensec/numbers/splitting.hpp>
#include <gensec/verdict/finding.hpp>
#include <gensec/verdict/order_test.hpp>

#include <optional>

namespace gensec::detail {

/// Finds the edge of the stretch, and sees how f comes down to it: as a power, like max(0, x); by
/// a jump; or by fading, like exp(-x) and tanh(x) - 1, which have no root.
template <number T> class underflow_test {
    using real = real_t<T>;

public:
    /// f is zero at `zero` and not at `outside`. Probes may go on to `limit`. `peak` is the
    /// largest |f| seen.
    constexpr underflow_test(const T& zero, const sample<T>& outside, const T& limit,
                             const real& peak, const precision<real>& format)
        : zero_(zero), edge_(outside), limit_(limit), peak_(peak), format_(format) {
        test_if_edge_is_placed();
    }

    /// The point that would tell; none once `found` is final.
    [[nodiscard]] constexpr std::optional<T> next() const {
        if (order_)
            return order_->next() || !may_be_step() || stays_level_
                       ? order_->next()
                       : std::optional<T>(well_outside());
        if (magnitude(edge_.fx) < format_.least_normal()) return std::nullopt;
        if constexpr (real_number<T>) return detail::split_evenly(zero_, edge_.x);
        else return T(zero_ + half_difference(edge_.x, zero_));
    }

    constexpr void take(const sample<T>& point) {
        if (order_ && order_->next()) return order_->take(point.fx);
        if (order_) {
            stays_level_ = magnitude(point.fx) / real(4) < magnitude(edge_.fx);
            return;
        }
        if (is_zero(point.fx)) zero_ = point.x;
        else edge_ = point;
        test_if_edge_is_placed();
    }

    [[nodiscard]] constexpr finding found() const {
        if (order_ && order_->shows_power()) return finding::root;
        return stays_level_.value_or(false) ? finding::jump : finding::one_sign;
    }

    /// The zero nearest to the edge.
    [[nodiscard]] constexpr sample<T> zero() const { return {zero_, T(0)}; }

private:
    [[nodiscard]] constexpr bool may_be_step() const {
        return !order_->shows_power() && order_->shows_step(peak_, format_) &&
               magnitude(edge_.fx) > peak_ * format_.root_of_epsilon(3);
    }

    /// The last level of a saturating f is flat too, but not as far out as this.
    [[nodiscard]] constexpr T well_outside() const {
        const T way = half_difference(limit_, zero_);
        return zero_ + way / T(magnitude(way)) *
                           T(detail::length_scale(zero_, limit_) * fraction<real>(7, 8));
    }

    /// To 2^-17 of the scale, which leaves room for three probes whose distance is known well.
    constexpr void test_if_edge_is_placed() {
        constexpr exponent_t edge_bits = 17;
        constexpr exponent_t clearance_bits = 4;
        const real width = larger(scaled(detail::length_scale(zero_, limit_), -edge_bits),
                                  format_.spacing(magnitude(zero_)));
        if (magnitude(half_difference(edge_.x, zero_)) <= width / real(2))
            order_.emplace(zero_, limit_, format_, scaled(width, clearance_bits));
    }

    T zero_;
    sample<T> edge_;
    T limit_;
    real peak_;
    precision<real> format_;
    std::optional<order_test<T>> order_;
    std::optional<bool> stays_level_;
};

} // namespace gensec::detail
