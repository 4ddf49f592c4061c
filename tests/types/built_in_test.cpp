#include "types/suite.hpp"

#include <limits>
#include <numbers>

TEMPLATE_TEST_CASE("the built-in types", "", float, double, long double) {
    using limits = std::numeric_limits<TestType>;
    types::check_real_type(limits::epsilon());
    types::check_range(std::sqrt(limits::min()) * 1024, limits::epsilon());
}

TEST_CASE("solving in constant expressions") {
    using gensec::bracket, gensec::find_root, std::numbers::sqrt2;
    constexpr auto parabola = [](auto x) { return x * x - 2; };
    constexpr std::array roots{
        find_root(parabola, bracket{0, 2}).root,
        find_root(parabola, bracket{1e-9, 1e9}).value(),
        find_root(parabola, 30).value(),
        find_root([](double x) { return 1 - 2 / (x * x); }, bracket{1e-3, 1e3}).value(),
        find_root([](double x) { return x * x < 2 ? -1 : 1; }, bracket{-1, 9}).value(),
        find_root([](double x) { return (x * x - 2) * (x * x - 2) * (x * x - 2); }, bracket{1, 9})
            .value(),
        static_cast<double>(find_root(parabola, bracket{0.0L, 2.0L}).value()),
        gensec::generalized_secant<double, 3>(1, 2).solve(parabola).value()};
    for (const double root : roots) CHECK(checks::near(root, sqrt2));

    constexpr float in_float = find_root(parabola, bracket{0.0F, 2.0F}).value();
    constexpr double order = gensec::convergence_order<double>(1);
    CHECK(checks::near(in_float, std::numbers::sqrt2_v<float>));
    CHECK(checks::near(order, std::numbers::phi));
    static_assert(find_root(parabola, bracket{2, 3}).status == gensec::status::no_sign_change);
    static_assert(gensec::generalized_secant<double, 2>(-1, 1).solve(parabola).status ==
                  gensec::status::stalled);
}
