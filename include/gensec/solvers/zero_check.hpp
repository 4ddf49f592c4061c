// Examines an exact zero that a real search met unexpectedly.
#pragma once

#include <gensec/solvers/splits.hpp>
#include <gensec/solvers/vanishing.hpp>
#include <gensec/vocabulary/intervals.hpp>

#include <optional>

namespace gensec::detail {

inline constexpr exponent_t nearby_bits = 4;

/// Whether x is within 2^bits times a guess's scale of it, that scale being at least 1.
template <floating_number T> constexpr bool is_nearby(const T& x, const T& guess, exponent_t bits) {
    return scaled(magnitude(half_difference(x, guess)), 1 - bits) <= larger(magnitude(guess), T(1));
}

/// Near the guess, the zero is a root if f revives beyond it. Otherwise the edge where f becomes
/// zero is found. f must not have faded away by then, as along an asymptote; and far from the guess
/// it must slope down to the edge, as it does not when something in it overflows or cancels.
template <floating_number T> class zero_check {
public:
    /// The search started at `origin`, and `edge` is the last sample before the zero.
    constexpr zero_check(const sample<T>& origin, const sample<T>& edge, const sample<T>& zero)
        : origin_(origin), edge_(edge), zero_(zero),
          is_near_(detail::is_nearby(zero.x, origin.x, nearby_bits)),
          stage_(is_near_ ? stage::beyond : stage::just_before) {}

    [[nodiscard]] constexpr const sample<T>& zero() const { return zero_; }
    [[nodiscard]] constexpr const sample<T>& edge() const { return edge_; }
    [[nodiscard]] constexpr bool is_root() const { return stage_ == stage::root; }

    /// The next point to look at; none once `is_root` is final.
    [[nodiscard]] constexpr std::optional<T> next(const bounds<T>& limits,
                                                  const precision<T>& grain) {
        constexpr exponent_t edge_bits = 10; // the edge is placed to a thousandth of the way
        constexpr exponent_t slope_bits = 3;
        if (stage_ == stage::beyond) {
            const T x =
                clamped(detail::beyond_zero(origin_.x, zero_.x, grain), limits.lower, limits.upper);
            if (x != zero_.x) return x;
            stage_ = stage::just_before;
        }
        const bool edge_is_placed = !strictly_between(back_by(edge_bits), edge_.x, zero_.x);
        if (stage_ == stage::just_before) {
            if (!edge_is_placed) return back_by(edge_bits);
            stage_ = stage::edge;
        }
        if (stage_ == stage::edge) {
            if (has_faded(grain)) return std::nullopt;
            if (!edge_is_placed)
                return detail::split_distance_from(origin_.x, edge_.x, zero_.x)
                    .value_or(halfway(edge_.x, zero_.x));
            stage_ = is_near_ ? stage::root : stage::slope;
        }
        return stage_ == stage::slope ? std::optional<T>(back_by(slope_bits)) : std::nullopt;
    }

    constexpr void absorb(const sample<T>& point, const precision<T>& grain) {
        // Between the two distances |f| falls as some power does: from a square root to an eighth.
        constexpr double least_fall = 3;
        constexpr double most_fall = 56;
        const bool healthy = magnitude(point.fx) >= grain.underflow_limit();
        if (stage_ == stage::beyond) {
            stage_ = healthy ? stage::root : stage::just_before;
        } else if (stage_ == stage::slope) {
            const double fall =
                is_finite(point.fx) && is_finite(edge_.fx) ? log2_ratio(point.fx, edge_.fx) : 0;
            stage_ = least_fall <= fall && fall <= most_fall ? stage::root : stage::no_root;
        } else {
            (is_zero(point.fx) ? zero_ : edge_) = point;
            const bool is_isolated = stage_ == stage::just_before && healthy;
            stage_ = !is_isolated ? stage::edge : is_near_ ? stage::root : stage::slope;
        }
    }

private:
    /// The point that is a share 2^-bits of the way back to the origin.
    [[nodiscard]] constexpr T back_by(exponent_t bits) const {
        return zero_.x + scaled(half_difference(origin_.x, zero_.x), 1 - bits);
    }

    /// Down to underflow, or nearly to the rounding error of where the search began.
    [[nodiscard]] constexpr bool has_faded(const precision<T>& grain) const {
        const T size = magnitude(edge_.fx);
        const bool lost = size < scaled(magnitude(origin_.fx), -(grain.bits() * 3 / 4));
        return lost || !(size >= grain.underflow_limit());
    }

    enum class stage { beyond, just_before, edge, slope, root, no_root };

    sample<T> origin_;
    sample<T> edge_;
    sample<T> zero_;
    bool is_near_;
    stage stage_;
};

} // namespace gensec::detail
