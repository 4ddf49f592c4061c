// Equations from engineering, science and finance, on the wide brackets that people type.
#pragma once

#include "problem.hpp"

#include <cmath>
#include <numbers>

namespace problems {

// The first three are generic, so that they also run on SIMD vectors.

inline constexpr auto kepler = [](auto x, auto eccentricity, auto mean_anomaly) {
    using std::sin;
    return x - eccentricity * sin(x) - mean_anomaly;
};

inline constexpr auto cheap_cubic = [](auto x, auto e, auto m) { return x * x * x + e * x - m; };

/// Black and Scholes' value of a call, less `price`: spot 100, no interest.
inline constexpr auto call_excess = [](auto volatility, auto strike, auto years, auto price) {
    using std::erfc, std::log, std::sqrt;
    const auto spread = volatility * sqrt(years);
    const auto d1 = log(100.0 / strike) / spread + 0.5 * spread;
    const double scale = -1 / std::numbers::sqrt2;
    return 50.0 * erfc(scale * d1) - 0.5 * strike * erfc(scale * (d1 - spread)) - price;
};

inline double colebrook(double x, double reynolds, double roughness) {
    const double root = std::sqrt(x);
    return 1 / root + 2 * std::log10(roughness / 3.7 + 2.51 / (reynolds * root));
}

inline double bond_excess(double yield, int years, double coupon, double price) {
    double value = 100;
    for (int year = 0; year < years; ++year) value = (value + coupon) / (1 + yield);
    return value - price;
}

/// One equation of each of 24 families. The first five are the ones that the benchmarks time.
inline problem_set one_of_each_family(random_source& random) {
    using std::atan, std::exp, std::log, std::pow, std::sqrt, std::numbers::pi;
    problem_set set;
    const auto add = [&](const char* family, double lower, double upper, auto f) {
        set.push_back({family, f, lower, upper});
    };
    // Solves g(x) = g(root), so that the right-hand side is a realistic one.
    const auto invert = [&](const char* family, double lower, double upper, double root, auto g) {
        add(family, lower, upper, [g, target = g(root)](double x) { return g(x) - target; });
    };
    const auto between = [&](double low, double high) { return random.uniform(low, high); };
    const auto spanning = [&](double low, double high) { return random.log_uniform(low, high); };
    // Stated before each call, since the order in which arguments are evaluated is unspecified.
    double root = 0;

    add("Kepler", 0, pi,
        [e = between(0, 0.9), m = between(0.01, 3.11)](double x) { return kepler(x, e, m); });
    add("cheap cubic", 0, 2,
        [e = between(0, 0.9), m = between(0.01, 3.11)](double x) { return cheap_cubic(x, e, m); });
    root = between(0.12, 0.9);
    invert("implied volatility", 1e-4, 5, root,
           [strike = between(70, 140), years = between(0.25, 3)](double x) {
               return call_excess(x, strike, years, 0.0);
           });
    add("Colebrook", 1e-3, 1, [re = spanning(4e3, 1e8), r = spanning(1e-6, 0.05)](double x) {
        return colebrook(x, re, r);
    });
    add("bond yield", -0.5, 1,
        [n = random.integer(2, 30), c = between(1, 9), p = between(70, 125)](double x) {
            return bond_excess(x, n, c, p);
        });
    add("van der Waals volume", 0.34, 1000,
        [t = between(1.05, 3), p = spanning(0.05, 20)](double v) {
            return 8 * t / (3 * v - 1) - 3 / (v * v) - p;
        });
    add("Rachford-Rice flash", 0, 1,
        [light = between(4, 30), middle = between(0.6, 1.6), heavy = between(0.01, 0.2)](double x) {
            const auto term = [x](double k) { return (k - 1) / (1 + x * (k - 1)); };
            return 0.35 * term(light) + 0.3 * term(middle) + 0.35 * term(heavy);
        });
    add("diode and resistor", 0, 5,
        [leak = spanning(1e-14, 1e-9), ohms = spanning(10, 1e5), supply = between(1, 5)](double v) {
            return leak * (exp(v / 0.02585) - 1) - (supply - v) / ohms;
        });
    add("weak acid", 1e-14, 1, [ka = spanning(1e-10, 1e-2), c = spanning(1e-5, 0.5)](double h) {
        return h - 1e-14 / h - c * ka / (ka + h);
    });
    add("bubble point", 200, 700, [share = between(0.05, 0.95), bar = spanning(0.1, 10)](double t) {
        return share * pow(10, 4.018 - 1204 / (t - 53.2)) +
               (1 - share) * pow(10, 4.078 - 1344 / (t - 53.8)) - bar;
    });
    root = spanning(0.1, 8);
    invert("Manning depth", 1e-3, 100, root,
           [width = between(1, 20), bank = between(0, 3)](double y) {
               return pow(y * (width + bank * y), 5.0 / 3) /
                      pow(width + 2 * y * sqrt(1 + bank * bank), 2.0 / 3);
           });
    invert("nozzle Mach number", 1, 50, between(1.2, 6),
           [](double m) { return pow((5 + m * m) / 6, 3) / m; });
    add("wave dispersion", 1e-6, 100,
        [omega = 2 * pi / between(2, 20), depth = spanning(1, 500)](double k) {
            return 9.81 * k * std::tanh(k * depth) - omega * omega;
        });
    add("radiating surface", 0, 5000, [h = spanning(2, 200), flux = spanning(100, 1e5)](double t) {
        return 4.5e-8 * (pow(t, 4) - pow(293, 4)) + h * (t - 293) - flux;
    });
    add("normal quantile", -10, 10, [p = between(0.001, 0.999)](double x) {
        return std::erfc(-x / std::numbers::sqrt2) / 2 - p;
    });
    invert("catenary", 1, 1e4, spanning(20, 1000),
           [](double a) { return a * (std::cosh(50 / a) - 1); });
    add("Lambert W", 0, 100, [z = spanning(0.01, 1e6)](double w) { return w * exp(w) - z; });
    root = between(0.001, 0.03);
    invert("loan rate", 1e-9, 1, root,
           [months = random.integer(12, 360)](double r) { return r / (1 - pow(1 + r, -months)); });
    invert("Prandtl-Meyer angle", 1, 100, between(1.1, 8),
           [](double m) { return sqrt(6) * atan(sqrt((m * m - 1) / 6)) - atan(sqrt(m * m - 1)); });
    add("hyperbolic Kepler", -50, 50, [e = between(1.05, 5), m = between(-30, 30)](double x) {
        return e * std::sinh(x) - x - m;
    });
    invert("Weibull shape", 0.1, 100, spanning(0.6, 10), [](double k) {
        return sqrt(std::tgamma(1 + 2 / k) / pow(std::tgamma(1 + 1 / k), 2) - 1);
    });
    add("settling velocity", 1e-9, 100, [d = spanning(2e-5, 1e-2)](double v) {
        const double re = 1e6 * v * d;
        return (24 / re + 6 / (1 + sqrt(re)) + 0.4) * v * v - 21.6 * d;
    });
    add("epidemic final size", 1e-6, 1,
        [r0 = between(1.1, 6)](double z) { return 1 - z - exp(-r0 * z); });
    invert("Fermi level", -5, 5, between(-0.3, 0.3),
           [](double mu) { return log(1 + exp(mu / 0.1)) - log(1 + exp((-0.5 - mu) / 0.1)); });
    return set;
}

/// `draws` equations of each family, with seeded parameters.
inline problem_set practice(int draws = 100, std::uint64_t seed = 1) {
    random_source random(seed);
    problem_set set;
    for (int draw = 0; draw < draws; ++draw)
        for (problem& p : one_of_each_family(random)) set.push_back(std::move(p));
    return set;
}

} // namespace problems
