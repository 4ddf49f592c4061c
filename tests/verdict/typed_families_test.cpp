// A short run of the typed families and of the contract, which `./dev bench faults` runs for
// longer.
#include "problems/family_census.hpp"
#include "problems/option_census.hpp"
#include "support/catch.hpp"

#include <string>

namespace typed_families_test {

/// Runs a census, and checks each rate against `allowed(kind)`, in percent.
template <class Run, class Allowed> auto check_rates(Run run, Allowed allowed) {
    std::map<std::string, std::string> examples;
    faults::tally counts(
        [&](const std::string& line) { examples.emplace(line.substr(0, line.find('\t')), line); });
    problems::random_source random(19);
    run(counts, random);
    std::string lines;
    for (const auto& [kind, line] : examples) lines += line.substr(0, 400) + '\n';
    CAPTURE(lines);
    for (const auto& entry : counts.rates()) {
        CAPTURE(entry.first);
        CHECK(entry.second.percent() <= allowed(entry.first));
    }
    return counts.rates();
}

TEMPLATE_TEST_CASE("every call is right on the equations that people type", "", float, double) {
    const auto rates = check_rates(
        [](faults::tally& counts, problems::random_source& random) {
            for (int i = 0; i < 6; ++i) faults::family_census<TestType>(counts, random).run();
        },
        [](const std::string&) { return 0.0; });
    CHECK(rates.at("families: failure, bracket").cases >= 2 * 6 * 25);
    CHECK(rates.at("families: failure, bracket").mean_calls() <= 13);
    for (const char* call : {"bracket", "guess in a bracket", "guess within bounds"})
        CHECK(rates.at(std::string("noisy families: failure, ") + call).mean_calls() <= 15);
}

TEMPLATE_TEST_CASE("a touching root is found where f rounds more coarsely than x", "", float,
                   double) {
    const auto rates =
        check_rates(faults::check_touching_roots<TestType>, [](const std::string& kind) {
            return kind.starts_with("touching root") ? 2.0 : 0.0;
        });
    CHECK(rates.at("touching root: missed by a list").cases == 80);
}

TEMPLATE_TEST_CASE("the contract holds for any formula under any options", "", float, double) {
    const auto rates = check_rates(
        [](faults::tally& counts, problems::random_source& random) {
            for (int i = 0; i < 150; ++i) faults::check_any_options<TestType>(counts, random);
        },
        [](const std::string&) { return 0.0; });
    CHECK(rates.at("no_sign_change from a search that saw both signs").cases == 300);
}

} // namespace typed_families_test
