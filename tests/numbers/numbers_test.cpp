#include "problems/problem.hpp"
#include "support/checks.hpp"

#include <cmath>
#include <limits>

namespace numbers_test {

using namespace gensec::detail;

template <class T> T any_positive(problems::random_source& random) {
    using limits = std::numeric_limits<T>;
    const int exponent =
        random.integer(limits::min_exponent - limits::digits, limits::max_exponent - 2);
    return std::ldexp(static_cast<T>(random.uniform(1, 2)), exponent);
}

TEMPLATE_TEST_CASE("exponents and spacing agree with <cmath> over the whole range", "", float,
                   double, long double) {
    using T = TestType;
    problems::random_source random(1);
    const precision<T> format(T(1), T(1));
    CHECK(format.bits() == std::numeric_limits<T>::digits);
    for (int i = 0; i < 2000; ++i) {
        const T x = any_positive<T>(random);
        const int shift = random.integer(-1100, 1100);
        REQUIRE(exponent_of(-x) == std::ilogb(x));
        REQUIRE(scaled(x, shift) == std::ldexp(x, shift));
        REQUIRE(format.spacing(x) == std::nextafter(x, std::numeric_limits<T>::infinity()) - x);
        const long double bits = std::log2(static_cast<long double>(x)) - std::log2(3.0L);
        REQUIRE(std::abs(static_cast<long double>(log2_ratio(x, T(3))) - bits) <
                1e-6L + std::abs(bits) * static_cast<long double>(format.epsilon()));
    }
}

TEST_CASE("the logarithms of constant expressions are as good as those of <cmath>") {
    constexpr double logarithm = log2_ratio(10.0, 3e-300);
    constexpr double power = times_exp2(3.0, -700.3);
    constexpr long double scaled_down = scaled(3.0L, -900);
    CHECK(checks::near(logarithm, std::log2(10.0 / 3e-300)));
    CHECK(checks::near(power, 3 * std::exp2(-700.3)));
    CHECK(scaled_down == std::ldexp(3.0L, -900));
    constexpr double root = square_root(7e-5);
    CHECK(checks::near(root, std::sqrt(7e-5), 8));
}

TEMPLATE_TEST_CASE("each split by count lowers the splits left, on either side", "", float, double,
                   long double) {
    using T = TestType;
    problems::random_source random(2);
    const precision<T> format(T(1), T(1));
    for (int i = 0; i < 300; ++i) {
        const auto end = [&] { return T(random.integer(-1, 1)) * any_positive<T>(random); };
        const T first = end();
        gensec::bracket<T> range(first, end());
        while (range.lower != range.upper && !adjacent(range.lower, range.upper, format)) {
            const T least = std::numeric_limits<T>::denorm_min();
            if (range.lower == -least && range.upper == least) break;
            const T x = split_by_count(range.lower, range.upper);
            const exponent_t left = splits_left(range.lower, range.upper, format);
            REQUIRE((range.lower < x && x < range.upper));
            (random.integer(0, 1) == 0 ? range.lower : range.upper) = x;
            const bool at_zero = range.lower == -least && range.upper == least;
            const bool cut_once =
                range.upper == least && range.lower < T(0); // one of zero's two cuts is made
            REQUIRE((at_zero ||
                     splits_left(range.lower, range.upper, format) < left + (cut_once ? 1 : 0)));
        }
    }
}

TEST_CASE("midpoints do not overflow") {
    const double most = std::numeric_limits<double>::max();
    CHECK(halfway(most / 2, most) == 0.75 * most);
    CHECK(halfway(-most, most) == 0);
    CHECK(half_difference(most, -most) == most);
}

} // namespace numbers_test
