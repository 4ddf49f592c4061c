// Shapes on which interpolation does badly, at random places in lopsided brackets.
#pragma once

#include "problem.hpp"

#include <cmath>

namespace problems {

inline problem_set awkward(int draws = 50, std::uint64_t seed = 2) {
    using std::abs, std::copysign, std::exp, std::pow;
    random_source random(seed);
    problem_set set;
    for (int draw = 0; draw < draws; ++draw) {
        // g has its root at 0.
        const auto add = [&](const char* family, auto g) {
            const double root = random.uniform(-10, 10);
            const double lower = root - random.log_uniform(0.01, 100);
            const double upper = root + random.log_uniform(0.01, 100);
            set.push_back({family, [=](double x) { return g(x - root); }, lower, upper});
        };
        const double steepness = random.log_uniform(1, 1e4);
        const double mild_power = random.uniform(1.1, 2);
        const double cusp_power = random.uniform(0.2, 0.9);
        const double offset = random.uniform(1e-3, 2e-3);
        add("step", [](double t) { return t < 0 ? -1.0 : 2.0; });
        add("sigmoid", [=](double t) { return std::tanh(steepness * t + offset); });
        add("arctangent", [=](double t) { return std::atan(steepness * t + offset); });
        add("kink", [=](double t) { return t < 0 ? t : steepness * t; });
        add("mild power", [=](double t) { return copysign(pow(abs(t), mild_power), t); });
        add("cusp", [=](double t) { return copysign(pow(abs(t), cusp_power), t); });
        add("triple root", [](double t) { return t * t * t * (2 + std::sin(t)); });
        add("near triple root",
            [=](double t) { return t * t * t + t / steepness - offset / steepness; });
        add("exponential", [=](double t) { return exp(5 * t) - 1 - offset; });
        add("fading ends", [=](double t) { return (t - offset) * exp(-t * t / 20); });
        add("ripple", [=](double t) { return t - offset + 0.3 * std::sin(10 * t); });
        add("noisy", [=](double t) { return (t + 3 * steepness) - 3 * steepness - offset; });
    }
    return set;
}

} // namespace problems
