// Solves to many digits in a type whose precision is set at run time.
#pragma once

#include <gensec/drivers/digits/precision_doubling.hpp>
#include <gensec/drivers/find_root.hpp>

#include <cmath>
#include <optional>

namespace gensec::detail {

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
    static constexpr int first_guard = 20; // enough for all but a badly conditioned f
    static constexpr int guard_growth = 4;

    /// The rough root seldom needs more than a double's range, and the kernel is far quicker there.
    std::optional<result<T>> from_double() {
        constexpr int rough_guard = 3; // keeps f within one machine word
        const bracket<T> range = working_bracket(digits_ + first_guard);
        const bracket<double> plain(static_cast<double>(range.lower),
                                    static_cast<double>(range.upper));
        at_.set(precision_doubling<T>::rough_digits + rough_guard);
        const auto f = [&](double x) {
            return static_cast<double>(f_(clamped(at_(x), range.lower, range.upper)));
        };
        if (!detail::is_moderate_interval(plain.lower, plain.upper)) return std::nullopt;
        const result<double> rough = gensec::find_root(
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
        return gensec::find_root(f_, range, detail::to_digits<T>(digits));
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

} // namespace gensec::detail
