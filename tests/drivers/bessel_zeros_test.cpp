// Roots in order against Boost's zeros of Bessel functions, which come from asymptotic series.
#include "support/checks.hpp"

#include <boost/math/special_functions/bessel.hpp>

namespace bessel_zeros_test {

TEST_CASE("the first zeros of Bessel functions, which at a high order begin in underflow") {
    // Boost would otherwise compile all of this for long double.
    using in_double = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
    for (const double order : {0.0, 0.5, 7.0, 40.0, 260.0}) {
        const auto f = [=](double x) { return boost::math::cyl_bessel_j(order, x, in_double()); };
        auto zeros = gensec::roots_in_order(checks::real_function(f), gensec::scan{0.0});
        auto each = zeros.begin();
        for (int n = 1; n <= 10; ++n, ++each) {
            CAPTURE(order, n);
            REQUIRE((each != zeros.end()));
            CHECK(checks::near(each->root, boost::math::cyl_bessel_j_zero(order, n, in_double()),
                               64));
        }
    }
}

} // namespace bessel_zeros_test
