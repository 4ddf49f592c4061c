#include "types/suite.hpp"

#ifdef GENSEC_TEST_FLOAT128
#include <boost/multiprecision/float128.hpp>

template <> struct gensec::number_traits<__float128> {
    static __float128 epsilon(const __float128& /*x*/) { return ldexpq(1, -112); }
    static __float128 smallest() { return ldexpq(1, -16494); }
    static __float128 largest() { return ldexpq(2 - ldexpq(1, -112), 16383); }
};

TEST_CASE("GCC's own __float128, which counts as floating-point but has no limits or sqrt") {
    types::check_real_type(ldexpq(1, -112));
    types::check_range(ldexpq(1, -9000), ldexpq(1, -112));
}

TEST_CASE("float128") {
    using number = boost::multiprecision::float128;
    const number epsilon = std::numeric_limits<number>::epsilon();
    types::check_real_type(epsilon);
    types::check_range(number("1e-2000"), epsilon);
}
#endif
