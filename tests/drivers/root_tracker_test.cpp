#include "problems/practice.hpp"
#include "support/checks.hpp"

#include <cmath>

namespace root_tracker_test {

using namespace checks;
using gensec::bracket, gensec::root_tracker, gensec::status;

/// Verifies each solve of f(x, p) over the parameters, and gives the mean number of calls.
template <class F>
double sweep(root_tracker<double>& tracker, const bracket<double>& range,
             const std::vector<double>& parameters, F f) {
    int total = 0;
    for (const double p : parameters) {
        const auto at_p = [&](double x) { return f(x, p); };
        auto g = record(at_p);
        const auto r = tracker.solve(p, g);
        CAPTURE(p, r);
        REQUIRE((is_verified(r, at_p, tight) && r.evaluations == g.calls() &&
                 g.stays_within(range.lower, range.upper)));
        total += r.evaluations;
    }
    return total / static_cast<double>(parameters.size());
}

template <class F>
double sweep(const bracket<double>& range, const std::vector<double>& parameters, F f) {
    root_tracker<double> tracker(range, tight);
    return sweep(tracker, range, parameters, f);
}

std::vector<double> steps(double from, double to, int count, double unevenness = 0) {
    problems::random_source random(8);
    std::vector<double> values(static_cast<std::size_t>(count));
    int i = 0;
    for (double& p : values)
        p = from + (to - from) * (i++ + unevenness * random.uniform(0, 1)) / count;
    return values;
}

double orbit(double x, double mean_anomaly) { return problems::kepler(x, 0.9, mean_anomaly); }

TEST_CASE("a smooth sweep takes at most 3.5 calls a solve") {
    CHECK(sweep({0, 3.2}, steps(0.01, 3.11, 1000), orbit) <= 3.5);
    CHECK(sweep({0, 3.2}, steps(3.11, 0.01, 1000, 0.9), orbit) <= 3.5);
    CHECK(sweep({1e-3, 1}, steps(4, 8, 1000), [](double x, double p) {
              return problems::colebrook(x, std::pow(10, p), 1e-4);
          }) <= 3.5);
    CHECK(sweep({1e-4, 5}, steps(5, 40, 1000),
                [](double x, double p) { return problems::call_excess(x, 110.0, 1.0, p); }) <= 3.5);
    CHECK(sweep({-0.5, 1}, steps(70, 250, 1000),
                [](double x, double p) { return problems::bond_excess(x, 20, 5, p); }) <= 3.5);
    CHECK(sweep({-infinity, infinity}, steps(-1e9, 1e9, 1000),
                [](double x, double p) { return std::sinh(x) - p / 1e8; }) <= 3.5);
}

TEST_CASE("it recovers when p repeats or turns back, or the root jumps") {
    auto there_and_back = steps(0.5, 2, 300);
    for (const double p : steps(2, 0.5, 300))
        there_and_back.insert(there_and_back.end(), {p, p < 1.9 ? p - 1e-3 : p});
    CHECK(sweep({0, 3.2}, there_and_back, orbit) <= 3.5);
    CHECK(sweep({0, 3.2}, std::vector(50, 1.0), orbit) <= 2.5);
    const auto jumping = [](double x, double p) {
        return std::tanh(20 * (x - p - (p > 0.5 ? 5 : 0)));
    };
    CHECK(sweep({-1, 9}, steps(0, 1, 500), jumping) <= 3.5);

    problems::random_source random(9);
    std::vector<double> scattered(300);
    for (double& p : scattered) p = random.uniform(0.01, 3.11);
    CHECK(sweep({0, 3.2}, scattered, orbit) <= 14);
}

TEST_CASE("a failed solve reports its cause, and the next ones recover") {
    root_tracker<double> tracker(bracket{0.0, 3.2}, tight);
    sweep(tracker, {0, 3.2}, steps(1, 1.1, 20), orbit);
    CHECK(tracker.solve(1.1, [](double x) { return x + 1; }).status == status::no_sign_change);
    CHECK(tracker.solve(1.1, [](double) { return not_a_number; }).status == status::not_finite);
    CHECK(tracker.solve(not_a_number, [](double x) { return x - 1; }).status ==
          status::invalid_argument);
    CHECK(sweep(tracker, {0, 3.2}, steps(1.1, 1.4, 100), orbit) <= 3.5);
}

TEST_CASE("a pole at the predicted root is not taken for it") {
    root_tracker<double> tracker(bracket{1.0, 2.0}, tight);
    sweep(tracker, {1, 2}, steps(1.5, 2, 50), [](double x, double p) { return x * x - p; });
    CHECK(tracker.solve(2, [](double x) { return 1 / (x * x - 2); }).status == status::pole);
}

TEST_CASE("the budget holds across a fallback") {
    for (int budget = 12; budget < 20; ++budget) {
        root_tracker<double> tracker(bracket{0.0, 3.2}, {.max_evaluations = budget});
        REQUIRE(tracker.solve(0, [](double x) { return orbit(x, 1); }));
        auto step = record([](double x) { return x < 0.3 ? -1.0 : 1.0; });
        const auto r = tracker.solve(1, step);
        CHECK((r.status == status::budget_exhausted && r.evaluations == budget &&
               step.calls() == budget));
    }
}

} // namespace root_tracker_test
