// The arguments and outputs of a batch.
#include "support/checks.hpp"

#include <gensec/batch.hpp>

#include <array>
#include <cfenv>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <vector>

namespace find_root_batch_test {

using gensec::bracket, gensec::columns, gensec::find_root_batch, gensec::status;

TEST_CASE("one bad problem spoils no other") {
    const std::array p{-600.0, -14.0, -400.0};
    const std::array q{216.0, -330.0, 625.0};
    const auto out =
        find_root_batch([](auto x, auto a, auto b) { return a * (1.0 + x) * (1.0 + x) + b; },
                        bracket{-1, 5}, columns(p, q));
    CHECK(out.statuses ==
          std::vector{status::converged, status::no_sign_change, status::converged});
    CHECK((checks::near(out.roots[0], -0.4) && checks::near(out.roots[2], 0.25, 4)));
    CHECK((!out && out.status == status::no_sign_change));
}

TEST_CASE("an f of scalars works too, and each column keeps its type") {
    const std::vector powers{2, 3, 5};
    const std::vector targets{4.0, 27.0, 1024.0};
    const auto out = find_root_batch([](double x, int n, double y) { return std::pow(x, n) - y; },
                                     bracket{0, 10}, columns(powers, targets));
    CHECK((out && checks::near(out.roots[0], 2.0) && checks::near(out.roots[1], 3.0) &&
           checks::near(out.roots[2], 4.0)));

    const std::vector ranges{bracket{3.0, 4.0}, bracket{6.0, 7.0}};
    const auto no_columns = find_root_batch(
        [](auto x) {
            using std::sin;
            return sin(x);
        },
        ranges, columns());
    CHECK((checks::near(no_columns.roots[0], std::numbers::pi) &&
           checks::near(no_columns.roots[1], 2 * std::numbers::pi)));
}

TEST_CASE("an exception from f reaches the caller") {
    std::vector<double> targets(20'000, 1);
    targets[15'000] = -1;
    const auto f = [](double x, double y) { return y < 0 ? throw std::domain_error("f") : x - y; };
    for (const int count : {1, 2})
        CHECK_THROWS_AS(
            find_root_batch(f, bracket{0, 3}, columns(targets), {}, gensec::threads{count}),
            std::domain_error);
}

TEST_CASE("whenever f throws, the caller's spans hold no converged that is untrue") {
    std::vector<double> signs(150, 1); // f has a root for 1, and a pole for -1
    for (std::size_t i = 0; i < signs.size(); i += 3) signs[i] = -1;
    int calls_left = 0;
    const auto on_vectors = [&](auto x, auto sign) {
        if (--calls_left < 0) throw std::domain_error("f");
        const auto y = x * x - 2.0;
        return (1.0 + sign) * y + (1.0 - sign) / y;
    };
    const auto on_scalars = [&](double x, double sign) { return on_vectors(x, sign); };
    const auto check = [&](const auto& f) {
        for (int calls = 0; calls < 600; calls += 7) {
            std::vector<double> roots(signs.size());
            std::vector statuses(signs.size(), status::converged);
            std::vector<int> counts(signs.size());
            calls_left = calls;
            try {
                find_root_batch(f, bracket{0, 3}, columns(signs),
                                gensec::batch_spans{roots, statuses, counts});
            } catch (const std::domain_error&) {
                CHECK(std::count(statuses.begin(), statuses.end(), status::budget_exhausted) > 0);
            }
            int untrue = 0;
            for (std::size_t i = 0; i < signs.size(); ++i)
                if (statuses[i] == status::converged &&
                    (signs[i] < 0 || !checks::near(roots[i], std::numbers::sqrt2)))
                    ++untrue;
            CAPTURE(calls);
            CHECK(untrue == 0);
        }
    };
    check(on_vectors);
    check(on_scalars);
}

TEST_CASE("a batch of floats stays inside a bracket of doubles") {
    for (int tenths = 1; tenths < 30; ++tenths) {
        const double end = 0.1 * tenths;
        const auto f = [&](float x, float p) {
            REQUIRE((end <= static_cast<double>(x) && static_cast<double>(x) <= 2 * end));
            return x - p;
        };
        const std::vector<float> ps{static_cast<float>(1.5 * end), 0, 9};
        CHECK(find_root_batch(f, bracket{end, 2 * end}, columns(ps)).roots[0] == ps[0]);
    }
}

TEST_CASE("empty input is fine, and unequal lengths are refused before any work") {
    int calls = 0;
    const auto f = [&](auto x, auto a, auto b) {
        ++calls;
        return a * x - b;
    };
    const std::vector<double> none;
    const std::vector two{1.0, 2.0};
    const std::vector three{1.0, 2.0, 3.0};
    const auto empty = find_root_batch(f, bracket{0, 9}, columns(none, none));
    CHECK((empty && empty.roots.empty()));

    const auto unequal = find_root_batch(f, bracket{0, 9}, columns(two, three));
    CHECK((unequal.status == status::invalid_argument &&
           unequal.statuses == std::vector(3, status::invalid_argument)));
    CHECK(find_root_batch(f, std::vector{bracket{0, 9}}, columns(two, two)).status ==
          status::invalid_argument);
    CHECK(find_root_batch(f, bracket{0, 9}, columns(two, two), {.rel_tol = -1}).status ==
          status::invalid_argument);
    CHECK(find_root_batch(f, bracket{0, 9}, columns(two, two), {}, gensec::threads{0}).status ==
          status::invalid_argument);
    std::array<double, 1> roots{};
    std::array<status, 2> statuses{};
    std::array<int, 2> counts{};
    CHECK(find_root_batch(f, bracket{0, 9}, columns(two, two),
                          gensec::batch_spans{roots, statuses, counts}) ==
          status::invalid_argument);
    CHECK(calls == 0);
}

TEST_CASE("columns own temporaries, and any number of threads gives the caller's results") {
    const auto squares = columns(std::vector<double>(10'000, 2.0));
    const auto solve = [&](int count) {
        const auto f = [](auto x, auto square) { return x * x - square; };
        return find_root_batch(f, bracket{0, 3}, squares, {.abs_tol = 1e-6}, gensec::threads{count})
            .roots;
    };
    CHECK(std::abs(solve(100'000).back() - std::sqrt(2.0)) <= 1e-6);
    std::fesetround(FE_UPWARD);
    const bool are_alike = solve(1) == solve(2);
    std::fesetround(FE_TONEAREST);
    CHECK(are_alike);
}

TEST_CASE("the floating-point flags that f raises reach the caller from any thread") {
    std::vector<double> divisors(10'000, 1);
    const auto f = [](double x, double divisor) { return x - std::min(1 / divisor, 2.0); };
    for (const int count : {1, 2})
        for (std::size_t i = 0; i < divisors.size(); i += 4'096) {
            const auto raises = [&](double divisor) {
                divisors[i] = divisor;
                std::feclearexcept(FE_ALL_EXCEPT);
                return find_root_batch(f, bracket{0, 3}, columns(divisors), {},
                                       gensec::threads{count}) &&
                       std::fetestexcept(FE_DIVBYZERO) != 0;
            };
            CHECK(raises(0));
            CHECK_FALSE(raises(1));
        }
}

TEST_CASE("a generic f gets columns of integers as reals") {
    const auto out = find_root_batch([](auto x, auto a, auto b) { return x - a / b; },
                                     bracket{0, 9}, columns(std::array{1, 7}, std::array{2, 4}));
    CHECK(out.roots == std::vector{0.5, 1.75});
}

} // namespace find_root_batch_test
