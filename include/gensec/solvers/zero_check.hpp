// Examines an exact zero that a real search met unexpectedly.
#pragma once

#include <gensec/solvers/splits.hpp>
#include <gensec/solvers/vanishing.hpp>
#include <gensec/vocabulary/intervals.hpp>

#include <optional>

namespace gensec::detail {

/// The zero is a root if f revives beyond it or just before it. Otherwise it lies on a plateau,
/// whose edge is then found: a root if f drops to it from a healthy value, an asymptote if f fades
/// away.
template <floating_number T> class zero_check {
public:
    /// The search started at `origin`, and `edge` is the last sample before the zero.
    constexpr zero_check(const sample<T>& origin, const sample<T>& edge, const sample<T>& zero)
        : origin_(origin), edge_(edge), zero_(zero) {}

    [[nodiscard]] constexpr const sample<T>& zero() const { return zero_; }
    [[nodiscard]] constexpr const sample<T>& edge() const { return edge_; }
    [[nodiscard]] constexpr bool is_root() const { return is_root_; }
    [[nodiscard]] constexpr bool is_before_zero() const { return stage_ != stage::beyond; }

    /// The next point to look at; none once `is_root` is final.
    [[nodiscard]] constexpr std::optional<T> next(const bounds<T>& limits,
                                                  const precision<T>& grain) {
        constexpr exponent_t edge_bits = 10; // the edge is placed to a thousandth of the way
        if (is_root_) return std::nullopt;
        if (stage_ == stage::beyond) {
            const T x = clamped(beyond_zero(origin_.x, zero_.x, grain), limits.lower, limits.upper);
            if (x != zero_.x) return x;
            stage_ = stage::just_before;
        }
        const T just_before = zero_.x + scaled(half_difference(origin_.x, zero_.x), 1 - edge_bits);
        const bool edge_is_placed = !strictly_between(just_before, edge_.x, zero_.x);
        if (stage_ == stage::just_before && !edge_is_placed) return just_before;
        if (has_faded(grain)) return std::nullopt;
        is_root_ = edge_is_placed;
        if (is_root_) return std::nullopt;
        return split_distance_from(origin_.x, edge_.x, zero_.x).value_or(halfway(edge_.x, zero_.x));
    }

    constexpr void absorb(const sample<T>& point, const precision<T>& grain) {
        if (stage_ != stage::edge)
            is_root_ = has_revived(point.fx) && magnitude(point.fx) >= grain.underflow_limit();
        if (stage_ != stage::beyond && !is_root_) (is_zero(point.fx) ? zero_ : edge_) = point;
        stage_ = stage_ == stage::beyond ? stage::just_before : stage::edge;
    }

private:
    /// Down to underflow, or nearly to the rounding error of where the search began.
    [[nodiscard]] constexpr bool has_faded(const precision<T>& grain) const {
        const T size = magnitude(edge_.fx);
        const bool lost =
            is_finite(origin_.fx) && size < scaled(magnitude(origin_.fx), -(grain.bits() * 3 / 4));
        return lost || !(size >= grain.underflow_limit());
    }

    enum class stage { beyond, just_before, edge };

    sample<T> origin_;
    sample<T> edge_;
    sample<T> zero_;
    stage stage_ = stage::beyond;
    bool is_root_ = false;
};

} // namespace gensec::detail
