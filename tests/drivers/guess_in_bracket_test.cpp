#include "problems/awkward.hpp"
#include "problems/practice.hpp"
#include "support/checks.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

namespace guess_in_bracket_test {

using gensec::bracket, gensec::find_root, gensec::status;

/// A compiler that has fused multiply-adds uses them at different places in the two drivers. The
/// points then differ by rounding, until the last few.
bool are_same(const std::vector<double>& a, const std::vector<double>& b) {
#if defined(__FP_FAST_FMA) || defined(__FMA__) || defined(__ARM_FEATURE_FMA)
    constexpr std::size_t compared = 5;
    for (std::size_t i = 0; i < std::min({a.size(), b.size(), compared}); ++i)
        if (std::abs(a[i] - b[i]) > 1e-6 * (1 + std::abs(a[i]))) return false;
    return true;
#else
    return a == b;
#endif
}

TEST_CASE("any guess keeps a bracket's guarantees, and ask and tell gives the same points") {
    problems::random_source random(5);
    for (const auto& set : {problems::practice(10), problems::awkward()})
        for (const problems::problem& p : set) {
            const bracket range{p.lower, p.upper};
            const double guess = random.uniform(p.lower, p.upper);
            CAPTURE(p.family, guess);
            auto direct = checks::record(p.f);
            auto told = checks::record(p.f);
            CHECK(checks::is_verified(find_root(direct, guess, range, checks::tight), p.f,
                                      checks::tight));
            CHECK((direct.stays_within(p.lower, p.upper) && !direct.repeats()));
            CHECK(gensec::bracketed_secant<double>(guess, range, checks::tight).solve(told));
            CHECK(are_same(told.points, direct.points));

            direct.points.clear();
            told.points.clear();
            CHECK(find_root(direct, range, checks::tight));
            CHECK(gensec::bracketed_secant<double>(range, checks::tight).solve(told));
            CHECK(are_same(told.points, direct.points));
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
