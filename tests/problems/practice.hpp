// Equations from engineering, science and finance, on the wide brackets that people type.
#pragma once

#include "generic.hpp"
#include "problem.hpp"

#include <cmath>
#include <numbers>

namespace problems {

inline double colebrook(double x, double reynolds, double roughness) {
    const double root = std::sqrt(x);
    return 1 / root + 2 * std::log10(roughness / 3.7 + 2.51 / (reynolds * root));
}

/// Of Rachford and Rice's equation, for a component whose vapour is k times as rich as its liquid.
inline double flash_term(double vapour, double k) { return (k - 1) / (1 + vapour * (k - 1)); }

inline double rachford_rice(double vapour, double light, double middle, double heavy) {
    return 0.35 * flash_term(vapour, light) + 0.3 * flash_term(vapour, middle) +
           0.35 * flash_term(vapour, heavy);
}

inline double bond_excess(double yield, int years, double coupon, double price) {
    double value = 100;
    for (int year = 0; year < years; ++year) value = (value + coupon) / (1 + yield);
    return value - price;
}

/// g(x) - g(root), so that the right-hand side is a realistic one.
template <class G> auto inverted(double root, G g) {
    return [g, target = g(root)](double x) { return g(x) - target; };
}

// Below, visit(name, lower, upper, draw) is called for each family. draw(random) gives one of its
// equations, in a type of its own, so that a benchmark can inline it.

template <class Visit> void for_each_engineering_family(Visit visit) {
    using std::atan, std::exp, std::log, std::pow, std::sqrt, std::numbers::pi;
    visit("Colebrook", 1e-3, 1, [](random_source& r) {
        return [re = r.log_uniform(4e3, 1e8), roughness = r.log_uniform(1e-6, 0.05)](double x) {
            return colebrook(x, re, roughness);
        };
    });
    visit("diode and resistor", 0, 5, [](random_source& r) {
        return [leak = r.log_uniform(1e-14, 1e-9), ohms = r.log_uniform(10, 1e5),
                supply = r.uniform(1, 5)](double v) {
            return leak * (exp(v / 0.02585) - 1) - (supply - v) / ohms;
        };
    });
    visit("Manning depth", 1e-3, 100, [](random_source& r) {
        const double root = r.log_uniform(0.1, 8);
        return inverted(root, [width = r.uniform(1, 20), bank = r.uniform(0, 3)](double y) {
            return pow(y * (width + bank * y), 5.0 / 3) /
                   pow(width + 2 * y * sqrt(1 + bank * bank), 2.0 / 3);
        });
    });
    visit("nozzle Mach number", 1, 50, [](random_source& r) {
        return inverted(r.uniform(1.2, 6), [](double m) { return pow((5 + m * m) / 6, 3) / m; });
    });
    visit("wave dispersion", 1e-6, 100, [](random_source& r) {
        return [omega = 2 * pi / r.uniform(2, 20), depth = r.log_uniform(1, 500)](double k) {
            return 9.81 * k * std::tanh(k * depth) - omega * omega;
        };
    });
    visit("radiating surface", 0, 5000, [](random_source& r) {
        return [h = r.log_uniform(2, 200), flux = r.log_uniform(100, 1e5)](double t) {
            return 4.5e-8 * (pow(t, 4) - pow(293, 4)) + h * (t - 293) - flux;
        };
    });
    visit("catenary", 1, 1e4, [](random_source& r) {
        return inverted(r.log_uniform(20, 1000),
                        [](double a) { return a * (std::cosh(50 / a) - 1); });
    });
    visit("Prandtl-Meyer angle", 1, 100, [](random_source& r) {
        return inverted(r.uniform(1.1, 8), [](double m) {
            return sqrt(6) * atan(sqrt((m * m - 1) / 6)) - atan(sqrt(m * m - 1));
        });
    });
    visit("settling velocity", 1e-9, 100, [](random_source& r) {
        return [d = r.log_uniform(2e-5, 1e-2)](double v) {
            const double re = 1e6 * v * d;
            return (24 / re + 6 / (1 + sqrt(re)) + 0.4) * v * v - 21.6 * d;
        };
    });
}

template <class Visit> void for_each_chemistry_family(Visit visit) {
    using std::exp, std::log, std::pow, std::sqrt;
    visit("van der Waals volume", 0.34, 1000, [](random_source& r) {
        return [t = r.uniform(1.05, 3), p = r.log_uniform(0.05, 20)](double v) {
            return 8 * t / (3 * v - 1) - 3 / (v * v) - p;
        };
    });
    visit("Rachford-Rice flash", 0, 1, [](random_source& r) {
        return [light = r.uniform(4, 30), middle = r.uniform(0.6, 1.6),
                heavy = r.uniform(0.01, 0.2)](double x) {
            return rachford_rice(x, light, middle, heavy);
        };
    });
    visit("weak acid", 1e-14, 1, [](random_source& r) {
        return [ka = r.log_uniform(1e-10, 1e-2), c = r.log_uniform(1e-5, 0.5)](double h) {
            return h - 1e-14 / h - c * ka / (ka + h);
        };
    });
    visit("bubble point", 200, 700, [](random_source& r) {
        return [share = r.uniform(0.05, 0.95), bar = r.log_uniform(0.1, 10)](double t) {
            return share * pow(10, 4.018 - 1204 / (t - 53.2)) +
                   (1 - share) * pow(10, 4.078 - 1344 / (t - 53.8)) - bar;
        };
    });
    // The rest have very wide brackets, or poles just outside them.
    visit("flash between poles", -1.0 / 9 + 1e-9, 1 / 0.9 - 1e-9, [](random_source& r) {
        return [light = r.uniform(0.05, 0.6), heavy = r.uniform(0.05, 0.35),
                middle = r.uniform(0.6, 1.6)](double x) {
            return light * flash_term(x, 10) + (1 - light - heavy) * flash_term(x, middle) +
                   heavy * flash_term(x, 0.1);
        };
    });
    visit("Underwood reflux", 1 + 1e-9, 2.5 - 1e-9, [](random_source& r) {
        return [light = r.uniform(0.02, 0.6), heavy = r.uniform(0.02, 0.3),
                q = r.uniform(0, 1.2)](double x) {
            return 2.5 * light / (2.5 - x) + heavy / (1 - x) + 6 * (1 - light - heavy) / (6 - x) -
                   (1 - q);
        };
    });
    visit("extent of reaction", 0, 1 - 1e-12, [](random_source& r) {
        return [k = r.log_uniform(1e-3, 1e3), excess = r.uniform(1, 3)](double x) {
            return 4 * x * x / ((1 - x) * (excess - x)) - k;
        };
    });
    visit("Redlich-Kwong volume", 0.26, 1e6, [](random_source& r) {
        return [t = r.uniform(1.1, 4), p = r.log_uniform(0.01, 10)](double v) {
            return 3 * t / (v - 0.259921) - 3.847322 / (sqrt(t) * v * (v + 0.259921)) - p;
        };
    });
    visit("Arrhenius temperature", 10, 1e5, [](random_source& r) {
        const double root = r.uniform(280, 1500);
        return inverted(root, [barrier = r.uniform(3e3, 2e4)](double t) {
            return sqrt(t) * exp(-barrier / t);
        });
    });
    visit("Michaelis-Menten decay", 1e-12, 100, [](random_source& r) {
        const double root = r.log_uniform(1e-3, 90);
        return inverted(
            root, [km = r.log_uniform(0.1, 100)](double s) { return km * log(100 / s) + 100 - s; });
    });
    visit("BET adsorption", 1e-10, 1 - 1e-10, [](random_source& r) {
        return [c = r.log_uniform(2, 500), layers = r.log_uniform(0.1, 10)](double p) {
            return c * p / ((1 - p) * (1 + (c - 1) * p)) - layers;
        };
    });
}

template <class Visit> void for_each_science_family(Visit visit) {
    using std::exp, std::log, std::pow, std::sqrt, std::numbers::pi;
    visit("Kepler", 0, pi, [](random_source& r) {
        return [e = r.uniform(0, 0.9), m = r.uniform(0.01, 3.11)](double x) {
            return kepler(x, e, m);
        };
    });
    visit("cheap cubic", 0, 2, [](random_source& r) {
        return [e = r.uniform(0, 0.9), m = r.uniform(0.01, 3.11)](double x) {
            return cheap_cubic(x, e, m);
        };
    });
    visit("normal quantile", -10, 10, [](random_source& r) {
        return [p = r.uniform(0.001, 0.999)](double x) {
            return std::erfc(-x / std::numbers::sqrt2) / 2 - p;
        };
    });
    visit("normal tail", -10, 10, [](random_source& r) {
        return [p = r.log_uniform(1e-9, 0.5)](double x) {
            return std::erfc(-x / std::numbers::sqrt2) / 2 - p;
        };
    });
    visit("Lambert W", 0, 100, [](random_source& r) {
        return [z = r.log_uniform(0.01, 1e6)](double w) { return w * exp(w) - z; };
    });
    visit("hyperbolic Kepler", -50, 50, [](random_source& r) {
        return [e = r.uniform(1.05, 5), m = r.uniform(-30, 30)](double x) {
            return e * std::sinh(x) - x - m;
        };
    });
    visit("Weibull shape", 0.1, 100, [](random_source& r) {
        return inverted(r.log_uniform(0.6, 10), [](double k) {
            return sqrt(std::tgamma(1 + 2 / k) / pow(std::tgamma(1 + 1 / k), 2) - 1);
        });
    });
    visit("epidemic final size", 1e-6, 1, [](random_source& r) {
        return [r0 = r.uniform(1.1, 6)](double z) { return 1 - z - exp(-r0 * z); };
    });
    visit("Fermi level", -5, 5, [](random_source& r) {
        return inverted(r.uniform(-0.3, 0.3), [](double mu) {
            return log(1 + exp(mu / 0.1)) - log(1 + exp((-0.5 - mu) / 0.1));
        });
    });
}

template <class Visit> void for_each_finance_family(Visit visit) {
    visit("implied volatility", 1e-4, 5, [](random_source& r) {
        const double root = r.uniform(0.12, 0.9);
        return inverted(root, [strike = r.uniform(70, 140), years = r.uniform(0.25, 3)](double x) {
            return call_excess(x, strike, years, 0.0);
        });
    });
    visit("bond yield", -0.5, 1, [](random_source& r) {
        return [n = r.integer(2, 30), c = r.uniform(1, 9), p = r.uniform(70, 125)](double x) {
            return bond_excess(x, n, c, p);
        };
    });
    visit("loan rate", 1e-9, 1, [](random_source& r) {
        const double root = r.uniform(0.001, 0.03);
        return inverted(root, [months = r.integer(12, 360)](double rate) {
            return rate / (1 - std::pow(1 + rate, -months));
        });
    });
}

/// All 32 families.
template <class Visit> void for_each_family(Visit visit) {
    for_each_science_family(visit);
    for_each_finance_family(visit);
    for_each_engineering_family(visit);
    for_each_chemistry_family(visit);
}

/// `draws` equations of each family, with seeded parameters.
inline problem_set practice(int draws = 100, std::uint64_t seed = 1) {
    random_source random(seed);
    problem_set set;
    for_each_family([&](const char* name, double lower, double upper, auto draw) {
        for (int i = 0; i < draws; ++i) set.push_back({name, draw(random), lower, upper});
    });
    return set;
}

} // namespace problems
