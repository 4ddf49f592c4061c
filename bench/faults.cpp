// How often the solvers are wrong: on the equations that people type, on some that have no root,
// against the five laws, and on random formulas. Each fault goes to the standard error. Usage:
// bench_faults [<formulas> [<seed>]]
#include "problems/faults.hpp"
#include "problems/family_census.hpp"
#include "problems/laws.hpp"
#include "problems/option_census.hpp"
#include "problems/rootless_equations.hpp"

#include <cstdio>
#include <string>

namespace {

/// Prints the rates that `run(counts)` leaves.
template <class Run> void report(const char* title, Run run) {
    faults::tally counts(
        [](const std::string& fault) { std::fprintf(stderr, "%s\n", fault.c_str()); });
    run(counts);
    std::printf("\n%s\n", title);
    for (const auto& [kind, rate] : counts.rates()) {
        std::printf("  %-52s %5d of %7d: %6.3f%%", kind.c_str(), rate.faults, rate.cases,
                    rate.percent());
        if (rate.calls > 0) std::printf(", in %.1f calls", rate.mean_calls());
        std::printf("\n");
    }
}

} // namespace

int main(int argument_count, char** arguments) {
    const int formulas = argument_count > 1 ? std::stoi(arguments[1]) : 10'000;
    const std::uint64_t seed = argument_count > 2 ? std::stoull(arguments[2]) : 2026;
    problems::random_source random(seed);

    report("Typed families", [&](faults::tally& counts) {
        for (int i = 0; i < formulas / 20; ++i) {
            faults::family_census<double>(counts, random).run();
            faults::family_census<float>(counts, random).run();
            if (i % 10 != 0) continue;
            faults::check_touching_roots<double>(counts, random);
            faults::check_touching_roots<float>(counts, random);
        }
    });
    report("Families with no root", [&](faults::tally& counts) {
        for (int i = 0; i < formulas / 20; ++i) {
            faults::check_rootless<double>(counts, random);
            faults::check_rootless<float>(counts, random);
        }
    });
    report("The five laws", [&](faults::tally& counts) {
        for (int i = 0; i < formulas / 200; ++i) {
            faults::check_laws<double>(counts, random);
            faults::check_laws<float>(counts, random);
        }
    });
    report("Random formulas, with every option", [&](faults::tally& counts) {
        for (int i = 0; i < formulas; ++i) {
            faults::check_any_options<double>(counts, random);
            faults::check_any_options<float>(counts, random);
        }
    });
    report("Random formulas, judged by MPFR", [&](faults::tally& counts) {
        faults::census census(counts, seed);
        for (int i = 0; i < formulas; ++i) {
            census.solve_real<double>();
            census.solve_real<float>();
            census.solve_complex();
            if (i % 4 != 0) continue; // a list takes far longer to judge
            census.list_roots<double>();
            census.list_roots<float>();
        }
    });
}
