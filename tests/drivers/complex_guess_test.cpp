// A search from a complex guess, on families of equations whose roots are known in closed form.
#include "problems/regions.hpp"
#include "support/checks.hpp"

#include <cmath>
#include <complex>
#include <limits>
#include <numbers>
#include <string>
#include <vector>

namespace complex_guess_test {

using gensec::find_root, problems::at_distance, problems::power, problems::random_source;
using wide = std::complex<long double>;
constexpr long double pi = std::numbers::pi_v<long double>;

template <class T> struct equation {
    problems::function<std::complex<T>(std::complex<T>)> f;
    std::complex<T> guess;
    /// Gives the distance from a point to the nearest root, in units of the error that is allowed.
    problems::function<long double(wide)> error;
};

/// Counts the failures in 200 draws of a family. A wrong root fails the test at once.
template <class T>
int failures(const problems::function<equation<T>(random_source&)>& draw, T tolerance = 0) {
    random_source random(26);
    int count = 0;
    for (int i = 0; i < 200; ++i) {
        const equation<T> problem = draw(random);
        const auto found = find_root(problem.f, problem.guess, {.rel_tol = tolerance});
        CAPTURE(i, problem.guess, found);
        if (found && tolerance == 0) REQUIRE(problem.error(wide(found.root)) < 1);
        count += found ? 0 : 1;
    }
    return count;
}

/// This is the error of a simple root, where f is right to a few roundings.
template <class T>
constexpr long double simple = 64 * static_cast<long double>(std::numeric_limits<T>::epsilon());

TEMPLATE_TEST_CASE(
    "nearness: a complex root that is given back to any number of digits is returned", "", float,
    double, long double) {
    using Z = std::complex<TestType>;
    random_source random(1);
    for (int i = 0; i < 300; ++i) {
        const Z root = at_distance<TestType>(random, random.uniform(1.5, 4));
        const int n = random.integer(2, 9);
        const std::vector<problems::function<Z(Z)>> equations{
            [&](Z z) { return power(z, n) - power(root, n); },
            [&](Z z) { return z * exp(z) - root * exp(root); },
            [&](Z z) { return (z - root) * exp(z * z) / z; }};
        for (const auto& f : equations)
            for (int digits = 2; digits <= std::numeric_limits<TestType>::digits10 + 2; ++digits) {
                const Z guess = root + root * at_distance<TestType>(random, std::pow(10, -digits));
                const auto found = find_root(f, guess);
                CAPTURE(root, n, digits, found);
                REQUIRE((found && abs(wide(found.root - root)) < 4 * simple<TestType>));
            }
    }
}

TEMPLATE_TEST_CASE("a steep slope that ends in a plateau", "", float, double) {
    using Z = std::complex<TestType>;
    for (const TestType tolerance : {TestType(0), TestType(1e-3)}) {
        const auto roots_of_unity = [](random_source& random) {
            const int n = random.integer(10, 24);
            return equation<TestType>{
                [=](Z z) { return power(z, n) - Z(1); },
                at_distance<TestType>(random, random.uniform(1.05, 2)),
                [=](wide z) { return abs(power(z, n) - 1.0L) / n / simple<TestType>; }};
        };
        CHECK(failures<TestType>(roots_of_unity, tolerance) == 0);
        const auto logarithms = [](random_source& random) {
            const Z value = at_distance<TestType>(random, random.log_uniform(0.01, 100));
            return equation<TestType>{
                [=](Z z) { return exp(z) - value; },
                Z(std::complex<double>(random.uniform(5, 60), random.uniform(-9, 9))),
                [=](wide z) {
                    return abs(exp(z) / wide(value) - 1.0L) / (1 + abs(z)) / simple<TestType>;
                }};
        };
        CHECK(failures<TestType>(logarithms, tolerance) == 0);
    }
}

TEMPLATE_TEST_CASE("a root behind an exponential or a Gaussian tail", "", float, double) {
    using Z = std::complex<TestType>;
    for (const int degree : {1, 2})
        for (const double rate : {0.25, 1.0}) {
            const auto draw = [=](random_source& random) {
                const double size = random.uniform(1, degree == 1 ? 12 : 3);
                const Z a = at_distance<TestType>(random, size);
                const Z b = at_distance<TestType>(random, rate);
                return equation<TestType>{
                    [=](Z z) { return (z - a) * exp(b * power(z, degree)); },
                    a + at_distance<TestType>(random, size * std::sqrt(random.uniform(0, 1))),
                    [=](wide z) { return abs(z / wide(a) - 1.0L) / simple<TestType>; }};
            };
            CAPTURE(degree, rate);
            CHECK(failures<TestType>(draw) <= 2); // One in a hundred may fail.
        }
}

TEMPLATE_TEST_CASE("a root beside the branch point of a logarithm", "", float, double) {
    using Z = std::complex<TestType>;
    const auto draw = [](random_source& random) {
        const Z c(std::complex<double>(random.uniform(0, 8), random.uniform(-2, 2)));
        return equation<TestType>{
            [=](Z z) { return log(z) + c; },
            at_distance<TestType>(random, random.log_uniform(0.1, 10)),
            [=](wide z) { return abs(z / exp(-wide(c)) - 1.0L) / 8 / simple<TestType>; }};
    };
    CHECK(failures<TestType>(draw) == 0);
}

TEMPLATE_TEST_CASE("a double root in rounding noise is found to half the digits", "", float,
                   double) {
    using Z = std::complex<TestType>;
    const long double half_the_digits = std::sqrt(simple<TestType>);
    const auto cosine = [=](random_source& random) {
        return equation<TestType>{
            [](Z z) { return Z(1) - cos(z); },
            at_distance<TestType>(random, random.log_uniform(0.1, 10)),
            [=](wide z) {
                return std::hypot(std::remainder(z.real(), 2 * pi), z.imag()) / half_the_digits;
            }};
    };
    CHECK(failures<TestType>(cosine) <= 2); // One in a hundred may fail.
    const auto square = [=](random_source& random) {
        const Z a = at_distance<TestType>(random, random.uniform(0.1, 3));
        return equation<TestType>{
            [=](Z z) { return z * z - Z(2) * a * z + a * a; },
            at_distance<TestType>(random, random.log_uniform(0.1, 30)),
            [=](wide z) { return abs(z / wide(a) - 1.0L) / half_the_digits; }};
    };
    CHECK(failures<TestType>(square) <= 2);
}

TEST_CASE("two roots that are all but one are still told apart") {
    using Z = std::complex<double>;
    const auto draw = [](random_source& random) {
        const Z a = at_distance<double>(random, random.uniform(0.1, 3));
        const auto half = static_cast<long double>(random.log_uniform(1e-12, 1e-2));
        return equation<double>{
            [=](Z z) { return (z - a) * (z - a) - static_cast<double>(half * half); },
            at_distance<double>(random, random.log_uniform(0.1, 30)),
            [=](wide z) {
                return std::min(abs(z - wide(a) - half), abs(z - wide(a) + half)) / simple<double>;
            }};
    };
    CHECK(failures<double>(draw) == 0);
}

TEST_CASE("a limit that f only tends to is no root, though one of its parts cancels") {
    using Z = std::complex<double>;
    const std::vector<problems::function<Z(Z)>> equations{
        [](Z z) { return tanh(z) + 1.0; }, [](Z z) { return tan(z) - Z(0, 1); },
        [](Z z) { return 1.0 / (1.0 + exp(-z)) - 1.0; }, [](Z z) { return exp(1.0 / z); }};
    random_source random(2);
    for (const auto& f : equations)
        for (int i = 0; i < 80; ++i) {
            const Z guess =
                i == 0 ? Z(1) : at_distance<double>(random, random.log_uniform(0.1, 10));
            const auto found = find_root(f, guess);
            CAPTURE(guess, found);
            REQUIRE_FALSE(found);
        }
}

} // namespace complex_guess_test
