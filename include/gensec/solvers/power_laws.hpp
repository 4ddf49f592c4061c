// Two curves that polynomials follow badly, each fixed by three points: a multiple root, and a
// power of x. One is believed only when two triples in a row give it the same exponent.
// Below, n, o and d stand for a triple's newest, opposite and dropped points.
#pragma once

#include <gensec/numbers/logarithms.hpp>
#include <gensec/solvers/triple.hpp>

#include <optional>

namespace gensec::detail {

/// What a triple says about an exponent e, in base-2 logarithms. Both laws come down to
/// 2^(e * dropped) + 2^(weight + e * opposite) * (1 or -1) = 1 + 2^weight.
struct exponent_equation {
    double dropped = 0;
    double opposite = 0;
    double weight = 0;
    log2_sum right{0, weight};
};

/// a / b, or a step that ends the search if b is zero.
constexpr double quotient(double a, double b) { return is_zero(b) ? -log2_of_zero : a / b; }

/// |f| = c |x - r|^(1/q): the signed q-th power of f is a straight line. So
/// |f_d|^q - |f_n|^q = R (|f_n|^q + |f_o|^q), where R = |x_d - x_n| / |x_n - x_o|.
struct multiple_root_law {
    template <floating_number T> static constexpr bool may_fit(const triple<T>& /*points*/) {
        return true;
    }

    template <floating_number T>
    static constexpr exponent_equation equation(const triple<T>& points) {
        const auto& [n, o, d] = points;
        return {log2_ratio(d.fx, n.fx), log2_ratio(o.fx, n.fx),
                log2_ratio(half_difference(d.x, n.x), half_difference(n.x, o.x))};
    }

    /// There may be two solutions, so the last exponent is the best start.
    static constexpr double start(const exponent_equation& e, double last) {
        return last > 0 ? last : quotient(e.right.value, e.dropped);
    }

    static constexpr double newton_step(const exponent_equation& e, double q) {
        const log2_sum sum(e.weight + q * e.opposite, e.right.value);
        return quotient(sum.value - q * e.dropped, e.dropped - sum.first_share * e.opposite);
    }

    /// Near q = 1 the root is simple, and Sidi's step does better.
    static constexpr bool agree(const exponent_equation& /*e*/, double before, double now) {
        return gap(now, before) < before / 10 && gap(now, 1.0) > 1.0 / 5;
    }

    template <floating_number T> static constexpr T root(const triple<T>& points, double q) {
        const bool newest_is_nearer = magnitude(points.newest.fx) < magnitude(points.opposite.fx);
        const sample<T>& near = newest_is_nearer ? points.newest : points.opposite;
        const sample<T>& far = newest_is_nearer ? points.opposite : points.newest;
        return near.x +
               times_exp2(T(far.x - near.x), -log2_sum(0, q * log2_ratio(far.fx, near.fx)).value);
    }
};

/// f = a + b |x|^p, for points on one side of zero. It takes in 1/x, roots and, as p nears 0, ln x.
/// So |x_d|^p + R |x_o|^p = (1 + R) |x_n|^p, where R = |f_d - f_n| / |f_n - f_o|.
struct power_of_x_law {
    template <floating_number T> static constexpr bool may_fit(const triple<T>& points) {
        return !is_zero(points.newest.x) && !changes_sign(points.opposite.x, points.dropped.x);
    }

    template <floating_number T>
    static constexpr exponent_equation equation(const triple<T>& points) {
        const auto& [n, o, d] = points;
        return {log2_ratio(d.x, n.x), log2_ratio(o.x, n.x),
                log2_ratio(half_difference(d.fx, n.fx), half_difference(n.fx, o.fx))};
    }

    /// p = 0 solves it too, so this is the asymptote on the side of the other solution.
    static constexpr double start(const exponent_equation& e, double /*last*/) {
        const bool dropped_leads = !same_sign(mean(e, e.right.first_share), e.dropped);
        return dropped_leads ? quotient(e.right.value, e.dropped)
                             : quotient(e.right.value - e.weight, e.opposite);
    }

    /// On the equation divided by p.
    static constexpr double newton_step(const exponent_equation& e, double p) {
        const log2_sum sum(p * e.dropped, e.weight + p * e.opposite);
        const double excess = sum.value - e.right.value;
        return quotient(excess * p, excess - p * mean(e, sum.first_share));
    }

    /// Near p = 0 a change of p matters as little as the binades that the points span allow.
    static constexpr bool agree(const exponent_equation& e, double before, double now) {
        constexpr double binades = 8;
        const double span = gap(e.dropped, e.opposite);
        return gap(now, before) < larger(binades / larger(span, binades), magnitude(now)) / 5;
    }

    /// The secant step in |x|^p.
    template <floating_number T> static constexpr T root(const triple<T>& points, double p) {
        const double weight = log2_ratio(points.newest.fx, points.opposite.fx);
        const double to_opposite = log2_ratio(points.opposite.x, points.newest.x);
        return times_exp2(
            points.newest.x,
            (log2_sum(0, weight + p * to_opposite).value - log2_sum(0, weight).value) / p);
    }

private:
    static constexpr double mean(const exponent_equation& e, double share) {
        return share * e.dropped + (1 - share) * e.opposite;
    }
};

/// Follows one law's exponent over a run of triples that polynomials could not serve.
template <class Law> class law_fit {
public:
    /// The law's root, if `latest` confirms the exponent of `earlier`, the triple one step before.
    template <floating_number T>
    GENSEC_OUT_OF_LINE constexpr std::optional<T> root(const triple<T>& earlier,
                                                       const triple<T>& latest, int step) {
        if (!may_fit(latest)) return std::nullopt;
        if (step != fitted_step_ + 1) {
            exponent_ = none;
            if (may_fit(earlier)) fit_roughly(Law::equation(earlier));
        }
        const double before = exponent_;
        const exponent_equation equation = Law::equation(latest);
        fit_roughly(equation);
        fitted_step_ = step;
        if (before == none || exponent_ == none || !Law::agree(equation, before, exponent_))
            return std::nullopt;
        refine(equation, fine);
        return exponent_ == none ? std::nullopt : std::optional<T>(Law::root(latest, exponent_));
    }

private:
    static constexpr double none = 0;
    static constexpr double rough = 0x1p-3; // a last step this short leaves enough to compare
    static constexpr double fine = 0x1p-27; // the next step would be lost in rounding

    template <floating_number T> static constexpr bool may_fit(const triple<T>& points) {
        return points.has_finite_values() &&
               magnitude(points.newest.fx) < magnitude(points.dropped.fx) && Law::may_fit(points);
    }

    constexpr void fit_roughly(const exponent_equation& equation) {
        exponent_ = Law::start(equation, exponent_);
        refine(equation, rough);
    }

    /// Newton's method, until a step is this share of the exponent, or it leaves all plausible
    /// range.
    GENSEC_OUT_OF_LINE constexpr void refine(const exponent_equation& equation, double share) {
        constexpr int most_steps = 8;
        constexpr double least = 0x1p-30;
        constexpr double greatest = 0x1p10;
        for (int i = 0; i < most_steps && strictly_between(magnitude(exponent_), least, greatest);
             ++i) {
            const double step = Law::newton_step(equation, exponent_);
            exponent_ += step;
            if (magnitude(step) <= share * magnitude(exponent_) && magnitude(exponent_) < greatest)
                return;
        }
        exponent_ = none;
    }

    double exponent_ = none;
    int fitted_step_ = -2; // never the step before
};

} // namespace gensec::detail
