// Speeds up a descent that converges only linearly.
#pragma once

#include <gensec/numbers/logarithms.hpp>
#include <gensec/vocabulary/sample.hpp>

#include <optional>

namespace gensec::detail {

/// Near a root r of multiplicity m, and far from a cluster of m roots, Newton's step is (r - x) /
/// m. So two such steps give m, and m times the step leaps to r. Each takes a true local slope,
/// which costs a second call of f; hence it is done only after the steps have stopped shrinking.
template <number T> class multiplicity {
    using real = real_t<T>;

public:
    /// Notes a successful step. While leaping, returns the offset at which to measure the slope.
    constexpr std::optional<T> companion_after(const sample<T>& from, const sample<T>& to,
                                               const real& step_before) {
        constexpr int slow_steps_needed = 2;
        constexpr double companion_bits = 8; // short beside the distance to r, long beside noise
        constexpr double most_shrinkage = 24;
        const real step = gap(to.x, from.x);
        const bool slow = step > step_before / real(4) && step < step_before * (real(3) / real(2));
        slow_steps_ = slow ? slow_steps_ + 1 : 0;
        leaping_ = leaping_ || slow_steps_ >= slow_steps_needed;
        if (!leaping_) return std::nullopt;
        // The distance to r has shrunk as the m-th root of |f| has.
        const double shrinkage = log2_ratio(magnitude(to.fx), magnitude(from.fx)) * rough_inverse_;
        return (from.x - to.x) *
               T(times_exp2(real(1), larger(shrinkage, -most_shrinkage) - companion_bits));
    }

    /// The leap from x, where Newton's step is `newton`; none unless leaping.
    constexpr std::optional<T> leap(const T& x, const T& newton, const real& last_step) {
        if (!leaping_) return std::nullopt;
        const T inverse = before_ && !(before_->x == x)
                              ? T((before_->fx - newton) / (x - before_->x))
                              : T(T(1) / T(2));
        before_ = sample<T>{x, newton};
        if (!is_finite(inverse) || real_part_of(inverse) > real(4) / real(5)) { // a simple root
            abandon();
            return std::nullopt;
        }
        constexpr int highest =
            32; // beyond this f may as well be an exponential: just lengthen the step
        if (real_part_of(inverse) < real(1) / real(highest)) {
            rough_inverse_ = 0;
            return newton * T(larger(real(real(8) * last_step / magnitude(newton)), real(1)));
        }
        rough_inverse_ = times_exp2(1.0, log2_ratio(magnitude(inverse), real(1)));
        return newton / inverse;
    }

    constexpr void abandon() { *this = multiplicity(); }

private:
    static constexpr real real_part_of(const T& z) {
        if constexpr (complex_number<T>) return z.real();
        else return z;
    }

    std::optional<sample<T>> before_; // the last point, and Newton's step there
    double rough_inverse_ = 0;        // 1 / m
    int slow_steps_ = 0;
    bool leaping_ = false;
};

} // namespace gensec::detail
