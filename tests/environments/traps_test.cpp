// A trap fires where a flag is raised, so no solver may raise one of its own.
#include "problems/practice.hpp"
#include "support/checks.hpp"

#ifdef GENSEC_TEST_BATCH
#include <gensec/batch.hpp>
#endif

#include <cfenv>
#include <cmath>
#include <vector>

namespace traps_test {

using gensec::bracket, gensec::find_root;

constexpr int trapped = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;

template <class Solve> bool solves_quietly(Solve solve) {
    std::feclearexcept(trapped);
    const bool solved = static_cast<bool>(solve());
    return std::fetestexcept(trapped) == 0 && solved;
}

TEST_CASE("a scalar solve of an ordinary problem raises no exception") {
    for (const problems::problem& p : problems::practice(20)) {
        const problems::function<double(double)> f = [&](double x) {
            const int before = std::fetestexcept(trapped);
            const double y = p.f(x);
            std::feclearexcept(trapped & ~before); // f's own are not ours
            return y;
        };
        const bracket range{p.lower, p.upper};
        const gensec::bounds limits{p.lower, p.upper};
        const double guess = find_root(f, range).root * 1.001;
        CAPTURE(p.family, guess);
        CHECK(solves_quietly([&] { return find_root(f, range); }));
        CHECK(solves_quietly([&] { return find_root(f, range, checks::tight); }));
        CHECK(solves_quietly([&] { return find_root(f, guess, range); }));
        CHECK(solves_quietly([&] { return find_root(f, guess, limits); }));
        CHECK(solves_quietly([&] { return gensec::find_threshold(f, range); }));
    }
    const problems::function<double(double)> wave = [](double x) { return std::sin(x) - x / 9; };
    CHECK(solves_quietly([&] { return find_root(wave, 1.0); }));
    CHECK(solves_quietly(
        [&] { return gensec::generalized_secant<double, 3>(3.0, 2.9).solve(wave); }));
    CHECK(solves_quietly([&] { return gensec::find_all_roots(wave, gensec::bounds{-9.0, 20.0}); }));
}

#ifdef GENSEC_TEST_BATCH
TEST_CASE("nor does a batch, whose lanes finish at different times") {
    std::vector<double> levels(1003);
    for (std::size_t i = 0; i < levels.size(); ++i) levels[i] = static_cast<double>(i) / 8;
    const auto f = [](auto x, auto level) { return x * x * x + x - level; };
    const std::vector<double> guesses(levels.size(), 2.0);
    CHECK(solves_quietly([&] {
        return gensec::find_root_batch(f, bracket{0, 9}, gensec::columns(levels));
    }));
    CHECK(solves_quietly([&] {
        return gensec::find_root_batch(f, guesses, bracket{0, 9}, gensec::columns(levels));
    }));
}
#endif

} // namespace traps_test
