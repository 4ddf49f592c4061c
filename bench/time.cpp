// Time and calls for one solve, and the cost of a step against K.
#include "peers.hpp"
#include "stopwatch.hpp"
#include "workloads.hpp"

#include <gensec/gensec.hpp>

#include <boost/math/tools/roots.hpp>

#include <cstdio>
#include <cstdlib>
#include <functional>
#include <utility>

namespace {

constexpr std::size_t problem_count = 20'000; // too many for a branch predictor to learn
constexpr gensec::options<double> wanted{.abs_tol = peers::tolerance, .rel_tol = peers::tolerance};

/// Solves each problem by each method, checks the roots, and prints a table.
template <class Workload, class Slope> void compare(const Workload& work, Slope slope) {
    const peers::brent brent;
    std::vector<double> roots(work.size());
    for (std::size_t i = 0; i < work.size(); ++i)
        roots[i] = peers::toms748(work[i], work.lower, work.upper);

    bench::stopwatch watch(15);
    std::vector<std::pair<std::string, double>> rows;
    // `solve(f, df, guess)` gives a root. The guess is 5% off.
    const auto add = [&](const std::string& name, auto solve) {
        int calls = 0;
        const auto counting = [&](auto g) {
            return [&calls, g](double x) { return ++calls, g(x); };
        };
        for (std::size_t i = 0; i < work.size(); ++i) {
            const double root =
                solve(counting(work[i]), counting(work.bind(slope, i)), 1.05 * roots[i]);
            if (!(std::abs(root - roots[i]) < 1e-11)) {
                std::printf("%s is wrong on %s %zu\n", name.c_str(), work.name.c_str(), i);
                std::exit(1);
            }
        }
        rows.emplace_back(name, calls / static_cast<double>(work.size()));
        watch.add(name, work.size(), [&, solve] {
            for (std::size_t i = 0; i < work.size(); ++i)
                benchmark::DoNotOptimize(solve(work[i], work.bind(slope, i), 1.05 * roots[i]));
        });
    };
    const auto add_plain = [&]<std::size_t... K>(std::index_sequence<K...>) {
        (add("generalized_secant, K = " + std::to_string(K),
             [](auto f, auto, double guess) {
                 return gensec::generalized_secant<double, K>(guess, 0.99 * guess, wanted)
                     .solve(f)
                     .root;
             }),
         ...);
    };

    add("TOMS 748",
        [&](auto f, auto, double) { return peers::toms748(f, work.lower, work.upper); });
    add("GSL's Brent", [&](auto f, auto, double) { return brent(f, work.lower, work.upper); });
    add("Chandrupatla",
        [&](auto f, auto, double) { return peers::chandrupatla(f, work.lower, work.upper); });
    add("find_root, bracket", [&](auto f, auto, double) {
        return gensec::find_root(f, gensec::bracket{work.lower, work.upper}, wanted).root;
    });
    add("Boost's Newton", [&](auto f, auto df, double guess) {
        const int bits = 47; // 1e-14
        return boost::math::tools::newton_raphson_iterate(
            [&](double x) { return std::pair(f(x), df(x)); }, guess, work.lower, 2 * work.upper,
            bits);
    });
    add("find_root, guess",
        [&](auto f, auto, double guess) { return gensec::find_root(f, guess, wanted).root; });
    add_plain(std::index_sequence<1, 2, 3, 4, 7>{});
    watch.run();

    std::printf("%-28s %6s %6s %12s %15s\n", work.name.c_str(), "calls", "ns", "/ TOMS 748",
                "/ it or Brent");
    for (const auto& [name, calls] : rows)
        std::printf("  %-26s %6.2f %6.0f %12.2f %15.2f\n", name.c_str(), calls, watch[name],
                    watch[name] / watch["TOMS 748"],
                    watch[name] / std::min(watch["TOMS 748"], watch["GSL's Brent"]));
}

/// A step is a new point and a slope. Each point waits for the slope before, as in a solve.
template <std::size_t... K> void cost_of_a_step(std::index_sequence<K...> /*degrees*/) {
    constexpr std::size_t steps = 1000;
    bench::stopwatch watch(15);
    (watch.add(std::to_string(K), steps,
               [] {
                   gensec::divided_differences<double, K> diagonal;
                   double x = 1;
                   for (std::size_t i = 0; i < steps; ++i) {
                       diagonal.push(x, 1 / x);
                       x += 1 + 1e-3 * diagonal.slope();
                   }
                   benchmark::DoNotOptimize(x);
               }),
     ...);
    watch.run();
    std::printf("The cost of a step\n");
    (std::printf("  K = %2zu: %5.1f ns\n", K, watch[std::to_string(K)]), ...);
}

} // namespace

int main() {
    using std::sqrt, std::numbers::pi, std::numbers::ln10;
    compare(bench::kepler(problem_count),
            [](double x, double e, double) { return 1 - e * std::cos(x); });
    compare(bench::cheap_cubic(problem_count),
            [](double x, double e, double) { return 3 * x * x + e; });
    compare(bench::implied_volatility(problem_count),
            [](double x, double strike, double years, double) {
                const double d = std::log(100 / strike) / (x * sqrt(years)) + x * sqrt(years) / 2;
                return 100 * sqrt(years / (2 * pi)) * std::exp(-d * d / 2);
            });
    compare(bench::colebrook(problem_count), [](double x, double reynolds, double roughness) {
        return -(0.5 + 2.51 / ln10 / (reynolds * roughness / 3.7 + 2.51 / sqrt(x))) / (x * sqrt(x));
    });
    compare(bench::bond_yield(problem_count), [](double x, double years, double coupon, double) {
        double value = 100;
        double slope = 0;
        for (int year = 0; year < years; ++year) {
            value = (value + coupon) / (1 + x);
            slope = (slope - value) / (1 + x);
        }
        return slope;
    });
    cost_of_a_step(std::index_sequence<1, 2, 4, 8, 16, 32>{});
}
