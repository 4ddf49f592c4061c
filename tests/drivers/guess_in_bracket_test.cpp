#include "problems/awkward.hpp"
#include "problems/practice.hpp"
#include "support/checks.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace guess_in_bracket_test {

using gensec::bracket, gensec::find_root, gensec::status;

TEST_CASE("any guess keeps a bracket's guarantees, and ask and tell takes about as many calls") {
    problems::random_source random(5);
    for (const auto& set : {problems::practice(10), problems::awkward()}) {
        int direct_calls = 0;
        int told_calls = 0;
        for (const problems::problem& p : set) {
            const bracket range{p.lower, p.upper};
            const double guess = random.uniform(p.lower, p.upper);
            CAPTURE(p.family, guess);
            const auto calls_of = [&](const auto& solve) {
                auto f = checks::record(p.f);
                CHECK(checks::is_verified(solve(f), p.f, checks::tight));
                CHECK((f.stays_within(p.lower, p.upper) && !f.repeats()));
                return f.calls();
            };
            using solver = gensec::bracketed_secant<double>;
            direct_calls +=
                calls_of([&](auto& f) { return find_root(f, guess, range, checks::tight); });
            direct_calls += calls_of([&](auto& f) { return find_root(f, range, checks::tight); });
            told_calls +=
                calls_of([&](auto& f) { return solver(guess, range, checks::tight).solve(f); });
            told_calls += calls_of([&](auto& f) { return solver(range, checks::tight).solve(f); });
        }
        CHECK(std::abs(told_calls - direct_calls) <= direct_calls / 50);
    }
}

TEST_CASE("a good guess saves a third of the calls, and a useless one costs little") {
    problems::random_source random(6);
    const problems::problem_set set = problems::practice();
    int alone = 0;
    int good = 0;
    int useless = 0;
    for (const problems::problem& p : set) {
        const bracket range{p.lower, p.upper};
        const auto found = find_root(p.f, range, checks::tight);
        alone += found.evaluations;
        good += find_root(p.f, found.root * (random.integer(0, 1) == 0 ? 0.95 : 1.05), range,
                          checks::tight)
                    .evaluations;
        useless +=
            find_root(p.f, random.uniform(p.lower, p.upper), range, checks::tight).evaluations;
    }
    CHECK(3 * good <= 2 * alone);
    CHECK(2 * (useless - alone) <= 3 * static_cast<int>(set.size()));
}

TEST_CASE("the sign change next to the guess is preferred, and the ends are not needed") {
    auto f = checks::record([](double x) { return std::sin(x); });
    CHECK(checks::near(find_root(f, 9.3, bracket{1, 20}).value(), 3 * std::numbers::pi));
    CHECK(f.stays_within(8, 11));
}

TEST_CASE("a guess outside is moved in, and what cannot be solved says why") {
    auto f = checks::record([](double x) { return x * x - 2; });
    for (const double guess : {-5.0, 50.0, checks::infinity})
        CHECK(checks::near(find_root(f, guess, bracket{0, 3}).value(), std::numbers::sqrt2));
    CHECK(f.stays_within(0, 3));
    CHECK(find_root(f, 4.0, bracket{3, 9}).status == status::no_sign_change);
    const int calls = f.calls();
    CHECK(find_root(f, checks::not_a_number, bracket{0, 3}).status == status::invalid_argument);
    CHECK(f.calls() == calls);
    CHECK(find_root([](double x) { return 1 / (x * x - 2); }, 1.3, bracket{0, 3}).status ==
          status::pole);
}

} // namespace guess_in_bracket_test
