// A short run of the five laws, which `./dev bench faults` runs for longer.
#include "problems/laws.hpp"
#include "problems/rootless_equations.hpp"
#include "support/catch.hpp"

#include <string>

namespace laws_test {

/// Runs a census a few times. No call may break a promise, and the kind that is named must have
/// been tried.
template <class Run> void check_none(const std::string& tried, int rounds, Run run) {
    std::string breaches;
    faults::tally counts([&](const std::string& line) { breaches += line.substr(0, 400) + '\n'; });
    problems::random_source random(25);
    for (int i = 0; i < rounds; ++i) run(counts, random);
    CHECK(breaches == "");
    CHECK(counts.rates().at(tried).cases >= 20 * rounds);
}

template <class T> void check(const std::string& tried, void (faults::law_census<T>::*law)()) {
    check_none(tried, 2, [&](faults::tally& counts, problems::random_source& random) {
        faults::check_law<T>(law, counts, random);
    });
}

TEMPLATE_TEST_CASE("nearness: a root that is given back as the guess is returned", "", float,
                   double) {
    check<TestType>("law of nearness, guess", &faults::law_census<TestType>::check_nearness);
}

TEMPLATE_TEST_CASE("tolerance: asking for less never gives less", "", float, double) {
    check<TestType>("law of tolerance, list", &faults::law_census<TestType>::check_tolerance);
}

TEMPLATE_TEST_CASE("units: f has no preferred unit or direction", "", float, double) {
    check<TestType>("law of units, plain iteration", &faults::law_census<TestType>::check_units);
}

TEMPLATE_TEST_CASE("agreement: a complete list holds the root that a bracket proves", "", float,
                   double) {
    check<TestType>("law of agreement, list", &faults::law_census<TestType>::check_agreement);
}

TEMPLATE_TEST_CASE("range: a value that has left the type's range is no evidence", "", float,
                   double) {
    check<TestType>("law of range, bracket", &faults::law_census<TestType>::check_range);
}

TEMPLATE_TEST_CASE("an equation with no root gets none, but for a few in rounding noise", "", float,
                   double) {
    faults::tally counts([](const std::string&) {});
    problems::random_source random(26);
    for (int i = 0; i < 25; ++i) faults::check_rootless<TestType>(counts, random);
    for (const auto& [kind, rate] : counts.rates()) {
        // The manual promises under one in twenty where a call leaves the interval for noise or a
        // far tail.
        const bool roams =
            kind.ends_with("plain iteration") || kind == "no root, noise: false root, guess";
        CAPTURE(kind);
        CHECK(rate.percent() <= (roams ? 5 : 0));
    }
    CHECK(counts.rates().at("no root, noise: false root, guess").cases == 100);
}

} // namespace laws_test
