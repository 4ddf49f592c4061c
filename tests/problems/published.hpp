// The two published test sets, with the brackets that SciPy's tests give them.
#pragma once

#include "problem.hpp"

#include <cmath>
#include <numbers>
#include <utility>

namespace problems {

/// Alefeld, Potra and Shi, ACM TOMS 21 (1995): 154 problems in 15 families.
inline problem_set aps() {
    using std::exp, std::pow, std::sin, std::numbers::pi;
    problem_set set;
    const auto add = [&](int family, double lower, double upper, auto f) {
        set.push_back({"APS " + std::to_string(family), f, lower, upper});
    };
    const auto from_to = [](int first, int last, int step, std::vector<double> values = {}) {
        for (int n = first; n <= last; n += step) values.push_back(n);
        return values;
    };

    add(1, pi / 2, pi, [](double x) { return sin(x) - x / 2; });
    for (const double n : from_to(1, 10, 1)) {
        add(2, n * n + 1e-9, (n + 1) * (n + 1) - 1e-9, [](double x) {
            double sum = 0;
            for (int i = 1; i <= 20; ++i) sum += pow(2 * i - 5, 2) / pow(x - i * i, 3);
            return -2 * sum;
        });
    }
    for (const auto& ab : {std::pair{-40, -1}, {-100, -2}, {-200, -3}})
        add(3, -9, 31, [=](double x) { return ab.first * x * exp(ab.second * x); });
    for (const double a : {0.2, 1.0})
        for (const double n : from_to(4, 12, 2))
            add(4, 0, 5, [=](double x) { return pow(x, n) - a; });
    for (const double n : from_to(8, 14, 2))
        add(4, -0.95, 4.05, [=](double x) { return pow(x, n) - 1; });
    add(5, 0, 1.5, [](double x) { return sin(x) - 0.5; });
    for (const double n : from_to(20, 100, 20, {1, 2, 3, 4, 5}))
        add(6, 0, 1, [=](double x) { return 2 * x * exp(-n) - 2 * exp(-n * x) + 1; });
    for (const double n : {5, 10, 20})
        add(7, 0, 1, [=](double x) { return (1 + pow(1 - n, 2)) * x - pow(1 - n * x, 2); });
    for (const double n : {2, 5, 10, 15, 20})
        add(8, 0, 1, [=](double x) { return x * x - pow(1 - x, n); });
    for (const double n : {1, 2, 4, 5, 8, 15, 20})
        add(9, 0, 1, [=](double x) { return (1 + pow(1 - n, 4)) * x - pow(1 - n * x, 4); });
    for (const double n : {1, 5, 10, 15, 20})
        add(10, 0, 1, [=](double x) { return exp(-n * x) * (x - 1) + pow(x, n); });
    for (const double n : {2, 5, 15, 20})
        add(11, 0.01, 1, [=](double x) { return (n * x - 1) / ((n - 1) * x); });
    for (const double n : from_to(7, 33, 2, {2, 3, 4, 5, 6}))
        add(12, 1, 100, [=](double x) { return pow(x, 1 / n) - pow(n, 1 / n); });
    add(13, -1, 4, [](double x) { return x == 0 ? 0 : x * exp(-1 / (x * x)); });
    for (const double n : from_to(1, 40, 1))
        add(14, -1000, pi / 2,
            [=](double x) { return n / 20 * (x > 0 ? x / 1.5 + sin(x) - 1 : -1); });
    for (const double n : from_to(100, 1000, 100, from_to(20, 40, 1))) {
        add(15, -1000, 1e-4, [=](double x) {
            if (x < 0) return -0.859;
            return (x > 0.002 / (1 + n) ? std::numbers::e : exp(500 * (n + 1) * x)) - 1.859;
        });
    }
    return set;
}

/// Chandrupatla, Advances in Engineering Software 28 (1997): 9 functions on 5 brackets each.
inline problem_set chandrupatla() {
    using std::exp, std::pow;
    using brackets = std::vector<std::pair<double, double>>;
    problem_set set;
    const auto add = [&](int family, const brackets& all, auto f) {
        for (const auto& [lower, upper] : all)
            set.push_back({"Chandrupatla " + std::to_string(family), f, lower, upper});
    };
    const brackets widening{{0, 5}, {-10, 10}, {-1e4, 1e4}, {-1e6, 1e6}, {-1e10, 1e10}};
    const brackets around_zero{{-1, 4}, {-2, 5}, {-1, 10}, {-5, 50}, {-10, 100}};

    add(1, {{2, 3}, {1, 10}, {1, 100}, {-1e4, 1e4}, {-1e10, 1e10}},
        [](double x) { return x * x * x - 2 * x - 5; });
    add(2, {{0.5, 1.51}, {1e-4, 1e4}, {1e-6, 1e6}, {1e-10, 1e10}, {1e-12, 1e12}},
        [](double x) { return 1 - 1 / (x * x); });
    add(3, widening, [](double x) { return pow(x - 3, 3); });
    add(4, widening, [](double x) { return 6 * pow(x - 2, 5); });
    add(5, around_zero, [](double x) { return pow(x, 9); });
    add(6, around_zero, [](double x) { return pow(x, 19); });
    add(7, around_zero, [](double x) { return std::abs(x) < 3.8e-4 ? 0 : x * exp(-1 / (x * x)); });
    add(8, {{2e-4, 2}, {2e-4, 3}, {2e-4, 9}, {2e-4, 27}, {2e-4, 81}}, [](double x) {
        const double c = 0.61489;
        return -3062 * (1 - c) * exp(-x) / (c + (1 - c) * exp(-x)) - 1013 + 1628 / x;
    });
    add(9, {{2e-4, 1}, {2e-4, 3}, {2e-4, 9}, {2e-4, 27}, {2e-4, 81}},
        [](double x) { return exp(x) - 2 - 0.01 / (x * x) + 2e-6 / (x * x * x); });
    return set;
}

} // namespace problems
