#include "support/checks.hpp"
#include "support/iterates.hpp"

#include <boost/multiprecision/cpp_int.hpp>

namespace rational_test {

using gensec::generalized_secant, gensec::status;
using rational = boost::multiprecision::cpp_rational;

rational parabola(const rational& x) { return x * x - 2; }

TEST_CASE("exact rationals give the exact iterates, to a given tolerance") {
    const rational tolerance(1, pow(boost::multiprecision::cpp_int(10), 60));
    generalized_secant<rational, 2> solver(1, 2, {.abs_tol = tolerance});
    const auto x = checks::iterates(solver, parabola);
    CHECK((x.at(2) == rational(4, 3) && x.at(3) == rational(17, 12) &&
           x.at(4) == rational(577, 408)));
    const rational root = solver.solve(parabola).value();
    CHECK((parabola(root - tolerance) < 0 && parabola(root + tolerance) > 0));
}

TEST_CASE("exact rationals end, whatever the equation") {
    const gensec::options<rational> wanted{.rel_tol = rational(1, 1000000)};
    CHECK(generalized_secant<rational, 2>(1, 2).solve(parabola).status == status::invalid_argument);
    CHECK(generalized_secant<rational, 2>(-1, 1, wanted).solve(parabola).status == status::stalled);
    CHECK(generalized_secant<rational, 2>(1, 2, wanted)
              .solve([](const rational& x) -> rational { return 3 * x - 1; })
              .value() == rational(1, 3));
    CHECK(generalized_secant<rational, 3>(1, 2, wanted)
              .solve([](const rational& x) -> rational { return x * x + 3; })
              .status == status::stalled);
}

} // namespace rational_test
