// The targets for calls of f. Chandrupatla's method is the best peer on each of these sets.
#include "problems/awkward.hpp"
#include "problems/chandrupatla_method.hpp"
#include "problems/practice.hpp"
#include "problems/published.hpp"
#include "support/checks.hpp"

namespace call_totals_test {

int our_calls(const problems::problem_set& set) {
    int total = 0;
    for (const auto& p : set) {
        const auto r = gensec::find_root(p.f, gensec::bracket{p.lower, p.upper}, checks::tight);
        CAPTURE(p.family, r);
        REQUIRE(checks::is_verified(r, p.f, checks::tight));
        total += r.evaluations;
    }
    return total;
}

double share_of_peer(const problems::problem_set& set) {
    int total = 0;
    for (const auto& p : set) {
        auto f = checks::record(p.f);
        peers::chandrupatla(std::ref(f), p.lower, p.upper);
        total += f.calls();
    }
    return our_calls(set) / static_cast<double>(total);
}

TEST_CASE("calls on the published sets") {
    REQUIRE(problems::aps().size() == 154);
    REQUIRE(problems::chandrupatla().size() == 45);
    CHECK(our_calls(problems::aps()) <= 1430);
    CHECK(our_calls(problems::chandrupatla()) <= 340);
}

TEST_CASE("calls on the published sets, with x shifted") {
    for (const double shift : problems::odd_shifts) {
        CAPTURE(shift);
        auto both = problems::aps();
        for (const auto& p : problems::chandrupatla()) both.push_back(p);
        CHECK(share_of_peer(problems::shifted(both, shift)) <= 0.70);
    }
}

/// Over 200 draws of `draw(random)`, which gives a problem.
template <class Draw> double mean_calls(Draw draw) {
    problems::random_source random(7);
    problems::problem_set set(200);
    for (problems::problem& p : set) p = draw(random);
    return our_calls(set) / static_cast<double>(set.size());
}

TEST_CASE("ends just inside poles do not make the steps creep") {
    for (const double inside : {1e-6, 1e-9, 1e-12}) {
        CHECK(mean_calls([&](problems::random_source& r) {
                  const double light = r.uniform(4, 30);
                  const double heavy = r.uniform(0.01, 0.2);
                  const auto f = [=, middle = r.uniform(0.6, 1.6)](double x) {
                      return problems::rachford_rice(x, light, middle, heavy);
                  };
                  return problems::problem{"flash", f, 1 / (1 - light) + inside,
                                           1 / (1 - heavy) - inside};
              }) <= 10.5);
        CHECK(mean_calls([&](problems::random_source& r) {
                  const double pole = (r.integer(0, 50) + 0.5) * std::numbers::pi;
                  const auto f = [biot = r.uniform(1, 9)](double x) {
                      return x * std::tan(x) - biot;
                  };
                  return problems::problem{"slab", f, pole + inside,
                                           pole + std::numbers::pi - inside};
              }) <= 10.5);
    }
}

TEST_CASE("a far tail takes few more calls than bisection needs to find its slope") {
    CHECK(mean_calls([](problems::random_source& r) {
              const auto f = [p = r.log_uniform(1e-9, 0.5)](double x) {
                  return std::erfc(-x / std::numbers::sqrt2) / 2 - p;
              };
              return problems::problem{"tail", f, r.uniform(-14, -7), r.uniform(1, 12)};
          }) <= 14.5);
}

TEST_CASE("a multiple root is recognised early") {
    CHECK(our_calls({{"cube", [](double x) { return std::pow(x - 3, 3); }, 0, 5}}) <= 10);
    CHECK(our_calls({{"sine", [](double x) { return std::pow(std::sin(x) - x / 4, 3); }, 2, 4}}) <=
          18);
    for (const int order : {3, 5, 9}) {
        CHECK(mean_calls([&](problems::random_source& r) {
                  const double root = r.uniform(-99, 99);
                  const auto f = [=](double x) { return std::pow(x - root, order); };
                  return problems::problem{"power", f, root - r.log_uniform(0.1, 9),
                                           root + r.log_uniform(0.1, 9)};
              }) <= 10);
        CHECK(mean_calls([&](problems::random_source& r) {
                  const auto f = [=, c = r.uniform(3, 9)](double x) {
                      return std::pow(std::sin(x) - x / c, order);
                  };
                  return problems::problem{"sine", f, r.uniform(1.6, 2.2), r.uniform(3.2, 4.5)};
              }) <= 15);
    }
}

TEST_CASE("a search that has come straight down to a sign change does not look behind") {
    for (const double guess : {-3.0, -5.0, -8.0})
        for (const double level : {0.0, 1.0, 4.0})
            for (const double side : {-1.0, 1.0}) {
                const auto f = [=](double x) { return 2 * side * x - std::exp(-side * x) - level; };
                const auto r = gensec::find_root(f, side * guess);
                CAPTURE(guess, level, side, r);
                CHECK(
                    (r && std::abs(r.residual) < 1e-14 && r.evaluations <= (level == 0 ? 16 : 18)));
            }
}

TEST_CASE("calls on equations from practice, and on awkward shapes") {
    CHECK(share_of_peer(problems::practice(100, 99)) <= 0.85); // not the benchmark's seed
    CHECK(share_of_peer(problems::awkward()) <= 0.70);
}

TEST_CASE("the solve that the manual traces takes the calls that it lists") {
    auto f = checks::record([](double x) { return x * std::exp(x) - 10; });
    CHECK(gensec::bracketed_secant<double>(gensec::bracket{0, 10}, {.abs_tol = 1e-9}).solve(f));
    const std::vector<double> listed{0,
                                     10,
                                     5,
                                     1.25,
                                     1.9999257361,
                                     1.7535768663,
                                     1.7457941156,
                                     1.7455279753,
                                     1.7455280027,
                                     1.7455280036};
    REQUIRE(f.points.size() == listed.size());
    for (std::size_t i = 0; i < listed.size(); ++i)
        CHECK(std::abs(f.points[i] - listed[i]) < 1e-10);
}

} // namespace call_totals_test
