// Every zero and pole in a rectangle: calls and our own time on named problems, and how often
// random ones go wrong. Usage: bench_regions [<random cases> [<seed>]]
#include "problems/regions.hpp"

#include <gensec/gensec.hpp>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <string>

namespace {

using problems::complex;
using function = problems::function<complex(complex)>;

/// The best of five, in milliseconds.
template <class Work> double time_of(const Work& work) {
    double best = 1e9;
    for (int i = 0; i < 5; ++i) {
        const auto start = std::chrono::steady_clock::now();
        work();
        const std::chrono::duration<double, std::milli> taken =
            std::chrono::steady_clock::now() - start;
        best = std::min(best, taken.count());
    }
    return best;
}

void report(const char* name, const function& f, const gensec::rectangle<complex>& region) {
    gensec::complex_root_list<complex> found;
    const double time = time_of([&] { found = gensec::find_all_roots(f, region); });
    const std::size_t roots = found.size() + found.poles.size();
    std::printf("%-26s %5zu %5zu %6d %9.2f   %s\n", name, found.size(), found.poles.size(),
                found.evaluations, time / static_cast<double>(std::max(roots, std::size_t{1})),
                gensec::to_string(found.status).data());
}

} // namespace

int main(int argument_count, char** arguments) {
    std::printf("%-26s %5s %5s %6s %9s\n", "", "zeros", "poles", "calls", "ms a root");
    problems::for_each_region([](const char* name, const function& f, const auto& region, int,
                                 int) { report(name, f, region); });
    const auto square = [](double half) {
        return gensec::rectangle{complex(-half, -half), complex(half, half)};
    };
    report(
        "sin sqrt(z^2 + 1) - z", [](complex z) { return sin(sqrt(z * z + 1.0)) - z; }, square(5));
    report(
        "log z", [](complex z) { return log(z); }, square(2));
    report(
        "1 + 1 / (z + 1)^6, in 1e4", [](complex z) { return 1.0 + problems::power(z + 1.0, -6); },
        square(1e4));
    report("an edge on a cut", [](complex z) { return sqrt(z) - complex(0.001, -1); },
           {{-2, -1}, {-0.1, 0}});
    report("z^2 (e^z - 1)", [](complex z) { return z * z * (exp(z) - 1.0); }, {{-1, -1}, {3, 2}});
    report("e^z - 2, overflowing", [](complex z) { return exp(z) - 2.0; }, {{-10, -10}, {800, 10}});
    report(
        "conj z", [](complex z) { return conj(z); }, square(1));

    const int cases = argument_count > 1 ? std::stoi(arguments[1]) : 2000;
    problems::random_source random(argument_count > 2 ? std::stoull(arguments[2]) : 2026);
    int wrong = 0;
    int unresolved = 0;
    double calls = 0;
    for (int i = 0; i < cases; ++i) {
        const problems::random_region f(random);
        const auto found = gensec::find_all_roots(function(f), f.region);
        wrong += found && !f.is_solved_by(found) ? 1 : 0;
        unresolved += found ? 0 : 1;
        calls += found.evaluations;
    }
    std::printf("%d random cases: %d wrongly complete, %d unresolved, %.1f calls on average\n",
                cases, wrong, unresolved, calls / cases);
}
