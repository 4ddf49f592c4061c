// Rates of return, from total loss to huge gains. Each has one root above -1, by Descartes' rule of
// signs, and is solved from the customary guess.
#pragma once

#include "problem.hpp"

#include <cmath>
#include <cstddef>
#include <vector>

namespace problems {

inline constexpr double customary_guess = 0.1;

struct cash_flow {
    std::string family;
    function<double(double)> f;
    double rate;
};

inline std::vector<cash_flow> cash_flows(int draws = 500, std::uint64_t seed = 4) {
    random_source random(seed);
    std::vector<cash_flow> all;
    for (int draw = 0; draw < draws; ++draw) {
        const double growth =
            draw % 2 == 0 ? random.uniform(0.5, 1.6) : random.log_uniform(1e-4, 1e3);
        // Payments and then receipts, the receipts scaled so that the rate is growth - 1.
        for (const bool is_dated : {false, true}) {
            const int count = random.integer(2, 12);
            const int payments = random.integer(1, count - 1);
            std::vector<std::array<double, 2>> flows; // years, amount
            std::array<double, 2> worth{};
            for (int i = 0; i < count; ++i) {
                const double years =
                    !is_dated || i == 0 ? i : flows.back()[0] + random.integer(10, 400) / 365.0;
                flows.push_back({years, random.log_uniform(10, 1000)});
                worth[i < payments ? 0 : 1] += flows.back()[1] / std::pow(growth, years);
            }
            for (int i = 0; i < count; ++i)
                flows[static_cast<std::size_t>(i)][1] *= i < payments ? -1 : worth[0] / worth[1];
            const auto present_value = [flows](double rate) {
                double sum = 0;
                for (const auto& [years, amount] : flows) sum += amount / std::pow(1 + rate, years);
                return sum;
            };
            all.push_back({is_dated ? "XIRR" : "IRR", present_value, growth - 1});
        }
        const int periods = random.integer(2, 60);
        const auto worth = [periods](double rate) {
            return (1 - std::pow(1 + rate, -periods)) / rate;
        };
        const double payment = 100 / worth(growth - 1);
        all.push_back({"annuity", [=](double x) { return payment * worth(x) - 100; }, growth - 1});
        // A loan's balance at the end is a polynomial, with a second root near -2 and no pole.
        const double rate = random.log_uniform(1e-3, 1.5);
        const auto balance = [=, instalment = 100 / worth(rate)](double x) {
            return 100 * std::pow(1 + x, periods) - instalment * (std::pow(1 + x, periods) - 1) / x;
        };
        all.push_back({"loan", balance, rate});
    }
    return all;
}

} // namespace problems
