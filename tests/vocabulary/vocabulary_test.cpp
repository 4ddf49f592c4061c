#include "support/checks.hpp"

#include <sstream>
#include <string>
#include <type_traits>

namespace vocabulary_test {

using gensec::bounds, gensec::bracket, gensec::status;

template <class T> std::string printed(const T& value) {
    std::ostringstream out;
    out << value;
    return out.str();
}

static_assert(std::is_same_v<decltype(bracket{0, 2}), bracket<double>>);
static_assert(std::is_same_v<decltype(bracket{0, 2.5}), bracket<double>>);
static_assert(std::is_same_v<decltype(bracket{0.5F, 2.5}), bracket<double>>);
static_assert(std::is_same_v<decltype(bracket{0.5F, 2.5F}), bracket<float>>);
static_assert(std::is_same_v<decltype(bounds{0, 2.5L}), bounds<long double>>);

static_assert(gensec::to_string(status::no_sign_change) == "no_sign_change");

namespace with_own_names {
constexpr int to_string(status code) { return static_cast<int>(code); }
static_assert(to_string(status::converged) == 0);
} // namespace with_own_names
static_assert(to_string(status::pole) == "pole");

TEST_CASE("a narrower type takes the widest interval that lies within the given one") {
    const float most = std::numeric_limits<float>::infinity();
    const auto wide = [](float x) { return static_cast<double>(x); };
    for (const double size :
         {0.1, 0.7, 1.0, 1 - 1e-12, 1 + 1e-12, 4 - 1e-9, 1e-40, 1e-300, 0.0, 1e20})
        for (const double end : {size, -size}) {
            const float lower = bracket<float>(bracket{end, 1e30}).lower;
            const float upper = bounds<float>(bounds{-1e30, end}).upper;
            CAPTURE(end);
            CHECK((wide(std::nextafter(lower, -most)) < end && end <= wide(lower)));
            CHECK((wide(upper) <= end && end < wide(std::nextafter(upper, most))));
        }
    CHECK(bracket<float>(bracket{0.7, 0.7}).lower == 0.7F);
    CHECK(bracket<float>(bracket{0, checks::infinity}).upper == most);
}

TEST_CASE("an interval's ends may come in either order") {
    CHECK(bracket{2, -1}.lower == -1);
    CHECK(bracket{2, -1}.upper == 2);
    CHECK(bounds{2, -1}.lower == -1);
    CHECK(bracket<float>(bracket{2, 1}).upper == 2.0F);
}

TEST_CASE("a result prints as one line that names the cause") {
    const auto no_root = [](double x) { return x + 1; };
    CHECK(printed(gensec::find_root([](double x) { return x - 1; }, bracket{1, 2},
                                    {.f_tol = 1e-9})) == "converged: f(1) = 0 after 1 call");
    CHECK(printed(gensec::find_root(no_root, bracket{1, 2})) ==
          "no_sign_change: f has the same sign at every point tried; f(1) = 2 after 4 calls");
    CHECK(printed(gensec::find_root(no_root, bracket{1, 2}, {.max_evaluations = 0})) ==
          "budget_exhausted: the calls of f that were allowed are spent; 0 calls");
    CHECK(printed(status::pole) == "pole");
    CHECK(printed(status::not_finite) == "not_finite");
    CHECK(printed(status::stalled) == "stalled");
    CHECK(printed(status::invalid_argument) == "invalid_argument");
}

TEST_CASE("value() gives the root or throws the status") {
    CHECK(gensec::find_root([](double x) { return x - 1; }, bracket{0, 2}).value() == 1);
    const auto failed = gensec::find_root([](double x) { return x + 1; }, bracket{0, 2});
    CHECK_FALSE(failed);
    try {
        const double root = failed.value();
        FAIL("no exception for " << root);
    } catch (const gensec::error& error) {
        CHECK(error.code() == status::no_sign_change);
        CHECK(std::string(error.what()).find("no_sign_change") != std::string::npos);
    }
}

TEST_CASE("an error says all that a printed result says of its status") {
    for (const status code : {status::no_sign_change, status::pole, status::not_finite,
                              status::stalled, status::budget_exhausted, status::invalid_argument})
        CHECK(gensec::error(code).what() + std::string("; 0 calls") ==
              "gensec: " + printed(gensec::result<double>{.status = code}));
}

} // namespace vocabulary_test
