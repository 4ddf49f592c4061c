#include "solvers/guarantees.hpp"

TEMPLATE_TEST_CASE("random functions, scales, brackets and tolerances", "", float, double,
                   long double) {
    guarantees::check_random_functions<TestType>(4000);
}

TEMPLATE_TEST_CASE("no f can pass the bound on calls", "", float, double, long double) {
    guarantees::check_adversary<TestType>(600);
}
