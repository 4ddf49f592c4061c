#include "types/suite.hpp"

#ifdef GENSEC_TEST_FLOAT128
#include <boost/multiprecision/float128.hpp>

TEST_CASE("float128") {
    using number = boost::multiprecision::float128;
    const number epsilon = std::numeric_limits<number>::epsilon();
    types::check_real_type(epsilon);
    types::check_range(number("1e-2000"), epsilon);
}
#endif
