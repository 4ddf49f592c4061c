// Time for one solve: with a bracket on every family, from a guess, and a step's cost against K.
#include "peers.hpp"
#include "problems/practice.hpp"
#include "stopwatch.hpp"

#include <gensec/gensec.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace {

constexpr std::size_t problem_count = 4000; // too many for a branch predictor to learn
constexpr gensec::options<double> wanted{.abs_tol = peers::tolerance, .rel_tol = peers::tolerance};

/// Checks each method on the family, and enters it for timing as "<family>: <method>".
template <class Draw>
void enter(bench::stopwatch& watch, const peers::brent& brent, const std::string& family,
           double lower, double upper, Draw draw) {
    problems::random_source random(1);
    struct problem {
        decltype(draw(random)) f;
        double root;
        double guess; // 5% off
    };
    const auto all = std::make_shared<std::vector<problem>>();
    for (std::size_t i = 0; i < problem_count; ++i) {
        const auto f = draw(random);
        const double root = peers::chandrupatla(f, lower, upper);
        const double guess = root * (random.integer(0, 1) == 0 ? 0.95 : 1.05);
        all->push_back({f, root, lower < guess && guess < upper ? guess : 2 * root - guess});
    }
    const auto add = [&](const char* method, auto solve) {
        for (const problem& p : *all) {
            if (std::abs(solve(p.f, p.guess) - p.root) < 1e-9 * (1 + std::abs(p.root))) continue;
            std::printf("%s is wrong on %s\n", method, family.c_str());
            std::exit(1);
        }
        watch.add(family + ": " + method, problem_count, [all, solve] {
            for (const problem& p : *all) benchmark::DoNotOptimize(solve(p.f, p.guess));
        });
    };
    const gensec::bracket range{lower, upper};
    add("toms", [=](auto f, double) { return peers::toms748(f, lower, upper); });
    add("brent", [=, &brent](auto f, double) { return brent(f, lower, upper); });
    add("chandrupatla", [=](auto f, double) { return peers::chandrupatla(f, lower, upper); });
    add("bracket", [=](auto f, double) { return gensec::find_root(f, range, wanted).root; });
    add("both", [=](auto f, double x) { return gensec::find_root(f, x, range, wanted).root; });
    add("guess", [=](auto f, double x) {
        return gensec::find_root(f, x, gensec::bounds{lower, upper}, wanted).root;
    });
}

void time_families() {
    const peers::brent brent;
    bench::stopwatch watch(7);
    std::vector<std::string> families;
    problems::for_each_family([&](const char* name, double lower, double upper, auto draw) {
        families.emplace_back(name);
        enter(watch, brent, name, lower, upper, draw);
    });
    watch.run();

    std::printf("%-24s %26s   %27s   %s\n", "", "ns for a solve", "ours against",
                "against our bracket");
    std::printf("%-24s %5s %6s %6s %6s   %14s %12s   %9s %9s\n", "", "TOMS", "Brent", "Chand.",
                "gensec", "faster library", "Chandrupatla", "+ a guess", "guess");
    std::array<double, 4> means{1, 1, 1, 1};
    std::array<double, 4> worst{};
    const auto print = [](const std::array<double, 4>& ratios) {
        std::printf("   %14.2f %12.2f   %9.2f %9.2f\n", ratios[0], ratios[1], ratios[2], ratios[3]);
    };
    for (const std::string& family : families) {
        const auto time = [&](const char* method) { return watch[family + ": " + method]; };
        const double ours = time("bracket");
        const std::array ratios{ours / std::min(time("toms"), time("brent")),
                                ours / time("chandrupatla"), time("both") / ours,
                                time("guess") / ours};
        std::printf("%-24s %5.0f %6.0f %6.0f %6.0f", family.c_str(), time("toms"), time("brent"),
                    time("chandrupatla"), ours);
        print(ratios);
        for (std::size_t i = 0; i < ratios.size(); ++i) {
            means[i] *= std::pow(ratios[i], 1 / static_cast<double>(families.size()));
            worst[i] = std::max(worst[i], ratios[i]);
        }
    }
    std::printf("%-51s", "geometric mean");
    print(means);
    std::printf("%-51s", "worst");
    print(worst);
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

/// sin(1/x) - 4 has no root, and spends both of these budgets.
void cost_of_a_budget() {
    bench::stopwatch watch(5);
    for (const int budget : {20'000, 200'000})
        watch.add(std::to_string(budget), 1, [budget] {
            const auto f = [](double x) { return std::sin(1 / x) - 4; };
            benchmark::DoNotOptimize(
                gensec::find_all_roots(f, gensec::bounds{-1.0, 1.0}, {.max_evaluations = budget})
                    .evaluations);
        });
    watch.run();
    std::printf("find_all_roots takes %.1f times as long for 2e5 calls as for 2e4\n",
                watch["200000"] / watch["20000"]);
}

} // namespace

int main() {
    time_families();
    cost_of_a_step(std::index_sequence<1, 2, 4, 8, 16, 32>{});
    cost_of_a_budget();
}
