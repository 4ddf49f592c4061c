#include "problems/problem.hpp"
#include "support/checks.hpp"
#include "support/iterates.hpp"
#include "types/suite.hpp"

#include <boost/multiprecision/cpp_complex.hpp>

#include <complex>
#include <numbers>

namespace complex_test {

using gensec::find_root, gensec::generalized_secant, gensec::status;
using complex = std::complex<double>;
using wide_complex = boost::multiprecision::cpp_complex<600>;

TEMPLATE_TEST_CASE("complex roots, also from a real guess", "", std::complex<float>, complex,
                   wide_complex) {
    using Z = TestType;
    using real = typename Z::value_type;
    const real error = 8 * std::numeric_limits<real>::epsilon();
    const auto circle = [](const Z& z) -> Z { return z * z + Z(1); };
    const auto is_i = [&](const gensec::result<Z>& r) {
        return r && abs(Z(r.root * r.root + Z(1))) < error;
    };
    CHECK(is_i(find_root(circle, Z(1))));
    CHECK(is_i(find_root(circle, Z(0))));
    gensec::root_path path([](const Z& z, const auto& p) -> Z { return z * z + Z(p); }, Z(0, 2), 4);
    CHECK(is_i(path.at(1)));
    CHECK(is_i(generalized_secant<Z, 2>(Z(1, 2), Z(1, 1)).solve(circle)));
    CHECK(abs(Z(find_root([](const Z& z) -> Z { return z - Z(1); }, Z(1, 1)).value() - Z(1))) <
          error);
    CHECK(find_root([](const Z&) { return Z(5); }, Z(1)).status == status::stalled);
}

TEST_CASE("nearness: a root in Boost's cpp_complex is returned from any number of its digits") {
    using real = wide_complex::value_type;
    const wide_complex root(sqrt(real(2)) / 2, sqrt(real(2)) / 2);
    const auto f = [](const wide_complex& z) -> wide_complex { return z * z * z * z + 1; };
    for (const int digits : {2, 5, 6, 7, 8, 12, 40, 149, 151, 299, 301, 590, 599, 700}) {
        const real offset = pow(real(10), -digits);
        const auto found = find_root(f, wide_complex(root + wide_complex(offset, -offset)));
        CAPTURE(digits);
        CHECK((found && abs(found.root - root) < 8 * std::numeric_limits<real>::epsilon()));
    }
}

TEST_CASE("a rectangle in Boost's cpp_complex") {
    types::check_rectangle<boost::multiprecision::cpp_complex_quad>();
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

TEST_CASE("the order is s_k for complex roots too") {
    using real = wide_complex::value_type;
    const wide_complex root(1, 2);
    const auto check_order = [&](auto solver, int k) {
        const auto points = checks::iterates(solver, [&](const wide_complex& z) -> wide_complex {
            return root * root / (z * z) - 1;
        });
        const real order =
            gensec::observed_order(checks::errors_above(points, root, real("1e-550")));
        CHECK(abs(order - gensec::convergence_order(k)) < 0.01);
    };
    check_order(generalized_secant<wide_complex, 1>(wide_complex(1.2, 2), wide_complex(1, 1.9)), 1);
    check_order(generalized_secant<wide_complex, 2>(wide_complex(1.2, 2), wide_complex(1, 1.9)), 2);
    check_order(generalized_secant<wide_complex, 4>(wide_complex(1.2, 2), wide_complex(1, 1.9)), 4);
}

} // namespace complex_test
