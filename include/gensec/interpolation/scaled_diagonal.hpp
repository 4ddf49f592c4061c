// The rolling diagonal, kept in units that suit its points.
#pragma once

#include <gensec/interpolation/taylor.hpp>
#include <gensec/interpolation/unit.hpp>
#include <gensec/vocabulary/sample.hpp>

#include <array>
#include <cstddef>
#include <optional>

namespace gensec::detail {

/// Newton's step from a point, and how far the bend makes it wrong.
template <number T> struct newton_step {
    T step;
    T bend_ratio; ///< f p'' / (2 p'^2): 0 on a line, 1/4 near a double root, 1/2 on an exponential
};

/// The i-th divided difference has the dimension f / x^i, and would leave T's range long before x
/// or f did. So x and f are each measured in a unit. Its owner starts it anew if they stop suiting.
template <number T, std::size_t K> class scaled_diagonal {
public:
    /// Forgets all points, and takes its units from two finite samples.
    GENSEC_INLINE constexpr void restart(const sample<T>& a, const sample<T>& b) {
        x_unit_ = unit<T>(gap(T(a.x / T(2)), T(b.x / T(2))));
        f_unit_ = unit<T>(larger(magnitude(a.fx), magnitude(b.fx)));
        diagonal_.clear();
    }

    GENSEC_INLINE constexpr void push(const sample<T>& point) {
        diagonal_.push(x_unit_.measure(point.x), f_unit_.measure(point.fx));
    }

    [[nodiscard]] constexpr std::size_t size() const { return diagonal_.size(); }
    [[nodiscard]] constexpr const unit<T>& x_unit() const { return x_unit_; }
    [[nodiscard]] constexpr const unit<T>& f_unit() const { return f_unit_; }

    /// p' at the newest point.
    [[nodiscard]] constexpr T slope() const {
        return x_unit_.measure(f_unit_.restore(diagonal_.slope()));
    }

    /// Sidi's step -f / p' from the newest point: zero if p' is, and NaN if it has overflowed.
    [[nodiscard]] constexpr T sidi_step() const {
        const T slope = diagonal_.slope();
        if (!is_finite(slope)) return not_a_number<T>();
        return is_zero(slope) ? T(0) : x_unit_.restore(-diagonal_.difference(0) / slope);
    }

    /// Whether p' at the newest point is beyond T's range.
    [[nodiscard]] constexpr bool has_overflowed() const { return !is_finite(diagonal_.slope()); }

    /// Sidi's step from any sample; none if p' is zero or not finite there.
    [[nodiscard]] constexpr std::optional<newton_step<T>>
    newton_step_from(const sample<T>& point) const {
        if (size() < 2) return std::nullopt;
        const taylor_terms<T> terms = detail::taylor_at(diagonal_, x_unit_.measure(point.x));
        if (is_zero(terms.slope) || !is_finite(terms.slope)) return std::nullopt;
        const T ratio = f_unit_.measure(point.fx) / terms.slope;
        return newton_step<T>{x_unit_.restore(-ratio), ratio * (terms.bend / terms.slope)};
    }

    /// The polynomial's value at x. Newton's series is cut where its terms stop falling, as from
    /// there on they are noise or a feature that the points do not resolve. There must be a point.
    [[nodiscard]] constexpr T extrapolate(const T& x) const {
        const T measured = x_unit_.measure(x);
        T sum = T(0);
        T product = T(1);
        std::array<real_t<T>, 2> latest{}; // two, as one term may be small by chance
        for (std::size_t i = 1; i < size(); ++i) {
            product = product * (measured - diagonal_.node(i - 1));
            const T term = diagonal_.difference(i) * product;
            if (i > 2 && !(magnitude(term) < larger(latest[0], latest[1]))) break;
            latest = {magnitude(term), latest[0]};
            sum = sum + term;
        }
        return f_unit_.restore(diagonal_.difference(0) + sum);
    }

private:
    divided_differences<T, K> diagonal_;
    unit<T> x_unit_;
    unit<T> f_unit_;
};

} // namespace gensec::detail
