// Keeps the rolling diagonal in units that suit its points, for iterations that may roam over the
// whole range of T.
#pragma once

#include <gensec/interpolation/divided_differences.hpp>
#include <gensec/numbers/exponents.hpp>
#include <gensec/vocabulary/starts.hpp>

#include <array>
#include <cstddef>
#include <optional>

namespace gensec::detail {

/// A unit is a power of two to measure in. Converting to it is exact, so it changes no iterate.
template <number T> class unit {
    using real = real_t<T>;

public:
    constexpr unit() = default;

    /// Makes a unit in which the finite magnitude `typical` is about 1.
    constexpr explicit unit([[maybe_unused]] const real& typical) {
        if constexpr (floating_number<real>) {
            // Its inverse is then normal too.
            const exponent_t limit = widest_exponent() - 2;
            const exponent_t exponent =
                is_zero(typical) ? 0 : clamped(exponent_of(typical), -limit, limit);
            size_ = power_of_two<real>(exponent);
            inverse_ = power_of_two<real>(-exponent);
        }
    }

    [[nodiscard]] constexpr T measure(const T& x) const { return x * inverse_; }
    [[nodiscard]] constexpr T restore(const T& measured) const { return measured * size_; }

    /// Says whether a product of three magnitudes like this one, once measured, is still in range.
    [[nodiscard]] constexpr bool suits([[maybe_unused]] const real& size) const {
        if constexpr (floating_number<real>) {
            const exponent_t third = widest_exponent() / 3;
            const real measured = size * inverse_;
            return power_of_two<real>(-third) < measured && measured < power_of_two<real>(third);
        }
        return true;
    }

private:
    static constexpr exponent_t widest_exponent() {
        return exponent_of(number_traits<real>::largest());
    }

    real size_ = real(1);
    real inverse_ = real(1);
};

/// Holds p, p' and p''/2 at one point.
template <field T> struct taylor_terms {
    T value;
    T slope;
    T curvature;
};

/// Applies Horner's rule to Newton's form, which must have a point.
template <field T, std::size_t K>
constexpr taylor_terms<T> taylor_at(const divided_differences<T, K>& p, const T& x) {
    taylor_terms<T> terms{p.difference(p.degree()), T(0), T(0)};
    for (std::size_t i = p.degree(); i-- > 0;) {
        const T offset = x - p.node(i);
        terms.curvature = terms.curvature * offset + terms.slope;
        terms.slope = terms.slope * offset + terms.value;
        terms.value = terms.value * offset + p.difference(i);
    }
    return terms;
}

/// Holds Newton's step from a point, and how far the curvature makes it wrong.
template <number T> struct newton_step {
    T step;
    /// This is f p'' / (2 p'^2). It is 0 on a line, 1/4 near a double root, and 1/2 on an
    /// exponential.
    T curvature_ratio;
};

template <number T> struct extrapolation {
    T value;
    real_t<T> doubt; ///< This is the size of the last term that was looked at, which the error
                     ///< seldom exceeds.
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

    /// Gives p' at the newest point.
    [[nodiscard]] constexpr T slope() const {
        return x_unit_.measure(f_unit_.restore(diagonal_.slope()));
    }

    /// Gives Sidi's step -f / p' from the newest point. It is zero if p' is, and NaN if p' has
    /// overflowed.
    [[nodiscard]] constexpr T sidi_step() const {
        const T slope = diagonal_.slope();
        if (!is_finite(slope)) return not_a_number<T>();
        return is_zero(slope) ? T(0) : x_unit_.restore(-diagonal_.difference(0) / slope);
    }

    /// Says whether p' at the newest point is beyond T's range.
    [[nodiscard]] constexpr bool has_overflowed() const { return !is_finite(diagonal_.slope()); }

    /// Gives Sidi's step from any sample. There is none if p' is zero or not finite there.
    [[nodiscard]] constexpr std::optional<newton_step<T>>
    newton_step_from(const sample<T>& point) const {
        if (size() < 2) return std::nullopt;
        const taylor_terms<T> terms = detail::taylor_at(diagonal_, x_unit_.measure(point.x));
        if (is_zero(terms.slope) || !is_finite(terms.slope)) return std::nullopt;
        const T ratio = f_unit_.measure(point.fx) / terms.slope;
        return newton_step<T>{x_unit_.restore(-ratio), ratio * (terms.curvature / terms.slope)};
    }

    /// Gives the polynomial's value at x. Newton's series is cut where its terms stop falling, as
    /// from there on they are noise or a feature that the points do not resolve. There must be a
    /// point.
    [[nodiscard]] constexpr extrapolation<T> extrapolate(const T& x) const {
        const T measured = x_unit_.measure(x);
        T sum = T(0);
        T product = T(1);
        std::array<real_t<T>, 2> latest{}; // One term may be small by chance.
        for (std::size_t i = 1; i < size(); ++i) {
            product = product * (measured - diagonal_.node(i - 1));
            const T term = diagonal_.difference(i) * product;
            const bool falls = i <= 2 || magnitude(term) < larger(latest[0], latest[1]);
            latest = {magnitude(term), latest[0]};
            if (!falls) break;
            sum = sum + term;
        }
        return {f_unit_.restore(diagonal_.difference(0) + sum),
                magnitude(f_unit_.restore(T(latest[0])))};
    }

private:
    divided_differences<T, K> diagonal_;
    unit<T> x_unit_;
    unit<T> f_unit_;
};

/// Holds the polynomial through the last K + 1 samples. It changes units whenever they stop
/// suiting.
template <number T, std::size_t K> class local_model {
public:
    /// Adds a finite sample at a new point.
    GENSEC_INLINE constexpr void push(const sample<T>& point) {
        const bool units_suit = diagonal_.f_unit().suits(magnitude(point.fx)) &&
                                diagonal_.x_unit().suits(gap(point.x, samples_[0].x));
        for (std::size_t age = kept - 1; age > 0; --age) samples_[age] = samples_[age - 1];
        samples_[0] = point;
        ++pushes_;
        if (units_suit) [[likely]]
            diagonal_.push(point);
        else rebuild(size());
    }

    constexpr void clear() { *this = local_model(); }

    /// Gives the step -f / p' from the newest sample, or zero if p' is. The oldest points are
    /// dropped for as long as they make p' overflow.
    GENSEC_INLINE constexpr T sidi_step() {
        while (diagonal_.size() > 2 && diagonal_.has_overflowed()) rebuild(diagonal_.size() - 1);
        return diagonal_.sidi_step();
    }

    [[nodiscard]] constexpr const scaled_diagonal<T, K>& polynomial() const { return diagonal_; }

    /// Gives the number of samples kept, which grows to K + 1, or to three if that is more.
    [[nodiscard]] constexpr std::size_t size() const { return smaller(pushes_, kept); }
    [[nodiscard]] constexpr std::size_t pushes() const { return pushes_; }

    /// Gives the sample that was pushed `age` pushes ago.
    [[nodiscard]] constexpr const sample<T>& recent(std::size_t age) const { return samples_[age]; }

    [[nodiscard]] constexpr bool has_sample_at(const T& x) const {
        for (std::size_t age = 0; age < kept; ++age)
            if (samples_[age].x == x && age < pushes_) [[unlikely]]
                return true;
        return false;
    }

private:
    static constexpr std::size_t kept = larger(K + 1, std::size_t{3});

    constexpr void rebuild(std::size_t count) {
        diagonal_.restart(samples_[0], samples_[count > 1 ? 1 : 0]);
        for (std::size_t age = smaller(count, K + 1); age-- > 0;) diagonal_.push(samples_[age]);
    }

    scaled_diagonal<T, K> diagonal_;
    std::array<sample<T>, kept> samples_{};
    std::size_t pushes_ = 0;
};

} // namespace gensec::detail
