#include "types/suite.hpp"

#include <boost/multiprecision/cpp_dec_float.hpp>

TEST_CASE("cpp_dec_float_50, with expression templates on") {
    using number = boost::multiprecision::cpp_dec_float_50;
    const number epsilon = std::numeric_limits<number>::epsilon();
    types::check_real_type(epsilon);
    types::check_range(number("1e-5000"), epsilon);
}
