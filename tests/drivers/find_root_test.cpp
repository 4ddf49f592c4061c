// find_root from a real guess.
#include "problems/practice.hpp"
#include "support/checks.hpp"

#include <cmath>
#include <numbers>

namespace find_root_test {

using namespace checks;
using gensec::bounds, gensec::find_root, gensec::status;
using std::exp, std::log, std::pow, std::sqrt, std::numbers::pi, std::numbers::sqrt2;

constexpr int default_budget = 500;

gensec::result<double> solve(real_function f, double guess,
                             const gensec::options<double>& wanted = {}) {
    auto g = record(f);
    const auto r = find_root(g, guess, wanted);
    CHECK(r.evaluations == g.calls());
    CHECK(r.evaluations <= default_budget);
    return r;
}

void check_crossing(real_function f, double guess, double root, int roundings = 2) {
    const auto r = solve(f, guess);
    CAPTURE(guess, root, r);
    CHECK(is_verified(r, f));
    CHECK(near(r.root, root, roundings));
}

void check_touching(real_function f, double guess, double root, double error) {
    const auto r = solve(f, guess);
    CAPTURE(guess, root, r);
    CHECK((r && std::abs(r.root - root) <= error && r.evaluations < 70));
}

void check_fails(real_function f, double guess) {
    for (const double tolerance : {0.0, 1e-14, 1e-4}) {
        const auto r = solve(f, guess, {.abs_tol = tolerance / 1e3, .rel_tol = tolerance});
        CAPTURE(guess, tolerance, r);
        CHECK_FALSE(r);
    }
}

TEST_CASE("guesses that have tripped other root finders") {
    CHECK(std::abs(solve([](double x) { return 100 * exp(-0.03 * x) - 100; }, 150).value()) <
          1e-14);
    check_crossing([](double x) { return 3 + 1 / x; }, 0.1, -1.0 / 3);
    check_crossing([](double x) { return log(x); }, 3, 1);
    check_crossing([](double x) { return x * x * x - 2 * x + 2; }, 0,
                   -1.7692923542386314); // Newton's 2-cycle
    check_crossing([](double x) { return std::atan(x - 3); }, 1e6, 3);
    check_crossing([](double x) { return std::tan(x) - 100; }, 0.5, std::atan(100));
    check_crossing([](double x) { return std::cbrt(x - 1); }, 3, 1);
    const auto at_guess = solve([](double x) { return x * x * x - x * x; }, 0);
    CHECK((at_guess.value() == 0 && at_guess.evaluations <= 4));
}

TEST_CASE("the second point follows the guess's own scale") {
    for (const double scale : {1e-150, 1e-10, 1.0, 1e20, 1e150}) {
        const auto f = [&](double x) { return (x / scale) * (x / scale) - 2; };
        check_crossing(f, 2 * scale, sqrt2 * scale);
        CHECK(solve(f, 2 * scale).evaluations <= 9);
    }
    CHECK(near(std::abs(solve([](double x) { return x * x - 2; }, 0).value()), sqrt2));
}

TEST_CASE("the search crosses plateaus and many orders of magnitude") {
    check_crossing([](double x) { return x - 1e300; }, 1, 1e300);
    check_crossing([](double x) { return log(x) - 50; }, 1, exp(50), 64);
    check_crossing([](double x) { return log(x) + 200; }, 1, exp(-200), 256);
    check_crossing([](double x) { return std::tanh(x + 500); }, 0, -500);
    check_crossing([](double x) { return x * x * x - 8; }, 1e-10, 2);
    check_crossing([](double x) { return x * x * x - 8; }, -1e80, 2);
    check_crossing([](double x) { return (x - 5) * exp(-x * x); }, 0, 5);
    check_crossing([](double x) { return x < 3 ? -1 : 1; }, 1, 3);
}

TEST_CASE("a root far from the guess is not taken for a jump, at any tolerance") {
    for (const double tolerance : {0.0, 1e-14, 1e-6, 0.05}) {
        const auto parabola =
            solve([](double x) { return x * x - 2e20; }, 1e3, {.rel_tol = tolerance});
        CHECK((std::abs(parabola.value() / (sqrt2 * 1e10) - 1) <= tolerance + 1e-15 &&
               parabola.evaluations < 30));
        const auto logarithm =
            solve([](double x) { return log(x) - 50; }, 1, {.rel_tol = tolerance});
        CHECK(std::abs(logarithm.value() / exp(50) - 1) <= tolerance + 1e-14);
    }
}

TEST_CASE("it backs away from NaN") {
    check_crossing([](double x) { return log(x); }, -1, 1);
    check_crossing([](double x) { return sqrt(x - 5) - 0.125; }, 0, 5.015625);
    check_crossing([](double x) { return log(x - 1) + 20; }, 3, 1 + exp(-20));
    check_crossing([](double x) { return std::asin(x) - 1.5; }, 0, std::sin(1.5));
    CHECK(solve([](double x) { return sqrt(1 - x); }, 0).value() == 1);
    CHECK(std::abs(solve([](double x) { return x * x / x; }, -1.7, tight).value()) <= 1e-14);
    CHECK(solve([](double) { return not_a_number; }, 1).status == status::not_finite);
}

TEST_CASE("it prefers a root beside the guess") {
    problems::random_source random(6);
    int far = 0;
    for (int i = 0; i < 1000; ++i) {
        const double guess = random.log_uniform(1, 1000);
        far += std::abs(solve([](double x) { return std::sin(x); }, guess).value() - guess) > pi
                   ? 1
                   : 0;
    }
    CHECK(far <= 10); // a guess right on a peak of sin has no slope to go by
    const auto cubic = [](double x) { return (x - 1) * (x - 2) * (x - 3); };
    for (const double root : {1, 2, 3})
        for (const double offset : {-0.3, 0.3}) check_crossing(cubic, root + offset, root);
}

TEST_CASE("roots that only touch zero") {
    check_touching([](double x) { return pow(x - 1.1, 2); }, 3, 1.1, 1e-15);
    check_touching([](double x) { return pow(std::sin(x), 2); }, 3, pi, 2e-15);
    check_touching([](double x) { return pow(x * x - 2, 4); }, 3, sqrt2, 2e-15);
    check_touching([](double x) { return pow(x - 1.1, 8); }, -3, 1.1, 4e-15);
    for (int hundredths = 100; hundredths <= 300; ++hundredths) {
        const double square = hundredths / 100.0;
        check_touching([=](double x) { return std::abs(x * x - square); }, 3, std::sqrt(square),
                       1e-15);
    }
    check_touching([](double x) { return x * x; }, 1, 0, 0);
    check_touching([](double x) { return 1 - std::cos(x - 2.3); }, 1, 2.3,
                   2e-8); // as well as f is known
    CHECK(std::abs(solve([](double x) { return pow(x * x - 2, 2); }, 3, {.abs_tol = 1e-6}).value() -
                   sqrt2) <= 1e-6);
    CHECK(solve([](double x) { return std::max(0.0, 1 - x); }, -3).value() >= 1);
}

TEST_CASE("with no root it fails") {
    check_fails([](double x) { return x * x * x * x - x * x + 1; }, 0.001);
    check_fails([](double) { return 5.0; }, 6);
    check_fails([](double x) { return exp(-x); }, 1);
    check_fails([](double x) { return exp(-x); }, 740);
    check_fails([](double x) { return 1e300 * exp(-x); }, 1);
    check_fails([](double x) { return exp(-x * x); }, 0.001);
    check_fails([](double x) { return exp(-pow(x - 1000, 2)); }, 1000.001);
    check_fails([](double x) { return 1 - std::tanh(x); }, 1);
    check_fails([](double x) { return 1 / (1 + x * x); }, 1);
    check_fails([](double x) { return std::sin(x) + 1.001; }, 1);
    check_fails([](double x) { return pow(x - 1, 2) + 1e-9; }, 3);
    check_fails([](double x) { return 1 / std::cos(x); }, 1);
    // Far out these overflow or cancel to zero, or swing faster than double resolves.
    check_fails([](double x) { return std::sin(x / (x + x)); }, 4);
    check_fails([](double x) { return x - (x - 0.55); }, -3.3);
    check_fails([](double x) { return (x - (x - 2)) - 1.95; }, 0.2);
    check_fails([](double x) { return 1 / std::sin(x * x); }, 2.4);
    CHECK_FALSE(solve([](double x) { return pow(x - 1, 2) + 1e-24; }, 3));
    CHECK(solve([](double x) { return x * x + 1; }, 3).status == status::no_sign_change);
    CHECK(solve([](double x) { return 1 / (x * x * x - 2); }, 3).status == status::pole);
}

TEST_CASE("a kink that stops just short of zero is no root") {
    for (const double guess : {0.5, 1.0, 1.9, 3.0}) {
        CHECK_FALSE(solve([](double x) { return std::abs(x - 2) + 1e-12; }, guess));
        CHECK_FALSE(solve([](double x) { return std::hypot(x - 2, 1e-13); }, guess));
    }
}

TEST_CASE("f is never called outside the bounds") {
    const auto within = [](real_function f, double guess, bounds<double> limits,
                           const gensec::options<double>& wanted = {}) {
        auto g = record(f);
        const auto r = find_root(g, guess, limits, wanted);
        REQUIRE(g.stays_within(limits.lower, limits.upper));
        return r;
    };
    CHECK(within([](double x) { return x; }, 2, {1, 3}).status == status::no_sign_change);
    CHECK(within([](double x) { return x - 1; }, 2, {1, 3}).value() == 1);
    CHECK(within([](double x) { return pow(x, 6); }, 1, {0, 5}).value() == 0);
    CHECK_FALSE(within([](double x) { return exp(-x); }, 1, {0, 1000}));
    CHECK(within([](double x) { return x; }, 2, {2, 2}).status == status::no_sign_change);
    CHECK(within([](double x) { return x; }, 4, {1, 3}).status == status::invalid_argument);
    const auto wrong_half = [](double x) { return (x * x - 1) * (x * x + 0.1); };
    CHECK(std::abs(within(wrong_half, 0.5, {0.1, 1.1}, {.rel_tol = 0.06}).value() - 1) <= 0.06);

    problems::random_source random(7);
    for (const auto& p : problems::practice(30)) {
        const double inside = random.uniform(p.lower, p.upper);
        for (const double guess : {p.lower, inside, p.upper}) {
            CAPTURE(p.family, guess);
            REQUIRE(is_verified(within(p.f, guess, {p.lower, p.upper}, tight), p.f, tight));
        }
    }
}

TEST_CASE("bad guesses, and budgets") {
    const auto f = [](double x) { return exp(x) - 50; };
    CHECK(solve(f, not_a_number).status == status::invalid_argument);
    CHECK(solve(f, infinity).status == status::invalid_argument);
    CHECK(solve(f, 1, {.abs_tol = -1}).status == status::invalid_argument);
    for (int budget = 0; budget < 7; ++budget) {
        const auto r = solve(f, 1, {.max_evaluations = budget});
        CHECK((r.status == status::budget_exhausted && r.evaluations == budget));
    }
}

TEST_CASE("float stays float, and integers become double") {
    const gensec::result<float> r = find_root([](float x) { return x * x - 2; }, 2.0F);
    CHECK(near(r.value(), std::numbers::sqrt2_v<float>));
    CHECK(near(find_root([](double x) { return x * x - 2; }, 2).value(), sqrt2));
    // A double that underflows in float must not pass for a zero.
    const auto faint = [](float x) { return 1e-60 * (static_cast<double>(x) - 1.25); };
    CHECK(near(find_root(faint, gensec::bracket{0.0F, 3.0F}).value(), 1.25F));
}

TEST_CASE("a descent that ends on a level of rounding goes on past it") {
    problems::random_source random(17);
    for (int trial = 0; trial < 100; ++trial) {
        const double root = random.log_uniform(10, 1000);
        // Its values lie 2e-12 apart, and one of them is 1e-15.
        auto f = record([&](double x) { return ((root / x + 1e4) - 1e4) - 1 + 1e-15; });
        CAPTURE(root);
        REQUIRE(std::abs(find_root(f, 0.1).value() / root - 1) < 1e-11);
        REQUIRE(f.stays_within(0.1, infinity)); // it never turned back
    }
}

TEST_CASE("a level of rounding beside a sign change is no minimum, so the root is enclosed") {
    problems::random_source random(17);
    for (int trial = 0; trial < 500; ++trial) {
        const auto f = [c = random.uniform(0.1, 1)](double x) { return (x * x * x + 16) - 16 - c; };
        CAPTURE(trial);
        REQUIRE(is_verified(find_root(real_function(f), random.uniform(0.001, 3)), f));
    }
}

} // namespace find_root_test
