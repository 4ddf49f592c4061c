// Equations as people type them. The ends of their brackets are poles, edges of the domain,
// asymptotes or exact zeros, each computed in the type of the solve and rounded as it falls.
#pragma once

#include "problem.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <optional>

namespace problems {

/// Between the exact ends f changes sign once, or is zero at one of them.
template <class V> struct equation {
    function<V(V)> f;
    V lower;
    V upper;
    std::optional<V> trivial_root = std::nullopt; ///< an end that is a root as well
};

/// The way in which f passes zero.
enum class crossing { upwards, downwards };

/// Where a parameter is drawn from.
struct range {
    enum class scale { linear, logarithmic, whole };

    double low = 0;
    double high = 0;
    scale spread = scale::linear;

    [[nodiscard]] double draw(random_source& random) const {
        if (spread == scale::whole)
            return random.integer(static_cast<int>(low), static_cast<int>(high));
        return spread == scale::linear ? random.uniform(low, high) : random.log_uniform(low, high);
    }
};
constexpr range decades(double low, double high) { return {low, high, range::scale::logarithmic}; }
constexpr range whole(double low, double high) { return {low, high, range::scale::whole}; }

using parameter_ranges = std::array<range, 3>;

template <class V> inline constexpr V pi_in = std::numbers::pi_v<V>;
template <class V> inline constexpr V infinity_in = std::numeric_limits<V>::infinity();
template <class V> V squared(V x) { return x * x; }

// Below, add(name, crossing, ranges, make) is called for each family. make(a, b, c) gives the
// equation for three parameters, in their own type. k is the number of a mode.

template <class Add> void add_heat_conduction(Add add) {
    using std::erf, std::exp, std::log, std::sqrt, std::tan, std::tanh;
    add("slab", crossing::upwards, {whole(1, 200), decades(0.01, 100)},
        []<class V>(V k, V biot, V) -> equation<V> {
            return {[=](V x) { return x * tan(x) - biot; }, (k - V(0.5)) * pi_in<V>,
                    (k + V(0.5)) * pi_in<V>};
        });
    add("slab of any thickness", crossing::upwards,
        {whole(1, 60), decades(0.1, 100), decades(0.01, 10)},
        []<class V>(V k, V h, V length) -> equation<V> {
            return {[=](V x) { return x * tan(x * length) - h; },
                    (2 * k - 1) * pi_in<V> / (2 * length), (2 * k + 1) * pi_in<V> / (2 * length)};
        });
    add("sphere", crossing::upwards, {whole(0, 40), decades(0.05, 100)},
        []<class V>(V k, V biot, V) -> equation<V> {
            return {[=](V x) { return 1 - x / tan(x) - biot; }, k * pi_in<V>, (k + 1) * pi_in<V>};
        });
    add("rod with a cooled end", crossing::upwards, {whole(1, 200), decades(0.5, 50)},
        []<class V>(V k, V biot, V) -> equation<V> {
            return {[=](V x) { return tan(x) + x / biot; }, (k - V(0.5)) * pi_in<V>,
                    (k + V(0.5)) * pi_in<V>};
        });
    add("slab with two cooled faces", crossing::upwards, {whole(2, 100), decades(0.01, 4)},
        []<class V>(V k, V biot, V) -> equation<V> {
            return {[=](V x) { return tan(x) - 2 * biot * x / (x * x - biot * biot); },
                    k * pi_in<V> - pi_in<V> / 2, k * pi_in<V> + pi_in<V> / 2};
        });
    add("melting front", crossing::upwards, {decades(1e-3, 100)},
        []<class V>(V stefan, V, V) -> equation<V> {
            return {[=](V x) { return x * exp(x * x) * erf(x) - stefan / sqrt(pi_in<V>); }, 0,
                    infinity_in<V>};
        });
    add("log mean temperature", crossing::upwards, {decades(1, 300), range{0.1, 0.98}},
        []<class V>(V hot, V share, V) -> equation<V> {
            return {[=](V x) { return (hot - x) / log(hot / x) - share * hot; }, 0, hot};
        });
    add("fin efficiency", crossing::downwards, {range{0.01, 0.99}},
        []<class V>(V efficiency, V, V) -> equation<V> {
            return {[=](V x) { return tanh(x) / x - efficiency; }, 0, infinity_in<V>};
        });
}

template <class Add> void add_waveguides(Add add) {
    using std::atan, std::min, std::sqrt, std::tan;
    add("even mode", crossing::upwards, {whole(0, 40), decades(0.01, 50)},
        []<class V>(V k, V above_cutoff, V) -> equation<V> {
            const V v = k * pi_in<V> + above_cutoff;
            return {[=](V u) { return u * tan(u) - sqrt(v * v - u * u); }, k * pi_in<V>,
                    min(v, (k + V(0.5)) * pi_in<V>)};
        });
    add("odd mode", crossing::upwards, {whole(0, 40), decades(0.01, 50)},
        []<class V>(V k, V above_cutoff, V) -> equation<V> {
            const V v = (k + V(0.5)) * pi_in<V> + above_cutoff;
            return {[=](V u) { return -u / tan(u) - sqrt(squared(v / u) - 1) * u; },
                    (k + V(0.5)) * pi_in<V>, min(v, (k + 1) * pi_in<V>)};
        });
    add("propagation constant", crossing::downwards, {whole(0, 8), range{3, 12}, range{1.5, 3.5}},
        []<class V>(V k, V k0, V core) -> equation<V> {
            const V cladding = V(144) / 100;
            const V thickness =
                (k + V(0.5)) * pi_in<V> / k0 / sqrt(core * core - cladding * cladding);
            const auto f = [=](V beta) {
                const V inside = sqrt(k0 * k0 * core * core - beta * beta);
                const V outside = sqrt(beta * beta - k0 * k0 * cladding * cladding);
                return inside * thickness - 2 * atan(outside / inside) - k * pi_in<V>;
            };
            return {f, k0 * cladding, k0 * core};
        });
}

template <class Add> void add_phase_equilibrium(Add add) {
    using std::log, std::tanh;
    add("negative flash", crossing::downwards,
        {decades(1.1, 100), decades(1e-3, 0.9), decades(1e-4, 0.6)},
        []<class V>(V light, V heavy, V share) -> equation<V> {
            const auto f = [=](V x) {
                const auto term = [x](V k) { return (k - 1) / (1 + x * (k - 1)); };
                return share * term(light) + V(0.25) * term((light + heavy) / 2) +
                       (V(0.75) - share) * term(heavy);
            };
            return {f, 1 / (1 - light), 1 / (1 - heavy)};
        });
    add("Underwood between its poles", crossing::upwards,
        {range{1.1, 5}, decades(1e-3, 0.6), range{-0.2, 1}},
        []<class V>(V alpha, V light, V vapour) -> equation<V> {
            const auto f = [=](V x) {
                return alpha * light / (alpha - x) + V(0.25) / (1 - x) +
                       6 * (V(0.75) - light) / (6 - x) - vapour;
            };
            return {f, 1, alpha};
        });
    add("van der Waals from its covolume", crossing::downwards,
        {range{1.05, 3}, decades(0.01, 50), decades(0.01, 1)},
        []<class V>(V t, V p, V critical) -> equation<V> {
            const auto f = [=](V v) {
                return 8 * t / (3 * v / critical - 1) - 3 / squared(v / critical) - p;
            };
            return {f, critical / 3, infinity_in<V>};
        });
    add("regular solution", crossing::upwards, {range{-2, 1.9}, range{-10, 10}},
        []<class V>(V chi, V potential, V) -> equation<V> {
            return {[=](V x) { return log(x / (1 - x)) + chi * (1 - 2 * x) - potential; }, 0, 1};
        });
    add("order parameter", crossing::downwards, {range{0.02, 0.95}},
        []<class V>(V t, V, V) -> equation<V> {
            return {[=](V x) { return tanh(x / t) - x; }, 0, 1, 0};
        });
    add("inverse Langevin", crossing::upwards, {range{0.05, 0.999}},
        []<class V>(V stretch, V, V) -> equation<V> {
            return {[=](V x) { return 1 / tanh(x) - 1 / x - stretch; }, 0, infinity_in<V>};
        });
}

template <class Add> void add_kinetics(Add add) {
    using std::exp, std::log, std::min, std::pow, std::sqrt;
    add("extent up to the limiting reagent", crossing::upwards,
        {range{0.1, 2}, range{0.1, 5}, decades(1e-4, 1e3)},
        []<class V>(V a, V b, V constant) -> equation<V> {
            return {[=](V x) { return x * x / ((a - x) * (b - 3 * x)) - constant; }, 0,
                    min(a, b / 3)};
        });
    add("substrate left", crossing::downwards,
        {decades(1, 100), decades(0.1, 100), decades(0.01, 3)},
        []<class V>(V start, V km, V progress) -> equation<V> {
            return {
                [=](V s) { return km * log(start / s) + start - s - progress * (km + start / 4); },
                0, start};
        });
    add("rate from the time of a peak", crossing::downwards, {decades(1e-3, 10), range{0.05, 0.95}},
        []<class V>(V first, V share, V) -> equation<V> {
            return {[=](V x) { return log(x / first) / (x - first) - share / first; }, first,
                    infinity_in<V>};
        });
    add("temperature for a rate", crossing::upwards, {range{3e3, 2e4}, range{280, 1500}},
        []<class V>(V barrier, V wanted, V) -> equation<V> {
            return {[=](V t) { return exp(-barrier / t) - exp(-barrier / wanted); }, 0,
                    infinity_in<V>};
        });
    add("peak of a chain of steps", crossing::downwards, {whole(2, 9), decades(0.1, 10)},
        []<class V>(V steps, V rate, V) -> equation<V> {
            return {[=](V t) { return (steps - rate * t) * pow(t, steps - 1) * exp(-rate * t); },
                    1 / rate, 900 / rate};
        });
}

template <class Add> void add_statistics(Add add) {
    using std::erfc, std::exp, std::log, std::log2, std::tan;
    add("normal quantile on the whole line", crossing::upwards, {decades(1e-12, 0.99)},
        []<class V>(V p, V, V) -> equation<V> {
            return {[=](V x) { return erfc(-x / std::numbers::sqrt2_v<V>) / 2 - p; },
                    -infinity_in<V>, infinity_in<V>};
        });
    add("binary entropy", crossing::upwards, {decades(1e-4, 0.99)},
        []<class V>(V bits, V, V) -> equation<V> {
            return {[=](V p) { return -p * log2(p) - (1 - p) * log2(1 - p) - bits; }, 0, V(0.5)};
        });
    add("truncated Poisson rate", crossing::upwards, {decades(1.05, 60)},
        []<class V>(V mean, V, V) -> equation<V> {
            return {[=](V x) { return x / (1 - exp(-x)) - mean; }, 0, mean};
        });
    add("truncated exponential rate", crossing::downwards, {range{0.01, 0.45}},
        []<class V>(V mean, V, V) -> equation<V> {
            return {[=](V x) { return 1 / x - 1 / (exp(x) - 1) - mean; }, 0, infinity_in<V>};
        });
    add("Cauchy probability", crossing::upwards, {range{-300, 300}},
        []<class V>(V quantile, V, V) -> equation<V> {
            return {[=](V p) { return tan(pi_in<V> * (p - V(0.5))) - quantile; }, 0, 1};
        });
    add("chance of extinction", crossing::downwards, {range{1.1, 10}},
        []<class V>(V offspring, V, V) -> equation<V> {
            return {[=](V x) { return exp(offspring * (x - 1)) - x; }, 0, 1, 1};
        });
}

template <class Add> void add_hydrology(Add add) {
    using std::acos, std::cbrt, std::log, std::pow, std::sin, std::sqrt, std::tan;
    add("Green-Ampt infiltration", crossing::upwards, {decades(1, 30), decades(1e-3, 100)},
        []<class V>(V suction, V depth, V) -> equation<V> {
            return {[=](V x) { return x - suction * log(1 + x / suction) - depth; }, 0,
                    infinity_in<V>};
        });
    add("normal depth in a pipe", crossing::upwards, {decades(1e-3, 6)},
        []<class V>(V flow, V, V) -> equation<V> {
            return {[=](V t) { return (t - sin(t)) * cbrt(squared((t - sin(t)) / t)) - flow; }, 0,
                    2 * pi_in<V>};
        });
    add("critical depth in a pipe", crossing::downwards, {range{0.3, 3}, decades(0.01, 10)},
        []<class V>(V diameter, V flow, V) -> equation<V> {
            const auto f = [=](V y) {
                const V angle = 2 * acos(1 - 2 * y / diameter);
                const V area = (angle - sin(angle)) / 8;
                return flow * sqrt(y * (diameter - y)) / diameter / (area * area * area) - 1;
            };
            return {f, 0, diameter};
        });
    add("van Genuchten saturation", crossing::upwards, {range{0.2, 0.8}, decades(1e-6, 0.7)},
        []<class V>(V m, V conductivity, V) -> equation<V> {
            const V dry = V(7) / 100;
            const V span = V(38) / 100;
            const auto f = [=](V water) {
                const V s = (water - dry) / span;
                return sqrt(s) * squared(1 - pow(1 - pow(s, 1 / m), m)) - conductivity;
            };
            return {f, dry, dry + span};
        });
    add("evanescent water wave", crossing::upwards,
        {whole(1, 50), decades(0.01, 10), decades(1, 100)},
        []<class V>(V k, V frequency, V depth) -> equation<V> {
            return {[=](V x) { return x * tan(x * depth) + frequency; },
                    (k - V(0.5)) * pi_in<V> / depth, k * pi_in<V> / depth};
        });
}

template <class Add> void add_graphics(Add add) {
    using std::asin, std::cos, std::sin, std::sqrt;
    add("Bezier easing", crossing::upwards, {whole(0, 12), range{0.05, 0.95}, range{0.05, 0.95}},
        []<class V>(V frame, V first, V second) -> equation<V> {
            const auto f = [=](V t) {
                return 3 * squared(1 - t) * t * first + 3 * (1 - t) * t * t * second + t * t * t -
                       frame / 12;
            };
            return {f, 0, 1};
        });
    add("inverse smootherstep", crossing::upwards, {whole(0, 12)},
        []<class V>(V frame, V, V) -> equation<V> {
            return {[=](V t) { return t * t * t * (t * (6 * t - 15) + 10) - frame / 12; }, 0, 1};
        });
    add("reflectance up to the critical angle", crossing::upwards,
        {range{1.2, 2.4}, range{0.2, 0.9}}, []<class V>(V index, V reflectance, V) -> equation<V> {
            const auto f = [=](V angle) {
                const V out = sqrt(1 - squared(index * sin(angle)));
                return squared((index * cos(angle) - out) / (index * cos(angle) + out)) -
                       reflectance;
            };
            return {f, 0, asin(1 / index)};
        });
    add("nearest point of an ellipse", crossing::downwards,
        {range{0.1, 0.95}, decades(0.01, 10), decades(0.01, 10)},
        []<class V>(V minor, V x, V y) -> equation<V> {
            const auto f = [=](V t) {
                return squared(x / (t + 1)) + squared(minor * y / (t + minor * minor)) - 1;
            };
            return {f, -minor * minor, infinity_in<V>};
        });
    add("arc from its chord", crossing::downwards, {range{0.01, 0.999}},
        []<class V>(V ratio, V, V) -> equation<V> {
            return {[=](V x) { return sin(x) / x - ratio; }, 0, pi_in<V>};
        });
}

template <class Add> void for_each_typed_family(Add add) {
    add_heat_conduction(add);
    add_waveguides(add);
    add_phase_equilibrium(add);
    add_kinetics(add);
    add_statistics(add);
    add_hydrology(add);
    add_graphics(add);
}

/// Smooth equations that stand for simulations, to which noise is to be added.
template <class Add> void for_each_simulated_family(Add add) {
    using std::exp;
    add("calibration line", crossing::upwards, {range{1, 8}},
        []<class V>(V root, V, V) -> equation<V> {
            return {[=](V x) { return x - root; }, 0, 10};
        });
    add("dose for a response", crossing::upwards, {range{20, 40}, range{0.3, 0.7}},
        []<class V>(V half, V response, V) -> equation<V> {
            return {[=](V x) { return x * x / (x * x + half * half) - response; }, 0, 100};
        });
    add("critical radius", crossing::upwards, {range{1.3, 2.5}, range{20, 60}},
        []<class V>(V k_infinity, V migration, V) -> equation<V> {
            return {[=](V r) { return k_infinity / (1 + migration * squared(pi_in<V> / r)) - 1; },
                    1, 100};
        });
    add("shield thickness", crossing::downwards, {range{0.1, 0.5}, range{0.1, 0.5}},
        []<class V>(V attenuation, V passed, V) -> equation<V> {
            return {[=](V x) { return exp(-attenuation * x) - passed; }, 0, 40};
        });
}

} // namespace problems
