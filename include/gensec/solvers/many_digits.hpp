// Solves to many digits in a type whose precision is set at run time.
#pragma once

#include <gensec/interpolation/divided_differences.hpp>
#include <gensec/numbers/distances.hpp>
#include <gensec/numbers/exponents.hpp>
#include <gensec/numbers/precision.hpp>
#include <gensec/solvers/bracketed/solve_bracketed.hpp>
#include <gensec/solvers/common/calling.hpp>
#include <gensec/verdict/finding.hpp>

#include <cmath>
#include <cstddef>
#include <limits>
#include <numbers>
#include <optional>

namespace gensec::detail {

/// Gives the default precision in use, in decimal digits. From Boost 1.77 that is the thread's own,
/// and setting the global one would disturb other threads.
template <run_time_precision T> unsigned default_digits() {
    if constexpr (has_thread_precision<T>) return T::thread_default_precision();
    else return T::default_precision();
}

template <run_time_precision T> void set_default_digits(unsigned digits) {
    if constexpr (has_thread_precision<T>) T::thread_default_precision(digits);
    else T::default_precision(digits);
}

/// Sets that precision, and restores the caller's when it goes.
template <run_time_precision T> class working_precision {
public:
    working_precision() = default;
    working_precision(const working_precision&) = delete;
    working_precision& operator=(const working_precision&) = delete;
    working_precision(working_precision&&) = delete;
    working_precision& operator=(working_precision&&) = delete;
    ~working_precision() { detail::set_default_digits<T>(callers_); }

    void set(int digits) {
        digits_ = static_cast<unsigned>(digits);
        detail::set_default_digits<T>(digits_);
    }

    /// Gives x, rounded or extended to the working precision.
    template <class U> [[nodiscard]] T operator()(const U& x) const {
        T copy(x);
        copy.precision(digits_);
        return copy;
    }

private:
    unsigned callers_ = detail::default_digits<T>();
    unsigned digits_ = callers_;
};

/// Makes one attempt, with a given number of guard digits. Whatever low precision gets wrong is
/// caught by the last two calls, which look for the sign change at full precision.
template <run_time_precision T> class precision_doubling {
public:
    precision_doubling(function_ref<T>& f, working_precision<T>& at, int digits, int guard)
        : f_(f), at_(at), digits_(digits), guard_(guard) {}

    /// The first solve must give so many digits of a root.
    static constexpr int rough_digits = 15;

    /// Goes from a rough root within the bracket to a verified one. There is none if anything goes
    /// wrong.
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
            // Either f is noisy, or the root is not simple.
            if (measured <= reached + reached / 8) return std::nullopt;
            root = diagonal_.node(0) - step;
            reached = measured;
            accurate = measured + smaller(measured - measured / 16, slope_digits());
        }
        return verify(root, range);
    }

private:
    /// This degree has the order 1.98, which all but doubles the digits at each call. The plan
    /// counts on a little less.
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

    /// f must change sign around x, and by as much as the slope says, which noise would not do.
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

template <floating_number T> options<T> to_digits(int digits) {
    using std::pow;
    return {.rel_tol = T(pow(T(10), -digits))};
}

/// Tries precision doubling with more and more guard digits, and as a last resort solves at full
/// precision.
template <run_time_precision T, class Bound> class digits_solver {
public:
    digits_solver(function_ref<T>& f, const bracket<Bound>& range, int digits)
        : f_(f), range_(range), digits_(digits) {}

    result<T> solve() {
        std::optional<result<T>> found = from_double();
        if (!found) found = by_doubling();
        if (!found) found = at_full_precision();
        found->evaluations = f_.calls();
        return *found;
    }

private:
    // This is enough for all but a badly conditioned f.
    static constexpr int first_guard = 20;
    static constexpr int guard_growth = 4;

    /// The rough root seldom needs more than a double's range, and the kernel is far quicker there.
    std::optional<result<T>> from_double() {
        constexpr int rough_guard = 3; // This keeps f within one machine word.
        const bracket<T> range = working_bracket(digits_ + first_guard);
        const bracket<double> plain(static_cast<double>(range.lower),
                                    static_cast<double>(range.upper));
        at_.set(precision_doubling<T>::rough_digits + rough_guard);
        const auto f = [&](double x) {
            return static_cast<double>(f_(clamped(at_(x), range.lower, range.upper)));
        };
        if (!detail::is_moderate_interval(plain.lower, plain.upper)) return std::nullopt;
        const result<double> rough = detail::solve_bracketed<double>(
            f, plain, {.rel_tol = 1e-15, .max_evaluations = 2 * most_kernel_calls});
        if (!rough) return std::nullopt;
        return precision_doubling<T>(f_, at_, digits_, first_guard).refine(at_(rough.root), range);
    }

    std::optional<result<T>> by_doubling() {
        constexpr int attempts = 3;
        using doubling = precision_doubling<T>;
        bool only_poles = true;
        result<T> rough;
        for (int attempt = 0, guard = first_guard; attempt < attempts;
             ++attempt, guard *= guard_growth) {
            rough = solve_to(doubling::rough_digits, guard);
            only_poles = only_poles && rough.status == status::pole;
            if (!rough) continue;
            if (auto found = doubling(f_, at_, digits_, guard)
                                 .refine(rough.root, working_bracket(digits_ + guard)))
                return found;
        }
        // Closing on a pole takes three calls a digit, and its place is of no use to so many.
        return only_poles ? std::optional(rough) : std::nullopt;
    }

    /// With no slope to check against, rounding errors show only as a disagreement between two
    /// precisions. So the guard digits grow until two answers in a row agree.
    result<T> at_full_precision() {
        constexpr int attempts = 4;
        int guard = first_guard + digits_ / 8;
        result<T> before = solve_to(digits_ + 1, guard);
        for (int attempt = 0; attempt < attempts; ++attempt) {
            guard = guard_growth * guard + digits_ / 2;
            result<T> now = solve_to(digits_ + 1, guard);
            const bool same_root = gap(now.root, before.root) <=
                                   detail::to_digits<T>(digits_).rel_tol * magnitude(now.root);
            if (now.status == before.status && (now ? same_root : attempt > 0)) return now;
            before = now;
        }
        if (before) before.status = status_of(finding::no_evidence, false);
        return before;
    }

    result<T> solve_to(int digits, int guard) {
        const bracket<T> range = working_bracket(digits + guard);
        return detail::solve_bracketed<T>(f_, range, detail::to_digits<T>(digits));
    }

    /// Sets the precision. An end that has more digits than that keeps them, so as not to move.
    bracket<T> working_bracket(int digits) {
        at_.set(digits);
        const auto end = [&](const Bound& given) {
            const T exact(given);
            const T rounded = at_(exact);
            return rounded == exact ? rounded : exact;
        };
        return {end(range_.lower), end(range_.upper)};
    }

    function_ref<T>& f_;
    const bracket<Bound>& range_;
    int digits_;
    working_precision<T> at_;
};

template <floating_number T, class Bound>
result<T> solve_to_digits(function_ref<T>& f, const bracket<Bound>& range, int digits) {
    constexpr int most_digits = 10'000'000; // This keeps every count of digits within an int.
    const int available = run_time_precision<T> ? most_digits : std::numeric_limits<T>::digits10;
    if (digits < 1 || digits > available) return detail::refusal(T(range.lower));
    const raised_default<T> keeps_digits;
    if constexpr (run_time_precision<T>) return digits_solver<T, Bound>(f, range, digits).solve();
    else return detail::solve_bracketed<T>(f, bracket<T>(range), detail::to_digits<T>(digits));
}

} // namespace gensec::detail
