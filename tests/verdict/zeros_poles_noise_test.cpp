// The rules that every call shares: a zero at a given point is a root, size tells a pole, and below
// the tolerance f may be noise.
#include "problems/problem.hpp"
#include "support/checks.hpp"

#include <cmath>
#include <complex>
#include <numbers>

namespace zeros_poles_noise_test {

using checks::real_function;
using gensec::bounds, gensec::bracket, gensec::find_all_roots, gensec::find_root,
    gensec::find_threshold, gensec::sample, gensec::status;
using std::abs, std::atan, std::exp, std::pow, std::tan, std::numbers::pi;

template <class T> using function = problems::function<T(T)>;

/// The zero at x must be returned as given, by each call that can be given it.
template <class T> void check_given_zero(const function<T>& f, T x, T other_end) {
    CAPTURE(x, other_end);
    REQUIRE(f(x) == 0);
    const bracket<T> range(x, other_end);
    const auto is_x = [&](const gensec::result<T>& r) { return r && r.root == x; };
    CHECK(is_x(find_root(f, range)));
    CHECK(is_x(find_root(f, range, {.max_evaluations = 2})));
    CHECK(is_x(
        find_root(f, sample{x, f(x)}, sample{other_end, f(other_end)}, {.max_evaluations = 0})));
    for (const std::optional<int> budget :
         {std::optional<int>(), std::optional(1), std::optional(3)}) {
        const gensec::options<T> wanted{.max_evaluations = budget, .accept_jump = false};
        CHECK(is_x(find_root(f, x, range, wanted)));
        CHECK(is_x(find_root(f, x, wanted)));
        CHECK(is_x(gensec::generalized_secant<T, 3>(x, other_end, wanted).solve(f)));
    }
}

TEMPLATE_TEST_CASE("a zero at a point that the caller gave is a root", "", float, double) {
    using T = TestType;
    check_given_zero<T>([](T t) { return ((t - 3) * t + 3) * t - 1; }, 1, 0);
    check_given_zero<T>([](T x) { return std::tanh(x) - 1; }, 40, 0);
    check_given_zero<T>([](T x) { return x * exp(-1 / (x * x)); }, 0, 4);
    check_given_zero<T>([](T x) { return pow(atan(x) - tan(x), T(2)); }, 0, -1);
    check_given_zero<T>([](T) { return T(0); }, 1, 2);
    problems::random_source random(20);
    for (int trial = 0; trial < 20; ++trial) {
        const auto a = static_cast<T>(random.uniform(1, 9));
        const auto inside = static_cast<T>(random.uniform(0.1, 0.9));
        const auto order = static_cast<T>(random.integer(1, sizeof(T) == 4 ? 20 : 120));
        CAPTURE(a, order);
        check_given_zero<T>([=](T x) { return std::floor(x) - std::floor(a); },
                            std::floor(a) + inside, -1);
        check_given_zero<T>([=](T x) { return std::max(T(0), x - a); }, a - inside, 20);
        check_given_zero<T>([=](T x) { return pow(x - a, order); }, a, a + 2);
        check_given_zero<T>([=](T x) { return (x - a) * (x - inside); }, a, 0);
    }
}

TEMPLATE_TEST_CASE("a sign change across the zeros around a 0/0 is a root", "", float, double) {
    using T = TestType;
    for (const int power : {2, 4})
        for (const T upper : {T(0.75), T(4.4), T(26)}) {
            const function<T> f = [=](T x) { return static_cast<T>(pow(x, T(power))) / x; };
            const auto r = find_root(f, T(0), bracket<T>(-2.5, upper));
            CHECK((r && r.residual == 0 && abs(r.root) < T(1e-9)));
        }
}

TEST_CASE("a zero at a bound is listed, though f is all noise beside it") {
    const auto list =
        find_all_roots([](float t) { return ((t - 3) * t + 3) * t - 1; }, bounds{0.0F, 1.0F});
    CHECK((list.size() == 1 && abs(list[0].root - 1) < 0.01F));
}

TEMPLATE_TEST_CASE("size tells a pole from a jump, however weak it is or however the jump rises",
                   "", float, double) {
    using T = TestType;
    problems::random_source random(22);
    for (int trial = 0; trial < 200; ++trial) {
        const auto place = static_cast<T>(random.log_uniform(0.01, 100));
        const auto rate = static_cast<T>(random.log_uniform(0.01, 10));
        const auto shift = static_cast<T>(random.log_uniform(1, 1000));
        const bracket range{place * static_cast<T>(random.uniform(-9, 0.99)),
                            place * static_cast<T>(random.uniform(1.01, 9))};
        const gensec::options<T> wanted{
            .rel_tol = trial % 2 == 0 ? 0 : static_cast<T>(random.log_uniform(1e-9, 1e-3))};
        const auto status_of = [&](auto shape) { // u is never zero
            const function<T> f = [=](T x) { return shape((x - place) / place + T(1e-17)); };
            return find_root(f, range, wanted).status;
        };
        CAPTURE(trial);
        CHECK(status_of([](T u) { return 1 / std::cbrt(u); }) == status::pole);
        CHECK(status_of([](T u) { return std::copysign(5 - std::log(abs(u) / 20), u); }) ==
              status::pole);
        CHECK(status_of([=](T u) { return 1 / ((u + shift) - shift + T(1e-17)); }) == status::pole);
        CHECK(status_of([=](T u) { return u < 0 ? -rate : 1 / u; }) == status::pole);
        CHECK(status_of([=](T u) { return std::copysign(exp(-rate * abs(u)), u); }) ==
              status::converged);
    }
}

TEST_CASE("a zero at a complex guess is a root, unless f has underflowed") {
    using complex = std::complex<double>;
    for (const std::optional<int> budget : {std::optional<int>(), std::optional(1)}) {
        const auto r = find_root([](complex z) { return z * z + 1.0; }, complex(0, 1),
                                 {.max_evaluations = budget});
        CHECK((r && r.root == complex(0, 1)));
    }
    CHECK_FALSE(find_root([](complex z) { return exp(z); }, complex(-800, 1)));
}

TEMPLATE_TEST_CASE("underflow at a given point is no root, and one further in is found", "", float,
                   double) {
    using T = TestType;
    problems::random_source random(21);
    for (int trial = 0; trial < 40; ++trial) {
        const auto end = static_cast<T>(random.log_uniform(30, 1e6));
        const auto factor = static_cast<T>(random.log_uniform(1e-3, 1e30));
        const auto root = static_cast<T>(random.uniform(0.5, 5));
        const function<T> bell = [=](T x) { return factor * exp(-x * x); };
        const function<T> tail = [=](T x) { return factor * exp(-30 * x); };
        const function<T> crossing = [=](T x) { return (x - root) * bell(x); };
        CAPTURE(end, factor, root);
        for (const function<T>& f : {bell, tail}) {
            CHECK(find_root(f, bracket<T>(0, end)).status == status::no_sign_change);
            CHECK(find_root(f, end, bracket<T>(0, end)).status == status::no_sign_change);
            CHECK_FALSE(find_root(f, end));
            CHECK_FALSE(gensec::generalized_secant<T, 3>(end, end + 1).solve(f));
        }
        CHECK(checks::near(find_root(crossing, bracket<T>(0, end)).value(), root));
        const T half = std::min(end, T(1000)); // two edges take most of the calls that float has
        CHECK(checks::near(find_root(crossing, bracket<T>(-half, half)).value(), root));
    }
}

TEST_CASE("a root of so high an order that f underflows around it is found") {
    for (int order = 20; order <= 120; order += 10)
        for (const double guess : {1.0, 2.7}) {
            CAPTURE(order, guess);
            const auto f = [=](double x) { return pow(x - 2, order); };
            // Within this distance f is below the least double.
            CHECK(abs(find_root(real_function(f), guess).value() - 2) <= pow(2, -1074.0 / order));
        }
}

TEST_CASE("two ends of one sign are told with no further call") {
    const auto f = [](double x) { return x * x + 1; };
    for (const int budget : {2, 3, 4})
        CHECK(find_root(f, bracket{1, 2}, {.max_evaluations = budget}).status ==
              status::no_sign_change);
    CHECK(find_root(f, bracket{1, 2}, {.max_evaluations = 1}).status == status::budget_exhausted);
}

TEMPLATE_TEST_CASE("every mode is found between the poles of a tangent", "", float, double) {
    using T = TestType;
    const function<T> slab = [](T x) { return x * tan(x) - T(1.5); };
    const function<T> rod = [](T x) { return tan(x) + x; };
    for (int k = 1; k <= 200; ++k) {
        double slab_root = k * pi;
        double rod_root = k * pi;
        for (int step = 0; step < 60; ++step) {
            slab_root = k * pi + atan(1.5 / slab_root);
            rod_root = k * pi - atan(rod_root);
        }
        const auto mode = static_cast<T>(k);
        const bracket range{(mode - T(0.5)) * std::numbers::pi_v<T>,
                            (mode + T(0.5)) * std::numbers::pi_v<T>};
        CAPTURE(k);
        CHECK(checks::near(find_root(slab, range).value(), static_cast<T>(slab_root), 4));
        CHECK(checks::near(find_root(rod, range).value(), static_cast<T>(rod_root), 4));
    }
}

TEST_CASE("a pole costs a search or a list few calls, and is named as the cause of a failure") {
    const auto past_pole = find_root([](double x) { return exp(x) / (1 - exp(x)) - 2; }, 1.0);
    CHECK((checks::near(past_pole.value(), std::log(2.0 / 3), 8) && past_pole.evaluations <= 60));
    for (const double root : {1.0, 1e-9, 1e-40})
        for (const double lower : {0.0, -50.0}) {
            const auto f = [=](double x) { return 1 / x - 1 / root; };
            const auto list = find_all_roots(real_function(f), bounds{lower, 50.0});
            CAPTURE(root, lower, list.evaluations);
            CHECK((list && list.size() == 1 && checks::near(list[0].root, root)));
            CHECK(list.evaluations <= (lower == 0 ? 600 : 1200));
        }
    const auto status_of = [](real_function f) { return find_root(f, -1.0, bounds{-2, 2}).status; };
    CHECK(status_of([](double x) { return std::sin(x) / (x * x); }) == status::pole);
    CHECK(status_of([](double x) { return x / abs(x); }) == status::not_finite);
}

TEST_CASE("a falling tail is followed to its root") {
    // With no root on it, the search turns back.
    const auto behind = find_root([](double x) { return std::sin(2.5 / x) / (x * x * x); }, 1.0);
    CHECK((checks::near(behind.value(), 2.5 / pi, 4) && behind.evaluations <= 100));
    for (const double level : {1e-4, 1e-6, 1e-8}) {
        const auto exact =
            find_root(real_function([=](double x) { return atan(1 / x) - level; }), 1.0);
        const auto cancelled =
            find_root(real_function([=](double x) { return pi / 2 - atan(x) - level; }), 1.0);
        CAPTURE(level, exact, cancelled);
        CHECK((abs(exact.value() * tan(level) - 1) < 1e-14 && exact.evaluations <= 35));
        CHECK(abs(cancelled.value() * tan(level) - 1) < 1e-15 / level);
        CHECK(cancelled.evaluations <=
              exact.evaluations + 27); // which bisect a step of the rounding
    }
}

TEST_CASE("with the tolerance at its noise, an f costs few calls from a guess or in a list") {
    constexpr int seeds = 300;
    int line_calls = 0;
    int dose_calls = 0;
    for (unsigned seed = 0; seed < seeds; ++seed) {
        const auto line = [=](double x) { return x - 2 + 1e-3 * problems::noise(x, seed); };
        const auto dose = [=](double x) {
            return x * x / (x * x + 900) - 0.6 + 8e-3 * problems::noise(x, seed);
        };
        const double dose_root = std::sqrt(1350); // which the noise moves by up to 0.65
        const auto on_line = find_root(real_function(line), 1.0, {.abs_tol = 0.01});
        const auto on_dose = find_root(real_function(dose), 20.0 + seed % 30, {.abs_tol = 1});
        CAPTURE(seed);
        CHECK((abs(on_line.value() - 2) <= 0.011 && abs(on_dose.value() - dose_root) <= 1.65));
        line_calls += on_line.evaluations;
        dose_calls += on_dose.evaluations;
        if (seed % 10 != 0) continue;
        const auto lines = find_all_roots(real_function(line), bounds{0, 10}, {.abs_tol = 0.1});
        const auto doses = find_all_roots(real_function(dose), bounds{0, 100}, {.abs_tol = 1});
        CHECK((lines && lines.size() == 1 && abs(lines[0].root - 2) <= 0.101));
        CHECK((doses && doses.size() == 1 && abs(doses[0].root - dose_root) <= 1.65));
        CHECK(std::max(lines.evaluations, doses.evaluations) < 1000);
    }
    CHECK(line_calls <= 6 * seeds);
    CHECK(dose_calls <= 15 * seeds);
}

TEST_CASE("ripples of rounding do not hold up a search") {
    const auto r = find_root([](float x) { return x - 4 * std::log(1 + x / 4) - 2e-5F; }, 2e-5F);
    CHECK((abs(r.value() - 0.01266F) < 1e-4F && r.evaluations <= 80));
}

TEST_CASE("a list honours f_tol") {
    for (const double f_tol : {1e-3, 1e-6, 1e-9, 1e-12}) {
        const auto list = find_all_roots([](double x) { return pow(std::sin(x), 3); },
                                         bounds{1, 10}, {.f_tol = f_tol});
        CAPTURE(f_tol);
        REQUIRE(list.size() == 3);
        for (std::size_t i = 0; i < 3; ++i)
            CHECK(abs(list[i].root - pi * static_cast<double>(i + 1)) <= 1.01 * std::cbrt(f_tol));
    }
}

TEST_CASE("thresholds and the tracker have no rules of their own") {
    const auto stairs = [](double x) { return std::floor(x) - 3.5; };
    CHECK(find_threshold(stairs, bracket{0, 9}, {.accept_jump = false}).value() == 4);

    const auto past_pole = find_threshold([](double x) { return tan(x); }, bracket{pi / 2, 4});
    CHECK(checks::near(past_pole.value(), pi));
    CHECK((past_pole.enclosure->lower <= past_pole.root &&
           past_pole.root <= past_pole.enclosure->upper));

    gensec::root_tracker<double> tracker(bracket{0, 1000});
    for (int root = 810; root > 800; --root)
        REQUIRE(tracker.solve(root, real_function([=](double x) { return x - root; })));
    CHECK(tracker.solve(800, real_function([](double x) { return exp(-x); })).status ==
          status::no_sign_change);
}

} // namespace zeros_poles_noise_test
