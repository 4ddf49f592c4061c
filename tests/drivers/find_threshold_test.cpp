#include "problems/practice.hpp"
#include "support/checks.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

namespace find_threshold_test {

using checks::real_function;
using gensec::bracket, gensec::find_threshold, gensec::status;

TEST_CASE("a smooth f takes fewer calls than bisection's 22") {
    const auto found = find_threshold([](int n) { return 1 - std::pow(0.9995, n) - 0.99; },
                                      bracket<int>{0, 1'000'000});
    CHECK(found.value() == 9209); // the ceiling of ln 0.01 / ln 0.9995
    CHECK(found.evaluations <= 18);
}

TEST_CASE("monotone tables with plateaus agree with a linear scan") {
    problems::random_source random(8);
    for (int trial = 0; trial < 2000; ++trial) {
        std::vector<double> table{-1.0 * random.integer(0, 40)};
        for (int size = random.integer(1, 300); size > 0; --size)
            table.push_back(table.back() +
                            (random.integer(0, 3) == 0 ? std::floor(random.log_uniform(1, 9)) : 0));
        const double sign = trial % 2 == 0 ? 1 : -1;
        const auto first =
            std::find_if(table.begin(), table.end(), [](double y) { return y >= 0; });
        const std::size_t last = table.size() - 1;
        const auto exact = find_threshold([&](std::size_t i) { return sign * table.at(i); },
                                          bracket<std::size_t>{0U, last});
        const auto steps = [&](double x) { return sign * table.at(static_cast<std::size_t>(x)); };
        const auto real = find_threshold(steps, bracket{0.0, static_cast<double>(last)});
        CAPTURE(trial);
        if (first == table.end()) {
            CHECK(exact.status == status::no_sign_change);
            CHECK(real.status == status::no_sign_change);
            continue;
        }
        CHECK(exact.value() == static_cast<std::size_t>(first - table.begin()));
        CHECK(exact.evaluations <= 2 + static_cast<int>(std::bit_width(last)) + 4);
        CHECK(real.value() == static_cast<double>(first - table.begin()));
    }
}

TEMPLATE_TEST_CASE("the answer is exact over the whole type", "", std::int8_t, std::int64_t,
                   std::uint64_t) {
    using limits = std::numeric_limits<TestType>;
    for (const int below_top : {0, 1, 77, 126}) {
        const auto answer = static_cast<TestType>(limits::max() - static_cast<TestType>(below_top));
        const auto f = [=](TestType n) {
            return n < answer ? -1 - static_cast<double>(answer) + static_cast<double>(n) - 4096
                              : 1.0;
        };
        const auto found = find_threshold(f, bracket<TestType>{limits::min(), limits::max()});
        CHECK(found.value() == answer);
        CHECK(found.evaluations <= 2 + 8 * static_cast<int>(sizeof(TestType)) + 4);
    }
}

TEST_CASE("on a smooth f it is a root on the far side, for two more calls at most") {
    for (const problems::problem& p : problems::practice(10)) {
        const bracket range{p.lower, p.upper};
        const gensec::options<double> wanted{.abs_tol = 1e-10, .rel_tol = 1e-10};
        const auto root = gensec::bracketed_secant<double>(range, wanted).solve(p.f);
        const auto found = find_threshold(p.f, range, wanted);
        CAPTURE(p.family);
        CHECK(p.f(found.value()) * p.f(p.lower) <= 0);
        CHECK(std::abs(found.root - root.root) <= 2e-10 * (1 + std::abs(root.root)));
        CHECK(found.evaluations <= root.evaluations + 2);
    }
}

TEST_CASE("a zero does not end it, and failures say why") {
    const auto among_reals = [](real_function f) { return find_threshold(f, bracket{0, 30}); };
    CHECK(among_reals([](double x) { return std::floor(x) - 4; }).value() == 4);
    CHECK(among_reals([](double x) { return x; }).value() == 0);
    CHECK(among_reals([](double x) { return x + 1; }).status == status::no_sign_change);
    const auto undefined_inside = [](double x) {
        return std::abs(x - 15) < 9 ? checks::not_a_number : x - 15;
    };
    CHECK(among_reals(undefined_inside).status == status::not_finite);
    CHECK(find_threshold(undefined_inside, bracket<int>{0, 30}).status == status::not_finite);
    static_assert(find_threshold([](int n) { return n * n - 50; }, bracket<int>{0, 99}).root == 8);
}

TEST_CASE("a predicate gives the least x at which it holds, which may be the lower end") {
    // The distribution function of a Poisson(2) is 0.135, 0.406, 0.677, 0.857, 0.947, 0.983, ...
    const auto cdf = [](int k) {
        double sum = 0;
        for (int i = 0; i <= k; ++i) sum += std::exp(-2) * std::pow(2, i) / std::tgamma(i + 1);
        return sum;
    };
    const auto quantile = [&](double p) {
        return find_threshold([&](int k) { return cdf(k) >= p; }, bracket<int>{0, 100});
    };
    CHECK((quantile(0.05).value() == 0 && quantile(0.05).evaluations == 1));
    CHECK((quantile(0.5).value() == 2 && quantile(0.95).value() == 5 && quantile(0.95).residual));
    CHECK(quantile(2).status == status::no_sign_change);
}

TEMPLATE_TEST_CASE("a predicate's threshold is found wherever it lies", "", float, double) {
    using T = TestType;
    using predicate = problems::function<bool(T)>;
    problems::random_source random(5);
    for (int trial = 0; trial < 600; ++trial) {
        const T place = static_cast<T>((trial % 4 == 0 ? -1 : 1) * random.log_uniform(1e-6, 1e3));
        const T tolerance = static_cast<T>(trial % 3 == 0 ? 1e-3 : 0);
        const bracket<T> range{trial % 2 == 0 ? -2000 : 0,
                               trial % 5 == 0 ? checks::infinity : 2000};
        const auto found = find_threshold(predicate([&](T x) { return x >= place; }), range,
                                          {.abs_tol = tolerance, .f_tol = 5});
        CAPTURE(place, tolerance, range.lower, range.upper, found);
        REQUIRE((found && found.residual == 1 && found.root >= place));
        REQUIRE(found.root - place <= tolerance);

        const auto whole = static_cast<int>(std::ceil(place));
        const auto least =
            find_threshold([&](int n) { return n >= whole; }, bracket<int>{-9, 1014});
        REQUIRE((least.value() == std::max(whole, -9) && least.evaluations <= 2 + 10 + 4));
    }
    CHECK(find_threshold(predicate([](T x) { return x > -1; }), bracket<T>{0, 1}).value() == 0);
    const auto never = find_threshold(predicate([](T x) { return x > 2; }), bracket<T>{0, 1});
    CHECK((never.status == status::no_sign_change && never.residual == 0));
}

TEST_CASE("an f that always keeps the larger part takes at most four calls more than bisection") {
    problems::random_source random(18);
    for (int trial = 0; trial < 500; ++trial) {
        const auto width = static_cast<std::uint64_t>(random.log_uniform(2, 1e19));
        std::uint64_t below = 0;
        std::uint64_t above = width;
        const auto adversary = [&](std::uint64_t n) {
            const bool is_below = n == 0 || (n != width && above - n > n - below);
            (is_below ? below : above) = n;
            return (is_below ? -1 : 1) * random.log_uniform(1e-3, 1e3);
        };
        const auto found = find_threshold(adversary, bracket<std::uint64_t>{0U, width});
        REQUIRE((found.value() == above && above - below == 1));
        REQUIRE(found.evaluations <= 2 + static_cast<int>(std::bit_width(width - 1)) + 4);
    }
}

} // namespace find_threshold_test
