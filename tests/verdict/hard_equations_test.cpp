// Equations that mislead solvers: underflow, cancellation, poles, and the edge of f's domain.
#include "problems/cash_flows.hpp"
#include "support/checks.hpp"

#include <cmath>
#include <complex>
#include <numbers>
#include <vector>

namespace hard_equations_test {

using gensec::bounds, gensec::bracket, gensec::find_all_roots, gensec::find_root, gensec::status;
using std::numbers::pi, std::numbers::sqrt2;

using checks::real_function;

/// The roots below were computed apart from gensec, to 13 digits or more.
bool agrees(const gensec::result<double>& found, double root) {
    return found && std::abs(found.root - root) <= 1e-12 * std::abs(root);
}

double xnpv(double x) {
    return -100 - 100 / std::pow(1 + x, 90.0 / 365) + 10 / std::pow(1 + x, 180.0 / 365);
}
constexpr double xnpv_root = -0.99993833157979;

auto loan(double periods, double payment) {
    return [=](double x) {
        return 100 * std::pow(1 + x, periods) + payment * (std::pow(1 + x, periods) - 1) / x;
    };
}

double tan_plus_x(double x) { return std::tan(x) + x; }
double step_at_three(double x) { return x < 3 ? -1 : 1; }

gensec::result<double> within(real_function f, double lower, double upper,
                              const gensec::options<double>& wanted = {}) {
    auto recorded = checks::record(f);
    const auto found = find_root(recorded, bracket{lower, upper}, wanted);
    CHECK(!recorded.repeats());
    CHECK(recorded.stays_within(lower, upper));
    return found;
}

gensec::result<double> from(real_function f, double guess,
                            const gensec::options<double>& wanted = {}) {
    auto recorded = checks::record(f);
    const auto found = find_root(recorded, guess, wanted);
    CHECK(!recorded.repeats());
    return found;
}

template <class T, class F>
void check_list(F f, T lower, T upper, const std::vector<double>& roots, double error = 1e-12) {
    const auto found = find_all_roots(f, bounds{lower, upper});
    CHECK(found.status == status::converged);
    REQUIRE(found.size() == roots.size());
    for (std::size_t i = 0; i < roots.size(); ++i)
        CHECK(std::abs(static_cast<double>(found[i].root) - roots[i]) <= error);
}

TEST_CASE("when the ends show no plain sign change, the solver looks just inside them") {
    CHECK(agrees(within([](double x) { return (x - 3) * std::exp(-x * x); }, 0, 100), 3));
    CHECK(within([](double x) { return std::exp(-x * x); }, 0, 100).status ==
          status::no_sign_change);
    CHECK(agrees(within([](double x) { return std::sin(x) / x - 0.5; }, 0, 3), 1.895494267034));
    CHECK(agrees(within(xnpv, -1, 10), xnpv_root));
    CHECK(agrees(within(tan_plus_x, 2.5 * pi, 3.5 * pi), 7.9786657124132));

    const auto at_end = within([](double x) { return x * x - 9; }, 3, 5);
    CHECK((agrees(at_end, 3) && at_end.evaluations <= 4));
    CHECK(within([](double x) { return std::min(0.0, x - 2); }, 0, 5).status == status::converged);
    CHECK(within([](double x) { return std::log(x) - 1; }, -1, 10).status == status::not_finite);
}

TEST_CASE("a root near a singular end, and a jump at a loose tolerance, are cheap") {
    const auto near_end = within([](double x) { return std::erf(std::sqrt(x)) - 1e-5; }, 0, 1);
    CHECK(agrees(near_end, 7.8539816343857e-11));
    CHECK(near_end.evaluations <= 22);
    const auto jump = within([](double x) { return x * x / 4 + std::ceil(x / 2) - 0.5; }, -1, 1,
                             {.abs_tol = 1e-3});
    CHECK((jump && std::abs(jump.root) <= 1e-3));
    CHECK(jump.evaluations <= 20);
}

TEST_CASE("saturation and underflow are not roots") {
    CHECK(!from([](double x) { return std::erf(x) - 1; }, 4));
    CHECK(!from([](double x) { return std::tanh(x) - 1; }, 6));
    CHECK(!find_root([](float x) { return 1 / (1 + std::exp(-x)) - 1; }, 5.0F));
    using complex = std::complex<double>;
    CHECK(!find_root([](complex z) { return std::tanh(z) - 1.0; }, complex(0, 3)));
    CHECK(!find_root([](complex z) { return std::exp(std::sin(z)); }, complex(0, 0)));
    CHECK(from([](double x) { return std::max(0.0, x - 2); }, 5).status == status::converged);
}

TEST_CASE("the plain iteration passes no non-root at any tolerance") {
    const auto plain = [](real_function f, double x0, double rel_tol) {
        return gensec::generalized_secant<double, 3>(x0, x0 + 1, {.rel_tol = rel_tol}).solve(f);
    };
    CHECK(!plain([](double x) { return std::sqrt(x * x + 1) - x; }, 4, 0));
    CHECK(!plain([](double x) { return std::atan(x) - std::sin(x) + 3; }, 4, 1e-3));
    CHECK(!plain([](double x) { return 1 / std::cos(x); }, -4, 1e-3));
}

TEST_CASE("the search finds the near root, beside poles and edges too") {
    const auto two_receipts = [](double price) {
        return [=](double x) { return 1 / (1 + x) + 1 / ((1 + x) * (1 + x)) - price; };
    };
    CHECK(agrees(from(loan(36, -20), 1e-12), 0.19971541408586));
    CHECK(agrees(from(loan(12, -50), 0.1), 0.49602153196758));
    CHECK(agrees(from(xnpv, 0.1), xnpv_root));
    CHECK(agrees(find_root(xnpv, 0.1, bounds{-1.0, checks::infinity}), xnpv_root));
    CHECK(agrees(from(two_receipts(1000), 0.1), -0.96787327079826));
    CHECK(agrees(from(two_receipts(100), 0.1), -0.8948750780275));
    CHECK(agrees(from([](double x) { return x / std::cos(x) - 3; }, -7.7), -2.9381003939708));
    CHECK(agrees(from([](double x) { return std::pow(3 - x, 1.5); }, 2.5), 3));
    CHECK(agrees(from([](double x) { return std::sqrt(2 - x * x); }, 1), sqrt2));
    CHECK(agrees(from(tan_plus_x, 2 * pi), 4.9131804394349));
    CHECK(agrees(from([](double x) { return std::sin(std::cos(x) - x / 2.5); }, -1.2),
                 1.1105105035811));
}

TEST_CASE("the search reaches as far as the evidence leads") {
    auto hyperbola = checks::record([](double x) { return 1 / x + 2; });
    CHECK(agrees(find_root(hyperbola, 2.0), -0.5));
    CHECK(hyperbola.stays_within(-1e6, 1e6));
    CHECK(agrees(from([](double x) { return 1 / (1 + x) - 1e-6; }, 1, {.max_evaluations = 30}),
                 999999));
    for (const double root : {1e60, 1e100, -1e100})
        CHECK(agrees(from([=](double x) { return x - root; }, 1, {.max_evaluations = 60}), root));
}

TEST_CASE("every rate of return is found from the customary guess") {
    for (const auto& flow : problems::cash_flows(200)) {
        const auto found = from(flow.f, problems::customary_guess, checks::tight);
        CAPTURE(flow.family, flow.rate, found);
        CHECK((found && std::abs(found.root - flow.rate) <= 1e-7 * (1 + std::abs(flow.rate))));
    }
}

TEST_CASE("a jump converges unless it is refused") {
    const real_function f = step_at_three;
    for (const bool accept : {true, false}) {
        const gensec::options<double> wanted{.accept_jump = accept};
        const status expected = accept ? status::converged : status::stalled;
        CHECK(within(f, 0, 7, wanted).status == expected);
        CHECK(from(f, 1, wanted).status == expected);
        CHECK(find_root(f, 1.0, bracket{0, 7}, wanted).status == expected);
        CHECK(gensec::bracketed_secant<double>(bracket{0, 7}, wanted).solve(f).status == expected);
        CHECK(gensec::root_tracker<double>(bracket{0, 7}, wanted).solve(0.0, f).status == expected);
        CHECK(find_all_roots(f, bounds{0.0, 7.0}, wanted).size() == (accept ? 1U : 0U));
        CHECK(agrees(within([](double x) { return std::cbrt(x * x - 2); }, 0, 7, wanted), sqrt2));
    }
}

TEST_CASE("a list holds no rounding noise, no pole and no root twice") {
    check_list<double>([](double x) { return 100 * (1 - std::pow(1 + x, -10)) / x - 800; }, 0, 1,
                       {0.042774978035111});
    check_list<double>([](double x) { return std::log(1 + x) / x - 0.5; }, 0, 5, {2.5128624172523});
    check_list<double>(loan(24, -10), 0, 1, {0.086278046763886});
    check_list<double>([](double x) { return std::sin(x) * std::sin(x) / x; }, -1, 1, {0}, 1e-7);
    check_list<double>([](double x) { return x / std::tanh(x) - 1; }, -1, 1, {0}, 1e-7);
    check_list<float>([](float x) { return std::tan(x + 2) - 1; }, 0, 3, {1.25 * pi - 2}, 1e-6);
    check_list<double>(
        [](double x) { return static_cast<double>(std::tan(static_cast<float>(x))); }, 1, 5, {pi},
        1e-6);
}

TEST_CASE("a list holds the roots beside kinks, edges, jumps and poles") {
    check_list<float>([](float x) { return std::abs(std::exp(x) - 3 * x) - 1; }, -4, 10,
                      {0, 1.9038137}, 1e-6);
    check_list<double>([](double x) { return std::sqrt(2 - x * x); }, -2, 2, {-sqrt2, sqrt2});

    // g rises to 3.83, falls to 2.46, rises to 10.11 and falls to 8.91: it is whole 4 + 1 + 8 + 2
    // times.
    const auto g = [](double x) { return 2 * std::sin(x) + x; };
    const auto whole = find_all_roots([&](double x) { return g(x) - std::round(g(x)); },
                                      bounds{0.0, 10.0}, {.accept_jump = false});
    CHECK(whole.size() == 15);
    for (const auto& each : whole) CHECK(std::abs(g(each.root) - std::round(g(each.root))) < 1e-13);

    // There is one root between each two poles.
    const auto modes = find_all_roots(tan_plus_x, bounds{1.0, 500.0});
    REQUIRE(modes.size() == 159);
    CHECK(modes.evaluations <= 100 * 159);
    for (std::size_t i = 0; i < modes.size(); ++i) {
        const double x = modes[i].root;
        CHECK(checks::near(x + std::atan(x), pi * static_cast<double>(i + 1), 8));
    }
}

} // namespace hard_equations_test
