#include "problems/problem.hpp"
#include "support/checks.hpp"
#include "types/suite.hpp"

#include <complex>
#include <numbers>

namespace complex_test {

using gensec::find_root, gensec::generalized_secant, gensec::status;
using complex = std::complex<double>;

TEMPLATE_TEST_CASE("complex roots, also from a real guess", "", float, double) {
    types::check_complex_type<std::complex<TestType>>();
}

TEST_CASE("transcendental and multiple complex roots") {
    const auto distance = [](auto f, complex guess, complex root) {
        const complex found = find_root(f, guess).value();
        return std::min(abs(found - root), abs(conj(found) - root));
    };
    CHECK(distance([](complex z) { return exp(z) + 1.0; }, 1, {0, std::numbers::pi}) < 1e-15);
    CHECK(distance([](complex z) { return sin(z) - 2.0; }, 1,
                   {std::numbers::pi / 2, std::acosh(2)}) < 1e-15);
    CHECK(distance([](complex z) { return pow(z - complex(1, 2), 5); }, 0, {1, 2}) < 1e-14);
    CHECK(distance([](complex z) { return z * z; }, 1, 0) == 0);
    CHECK(distance([](complex z) { return z - 1e20; }, 1, 1e20) < 1e5);
}

TEST_CASE("any guess leads to a root of a polynomial") {
    problems::random_source random(13);
    for (int trial = 0; trial < 1000; ++trial) {
        const auto point = [&](double size) { return std::polar(size, random.uniform(0, 7)); };
        std::vector<complex> roots(static_cast<std::size_t>(random.integer(1, 12)));
        for (complex& root : roots) root = point(random.uniform(0.1, 3));
        const auto f = [&](complex z) {
            complex product = 1;
            for (const complex& root : roots) product *= z - root;
            return product;
        };
        const auto r = find_root(f, point(random.log_uniform(1e-3, 1e3)));
        CAPTURE(trial, r);
        REQUIRE((r && std::any_of(roots.begin(), roots.end(),
                                  [&](complex root) { return abs(r.root - root) < 1e-14; })));
    }
}

TEST_CASE("e^z has no root, and says so") {
    const auto f = [](complex z) { return exp(z); };
    for (const complex guess : {complex(0), complex(1), complex(3, -8), complex(-740, 1)}) {
        CHECK(find_root(f, guess).status == status::stalled);
        CHECK_FALSE(find_root(f, guess, {.rel_tol = 1e-3}));
        CHECK_FALSE(generalized_secant<complex, 3>(guess, guess + 0.5).solve(f));
    }
    CHECK(find_root(f, complex(checks::not_a_number)).status == status::invalid_argument);
}

} // namespace complex_test
