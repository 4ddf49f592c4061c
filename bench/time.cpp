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
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace {

constexpr std::size_t problem_count = 4000; // too many for a branch predictor to learn
constexpr gensec::options<double> wanted{.abs_tol = peers::tolerance, .rel_tol = peers::tolerance};

const std::array<std::string, 5> peer_names{"Brent", "QuantLib", "Chand.", "GSL", "TOMS"};
const std::string tight = " at 1e-14";
const std::string full = " with no options";

/// This is the manual's recipe for sharing one copy of the solver.
[[gnu::noinline]] double shared_solve(const std::function<double(double)>& f, double lower,
                                      double upper) {
    return gensec::find_root(f, gensec::bracket{lower, upper}, wanted).root;
}

/// Checks each method on the family, and enters it for timing as "<family>: <method><rule>".
template <class Draw>
void enter(bench::stopwatch& watch, const peers::brent& gsl, const std::string& family,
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
    const auto add = [&](const std::string& method, auto solve) {
        int wrong = 0;
        for (const problem& p : *all)
            wrong += std::abs(solve(p) - p.root) < 1e-9 * (1 + std::abs(p.root)) ? 0 : 1;
        if (wrong > 0)
            std::printf("%s is wrong on %d of %s\n", method.c_str(), wrong, family.c_str());
        // QuantLib takes any |f| below 1e-28 for zero. It is timed all the same, which favours it.
        if (wrong > 0 && !method.starts_with("QuantLib")) std::exit(1);
        watch.add(family + ": " + method, problem_count, [all, solve] {
            for (const problem& p : *all) benchmark::DoNotOptimize(solve(p));
        });
    };
    const auto add_peers = [&]<peers::stopping_rule Width>(const std::string& rule) {
        add("Brent" + rule,
            [=](const problem& p) { return peers::inlined_brent<Width>(p.f, lower, upper); });
        add("QuantLib" + rule, [=](const problem& p) {
            return peers::quantlib_brent(p.f, lower + (upper - lower) / 2, lower, upper,
                                         Width(p.root));
        });
        add("Chand." + rule,
            [=](const problem& p) { return peers::chandrupatla<Width>(p.f, lower, upper); });
        add("GSL" + rule,
            [=, &gsl](const problem& p) { return gsl.solve<Width>(p.f, lower, upper); });
        add("TOMS" + rule,
            [=](const problem& p) { return peers::toms748<Width>(p.f, lower, upper); });
    };
    add_peers.template operator()<peers::allowed_width>(tight);
    add_peers.template operator()<peers::least_width>(full);
    const gensec::bracket range{lower, upper};
    add("gensec" + tight,
        [=](const problem& p) { return gensec::find_root(p.f, range, wanted).root; });
    add("gensec" + full, [=](const problem& p) { return gensec::find_root(p.f, range).root; });
    add("shared", [=](const problem& p) { return shared_solve(std::cref(p.f), lower, upper); });
    add("both",
        [=](const problem& p) { return gensec::find_root(p.f, p.guess, range, wanted).root; });
    add("guess", [=](const problem& p) {
        return gensec::find_root(p.f, p.guess, gensec::bounds{lower, upper}, wanted).root;
    });
}

/// Prints the ratio of two methods' times: its geometric mean over the families, and its worst.
void compare(const bench::stopwatch& watch, const std::vector<std::string>& families,
             const std::string& title, const std::string& method, const std::string& peer) {
    double mean = 1;
    std::pair<double, std::string> worst;
    int losses = 0;
    for (const std::string& family : families) {
        const double ratio = watch[family + ": " + method] / watch[family + ": " + peer];
        mean *= std::pow(ratio, 1 / static_cast<double>(families.size()));
        worst = std::max(worst, std::pair(ratio, family));
        losses += ratio > 1 ? 1 : 0;
    }
    std::printf("  %-34s %5.2f; slower on %2d, and at worst %.2f, on %s\n", title.c_str(), mean,
                losses, worst.first, worst.second.c_str());
}

void time_families() {
    const peers::brent gsl;
    bench::stopwatch watch(7);
    std::vector<std::string> families;
    problems::for_each_family([&](const char* name, double lower, double upper, auto draw) {
        families.emplace_back(name);
        enter(watch, gsl, name, lower, upper, draw);
    });
    watch.run();

    for (const std::string& rule : {tight, full}) {
        std::printf("%-32s", ("ns a solve" + rule).c_str());
        for (const std::string& peer : peer_names) std::printf(" %8s", peer.c_str());
        std::printf(" %8s\n", "gensec");
        for (const std::string& family : families) {
            std::printf("  %-30s", family.c_str());
            const auto print = [&](const std::string& method) {
                std::printf(" %8.0f", watch[family + ": " + method + rule]);
            };
            for (const std::string& peer : peer_names) print(peer);
            print("gensec");
            std::printf("\n");
        }
        std::printf("Our time%s, in the geometric mean\n", rule.c_str());
        for (const std::string& peer : peer_names)
            compare(watch, families, "against " + peer, "gensec" + rule, peer + rule);
    }
    std::printf("Our time at 1e-14 with one copy of the solver, against a copy for each f\n");
    compare(watch, families, "through std::function", "shared", "gensec" + tight);
    std::printf("Our time from a guess 5%% off, against the bracket alone\n");
    compare(watch, families, "with the bracket as well", "both", "gensec" + tight);
    compare(watch, families, "within bounds", "guess", "gensec" + tight);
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
