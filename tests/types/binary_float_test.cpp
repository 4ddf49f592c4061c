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

TEST_CASE("a list or a scan may reach either end of a type with a billion binades") {
    using real = boost::multiprecision::cpp_bin_float_100;
    using limits = std::numeric_limits<real>;
    using gensec::bounds, gensec::status;
    static_assert(limits::min_exponent < -1'000'000'000 && limits::max_exponent > 1'000'000'000);
    const problems::function<real(real)> f = [](const real& x) { return x - 1; };

    const auto list = gensec::find_all_roots(f, bounds<real>(limits::min(), 10));
    CHECK((list && list.size() == 1 && list[0].root == 1));
    for (const real& upper : {real(10), limits::max()}) {
        const auto part = gensec::find_all_roots(f, bounds<real>(limits::min(), upper),
                                                 {.max_evaluations = 1000});
        CHECK((part || part.status == status::budget_exhausted));
        CHECK((part.size() == 1 && part[0].root == 1 && part.evaluations <= 1000));
    }
    const auto first =
        gensec::find_first_root(f, gensec::scan<real>(limits::max(), 0), {.max_evaluations = 100});
    CHECK((first ? first.root == 1 : first.status == status::budget_exhausted));
}
