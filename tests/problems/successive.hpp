// Equations with one root after another, and the slow and sure way to find the next.
#pragma once

#include "problem.hpp"

#include <cmath>
#include <numbers>

namespace problems {

struct successive_roots {
    std::string family;
    function<double(double)> f;
    double start;
    double finest; ///< No two roots or poles are closer than this, on the way to the first root.
    double usual;  ///< This is about the usual distance between two roots.
};

/// Gives the sine of the Sun's altitude above that at which it rises, so many days into a year.
inline double sun_above_horizon(double day, double latitude_in_degrees) {
    using std::cos, std::sin, std::numbers::pi;
    constexpr double degree = pi / 180;
    const double declination = -23.44 * degree * cos(2 * pi * (day + 10) / 365.25);
    const double latitude = latitude_in_degrees * degree;
    return sin(latitude) * sin(declination) - cos(latitude) * cos(declination) * cos(2 * pi * day) -
           sin(-0.833 * degree);
}

/// Gives `draws` equations of each of a dozen families, with seeded parameters and starts.
inline std::vector<successive_roots> successive(int draws, std::uint64_t seed = 1) {
    using std::cos, std::exp, std::sin, std::tan, std::numbers::pi;
    random_source r(seed);
    std::vector<successive_roots> set;
    for (int i = 0; i < draws; ++i) {
        const auto add = [&](const char* family, double last_start, double finest, double usual,
                             auto f) {
            set.push_back({family, f, r.uniform(0, last_start), finest, usual});
        };
        const int order = r.integer(0, 10);
        const double biot = r.log_uniform(0.1, 20);
        const double rate = r.log_uniform(0.2, 5);
        const double detuning = r.uniform(0.02, 0.2);
        const double dip = r.log_uniform(1e-6, 1e-2);
        add("Bessel J", 100, 1, pi, [=](double x) { return jn(order, x); });
        add("drum with a hole", 50, 1, pi,
            [](double x) { return j0(x) * y0(2 * x) - j0(2 * x) * y0(x); });
        add("cantilever", 60, 1, pi, [](double x) { return cos(x) * std::cosh(x) + 1; });
        add("propped beam", 60, 0.5, pi, [](double x) { return tan(x) - std::tanh(x); });
        add("slab", 60, 5e-3, pi, [=](double x) { return x * tan(x) - biot; });
        add("sphere", 60, 5e-3, pi, [](double x) { return tan(x) - x; });
        add("chirp", 10, 0.01, 0.5, [=](double x) { return sin(rate * x * x + 1); });
        add("beats", 100, 1e-3, pi,
            [=](double x) { return sin(x) + 0.9 * sin((1 + detuning) * x); });
        add("near tangency", 50, 1e-3, pi, [=](double x) { return sin(x) + 1 - dip; });
        add("damped swing", 20, 0.1, 1,
            [=](double x) { return exp(-x / 10) * cos(rate * x) - 1e-3; });
        add("two tones", 50, 1e-3, 1, [=](double x) { return cos(x) + 0.4 * cos(5.3 * x + rate); });
        add("Sun at 70 N", 365, 1e-3, 0.5, [](double x) { return sun_above_horizon(x, 70); });
    }
    return set;
}

/// Gives the first root above `start`, by steps that are shorter than `finest` and bisection. A
/// sign change at which |f| grows is a pole.
inline double next_root_by_small_steps(const function<double(double)>& f, double start,
                                       double finest) {
    const double step = finest / 4;
    for (int i = 0;; ++i) {
        double lower = start + i * step;
        double upper = start + (i + 1) * step;
        const double at_lower = f(lower);
        const double at_upper = f(upper);
        if ((at_lower < 0) == (at_upper < 0)) continue;
        for (int halving = 0; halving < 60; ++halving) {
            const double middle = (lower + upper) / 2;
            ((f(middle) < 0) == (at_lower < 0) ? lower : upper) = middle;
        }
        if (std::abs(f(lower)) <= std::abs(at_lower) + std::abs(at_upper)) return lower;
    }
}

} // namespace problems
