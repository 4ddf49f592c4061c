#include "support/checks.hpp"

#include <gensec/multiprecision.hpp>

#include <boost/multiprecision/mpfr.hpp>
#include <boost/version.hpp>

#include <algorithm>
#include <future>
#include <stdexcept>
#include <vector>

namespace find_root_digits_test {

using boost::multiprecision::mpfr_float;
using gensec::bracket, gensec::find_root_digits, gensec::status;

/// Holds a default precision for the length of a test.
class with_digits {
public:
    explicit with_digits(int digits) {
        mpfr_float::default_precision(static_cast<unsigned>(digits));
    }
    with_digits(const with_digits&) = delete;
    with_digits& operator=(const with_digits&) = delete;
    ~with_digits() { mpfr_float::default_precision(before_); }

private:
    unsigned before_ = mpfr_float::default_precision();
};

mpfr_float ten_to(int power) { return pow(mpfr_float(10), power); }

/// Compares with a closed form, worked out with many more digits.
template <class F>
void check_digits(F f, double lower, double upper, int digits, mpfr_float (*exact)()) {
    const with_digits callers(17);
    const auto r = find_root_digits<mpfr_float>(f, bracket{lower, upper}, digits);
    CAPTURE(digits, r);
    REQUIRE(mpfr_float::default_precision() == 17);
    REQUIRE((r && r.enclosure));
    const with_digits ample(2 * digits + 600);
    const mpfr_float root = exact();
    CHECK(abs(r.root - root) <= ten_to(-digits) * abs(root));
    CHECK(r.enclosure->upper - r.enclosure->lower <= ten_to(-digits) * abs(root));
}

using number = const mpfr_float&;

TEST_CASE("every digit is right, from 1 to 10,000") {
    for (const int digits : {1, 10, 16, 30, 100, 777, 10'000}) {
        check_digits([](number x) { return x * x - 2; }, 0, 2, digits,
                     [] { return mpfr_float(sqrt(mpfr_float(2))); });
        check_digits([](number x) -> mpfr_float { return exp(x) - 3; }, -5, 5, digits,
                     [] { return mpfr_float(log(mpfr_float(3))); });
    }
    check_digits([](number x) -> mpfr_float { return log(x) - 1000; }, 1, checks::infinity, 500,
                 [] { return mpfr_float(exp(mpfr_float(1000))); });
}

TEST_CASE("only the last three calls are at full precision") {
    for (const int digits : {1000, 1400, 3000}) {
        std::vector<int> precisions;
        const auto f = [&](number x) -> mpfr_float {
            precisions.push_back(static_cast<int>(x.precision()));
            CHECK(x.precision() == mpfr_float(1).precision());
            return x * exp(x) + sin(x) - 3;
        };
        const auto r = find_root_digits<mpfr_float>(f, bracket{0.0, 2.0}, digits);
        CHECK((r && r.evaluations == static_cast<int>(precisions.size())));
        CHECK(std::count_if(precisions.begin(), precisions.end(),
                            [&](int p) { return p >= digits; }) == 3);
    }
}

TEST_CASE("noise at low precision costs no digits") {
    const auto third = [] { return mpfr_float(mpfr_float(1) / 3); };
    for (const int lost : {10, 25, 50, 400})
        check_digits(
            [&](number x) -> mpfr_float { return (x + ten_to(lost)) - ten_to(lost) - third(); }, 0,
            3, 600, third);
    const auto wrong_sign_when_coarse = [&](number x) -> mpfr_float {
        return x.precision() < 400 ? mpfr_float(x - 2.5) : mpfr_float(x - third());
    };
    check_digits(wrong_sign_when_coarse, 0, 3, 600, third);
    check_digits([](number x) -> mpfr_float { return x - 1 - ten_to(-200); }, 1, 3, 600,
                 [] { return mpfr_float(1 + ten_to(-200)); });
    check_digits([](number x) -> mpfr_float { return exp(x) - 1 - ten_to(-100); }, -1, 3, 300,
                 [] { return mpfr_float(log(1 + ten_to(-100))); });
}

TEST_CASE("roots that are not simple, or are at zero or an end") {
    check_digits([](number x) -> mpfr_float { return pow(x * x - 2, 3); }, 0, 2, 200,
                 [] { return mpfr_float(sqrt(mpfr_float(2))); });
    check_digits([](number x) { return 3 * x < 1 ? -1 : 1; }, 0, 2, 60,
                 [] { return mpfr_float(mpfr_float(1) / 3); });
    check_digits([](number x) -> mpfr_float { return sin(x); }, -1, 2, 200,
                 [] { return mpfr_float(0); });
    check_digits([](number x) -> mpfr_float { return x - 1; }, 1, 2, 200,
                 [] { return mpfr_float(1); });
}

TEST_CASE("failures have their status, and the default precision is restored") {
    const with_digits callers(33);
    const auto solve = [](auto f, int digits) {
        return find_root_digits<mpfr_float>(f, bracket{1, 2}, digits).status;
    };
    CHECK(solve([](number x) -> mpfr_float { return x * x + 1; }, 100) == status::no_sign_change);
    CHECK(solve([](number x) -> mpfr_float { return 1 / (x * x - 2); }, 100) == status::pole);
    CHECK(solve([](number x) -> mpfr_float { return sqrt(x - 3); }, 100) == status::not_finite);
    CHECK(solve([](number x) { return x; }, 0) == status::invalid_argument);
    CHECK(find_root_digits<mpfr_float>([](number x) { return x; }, bracket{checks::not_a_number, 1},
                                       50)
              .status == status::invalid_argument);
    const auto throws_when_fine = [](number x) -> mpfr_float {
        return x.precision() > 200 ? throw std::domain_error("f") : mpfr_float(x * x - 2);
    };
    CHECK_THROWS_AS(solve(throws_when_fine, 1000), std::domain_error);
    CHECK(mpfr_float::default_precision() == 33);
}

TEST_CASE("a type of fixed precision gives the digits that it has") {
    const auto f = [](double x) { return x * x - 2; };
    CHECK(std::abs(find_root_digits<double>(f, bracket{0, 2}, 12).value() / std::sqrt(2) - 1) <=
          1e-12);
    CHECK(find_root_digits<double>(f, bracket{0, 2}, 30).status == status::invalid_argument);
}

TEST_CASE("tolerances and budgets follow the precision of the values, not the default") {
    const with_digits callers(20);
    const mpfr_float one(1, 300);
    const mpfr_float two(2, 300);
    const auto f = [](number x) -> mpfr_float { return x * x - 2; };
    const auto check = [&](const gensec::result<mpfr_float>& r) {
        CHECK((r && abs(r.root - sqrt(two)) < ten_to(-298)));
    };
    check(gensec::find_root(f, bracket{one, two}));
    check(gensec::find_root(f, bracket{0, two}));
    check(gensec::find_root(f, two));
    check(gensec::generalized_secant<mpfr_float, 3>(one, two).solve(f));
}

TEST_CASE("no cap on the steps hides lost digits") {
    const with_digits callers(240);
    const auto sign = [](number x) { return x < 3 ? -1 : 1; };
    const auto r = gensec::find_root(sign, bracket<mpfr_float>{1, 4}, {.abs_tol = ten_to(-200)});
    CHECK((r && abs(r.root - 3) <= ten_to(-200)));
}

#if BOOST_VERSION >= 107700
TEST_CASE("two threads solve at once, and the global precision and their own stay as they were") {
    const with_digits global(33);
    const auto solves = [](int digits) {
        mpfr_float::thread_default_precision(44);
        bool is_right = true;
        const auto f = [&](const mpfr_float& x) -> mpfr_float {
            is_right = is_right && mpfr_float::default_precision() == 33;
            return x * x * x - mpfr_float(1) / 3;
        };
        for (int i = 0; i < 20; ++i) {
            const mpfr_float x = find_root_digits<mpfr_float>(f, bracket{0, 1}, digits).value();
            is_right = is_right && mpfr_float::thread_default_precision() == 44 &&
                       abs(3 * x * x * x - 1) < pow(mpfr_float(10), 1 - digits);
        }
        return is_right;
    };
    auto other = std::async(std::launch::async, solves, 2000);
    CHECK(solves(700));
    CHECK(other.get());
}
#endif

} // namespace find_root_digits_test
