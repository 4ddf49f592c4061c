// Families in which underflow, overflow, rounding noise, a tolerance or a unit could change the
// outcome.
#include "problems/problem.hpp"
#include "support/checks.hpp"

#include <cmath>
#include <complex>
#include <numbers>

namespace range_and_units_test {

using gensec::bounds, gensec::bracket, gensec::find_all_roots, gensec::find_root,
    gensec::find_threshold, gensec::status;
using std::abs, std::cos, std::cosh, std::exp, std::log, std::pow, std::sin, std::sqrt, std::tan,
    std::numbers::pi;

template <class T> using function = problems::function<T(T)>;

/// Calls `check(draw)` for each of some members of a family, where `draw(low, high)` gives a
/// parameter.
template <class T, class Check> void sweep(int members, Check check) {
    problems::random_source random(27);
    for (int member = 0; member < members; ++member) {
        CAPTURE(member);
        check(
            [&](double low, double high) { return static_cast<T>(random.log_uniform(low, high)); });
    }
}

template <class T> bool is_at(const gensec::result<T>& r, double root, double roundings = 8) {
    const auto epsilon = static_cast<double>(std::numeric_limits<T>::epsilon());
    return r && abs(static_cast<double>(r.root) - root) <= roundings * epsilon * abs(root);
}

TEMPLATE_TEST_CASE("an end that has underflowed is passed over for the sign change", "", float,
                   double) {
    using T = TestType;
    sweep<T>(60, [](auto draw) {
        const T root = draw(0.5, 3);
        const T end = draw(40, 1e9);
        const T rate = draw(0.8, 3);
        const function<T> bell = [=](T x) { return (root - x) * exp(-x * x / 2); };
        const function<T> tail = [=](T x) { return x * exp(-rate * x); };
        CAPTURE(root, end, rate);
        for (const T side : {T(1), T(-1)}) {
            const function<T> f = [&](T x) { return bell(side * x); };
            CHECK(is_at(find_root(f, bracket<T>(0, side * end)), static_cast<double>(side * root)));
            CHECK(is_at(find_root(f, side * end / 2, bounds<T>(0, side * end)),
                        static_cast<double>(side * root)));
        }
        CHECK(is_at(find_root(tail, bracket<T>(-1, end + 1000)), 0));
        CHECK(is_at(find_root(tail, end + 1000, bracket<T>(-1, end + 1000)), 0));
        const gensec::root_list<T> list = find_all_roots(bell, bounds<T>(0, end));
        CHECK((list && list.size() == 1 && is_at(list[0], static_cast<double>(root))));
    });
}

TEMPLATE_TEST_CASE("a tail that underflows has no threshold", "", float, double) {
    using T = TestType;
    sweep<T>(40, [](auto draw) {
        const T height = draw(1e-3, 1e10);
        const T rate = draw(20, 200);
        const function<T> tail = [=](T x) { return height * exp(-rate * x); };
        const gensec::options<T> wanted{.abs_tol = draw(1e-20, 1e-3)};
        CAPTURE(height, rate);
        CHECK(find_threshold(tail, bracket<T>(0, 50), wanted).status == status::no_sign_change);
        CHECK(find_threshold([&](int n) { return tail(static_cast<T>(n) / 100); },
                             bracket<int>{0, 5000})
                  .status == status::no_sign_change);
        const T edge = draw(1, 9);
        const function<T> hinge = [=](T x) { return pow(std::max(edge - x, T(0)), T(8)); };
        CHECK(abs(find_threshold(hinge, bracket<T>(0, 50)).value() - edge) < T(1e-4));
    });
}

TEMPLATE_TEST_CASE("a high power has a root in its underflow only if the limits hold it", "", float,
                   double) {
    using T = TestType;
    sweep<T>(40, [](auto draw) {
        const T order = std::floor(draw(120, 180));
        const function<T> f = [=](T x) { return pow(x, order); };
        const T guess = draw(0.01, 1.5);
        CAPTURE(order, guess);
        CHECK(find_root(f, guess, bounds<T>(0.001, 2)).status == status::no_sign_change);
        CHECK(find_root(f, bracket<T>(0.001, 2)).status == status::no_sign_change);
        CHECK(find_all_roots(f, bounds<T>(0.001, 2)).empty());
        CHECK(is_at(find_root(f, guess, bounds<T>(0, 2)), 0));
        CHECK(is_at(find_root(f, bracket<T>(0, 2)), 0));
    });
}

TEST_CASE(
    "the underflow of a Bessel function of high order hides none of its zeros, and makes none") {
    for (int order = 100; order <= 1000; order += 43) {
        const function<double> f = [=](double x) { return jn(order, x); };
        // This is Olver's expansion of the first zero.
        const double n = order;
        const double first = n + 1.8557571 * std::cbrt(n) + 1.033150 / std::cbrt(n) - 0.00397 / n;
        CAPTURE(order);
        // A search need not find the nearest zero, but there is none between 0 and the first.
        const double anywhere = find_root(f, n).value();
        CHECK((anywhere == 0 || (abs(anywhere) > first - 1e-3 && abs(f(anywhere)) < 1e-12)));
        const double within = find_root(f, n, bounds{0.01, 2 * n}).value();
        CHECK((within > first - 1e-3 && abs(f(within)) < 1e-12));
        const gensec::root_list<double> list = find_all_roots(f, bounds{1, n + 100});
        CHECK((list && abs(list.front().root - first) < 1e-3));
    }
}

TEMPLATE_TEST_CASE("a list does not claim to be complete where f swings beyond the type's range",
                   "", float, double) {
    using T = TestType;
    const T edge = log(std::numeric_limits<T>::max());
    const function<T> beam = [](T x) { return cos(x) * cosh(x) - 1; };
    sweep<T>(20, [&](auto draw) {
        const T lower = edge + draw(1, 30) - 10;
        CAPTURE(lower);
        CHECK(find_all_roots(beam, bounds<T>(lower, lower + draw(20, 40))).status ==
              status::not_finite);
        const T root = (std::floor(lower / T(pi)) + T(5.5)) * T(pi);
        CHECK(find_root(beam, bracket<T>(root - draw(0.1, 2), root + draw(0.1, 2))).status ==
              status::not_finite);

        const T rate = draw(20, 60);
        CHECK(find_all_roots(function<T>([=](T x) { return exp(-rate * x) * sin(x - 1); }),
                             bounds<T>(0, 60))
                  .status == status::stalled);
        const gensec::root_list<T> rising =
            find_all_roots(function<T>([=](T x) { return exp(x) - rate; }), bounds<T>(0, 2000));
        CHECK((rising && rising.size() == 1));
    });
}

TEST_CASE("a target beyond a limit is not met in the noise far out, and one short of it is met") {
    int false_roots = 0;
    sweep<double>(100, [&](auto draw) {
        const double rate = draw(0.1, 3);
        const double share = draw(1e-3, 0.05);
        const auto yield = [=](double target) {
            return function<double>([=](double x) { return x * log(1 + rate / x) - target; });
        };
        false_roots += find_root(yield(rate * (1 + share)), 1.0, bounds{0, 1e30}) ? 1 : 0;
        // From the series of the logarithm, the root is rate / (2 share) less 2/3 of the rate.
        const double root = find_root(yield(rate * (1 - share)), 1.0, bounds{0, 1e30}).value();
        CHECK(abs(root / rate - (0.5 / share - 2.0 / 3)) < 0.01);
    });
    CHECK(false_roots <= 5); // The manual promises under one in twenty.
}

TEST_CASE("a list finds a root in float where f is all rounding further out") {
    sweep<float>(10, [](auto draw) {
        const float level = draw(0.004, 0.05);
        const auto list =
            find_all_roots(function<float>([=](float x) { return sqrt(x + 1) - sqrt(x) - level; }),
                           bounds<float>{0, 1e8});
        const float root = pow((1 - level * level) / (2 * level), 2.0F);
        CAPTURE(level, list.status, list.size());
        CHECK((list && list.size() == 1 && abs(list[0].root / root - 1) < 0.01F));
    });
}

TEMPLATE_TEST_CASE("a tolerance loses no touching root, and lists no root twice", "", float,
                   double) {
    using T = TestType;
    sweep<T>(60, [](auto draw) {
        const T root = std::round(draw(5, 50)) / 10;
        const T tolerance = draw(1e-9, 1e-3);
        CAPTURE(root, tolerance);
        const auto r = find_root(function<T>([=](T x) { return abs(x - root); }), T(0),
                                 {.abs_tol = tolerance});
        CHECK(
            (r && abs(r.root - root) <= tolerance + root * 8 * std::numeric_limits<T>::epsilon()));
        const function<T> cube = [=](T x) {
            return x * x * x - 3 * root * x * x + 3 * root * root * x - root * root * root;
        };
        const auto list = find_all_roots(cube, bounds<T>(0, 10), {.f_tol = tolerance});
        CHECK((list.size() == 1 && abs(list[0].root / root - 1) < T(0.03)));
    });
}

TEST_CASE("a flat bottom that is clear of zero is no root, however narrow") {
    sweep<double>(40, [](auto draw) {
        const double width = draw(1e-15, 1e-3);
        const function<double> f = [=](double x) { return std::max(abs(x / width - 3), 1.0); };
        CAPTURE(width);
        CHECK(find_all_roots(f, bounds{-1, 1}).empty());
        CHECK_FALSE(find_root(f, 0.5));
    });
}

TEST_CASE("a narrow well is found in any unit, to the same bit") {
    sweep<double>(20, [](auto draw) {
        const double centre = draw(0.5, 4);
        const auto found_in = [&](double unit) {
            return find_root(function<double>([=](double x) {
                                 return 1 - 2 * exp(-100 * pow(x / unit - centre, 2));
                             }),
                             1.5 * unit);
        };
        const gensec::result<double> plain = found_in(1);
        CHECK(abs(abs(plain.value() - centre) - sqrt(log(2.0)) / 10) < 1e-14);
        for (const double unit : {0x1p-20, -0x1p-40, 0x1p30})
            CHECK(found_in(unit).value() == plain.root * unit);
    });
}

TEST_CASE(
    "a list in float is complete beside poles, and where its roots are a few roundings apart") {
    sweep<float>(20, [](auto draw) {
        const float slope = draw(1, 5);
        const auto modes = find_all_roots(
            function<float>([=](float x) { return tan(x) - slope * x; }), bounds<float>{2, 20});
        CHECK((modes && modes.size() == 5));
        const float lower = std::floor(draw(1e5, 1e6));
        const auto waves = find_all_roots(function<float>([](float x) { return sin(x); }),
                                          bounds{lower, lower + 100});
        const auto turns = [](float x) { return std::floor(static_cast<double>(x) / pi); };
        CAPTURE(lower);
        CHECK((waves && static_cast<double>(waves.size()) == turns(lower + 100) - turns(lower)));
    });
}

TEST_CASE("a list holds the passes of a satellite, and a feature near zero in a wide interval") {
    sweep<double>(6, [](auto draw) {
        const double gap = draw(0.003, 0.03);
        const double end = draw(1500, 3000);
        const auto passes = find_all_roots(function<double>([=](double x) {
                                               return 1 / sqrt(1 + gap - cos(x)) - 0.9 / sqrt(gap);
                                           }),
                                           bounds{0, end});
        const double half = std::acos(1 + gap - gap / 0.81); // of a pass
        CAPTURE(gap, end);
        const double all =
            1 + std::floor((end - half) / (2 * pi)) + std::floor((end + half) / (2 * pi));
        // Six samples about a pass may happen to lie on a cubic, and then nothing hints at it.
        CHECK((0.995 * all <= static_cast<double>(passes.size()) &&
               static_cast<double>(passes.size()) <= all));
        const double centre = draw(1, 9);
        CHECK(find_all_roots(
                  function<double>([=](double x) { return 1 - 2 * exp(-pow(x - centre, 2)); }),
                  bounds{0, draw(1e3, 1e12)})
                  .size() == 2);
    });
}

TEMPLATE_TEST_CASE("the plain iteration does not stall on a root", "", float, double) {
    using T = TestType;
    using complex = std::complex<T>;
    sweep<T>(40, [](auto draw) {
        const T k = draw(0.5, 3);
        const T start = draw(0.05, 0.3);
        const auto iterate = [](const function<T>& f, T x0, T x1) {
            return gensec::generalized_secant<T, 3>(x0, x1).solve(f);
        };
        CAPTURE(k, start);
        const auto fifth = iterate([=](T x) { return pow(x - k, T(5)); }, k - start, k - start / 4);
        CHECK(is_at(fifth, static_cast<double>(k), 64));
        const auto versine = iterate([=](T x) { return 1 - cos(k * x); }, -start, -start / 2);
        CHECK((versine && abs(k * versine.root) < 2 * sqrt(std::numeric_limits<T>::epsilon())));
        const T tiny = draw(1e-12, 1e-4);
        const auto coarse = iterate([=](T x) { return log(1 + x) - tiny; }, tiny * T(0.9), tiny);
        // With no safeguards it may wander on such a staircase, but where it comes to rest is a
        // root.
        CHECK(coarse.status != status::stalled);
        CHECK((!coarse ||
               abs(coarse.root - std::expm1(tiny)) <= 2 * std::numeric_limits<T>::epsilon()));
        const auto simple = gensec::generalized_secant<complex, 2>(complex(start, start),
                                                                   complex(start + T(0.125), start))
                                .solve(problems::function<complex(complex)>(
                                    [=](complex z) { return exp(k * z) - T(1); }));
        CHECK((simple && abs(simple.root) < 8 * std::numeric_limits<T>::epsilon()));
    });
}

} // namespace range_and_units_test
