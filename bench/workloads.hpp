// The equations that are timed, each with seeded columns of parameters.
#pragma once

#include "problems/generic.hpp"
#include "problems/problem.hpp"

#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <string>
#include <tuple>
#include <vector>

namespace bench {

template <class F, std::size_t N> struct workload {
    std::string name;
    F f;
    double lower;
    double upper;
    std::array<std::vector<double>, N> columns{};

    [[nodiscard]] std::size_t size() const { return columns[0].size(); }

    /// g(x, parameters...), such as f, as a function of x for problem i.
    template <class G> [[nodiscard]] auto bind(G g, std::size_t i) const {
        return std::apply(
            [&](const auto&... column) {
                return [g, ... parameters = column[i]](double x) { return g(x, parameters...); };
            },
            columns);
    }
    [[nodiscard]] auto operator[](std::size_t i) const { return bind(f, i); }
};

/// `draw` gives one problem's parameters.
template <class F, class Draw>
auto make_workload(const char* name, F f, double lower, double upper, std::size_t size, Draw draw) {
    problems::random_source random(1);
    workload<F, std::tuple_size_v<decltype(draw(random))>> made{name, f, lower, upper};
    for (std::size_t i = 0; i < size; ++i) {
        const auto row = draw(random);
        for (std::size_t p = 0; p < row.size(); ++p) made.columns[p].push_back(row[p]);
    }
    return made;
}

inline std::array<double, 2> draw_orbit(problems::random_source& random) {
    return {random.uniform(0, 0.9), random.uniform(0.01, 3.11)};
}

inline auto kepler(std::size_t size) {
    return make_workload("Kepler", problems::kepler, 0, std::numbers::pi, size, draw_orbit);
}

inline auto cheap_cubic(std::size_t size) {
    return make_workload("cheap cubic", problems::cheap_cubic, 0, 2, size, draw_orbit);
}

inline auto implied_volatility(std::size_t size) {
    return make_workload(
        "implied volatility", problems::call_excess, 1e-4, 5, size, [](auto& random) {
            const double strike = random.uniform(70, 140);
            const double years = random.uniform(0.25, 3);
            return std::array{strike, years,
                              problems::call_excess(random.uniform(0.12, 0.9), strike, years, 0.0)};
        });
}

} // namespace bench
