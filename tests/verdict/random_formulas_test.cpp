// A short run of what `./dev bench faults` measures.
#include "problems/faults.hpp"
#include "support/catch.hpp"

#include <string>

TEST_CASE("an oracle confirms the roots of random formulas") {
    std::string faults;
    faults::tally counts([&](const std::string& line) { faults += line + '\n'; });
    faults::census census(counts, 1);
    for (int i = 0; i < 150; ++i) {
        census.solve_real<double>();
        census.solve_complex();
        if (i % 3 == 0) census.list_roots<double>();
    }
    CAPTURE(faults);
    for (const char* kind :
         {"false root, real guess", "false root, complex guess", "false root, plain iteration",
          "false root, bracket", "false root, guess in a bracket", "a point asked for twice",
          "list with a spurious root", "list that misses a simple root",
          "scan with a spurious root", "scan that misses a simple root"}) {
        CAPTURE(kind);
        CHECK(counts.rates().at(kind).faults == 0);
    }
}
