// The peer that takes the fewest calls, and the stopping rule that all peers share with gensec: f
// is exactly zero, or the enclosure is no wider than tolerance * (1 + |x|).
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

namespace peers {

inline constexpr double tolerance = 1e-14;
inline constexpr int step_limit = 5000; // never reached: no peer is cut short

inline double allowed_width(double x) { return tolerance + tolerance * std::abs(x); }

/// The rule that stands for our "no options": a few roundings of x, as Brent's book has it.
inline double least_width(double x) { return 0x1p-51 * std::abs(x); }

/// A rule is a template argument, so that it is inlined as a user's own would be.
using stopping_rule = double (*)(double);

template <stopping_rule Width = allowed_width> bool narrow_enough(double a, double b) {
    return std::abs(b - a) <= Width(std::max(std::abs(a), std::abs(b)));
}

/// Chandrupatla, Advances in Engineering Software 28 (1997): inverse quadratic interpolation
/// where the three latest points allow a monotone one, and bisection elsewhere.
template <stopping_rule Width = allowed_width, class F>
double chandrupatla(F f, double lower, double upper) {
    double newest = lower;
    double opposite = upper;
    double f_newest = f(newest);
    double f_opposite = f(opposite);
    double share = 0.5; // of the way from the newest point to the opposite end
    for (int step = 0; step < step_limit && f_newest != 0 && f_opposite != 0; ++step) {
        const double x = newest + share * (opposite - newest);
        const double y = f(x);
        if ((y < 0) != (f_newest < 0)) {
            std::swap(newest, opposite);
            std::swap(f_newest, f_opposite);
        }
        const double dropped = std::exchange(newest, x);
        const double f_dropped = std::exchange(f_newest, y);
        if (narrow_enough<Width>(newest, opposite)) break;

        const double xi = (x - opposite) / (dropped - opposite);
        const double phi = (y - f_opposite) / (f_dropped - f_opposite);
        share = 0.5;
        if (phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi) {
            share = y / (f_opposite - y) * f_dropped / (f_opposite - f_dropped) +
                    (dropped - x) / (opposite - x) * y / (f_dropped - y) * f_opposite /
                        (f_dropped - f_opposite);
        }
        const double best = std::abs(y) < std::abs(f_opposite) ? x : opposite;
        const double least = std::min(0.5, Width(best) / 2 / std::abs(opposite - x));
        share = std::clamp(share, least, 1 - least);
    }
    return std::abs(f_newest) < std::abs(f_opposite) ? newest : opposite;
}

} // namespace peers
