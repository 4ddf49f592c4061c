#include "solvers/guarantees.hpp"
#include "types/suite.hpp"

#include <boost/multiprecision/cpp_bin_float.hpp>

TEST_CASE("cpp_bin_float_100, with expression templates off") {
    using number = boost::multiprecision::cpp_bin_float_100;
    const number epsilon = std::numeric_limits<number>::epsilon();
    types::check_real_type(epsilon);
    types::check_range(number("1e-5000"), epsilon);
}

TEST_CASE("the bracketed solver's guarantees hold in cpp_bin_float_quad") {
    using quad = boost::multiprecision::cpp_bin_float_quad;
    guarantees::check_random_functions<quad>(400);
    guarantees::check_adversary<quad>(60);
}

TEST_CASE("a list may start at the least value of a type with a billion binades") {
    using real = boost::multiprecision::cpp_bin_float_quad;
    const problems::function<real(real)> f = [](const real& x) { return x - 1; };
    const gensec::bounds<real> limits(std::numeric_limits<real>::min(), 10);
    for (const std::optional<int> budget : {std::optional<int>(), std::optional(1000)}) {
        const auto list = gensec::find_all_roots(f, limits, {.max_evaluations = budget});
        CHECK((list && list.size() == 1 && list[0].root == 1));
    }
}
