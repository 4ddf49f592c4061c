// The least integer at which f has left its first sign.
#pragma once

#include <gensec/drivers/threshold/among_reals.hpp>

#include <concepts>
#include <optional>
#include <type_traits>

namespace gensec::detail {

/// Closes an enclosure of offsets from the lower end, where f is negative below the threshold. The
/// stepper suggests each point, in double. That is then held to where bisection could still finish
/// in time, as in the ITP method of Oliveira and Takahashi.
template <std::unsigned_integral Offset> class integer_enclosure {
public:
    /// No more calls are made than bisection's, and these.
    static constexpr int spare_calls = 4;

    constexpr integer_enclosure(double lower_fx, Offset upper, double upper_fx)
        : upper_(upper), lower_fx_(lower_fx), upper_fx_(upper_fx),
          calls_left_(bisections(upper) + spare_calls) {}

    [[nodiscard]] constexpr Offset lower() const { return lower_; }
    [[nodiscard]] constexpr Offset upper() const { return upper_; }
    [[nodiscard]] constexpr bool is_closed() const { return upper_ - lower_ <= 1; }

    [[nodiscard]] constexpr Offset next() {
        const Offset width = upper_ - lower_;
        // Either part must be at most this wide, for the calls that are left after this one.
        const Offset widest = calls_left_ > bisections(width)
                                  ? Offset(width - 1)
                                  : Offset(Offset{1} << (calls_left_ - 1));
        return lower_ + clamped(suggestion(width), Offset(width - widest), widest);
    }

    constexpr void absorb(Offset x, double fx) {
        const bool is_new = stepper_ && stepper_->holds(place(x));
        (fx < 0 ? lower_ : upper_) = x;
        (fx < 0 ? lower_fx_ : upper_fx_) = fx;
        --calls_left_;
        if (is_new && detail::is_moderate(fx, tol_) && is_resolved())
            stepper_->absorb({place(x), fx});
        else stepper_.reset();
    }

private:
    static constexpr int bisections(Offset width) {
        int count = 0;
        for (Offset rest = width - 1; rest > 0; rest /= 2) ++count;
        return count;
    }

    [[nodiscard]] constexpr double place(Offset x) const {
        return static_cast<double>(x - origin_) + 1;
    }

    /// Beyond 2^53 a double runs out of digits, and the stepper must start anew from a nearer
    /// origin.
    [[nodiscard]] constexpr bool is_resolved() const {
        return place(upper_) < 0x1p52 ||
               static_cast<double>(upper_ - lower_) > place(upper_) * 0x1p-32;
    }

    /// An offset from the lower end of the enclosure.
    constexpr Offset suggestion(Offset width) {
        double x = 0;
        if (stepper_) {
            stepper_->next(tol_, x);
            const triple<double>& points = stepper_->points();
            if (points.newest.fx == points.dropped.fx) return width / 2; // a plateau gives no hint
        } else {
            if (!detail::is_moderate(lower_fx_, tol_) || !detail::is_moderate(upper_fx_, tol_))
                return width / 2;
            origin_ = lower_;
            x = stepper_.emplace(sample{place(lower_), lower_fx_}, sample{place(upper_), upper_fx_})
                    .first_point(tol_);
        }
        const double offset = x - place(lower_);
        if (!(offset > 0 && offset < static_cast<double>(width))) return offset > 0 ? width : 0;
        // Rounded away from the nearer end, to land on the other side of the threshold.
        const auto whole = static_cast<Offset>(offset);
        return whole < width / 2 ? Offset(whole + 1) : whole;
    }

    tolerance<double> tol_{options<double>{}, {1.0, 1.0}};
    std::optional<stepper<double>> stepper_;
    Offset origin_ = 0;
    Offset lower_ = 0;
    Offset upper_;
    double lower_fx_;
    double upper_fx_;
    int calls_left_;
};

template <std::integral T, class F, class Tolerance>
constexpr auto integer_threshold(F& f, const bracket<T>& range, const options<Tolerance>& given) {
    using value = evaluated_t<std::invoke_result_t<F&, const T&>>;
    using offset = std::common_type_t<std::make_unsigned_t<T>, unsigned>;
    static_assert(!std::unsigned_integral<value>,
                  "gensec: f must return a signed number; write a - b, not a == b or a < b");
    const auto to_double = [](const auto& x) { return static_cast<double>(x); };
    const tolerance<double> tol(
        options<double>{to_double(given.abs_tol), to_double(given.rel_tol), to_double(given.f_tol)},
        {1.0, 1.0});
    const int budget = given.max_evaluations.value_or(unlimited_calls);

    result<T, value> found{range.lower, value{}};
    const auto end = [&](finding outcome) {
        return found.status = status_of(outcome, true), found;
    };
    const auto at = [&](offset x) { return static_cast<T>(static_cast<offset>(range.lower) + x); };
    // A value beyond a double's range keeps its sign.
    const auto call = [&](offset x, value& fx) {
        ++found.evaluations;
        fx = f(at(x));
        const double rounded = to_double(fx);
        return is_zero(rounded) && fx != value(0) ? tol.least_normal() * (fx < value(0) ? -1 : 1)
                                                  : rounded;
    };
    if (!tol.valid() || budget < 0 || range.upper < range.lower) return end(finding::bad_argument);
    if (budget == 0) return end(finding::out_of_calls);
    const double first = call(0, found.residual);
    if (is_nan(first)) return end(finding::undefined);
    if (magnitude(first) <= tol.residual())
        return found.enclosure.emplace(range.lower, range.lower), end(finding::root);

    const offset width = static_cast<offset>(range.upper) - static_cast<offset>(range.lower);
    if (width == 0) return end(finding::one_sign);
    std::optional<integer_enclosure<offset>> enclosure;
    while (!enclosure || !enclosure->is_closed()) {
        if (found.evaluations == budget) return end(finding::out_of_calls);
        const offset x = enclosure ? enclosure->next() : width;
        value fx{};
        const double seen = detail::past_threshold(call(x, fx), first, tol);
        if (!(seen < 0) || (!enclosure && seen > -magnitude(first)))
            found.root = at(x), found.residual = fx;
        if (is_nan(seen)) return end(finding::undefined);
        if (!enclosure && seen < 0) return end(finding::one_sign);
        if (enclosure) enclosure->absorb(x, seen);
        else enclosure.emplace(detail::past_threshold(first, first, tol), width, seen);
        found.enclosure.emplace(at(enclosure->lower()), at(enclosure->upper()));
    }
    return end(finding::root);
}

} // namespace gensec::detail
