#include "support/iterates.hpp"
#include "types/suite.hpp"

#include <boost/multiprecision/cpp_complex.hpp>

namespace binary_complex_test {

using gensec::find_root, gensec::generalized_secant;
using wide_complex = boost::multiprecision::cpp_complex<600>;

TEST_CASE("roots in Boost's cpp_complex, also from a real guess") {
    types::check_complex_type<wide_complex>();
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

} // namespace binary_complex_test
