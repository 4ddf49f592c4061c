#include "problems/problem.hpp"
#include "support/checks.hpp"

#include <cmath>
#include <numbers>

namespace find_all_roots_test {

using namespace checks;
using gensec::bounds, gensec::find_all_roots, gensec::status;
using std::exp, std::pow, std::sin, std::sqrt, std::numbers::pi, std::numbers::sqrt2;

gensec::root_list<double> search(real_function f, double lower, double upper,
                                 const gensec::options<double>& wanted = {}) {
    auto g = record(f);
    auto found = find_all_roots(g, bounds{lower, upper}, wanted);
    REQUIRE(found.evaluations == g.calls());
    REQUIRE(g.stays_within(lower, upper));
    REQUIRE(g.calls() <= wanted.max_evaluations.value_or(100'000));
    REQUIRE(std::all_of(found.begin(), found.end(),
                        [&](const auto& r) { return r && f(r.root) == r.residual; }));
    return found;
}

int check_roots(real_function f, double lower, double upper, const std::vector<double>& roots,
                double error = 1e-14, const gensec::options<double>& wanted = {}) {
    const auto found = search(f, lower, upper, wanted);
    CAPTURE(lower, upper);
    REQUIRE(found);
    REQUIRE(found.size() == roots.size());
    for (std::size_t i = 0; i < roots.size(); ++i)
        REQUIRE(std::abs(found[i].root - roots[i]) <= error * std::max(1.0, std::abs(roots[i])));
    return found.evaluations;
}

template <class Root> std::vector<double> sequence(int first, int last, Root root) {
    std::vector<double> roots;
    for (int n = first; n <= last; ++n) roots.push_back(root(n));
    std::sort(roots.begin(), roots.end());
    return roots;
}

TEST_CASE("no pole is listed") {
    check_roots([](double x) { return std::tan(x); }, 0, 10, {0, pi, 2 * pi, 3 * pi});
    check_roots([](double x) { return std::tan(x); }, 0, 10, {0, pi, 2 * pi, 3 * pi}, 1e-4,
                {.abs_tol = 1e-4});
    check_roots([](double x) { return 1 / x; }, -1, 1, {});
    check_roots([](double x) { return 1 / (exp(x) - 1 - 1e-3); }, -1, 1, {});
    check_roots([](double x) { return (x - 1.41) / (x * x - 2); }, 0, 3, {1.41});
}

TEST_CASE("roots that hug faint poles are found") {
    // There is one beside each pole. Tiny values beside a pole at the bound must not pass for
    // noise.
    CHECK(search([](double x) { return std::tan(x) - x; }, 1, 100).size() == 31);
    CHECK(search([](double x) { return std::tan(x) + x * x; }, 1, 30).size() == 10);
    CHECK(search([](double x) { return 1 / std::tan(x * x); }, 1e-9, 15).size() == 72);
}

TEST_CASE("close roots with a pole between them are not taken for one in noise") {
    const auto f = [](float x) { return std::tan(x * x) - 1; };
    for (int n = 8; n <= 40; ++n) { // the roots are the square roots of (k + 1/4) pi
        const auto upper = static_cast<float>(sqrt(n * pi));
        const auto found = find_all_roots(f, bounds{1.0F, upper}, {.rel_tol = 1e-3F});
        REQUIRE(found.size() == static_cast<std::size_t>(n - 1));
    }
}

TEST_CASE("close roots") {
    check_roots(
        [](double x) { return (x - 0.5) * (x - 0.5001) * (x - 4) * (x - 4.05) * (x - 9.3); }, 0, 10,
        {0.5, 0.5001, 4, 4.05, 9.3});
    check_roots([](double x) { return pow(x - 1, 2) - 1e-24; }, 0, 3, {1 - 1e-12, 1 + 1e-12});
    check_roots([](double x) { return 1 - 2 / (1 + 1e6 * pow(x - 3.3, 2)); }, 0, 10,
                {3.299, 3.301});
}

TEST_CASE("roots that crowd towards an end") {
    check_roots([](double x) { return sin(1 / x); }, 1e-3, 1,
                sequence(1, 318, [](int n) { return 1 / (n * pi); }));
    check_roots([](double x) { return sin(1 / (1 - x)); }, 0, 0.999,
                sequence(1, 318, [](int n) { return 1 - 1 / (n * pi); }));
    check_roots([](double x) { return sin(std::log(x)); }, 1e-30, 1,
                sequence(0, 21, [](int n) { return exp(-n * pi); }));
    check_roots([](double x) { return exp(-x) * sin(20 * x); }, 0, 100,
                sequence(0, 636, [](int n) { return n * pi / 20; }));
}

TEST_CASE("roots that only touch zero are listed once, and near misses are not") {
    check_roots([](double x) { return pow(sin(x), 2); }, 0, 10, {0, pi, 2 * pi, 3 * pi});
    check_roots([](double x) { return pow(sin(x), 2); }, 0, 10, {0, pi, 2 * pi, 3 * pi}, 1e-5,
                {.abs_tol = 1e-5});
    check_roots([](double x) { return pow(x * x - 2, 4); }, -3, 3, {-sqrt2, sqrt2});
    check_roots([](double x) { return std::abs(x * x - 2); }, 0, 3, {sqrt2});
    check_roots([](double x) { return pow(x - 1, 2) + 1e-25; }, 0, 3, {});
    check_roots([](double x) { return sin(x) + 1 + 1e-12; }, 0, 30, {});
}

TEST_CASE("a multiple root in rounding noise is listed once") {
    check_roots([](double x) { return 1 - std::cos(x); }, -1, 10, {0, 2 * pi}, 1e-7);
    check_roots([](double x) { return exp(x) - 1 - x; }, -1, 1, {0}, 1e-7);
    check_roots([](double x) { return (((x - 4) * x + 6) * x - 4) * x + 1; }, 0, 3, {1}, 1e-3);
}

TEST_CASE("a root in a patch of noise about 0 is listed as 0") {
    for (const double lower : {0.0, -4.0}) {
        check_roots([](double x) { return std::cos(x) * std::cosh(x) - 1; }, lower, 4, {0}, 0);
        check_roots([](double x) { return std::tan(x) - x; }, lower, 4, {0}, 0);
    }
}

TEST_CASE("wherever the samples fall in the noise, the root is listed once and cheaply") {
    problems::random_source random(14);
    for (int trial = 0; trial < 100; ++trial) {
        const double upper = random.uniform(0.5, 2);
        check_roots([](double x) { return x * x - 2.2 * x + 1.21; }, 0, 1 + upper, {1.1}, 1e-7);
        check_roots([](double x) { return 1 + sin(x); }, -2 - upper, 0, {-pi / 2}, 1e-7);
        for (const double lower : {-1, 0}) {
            CHECK(check_roots([](double x) { return std::cos(x) - 1 + x * x / 2; }, lower, upper,
                              {0}, 0) < 5000);
            CHECK(check_roots([](double x) { return sin(x) - x + x * x * x / 6; }, lower, upper,
                              {0}, 0) < 5000);
        }
    }
}

TEST_CASE("roots at the bounds, also where rounding puts them a little outside") {
    check_roots([](double x) { return x * (x - 1); }, 0, 1, {0, 1});
    check_roots([](double x) { return sin(x); }, -pi, 2 * pi, {-pi, 0, pi, 2 * pi});
    check_roots([](double x) { return pow(sin(x), 2); }, 0, pi, {0, pi});
    check_roots([](double x) { return x - 1; }, 1, 1, {1});
    check_roots([](double x) { return x - 1; }, 1 + 1e-13, 2, {});
}

TEST_CASE("stretches of NaN are stepped over") {
    check_roots([](double x) { return sqrt(x * x - 1) - 1; }, -3, 3, {-sqrt2, sqrt2});
    check_roots([](double x) { return sqrt(1 - x * x); }, -3, 3, {-1, 1});
    check_roots([](double x) { return std::log(x - 1) + 20; }, 0, 3, {1 + exp(-20)});
    check_roots([](double x) { return sin(x) / x; }, -4, 7, {-pi, pi, 2 * pi});
    CHECK(search([](double) { return not_a_number; }, 0, 1).status == status::not_finite);
}

TEST_CASE("a search that is cut short says so") {
    const auto hinge = search([](double x) { return std::max(0.0, x - 1); }, -1, 3);
    REQUIRE((hinge.status == status::stalled && hinge.size() == 1 && hinge.evaluations < 1000));
    CHECK((hinge[0].enclosure->lower == -1 && std::abs(hinge[0].enclosure->upper - 1) < 1e-6));
    CHECK(search([](double) { return 0.0; }, 0, 1).status == status::stalled);
    CHECK(search([](double x) { return exp(-x * x); }, -50, 50).empty()); // underflow is no root
    CHECK(search([](double x) { return exp(-x); }, 0, infinity).empty());

    const auto crowded = search([](double x) { return sin(1 / x); }, 0, 1);
    CHECK((crowded.status == status::budget_exhausted && near(crowded.back().root, 1 / pi)));
    const auto endless = search([](double x) { return sin(x); }, 1, infinity);
    CHECK((endless.status == status::budget_exhausted && near(endless.front().root, pi)));
    for (const int budget : {0, 1, 10, 100, 200})
        CHECK(search([](double x) { return sin(x); }, 0, 100, {.max_evaluations = budget}).status ==
              status::budget_exhausted);
    check_roots([](double x) { return x * x - 2; }, -infinity, infinity, {-sqrt2, sqrt2});
}

TEST_CASE("bad arguments are invalid") {
    const auto f = [](double x) { return x; };
    CHECK(find_all_roots(f, bounds{not_a_number, 1}).status == status::invalid_argument);
    CHECK(find_all_roots(f, bounds{-1, 1}, {.abs_tol = -1}).status == status::invalid_argument);
    CHECK(find_all_roots(f, bounds{-1, 1}, {}, {.cells = 0}).status == status::invalid_argument);
}

TEST_CASE("more cells find a feature that no sample hinted at") {
    const auto well = [](double x) { return 1 - 2 * exp(-pow((x - 3.3) / 1e-3, 2)); };
    CHECK(find_all_roots(well, bounds{0, 10}, {}, {.cells = 5000}).size() == 2);
}

TEST_CASE("the zeros of J0, at a cost that grows linearly") {
    const auto bessel = [](double x) { return j0(x); };
    // Newton's method, from the first term of McMahon's expansion.
    const auto zero = [](int n) {
        double x = (n - 0.25) * pi;
        for (int step = 0; step < 5; ++step) x += j0(x) / j1(x);
        return x;
    };
    const int calls = check_roots(bessel, 0, 1000, sequence(1, 318, zero));
    CHECK(calls <= 30 * 318);
    CHECK(check_roots(bessel, 0, 10'000, sequence(1, 3183, zero)) <= 11 * calls);
}

TEST_CASE("planted roots are all found") {
    problems::random_source random(10);
    for (int trial = 0; trial < 300; ++trial) {
        const double width = random.log_uniform(1e-6, 1e6);
        const double lower = width * random.uniform(-3, 2);
        std::vector<std::pair<double, int>> planted; // with their multiplicities
        for (int n = random.integer(0, 8); n > 0; --n) {
            const double root = lower + width * random.uniform(0, 0.98);
            planted.emplace_back(root, random.integer(1, 6) == 1 ? random.integer(2, 3) : 1);
            if (random.integer(0, 3) == 0)
                planted.emplace_back(root + width * random.log_uniform(1e-9, 1e-2), 1);
        }
        std::sort(planted.begin(), planted.end());
        const double waves = random.uniform(0, 60);
        const double growth = random.uniform(-20, 20);
        const auto f = [&](double x) {
            double product = (1.5 + sin(waves * x / width)) * exp(growth * x / width);
            for (const auto& [root, multiplicity] : planted)
                product *= pow((x - root) / width, multiplicity);
            return product;
        };
        CAPTURE(trial);
        const auto found = search(f, lower, lower + width);
        REQUIRE((found && found.size() == planted.size()));
        for (std::size_t i = 0; i < planted.size(); ++i)
            REQUIRE(near(found[i].root, planted[i].first, 4));
    }
}

TEST_CASE("no frequency hides between the samples") {
    problems::random_source random(11);
    for (int trial = 0; trial < 100; ++trial) {
        const double frequency = trial < 10 ? pi * (1 << trial) : random.log_uniform(1, 2000);
        const double phase = random.uniform(0.1, 3);
        const auto found =
            find_all_roots([&](double x) { return sin(frequency * x + phase); }, bounds{0, 1});
        REQUIRE(found.size() == static_cast<std::size_t>((frequency + phase) / pi));
    }
    CHECK(find_all_roots([](float x) { return sin(x); }, bounds{1.0F, 100.0F}).size() == 31);
}

TEST_CASE("a root of order seven is listed, though its noise is a tenth of the interval") {
    const auto f = [](double x) {
        return ((((((x - 7) * x + 21) * x - 35) * x + 35) * x - 21) * x + 7) * x - 1;
    };
    check_roots(f, 0.9, 1.1, {1}, 2e-2);
    // Fused operations leave a finer noise, which the grid may follow down to neighbouring values.
    const auto fused = [](double x) {
        double sum = x - 7;
        for (const double coefficient : {21, -35, 35, -21, 7, -1})
            sum = std::fma(sum, x, coefficient);
        return sum;
    };
    problems::random_source random(16);
    for (int trial = 0; trial < 40; ++trial) {
        const double upper = random.uniform(1.05, 2);
        check_roots(f, 0.9, upper, {1}, 2e-2);
        check_roots(fused, 0.9, upper, {1}, 2e-2);
    }
}

} // namespace find_all_roots_test
