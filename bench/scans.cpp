// Roots in order, beside what users write: marching by a fixed step, with Brent at a sign change.
#include "peers.hpp"
#include "problems/successive.hpp"
#include "stopwatch.hpp"

#include <gensec/gensec.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <map>
#include <string>

namespace {

constexpr gensec::options<double> wanted{.abs_tol = peers::tolerance, .rel_tol = peers::tolerance};

/// Gives the first root above `start`, or else `end`. It rejects a pole by the size of f there, and
/// reuses the values at the ends of each step.
template <class F> double march(F f, double start, double end, double step) {
    double at_lower = f(start);
    for (int i = 0; start + i * step < end; ++i) {
        const double lower = start + i * step;
        const double upper = lower + step;
        const double at_upper = f(upper);
        double last = 0;
        const auto known = [&](double x) {
            return last = x == lower ? at_lower : x == upper ? at_upper : f(x);
        };
        if ((at_lower < 0) != (at_upper < 0)) {
            const double root = peers::inlined_brent<peers::allowed_width>(known, lower, upper);
            if (std::abs(last) <= std::abs(at_lower) + std::abs(at_upper)) return root;
        }
        at_lower = at_upper;
    }
    return end;
}

struct score {
    double calls = 0;
    int missed = 0;
};

/// The peer is told the usual distance between roots, and takes so many steps over it.
constexpr std::array steps_a_root{8, 100};

void first_roots() {
    constexpr int draws = 100;
    const auto set = problems::successive(draws);
    std::map<std::string, std::array<score, 1 + steps_a_root.size()>> rows;
    for (const problems::successive_roots& p : set) {
        const double root = problems::next_root_by_small_steps(p.f, p.start, p.finest);
        for (std::size_t method = 0; method <= steps_a_root.size(); ++method) {
            int calls = 0;
            const auto f = [&](double x) { return ++calls, p.f(x); };
            const double found =
                method == 0
                    ? gensec::find_first_root(f, gensec::scan{p.start}, wanted).root
                    : march(f, p.start, root + 10 * p.usual, p.usual / steps_a_root.at(method - 1));
            for (const std::string& row : {p.family, std::string("  all")}) {
                rows[row].at(method).calls +=
                    calls / static_cast<double>(row == p.family ? draws : set.size());
                rows[row].at(method).missed += std::abs(found - root) < 1e-9 ? 0 : 1;
            }
        }
    }
    std::printf("%-26s %14s %14s %14s\n", "First roots: calls, missed", "gensec", "8 steps",
                "100 steps");
    for (const auto& [family, scores] : rows) {
        std::printf("  %-24s", family.c_str());
        for (const score& each : scores) std::printf(" %9.1f %4d", each.calls, each.missed);
        std::printf("\n");
    }
}

void whole_intervals() {
    std::map<std::string, std::array<double, 2>> calls;
    for (const problems::successive_roots& p : problems::successive(10)) {
        const double end = p.start + 200 * p.usual;
        auto roots = gensec::roots_in_order(p.f, gensec::scan{p.start, end}, wanted);
        for (const auto& r : roots) benchmark::DoNotOptimize(r.root);
        calls[p.family][0] += static_cast<double>(roots.evaluations());
        calls[p.family][1] +=
            gensec::find_all_roots(p.f, gensec::bounds{p.start, end}, wanted).evaluations;
    }
    const auto ratio = [](const auto& row) { return row.second[0] / row.second[1]; };
    const auto [least, most] = std::ranges::minmax_element(calls, {}, ratio);
    std::printf("All roots of an interval take from %.2f (%s) to %.2f (%s) of a list's calls\n",
                ratio(*least), least->first.c_str(), ratio(*most), most->first.c_str());
}

void long_scans() {
    bench::stopwatch watch(5);
    for (const std::size_t count : {10'000U, 100'000U})
        watch.add(std::to_string(count), count, [count] {
            auto roots = gensec::roots_in_order([](double x) { return std::sin(x); },
                                                gensec::scan{0.0}, wanted);
            auto each = roots.begin();
            for (std::size_t i = 0; i < count; ++i, ++each) benchmark::DoNotOptimize(each->root);
        });
    watch.run();
    std::printf(
        "A root of sin x takes %.1f us among 100,000, which is %.2f of its time among 10,000\n",
        watch["100000"] / 1000, watch["100000"] / watch["10000"]);
}

} // namespace

int main() {
    first_roots();
    whole_intervals();
    long_scans();
}
