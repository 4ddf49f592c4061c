#include "problems/practice.hpp"
#include "support/checks.hpp"
#include "support/iterates.hpp"

#include <cmath>
#include <numbers>
#include <vector>

namespace generalized_secant_test {

using namespace checks;
using gensec::generalized_secant, gensec::status;

double parabola(double x) { return x * x - 2; }

/// Runs a check on the results of K = 1, 2 and 7.
template <class Check>
void for_each_degree(real_function f, double x0, double x1, const gensec::options<double>& wanted,
                     Check check) {
    const auto run = [&](auto solver) {
        auto g = record(f);
        const auto r = solver.solve(g);
        CAPTURE(x0, x1, r);
        CHECK(r.evaluations == g.calls());
        check(r);
    };
    run(generalized_secant<double, 1>(x0, x1, wanted));
    run(generalized_secant<double, 2>(x0, x1, wanted));
    run(generalized_secant<double, 7>(x0, x1, wanted));
}

void check_status(real_function f, double x0, double x1, status expected,
                  const gensec::options<double>& wanted = {}) {
    for_each_degree(f, x0, x1, wanted, [&](const auto& r) { CHECK(r.status == expected); });
}

void check_fails(real_function f, double x0, double x1,
                 const gensec::options<double>& wanted = {}) {
    for_each_degree(f, x0, x1, wanted, [](const auto& r) { CHECK((!r && r.evaluations <= 500)); });
}

void check_root(real_function f, double x0, double x1, double root, int roundings = 2) {
    for_each_degree(f, x0, x1, {},
                    [&](const auto& r) { CHECK((r && near(r.root, root, roundings))); });
}

TEST_CASE("ask and tell: the starts come first, and a copy goes on by itself") {
    generalized_secant<double, 3> solver({3.0, 2.0, 1.0});
    for (const double start : {3.0, 2.0, 1.0}) {
        CHECK(solver.ask() == start);
        CHECK(solver.ask() == start);
        solver.tell(parabola(start));
    }
    CHECK(solver.slope() == 2); // the parabola's own, at 1
    CHECK(solver.ask() == 1.5);
    CHECK(solver.result().status == status::budget_exhausted);

    auto copy = solver;
    const auto r = copy.solve(parabola);
    CHECK(near(r.value(), std::numbers::sqrt2));
    CHECK(r.residual == parabola(r.root));
    CHECK(std::abs(copy.slope() - 2 * std::numbers::sqrt2) < 1e-2);
    CHECK(solver.ask() == 1.5);

    copy.tell(123);
    CHECK(copy.result().evaluations == r.evaluations);
    CHECK(copy.result().root == r.root);
}

TEST_CASE("bad starts and options are invalid, and f is not called") {
    const auto check_invalid = [](auto solver) {
        const auto r = solver.solve(parabola);
        CHECK(r.status == status::invalid_argument);
        CHECK(r.evaluations == 0);
    };
    using solver = generalized_secant<double, 2>;
    check_invalid(solver(1, 1));
    check_invalid(solver(1, not_a_number));
    check_invalid(solver(infinity, 1));
    check_invalid(solver(std::vector<double>{}));
    check_invalid(solver(std::vector{1.0}));
    check_invalid(solver(std::vector{1.0, 2.0, 1.0}));
    check_invalid(solver(std::vector{1.0, 2.0, 3.0, 4.0}));
    check_invalid(solver(1, 2, {.abs_tol = -1}));
    check_invalid(solver(1, 2, {.rel_tol = not_a_number}));
    check_invalid(solver(1, 2, {.f_tol = -1e-9}));
    check_invalid(solver(1, 2, {.max_evaluations = -1}));
}

TEST_CASE("each failure has the status that names it") {
    check_status([](double) { return 5.0; }, 6, 8, status::stalled);
    check_status(parabola, -1, 1, status::stalled);
    check_status([](double x) { return std::sqrt(x) + 1; }, 1, 2, status::not_finite);
    check_status([](double x) { return 1 / x; }, 1, 0, status::not_finite);
    for (const int budget : {0, 1, 3}) {
        for_each_degree(parabola, 9, 8, {.max_evaluations = budget}, [&](const auto& r) {
            CHECK(r.status == status::budget_exhausted);
            CHECK(r.evaluations == budget);
        });
    }
}

TEST_CASE("a small step from a far slope is no evidence") {
    check_fails([](double x) { return x * x * x * x - x * x + 1; }, 0.001, 0.0011);
    check_fails([](double x) { return x * x * x * x - x * x + 1; }, 0.001, 0.0011,
                {.abs_tol = 1e-6});
    check_fails([](double x) { return (x - 1) * (x - 1) + 1e-24; }, 3, 2);
    check_fails([](double x) { return std::cosh(x); }, 700, 1);
    for_each_degree([](double x) { return 100 * std::exp(-0.03 * x) - 100; }, 150, 75, tight,
                    [](const auto& r) { CHECK((!r || std::abs(r.root) < 1e-13)); });
}

TEST_CASE("running off along an asymptote is no success") {
    check_fails([](double x) { return std::exp(-x); }, 1, 2);
    check_fails([](double x) { return std::exp(-x); }, 740, 741);
    check_fails([](double x) { return std::exp(-1e6 * x); }, 0, 1e-6, {.abs_tol = 1e-3});
    check_fails([](double x) { return x * std::exp(-x); }, 1, 1.0001);
    check_fails([](double x) { return 1 - std::tanh(x); }, 1, 2);
}

TEST_CASE("nodes that merge at the rounding floor of a root are a success") {
    check_root(parabola, 1, 2, std::numbers::sqrt2);
    check_root(parabola, std::numbers::sqrt2, 2, std::numbers::sqrt2);
    check_root(parabola, std::numbers::sqrt2, std::nextafter(std::numbers::sqrt2, 2),
               std::numbers::sqrt2);
    check_root([](double x) { return 49 * x - 1; }, 0, 1, 1.0 / 49);
    check_root([](double x) { return std::exp(x) - 1 - 1e-3; }, 1, 0.5, std::log1p(1e-3), 2000);
    check_root([](double x) { return parabola(x) * parabola(x); }, 3, 2, std::numbers::sqrt2, 8);
}

TEST_CASE("a near miss is told from a root in noise") {
    problems::random_source random(6);
    for (int i = 0; i < 200; ++i) {
        const double root = random.uniform(1, 3);
        const double size = random.uniform(1, 2);
        const double start = root * random.uniform(0.8, 1.2);
        const auto noisy = [=](double x) {
            return (x * x + 500 * size) - 500 * size - root * root;
        };
        const auto miss = [=](double x) { return std::hypot(x - root, 1e-13 * size); };
        CAPTURE(root, size, start);
        REQUIRE(std::abs(generalized_secant<double, 1>(start, 4).solve(noisy).value() - root) <
                1e-12);
        REQUIRE_FALSE(generalized_secant<double, 1>(start, 4).solve(miss));
        REQUIRE_FALSE(generalized_secant<double, 3>(start, 4).solve(miss));
    }
}

TEST_CASE("the iterates do not depend on the units of x and f") {
    const auto plain =
        iterates(generalized_secant<double, 4>(3, 2), [](double x) { return std::log(x) - 0.3; });
    for (const int x_bits : {-900, 900}) {
        for (const int f_bits : {-900, 900}) {
            const auto f = [&](double x) {
                return std::ldexp(std::log(std::ldexp(x, -x_bits)) - 0.3, f_bits);
            };
            auto scaled = iterates(
                generalized_secant<double, 4>(std::ldexp(3, x_bits), std::ldexp(2, x_bits)), f);
            for (double& x : scaled) x = std::ldexp(x, -x_bits);
            CHECK(scaled == plain);
        }
    }
}

TEST_CASE("from nearby it solves equations from practice, calling f once at each point") {
    for (const auto& p : problems::practice(40)) {
        const double root = gensec::find_root(p.f, gensec::bracket{p.lower, p.upper}).value();
        for (const double tolerance : {0.0, 1e-6}) {
            auto f = record(p.f);
            const auto r =
                generalized_secant<double, 3>(root * 1.002, root * 1.001, {.rel_tol = tolerance})
                    .solve(f);
            CAPTURE(p.family, tolerance, r);
            // Further from the root than the noise floor, a failure is the honest answer.
            REQUIRE((r || (tolerance == 0 && p.family == "catenary")));
            // 1 + rate is rounded, so a loan's equation is zero on a whole stretch of low rates.
            const double noise = p.family == "loan rate" ? 1e-10 : 2e-12;
            REQUIRE(std::abs(r.root - root) <= std::max(tolerance, noise) * std::abs(root));
            REQUIRE((!r || !f.repeats()));
        }
    }
}

TEST_CASE("f_tol accepts a small residual") {
    const auto r = generalized_secant<double, 2>(1, 2, {.f_tol = 1e-3}).solve(parabola);
    CHECK((r && std::abs(r.residual) <= 1e-3 && std::abs(r.residual) > 1e-12));
}

} // namespace generalized_secant_test
