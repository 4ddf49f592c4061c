// How often the solvers are wrong on random formulas, as an MPFR oracle judges them. Each fault
// goes to the standard error. Usage: bench_faults [<formulas> [<seed>]]
#include "problems/faults.hpp"

#include <cstdio>
#include <string>

int main(int argument_count, char** arguments) {
    const int formulas = argument_count > 1 ? std::stoi(arguments[1]) : 10'000;
    faults::census census(
        argument_count > 2 ? std::stoull(arguments[2]) : 2026,
        [](const std::string& fault) { std::fprintf(stderr, "%s\n", fault.c_str()); });
    for (int i = 0; i < formulas; ++i) {
        census.solve_real<double>();
        census.solve_real<float>();
        census.solve_complex();
        if (i % 4 != 0) continue; // a list takes far longer to judge
        census.list_roots<double>();
        census.list_roots<float>();
    }
    for (const auto& [kind, rate] : census.rates())
        std::printf("%-42s %5d of %6d: %.3f%%\n", kind.c_str(), rate.faults, rate.cases,
                    rate.percent());
}
