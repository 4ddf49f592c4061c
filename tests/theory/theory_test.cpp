#include "support/checks.hpp"

#include <boost/multiprecision/cpp_bin_float.hpp>

#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <vector>

namespace theory_test {

using checks::near;
using gensec::convergence_order;
using wide = boost::multiprecision::cpp_bin_float_100;

TEST_CASE("s_k has the known values") {
    CHECK(near(convergence_order(1), std::numbers::phi));
    CHECK(near(convergence_order<float>(1), std::numbers::phi_v<float>));
    CHECK(near<wide>(convergence_order<wide>(1), (1 + sqrt(wide(5))) / 2));
    CHECK(abs(convergence_order<wide>(2) - wide("1.839286755214161132551852564653286600424")) <
          1e-39);
    CHECK(abs(convergence_order<wide>(7) - wide("1.996031179735414589815317901755839774489")) <
          1e-39);
    CHECK(abs(convergence_order<wide>(10) - wide("1.999510401978285491440043956861529326661")) <
          1e-39);
    const std::array printed{1.618, 1.839, 1.928, 1.966,
                             1.984, 1.992, 1.996}; // the remark on Theorem 3.1
    for (std::size_t i = 0; i < printed.size(); ++i)
        CHECK(std::abs(convergence_order(static_cast<int>(i) + 1) - printed[i]) < 5e-4);
}

TEST_CASE("s_k solves its equation, rises with k, and keeps within its bounds") {
    wide previous = 1;
    for (int k = 1; k <= 120; ++k) {
        const auto s = convergence_order<wide>(k);
        wide sum = 0;
        for (int i = 0; i <= k; ++i) sum = sum * s + 1;
        REQUIRE(near<wide>(pow(s, k + 1), sum, 8 * k));
        const auto limits = gensec::convergence_order_bounds<wide>(k);
        REQUIRE((limits.lower < s && s < limits.upper && previous < s));
        previous = s;
    }
    CHECK(gensec::convergence_order_bounds(3).upper == 2 - 1.0 / 16);
    CHECK(near(gensec::convergence_order_bounds(3).lower, 2 - std::numbers::e / 16));
}

TEST_CASE("s_k does not overflow for huge k") {
    CHECK(convergence_order(5000) == 2);
    CHECK(convergence_order<float>(std::numeric_limits<int>::max()) == 2.0F);
    using vast = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<1500>,
                                               boost::multiprecision::et_off>;
    CHECK(abs(ldexp(2 - convergence_order<vast>(2000), 2001) - 1) < 1e-100);
}

TEST_CASE("efficiency indices") {
    CHECK(near(gensec::efficiency_index(2, 2), std::numbers::sqrt2));
    CHECK(gensec::efficiency_index(convergence_order(3), 1) == convergence_order(3));
    for (int calls = 1; calls < 10; ++calls) {
        const double limit = gensec::kung_traub_order(calls);
        CHECK(limit == std::pow(2, calls - 1));
        CHECK(near(gensec::efficiency_index(limit, calls), std::pow(2, 1 - 1.0 / calls), 4));
        CHECK(gensec::efficiency_index(limit, calls) < convergence_order(3));
    }
}

TEST_CASE("error constants") {
    CHECK(near(gensec::error_constant(2, 6, 12), -1.0 / 12)); // x^3 - 8 at 2, as in the paper
    CHECK(gensec::error_constant(1, 3.0, 2.0) == 0.75);       // the secant method's f'' / 2f'
    CHECK(near(gensec::error_constant(200, 1e300, 1.0),
               -std::exp(300 * std::log(10.0) - std::lgamma(202.0)), 5000));
    CHECK(near(gensec::asymptotic_error_constant(1, -4), std::pow(4, std::numbers::phi - 1), 4));
}

TEST_CASE("the observed order ignores what follows a zero") {
    CHECK(near(gensec::observed_order(std::vector{0.3, 1e-1, -1e-3, 1e-9, 0.0, 1e-5}), 3.0, 4));
    CHECK(std::isnan(gensec::observed_order(std::vector{0.1, 0.01})));
}

TEST_CASE("arguments out of range give NaN") {
    CHECK(std::isnan(convergence_order(0)));
    CHECK(std::isnan(gensec::convergence_order_bounds(-1).lower));
    CHECK(std::isnan(gensec::efficiency_index(2.0, 0)));
    CHECK(std::isnan(gensec::efficiency_index(0.5, 1)));
    CHECK(std::isnan(gensec::kung_traub_order(0)));
    CHECK(std::isnan(gensec::error_constant(2, 1.0, 0.0)));
    CHECK(std::isnan(gensec::asymptotic_error_constant(0, 1.0)));
}

} // namespace theory_test
