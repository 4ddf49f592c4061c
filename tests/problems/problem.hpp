// What the tests and the benchmarks share: an equation with its bracket, and seeded parameters.
#pragma once

#include "function.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <random>
#include <string>
#include <vector>

namespace problems {

struct problem {
    std::string family;
    function<double(double)> f;
    double lower = 0;
    double upper = 0;
};

using problem_set = std::vector<problem>;

/// They move the published roots, many of which are at zero, to where no solver expects them.
inline constexpr std::array odd_shifts{0.7391, -17.31, 1234.567};

/// The same equations with their roots and brackets moved right by `shift`.
inline problem_set shifted(problem_set set, double shift) {
    for (problem& p : set) {
        p.f = [f = p.f, shift](double x) { return f(x - shift); };
        p.lower += shift;
        p.upper += shift;
    }
    return set;
}

/// A value in [-1, 1) that jumps about at random from one double to the next.
inline double noise(double x, std::uint64_t seed = 0) {
    std::uint64_t bits = (std::bit_cast<std::uint64_t>(x) + seed) * 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 29U)) * 0xBF58476D1CE4E5B9U;
    return std::ldexp(static_cast<double>((bits ^ (bits >> 32U)) >> 11U), -52) - 1;
}

/// Seeded numbers that are the same in every standard library, as its distributions are not.
class random_source {
public:
    explicit random_source(std::uint64_t seed) : engine_(seed) {}

    double uniform(double low, double high) {
        return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11U), -53);
    }
    double log_uniform(double low, double high) {
        return std::exp(uniform(std::log(low), std::log(high)));
    }
    int integer(int low, int high) {
        return low + static_cast<int>(engine_() % static_cast<std::uint64_t>(high - low + 1));
    }

private:
    std::mt19937_64 engine_;
};

} // namespace problems
