#include "problems/awkward.hpp"
#include "problems/practice.hpp"
#include "support/checks.hpp"
#include "support/iterates.hpp"

#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>
#include <stdexcept>

namespace bracketed_secant_test {

using namespace checks;
using gensec::bracket, gensec::bracketed_secant, gensec::find_root, gensec::sample, gensec::status;
using std::numbers::pi;

constexpr double most = std::numeric_limits<double>::max();

gensec::result<double> solve(real_function f, double lower, double upper,
                             const gensec::options<double>& wanted = {}) {
    auto g = record(f);
    const auto r = find_root(g, bracket{lower, upper}, wanted);
    CHECK(r.evaluations == g.calls());
    CHECK(r.evaluations <= 100);
    CHECK(g.stays_within(lower, upper));
    CHECK_FALSE(g.repeats());
    return r;
}

void check_root(real_function f, double lower, double upper, double root) {
    const auto r = solve(f, lower, upper);
    CAPTURE(lower, upper, r);
    CHECK(is_verified(r, f));
    CHECK(near(r.root, root));
}

TEST_CASE("the ends of the range of double") {
    check_root([](double x) { return std::exp(x) - std::exp(-400); }, -450, -350, -400);
    check_root([](double x) { return x - 1.5e308; }, 1e308, most, 1.5e308);
    check_root([](double x) { return x / 4 + 3e307; }, -most, most, -1.2e308);
    check_root([](double x) { return x - 3e-320; }, -1, 1, 3e-320);
    check_root([](double x) { return 1e100 * std::sin(pi * x) / (pi * x); }, 1 - 0x1p-53, 1.5, 1);
    check_root([](double x) { return 1e308 * std::tanh(x - 3); }, -5, 20, 3);
}

TEST_CASE("infinite ends and infinite values") {
    check_root([](double x) { return x * x - 4; }, 0, infinity, 2);
    check_root([](double x) { return std::log(x); }, 0, infinity, 1);
    check_root([](double x) { return std::sinh(x) - 1; }, -infinity, infinity, std::asinh(1));
    check_root([](double x) { return (x - 1) / (x + 2); }, 0, infinity, 1);
    CHECK(solve([](double x) { return x * x - 4; }, 0, infinity).evaluations < 15);
    CHECK(solve([](double x) { return std::exp(-x); }, 0, infinity).status ==
          status::no_sign_change);
}

TEST_CASE("an infinite end is drawn in while f overflows to NaN or underflows there") {
    const auto cubic = [](double x) { return x * x * x - x * x - 4; };
    check_root(cubic, 0, infinity, 2);
    check_root([](double x) { return x * x * x + x * x - 12; }, -infinity, infinity, 2);
    check_root([](double x) { return (x - 3) * std::exp(-x * x); }, -infinity, infinity, 3);
    CHECK(find_root(cubic, sample{0.0, -4.0}, sample{infinity, cubic(infinity)}).value() == 2);

    const auto nowhere = solve([](double x) { return std::sqrt(x) - 1; }, -infinity, 4);
    CHECK((nowhere.status == status::not_finite && nowhere.root < 0));
    const auto hidden = solve([](double x) { return x < 1e6 ? -1 : not_a_number; }, 0, infinity);
    CHECK((hidden.status == status::not_finite && hidden.root >= 1e6));
}

TEST_CASE("a bracket around zero costs little more than the half that holds the root") {
    const std::vector<double (*)(double)> levelling{
        [](double x) { return std::tanh(x) - 0.3; }, [](double x) { return std::atan(x) - 1.5; },
        [](double x) { return std::erfc(x) - 0.1; }, [](double x) { return std::exp(x) - 7; }};
    for (const auto& f : levelling) {
        for (const double far : {1e3, 1e10, 1e30, 1e300, infinity}) {
            const auto whole = solve(f, -far, far);
            CAPTURE(far, whole);
            CHECK(is_verified(whole, f));
            CHECK(whole.evaluations <= solve(f, 0, far).evaluations + 5);
            CHECK(whole.evaluations < 30); // halving takes 53 calls for the digits alone
        }
    }
}

TEST_CASE("the tolerance follows the root, not the first bracket") {
    const auto r = solve([](double x) { return x - 0.1; }, -1e8, 1e8, {.abs_tol = 1e-12});
    CHECK(std::abs(r.value() - 0.1) <= 1e-12);
    const auto step =
        solve([](double x) { return x < 0.1 ? -1 : 1; }, -1e8, 1e8, {.rel_tol = 1e-6});
    CHECK(std::abs(step.value() - 0.1) <= 1e-7);
}

TEST_CASE("a root at an end") {
    CHECK(solve([](double x) { return x + 1; }, -1, 1).value() == -1);
    CHECK(solve([](double x) { return x - 1; }, -1, 1).value() == 1);
    CHECK(solve([](double x) { return x - 1; }, 1, 1).value() == 1);
    CHECK(solve([](double x) { return x; }, 1, 1).status == status::no_sign_change);
}

TEST_CASE("no sign change reports the better end") {
    const auto r = solve([](double x) { return std::sin(x) - 10; }, 0, 2 * pi);
    CHECK((r.status == status::no_sign_change && r.evaluations == 4 && !r.enclosure));
    CHECK(solve([](double x) { return 3 - x; }, 0, 2).root == 2);
}

TEST_CASE("a spent budget is no success, and reports the best point and the enclosure") {
    for (const int budget : {0, 1, 2, 3}) {
        const auto f = [](double x) { return x * x - 3; };
        auto g = record(f);
        const auto r = find_root(g, bracket{0, 100}, {.max_evaluations = budget});
        CHECK((r.status == status::budget_exhausted && r.evaluations == budget &&
               g.calls() == budget));
        CHECK(r.enclosure.has_value() == (budget >= 2));
        for (const double x : g.points) CHECK(std::abs(r.residual) <= std::abs(f(x)));
    }
    const auto hump = [](double x) { return (x - 7) * std::exp(-(x - 5) * (x - 5)); };
    CHECK(solve(hump, 1, 8, {.max_evaluations = 4}).root == 1);
}

TEST_CASE("NaN is not_finite, with the place") {
    const auto at_end = solve([](double x) { return std::sqrt(x) - 1; }, -1, 4);
    CHECK(
        (at_end.status == status::not_finite && at_end.root == -1 && std::isnan(at_end.residual)));
    const auto inside =
        solve([](double x) { return std::abs(x - 2) < 0.5 ? not_a_number : x - 2; }, 1, 4);
    CHECK((inside.status == status::not_finite && std::abs(inside.root - 2) < 0.5));
    const real_function line = [](double x) { return x; };
    CHECK(find_root(line, bracket{not_a_number, 1}).status == status::invalid_argument);
    CHECK(find_root(line, bracket{-1, not_a_number}).evaluations == 0);
    CHECK(find_root(line, bracket{-1, 1}, {.rel_tol = -1}).status == status::invalid_argument);
}

TEST_CASE("a removable NaN at zero is stepped around") {
    check_root([](double x) { return std::expm1(x) / x - std::expm1(2) / 2; }, -3, 5, 2);
    check_root([](double x) { return std::expm1(x) / x - std::expm1(-2) / -2; }, -3, 5, -2);
    const auto r = solve([](double x) { return x / std::abs(x); }, -most, most);
    CHECK((r.status == status::not_finite && r.root == 0));
}

TEST_CASE("a pole is a pole, at any tolerance") {
    const std::vector<std::pair<double (*)(double), double>> poles{
        {[](double x) { return std::tan(x); }, pi / 2},
        {[](double x) { return 1 / (x * x - 2); }, std::numbers::sqrt2},
        {[](double x) { return 1 / (x - 1.5); }, 1.5},
        {[](double x) { return std::exp(300 * x) / (x * x - 3); }, std::sqrt(3)},
        {[](double x) { return 1 / std::cbrt(x * x - 2); }, std::numbers::sqrt2},
        {[](double x) { return x * x < 2 ? -1 : 1 / (x * x - 2); }, std::numbers::sqrt2},
        {[](double x) { return std::copysign(std::log(std::abs(x * x - 2) / 9), x * x - 2); },
         std::numbers::sqrt2},
        {[](double x) { return 1 / ((x + 1000) - 1000 - 1.3); }, 1.3}};
    for (const auto& [f, place] : poles) {
        for (const double tolerance : {0.0, 1e-14, 1e-6}) {
            const auto r = solve(f, 1, 2, {.abs_tol = tolerance});
            CAPTURE(place, tolerance, r);
            CHECK(r.status == status::pole);
            CHECK(std::abs(r.root - place) < 1e-12);
        }
    }
    CHECK(solve([](double x) { return std::tan(x); }, 1.5, 1.6, {.abs_tol = 1}).status ==
          status::pole);
    CHECK(solve([](double x) { return std::tan(x); }, pi / 2 - 1e-14, pi / 2 + 1e-14).status ==
          status::pole);
    CHECK(solve([](double x) { return 1 / x; }, -1, 2).status == status::pole);
    CHECK(find_root([](float x) { return std::tan(x); }, bracket{1.0F, 2.0F}).status ==
          status::pole);
}

TEST_CASE("a true root is never called a pole") {
    problems::random_source random(3);
    for (int i = 0; i < 500; ++i) {
        const double root = random.uniform(1, 2);
        const double level = random.log_uniform(1e-16, 1e-2);
        const double width = random.log_uniform(1e-12, 1e-2);
        const gensec::options<double> wanted{.abs_tol =
                                                 i % 2 == 0 ? 0 : random.log_uniform(1e-15, 1e-2)};
        const auto noisy = [&](double x) { return x - root + level * problems::noise(x); };
        const auto steep = [&](double x) {
            return (x - root) / ((x - root) * (x - root) + width * width);
        };
        const auto tiny_ends = [&](double x) {
            return noisy(x) * std::exp(-(x - root) * (x - root));
        };
        CAPTURE(root, level, width, wanted.abs_tol);
        REQUIRE(solve(noisy, 0.5, 3, wanted));
        REQUIRE(solve(steep, 0.5, 3, wanted));
        REQUIRE(solve(tiny_ends, root - 20, root + random.uniform(19, 21), wanted));
    }
}

TEST_CASE("a finite jump converges, with its residual in view") {
    const auto flat = solve([](double x) { return std::floor(x) - 2.5; }, 0, 10);
    CHECK((near(flat.value(), 3.0) && std::abs(flat.residual) == 0.5));
    const auto rising =
        solve([](double x) { return std::copysign(2 - std::abs(x - 1.3), x - 1.3); }, 0, 3, tight);
    CHECK((std::abs(rising.value() - 1.3) <= 2.3e-14 && std::abs(rising.residual) > 1.9));
}

TEST_CASE("known values at the ends save their calls") {
    const auto f = [](double x) { return std::cos(x) - x; };
    auto g = record(f);
    const auto r = find_root(g, sample{1.0, f(1)}, sample{0.0, f(0)});
    const auto cold = find_root(f, bracket{0, 1});
    CHECK((r.root == cold.root && r.evaluations == cold.evaluations - 2 &&
           r.evaluations == g.calls()));
    CHECK(find_root(f, sample{0, 1}, sample{1, 1}).status == status::no_sign_change);
    CHECK(find_root(f, sample{0, not_a_number}, sample{1, 1}).status == status::not_finite);
}

TEST_CASE("scaling f by a power of two leaves the iterates unchanged") {
    auto set = problems::practice(5);
    for (const auto& p : problems::awkward(5)) set.push_back(p);
    for (const auto& p : set) {
        const bracketed_secant<double> solver(bracket{p.lower, p.upper}, tight);
        for (const int bits : {-200, 1, 200}) {
            CAPTURE(p.family, bits);
            REQUIRE(iterates(solver, [&](double x) { return std::ldexp(p.f(x), bits); }) ==
                    iterates(solver, p.f));
        }
    }
}

TEST_CASE("the scale of x costs few calls") {
    const auto calls = [](int bits) {
        const auto f = [&](double x) { return std::exp(std::ldexp(x, -bits)) - 3; };
        return solve(f, std::ldexp(0.5, bits), std::ldexp(2, bits)).evaluations;
    };
    CHECK(calls(-900) == calls(0));
    CHECK(calls(1000) == calls(0));
}

TEST_CASE("an exception from f passes through") {
    CHECK_THROWS_AS(
        find_root([](double) -> double { throw std::domain_error("f"); }, bracket{0, 1}),
        std::domain_error);
}

TEST_CASE("a root at a kink takes a few calls, wherever it lies and however sharp it is") {
    problems::random_source random(15);
    constexpr int trials = 200;
    int calls = 0;
    for (int trial = 0; trial < trials; ++trial) {
        const double scale = random.log_uniform(1e-6, 1e6);
        const double root = scale * random.uniform(-10, 10);
        const double slope = random.log_uniform(1e-4, 1e4);
        const auto f = [&](double x) { return x < root ? x - root : slope * (x - root); };
        const double lower = root - scale * random.log_uniform(0.01, 100);
        const auto r = solve(f, lower, root + scale * random.log_uniform(0.01, 100));
        REQUIRE(near(r.value(), root));
        calls += r.evaluations;
    }
    CHECK(calls <= 8 * trials); // the ends, three points on one side, and the root's enclosure
}

} // namespace bracketed_secant_test
