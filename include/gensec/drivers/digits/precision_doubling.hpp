// Raises the working precision as the root gains digits.
#pragma once

#include <gensec/drivers/digits/working_precision.hpp>
#include <gensec/interpolation/divided_differences.hpp>
#include <gensec/numbers/distances.hpp>
#include <gensec/numbers/logarithms.hpp>
#include <gensec/solvers/common/calling.hpp>
#include <gensec/verdict/finding.hpp>

#include <cmath>
#include <cstddef>
#include <numbers>
#include <optional>

namespace gensec::detail {

/// One attempt, with a given number of guard digits. Whatever low precision gets wrong is caught by
/// the last two calls, which look for the sign change at full precision.
template <run_time_precision T> class precision_doubling {
public:
    precision_doubling(function_ref<T>& f, working_precision<T>& at, int digits, int guard)
        : f_(f), at_(at), digits_(digits), guard_(guard) {}

    /// The digits of a root that the first solve must give.
    static constexpr int rough_digits = 15;

    /// From a rough root within the bracket to a verified one; none if anything goes wrong.
    std::optional<result<T>> refine(const T& rough, const bracket<T>& range) {
        if (is_zero(rough)) return std::nullopt;
        const int goal = digits_ + guard_ / 2;
        T root = rough;
        int reached = 0;
        for (int accurate = rough_digits; accurate < goal || reached == 0;) {
            const int steps_left = larger(
                1, static_cast<int>(std::ceil(std::log(1.0 * goal / accurate) / std::log(growth))));
            // Digits beyond the plan would save no step, and need more precision from this call on.
            const int planned = static_cast<int>(std::ceil(goal / std::pow(growth, steps_left)));
            if (planned > reached + reached / 3) accurate = smaller(accurate, planned);
            at_.set(precision_for(accurate, steps_left));
            if (reached == 0 && !sample_beside(root, accurate - 1, range)) return std::nullopt;
            if (!sample_beside(root, accurate, range)) return std::nullopt;

            // The step is the error of the point just sampled, and the next is about its square.
            const T step = diagonal_.difference(0) / slope_;
            const int measured = smaller(accurate, digits_in(step, root));
            if (measured <= reached + reached / 8) return std::nullopt; // noise, or no simple root
            root = diagonal_.node(0) - step;
            reached = measured;
            accurate = measured + smaller(measured - measured / 16, slope_digits());
        }
        return verify(root, range);
    }

private:
    /// Its order of 1.98 all but doubles the digits at each call. The plan counts on a bit less.
    static constexpr std::size_t degree = 5;
    static constexpr double growth = 1.93;

    static exponent_t bits_in(int digits) {
        return static_cast<exponent_t>(std::ceil(digits * std::numbers::ln10 / std::numbers::ln2));
    }

    static int digits_in(const T& error, const T& x) {
        return static_cast<int>(
            clamped(-log2_ratio(error, x) * std::numbers::ln2 / std::numbers::ln10, 0.0, 2e8));
    }

    static bool is_within(const T& x, const bracket<T>& range) {
        return range.lower <= x && x <= range.upper;
    }

    /// An error in f at a point with d digits spoils the slope k steps later, unless it is below
    /// 10^-(k+2)d. So the last call needs all the digits, the one before 3/4, and then 1/2, 5/16...
    [[nodiscard]] int precision_for(int accurate, int steps_left) const {
        const int factor = smaller(steps_left + 1, static_cast<int>(degree) + 2);
        return smaller(digits_, factor * accurate) + guard_;
    }

    /// Calls f at a point that agrees with `root` to so many digits. Says whether there is a slope.
    bool sample_beside(const T& root, int digits, const bracket<T>& range) {
        const T offset = scaled(magnitude(root), -bits_in(digits));
        const T x =
            at_(root) + with_sign_of(T(halfway(range.lower, range.upper) - root), at_(offset));
        if (!is_within(x, range)) return false;
        diagonal_.push(x, f_(x));
        slope_ = diagonal_.slope();
        return is_finite(slope_) && (diagonal_.size() == 1 || !is_zero(slope_));
    }

    /// The slope's relative error is about the product of the distances to the older nodes.
    [[nodiscard]] int slope_digits() const {
        int sum = 0;
        for (std::size_t i = 1; i < diagonal_.size(); ++i)
            sum += digits_in(diagonal_.node(0) - diagonal_.node(i), diagonal_.node(0));
        return sum;
    }

    /// f must change sign around x, and by as much as the slope says: noise would not.
    std::optional<result<T>> verify(const T& x, const bracket<T>& range) {
        at_.set(digits_ + guard_);
        const T reach = scaled(magnitude(at_(x)), -bits_in(digits_) - 2);
        sample<T> lower{at_(x) - reach, T(0)};
        sample<T> upper{at_(x) + reach, T(0)};
        if (!is_within(lower.x, range) || !is_within(upper.x, range)) return std::nullopt;
        lower.fx = f_(lower.x);
        upper.fx = f_(upper.x);
        const T chord_ratio = (upper.fx - lower.fx) / (upper.x - lower.x) / slope_;
        if (!changes_sign(lower.fx, upper.fx) || !(gap(chord_ratio, T(1)) < T(1) / T(64)))
            return std::nullopt;
        const sample<T>& root = magnitude(lower.fx) < magnitude(upper.fx) ? lower : upper;
        return verdict<T>{finding::root, root, bracket<T>(lower.x, upper.x)}.as_result(0, true);
    }

    function_ref<T>& f_;
    working_precision<T>& at_;
    divided_differences<T, degree> diagonal_;
    T slope_;
    int digits_;
    int guard_;
};

} // namespace gensec::detail
