// Two curves that polynomials follow badly, each fixed by three points: a multiple root, and a
// power of x. One is believed only when two triples in a row give it the same exponent.
#pragma once

#include <gensec/numbers/logarithms.hpp>
#include <gensec/solvers/triple.hpp>

#include <optional>

namespace gensec::detail {

/// Newton's method for an exponent, given its step; none if it wanders out of all plausible range.
template <class Step>
constexpr std::optional<double> refine_exponent(double exponent, Step step_at) {
    constexpr int most_steps = 12;
    constexpr double settled = 0x1p-27; // the next step would be lost in rounding
    constexpr double least = 0x1p-30;
    constexpr double greatest = 0x1p10;
    for (int i = 0; i < most_steps; ++i) {
        if (!(least < magnitude(exponent) && magnitude(exponent) < greatest)) break;
        const std::optional<double> step = step_at(exponent);
        if (!step) break;
        exponent += *step;
        if (magnitude(*step) <= settled * magnitude(exponent)) return exponent;
    }
    return std::nullopt;
}

constexpr std::optional<double> quotient(double a, double b) {
    return is_zero(b) ? std::nullopt : std::optional(a / b);
}

/// |f| = c |x - r|^(1/q): the signed q-th power of f is a straight line.
struct multiple_root_law {
    /// Solves |f_d|^q - |f_n|^q = R (|f_n|^q + |f_o|^q), where R = |x_d - x_n| / |x_n - x_o|.
    template <floating_number T>
    static constexpr std::optional<double> exponent(const triple<T>& points,
                                                    std::optional<double> guess) {
        const auto& [n, o, d] = points;
        const double run = log2_ratio(half_difference(d.x, n.x), half_difference(n.x, o.x));
        const double to_dropped = log2_ratio(d.fx, n.fx);
        const double to_opposite = log2_ratio(o.fx, n.fx);
        if (to_dropped <= 0) return std::nullopt;
        const double fixed_part = log2_sum(0, run).value;
        const auto q = refine_exponent(guess.value_or(fixed_part / to_dropped), [&](double at) {
            const log2_sum sum(run + at * to_opposite, fixed_part);
            return quotient(sum.value - at * to_dropped,
                            to_dropped - sum.first_share * to_opposite);
        });
        return q && *q > 0 ? q : std::nullopt;
    }

    /// Near q = 1 the root is simple, and Sidi's step does better.
    static constexpr bool agree(double before, double now) {
        return gap(now, before) < before / 10 && gap(now, 1.0) > 1.0 / 5;
    }

    template <floating_number T> static constexpr T root(const triple<T>& points, double q) {
        const bool newest_is_nearer = magnitude(points.newest.fx) < magnitude(points.opposite.fx);
        const sample<T>& near = newest_is_nearer ? points.newest : points.opposite;
        const sample<T>& far = newest_is_nearer ? points.opposite : points.newest;
        return near.x +
               times_exp2<T>(far.x - near.x, -log2_sum(0, q * log2_ratio(far.fx, near.fx)).value);
    }
};

/// f = a + b |x|^p, for points on one side of zero. It takes in 1/x, roots and, as p nears 0, ln x.
struct power_of_x_law {
    /// Solves |x_d|^p + R |x_o|^p = (1 + R) |x_n|^p, where R = |f_d - f_n| / |f_n - f_o|.
    template <floating_number T>
    static constexpr std::optional<double> exponent(const triple<T>& points,
                                                    std::optional<double> /*guess*/) {
        const auto& [n, o, d] = points;
        if (is_zero(n.x) || straddles_zero(smaller(o.x, d.x), larger(o.x, d.x)))
            return std::nullopt;
        if (magnitude(d.fx) <= magnitude(n.fx)) return std::nullopt;
        const double rise = log2_ratio(half_difference(d.fx, n.fx), half_difference(n.fx, o.fx));
        const double to_dropped = log2_ratio(d.x, n.x);
        const double to_opposite = log2_ratio(o.x, n.x);
        const log2_sum whole(0, rise);
        const auto mean = [&](double share) {
            return share * to_dropped + (1 - share) * to_opposite;
        };

        // p = 0 solves it too. Start from the asymptote on the side of the other solution.
        const bool dropped_leads = !same_sign(mean(whole.first_share), to_dropped);
        const auto start = dropped_leads ? quotient(whole.value, to_dropped)
                                         : quotient(whole.value - rise, to_opposite);
        return refine_exponent(start.value_or(0), [&](double p) {
            const log2_sum sum(p * to_dropped, rise + p * to_opposite);
            const double excess = sum.value - whole.value;
            return quotient(excess, excess / p - mean(sum.first_share)); // Newton on excess / p
        });
    }

    static constexpr bool agree(double before, double now) {
        return gap(now, before) < larger(1.0, magnitude(now)) / 5;
    }

    /// The secant step in |x|^p.
    template <floating_number T> static constexpr T root(const triple<T>& points, double p) {
        const double weight = log2_ratio(points.newest.fx, points.opposite.fx);
        const double to_opposite = log2_ratio(points.opposite.x, points.newest.x);
        const double mean = log2_sum(0, weight + p * to_opposite).value - log2_sum(0, weight).value;
        return times_exp2(points.newest.x, mean / p);
    }
};

/// Follows one law's exponent over a run of triples that polynomials could not serve.
template <class Law> class law_fit {
public:
    /// The law's root, if `latest` confirms the exponent of `earlier`, the triple one step before.
    template <floating_number T>
    GENSEC_OUT_OF_LINE constexpr std::optional<T> root(const triple<T>& earlier,
                                                       const triple<T>& latest, int step) {
        if (!earlier.has_finite_values() || !latest.has_finite_values()) return std::nullopt;
        const std::optional<double> before =
            step == fitted_step_ + 1 ? exponent_ : Law::exponent(earlier, std::nullopt);
        exponent_ = Law::exponent(latest, before);
        fitted_step_ = step;
        if (!before || !exponent_ || !Law::agree(*before, *exponent_)) return std::nullopt;
        return Law::root(latest, *exponent_);
    }

private:
    std::optional<double> exponent_;
    int fitted_step_ = -2; // never the step before
};

} // namespace gensec::detail
