#include "types/suite.hpp"

#include <boost/multiprecision/cpp_bin_float.hpp> // its is_negative must not clash with ours
#include <boost/multiprecision/mpfr.hpp>

TEST_CASE("mpfr_float, at precisions set at run time, with expression templates on") {
    using number = boost::multiprecision::mpfr_float;
    const unsigned callers = number::default_precision();
    for (const unsigned digits : {10U, 150U}) {
        number::default_precision(digits);
        const number epsilon = pow(number(10), -static_cast<int>(digits));
        types::check_real_type(epsilon);
        types::check_range(number("1e-5000"), epsilon);
    }
    // Expressions deduce the number that they stand for.
    const number one = 1;
    const gensec::result<number> r = gensec::find_root([](const number& x) { return x * x - 2; },
                                                       gensec::bracket{one - 1, one + one});
    CHECK(abs(r.value() - sqrt(number(2))) < 1e-149);
    CHECK(gensec::find_root([](const number& x) { return x * x - 2; }, one + one));
    number::default_precision(callers);
}
