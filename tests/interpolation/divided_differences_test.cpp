#include "problems/problem.hpp"
#include "support/checks.hpp"

#include <cmath>
#include <cstddef>
#include <vector>

namespace divided_differences_test {

/// f[x_first, ..., x_last] by the recursion of equations (10) and (11).
long double table_entry(const std::vector<long double>& x, std::size_t first, std::size_t last) {
    if (first == last) return std::exp(x[first]);
    return (table_entry(x, first, last - 1) - table_entry(x, first + 1, last)) /
           (x[first] - x[last]);
}

template <std::size_t K> void check_against_full_table() {
    problems::random_source random(K);
    gensec::divided_differences<long double, K> diagonal;
    std::vector<long double> x;
    for (std::size_t n = 0; n < 3 * K + 3; ++n) {
        x.push_back(static_cast<long double>(random.uniform(0, 0.2) +
                                             0.5 * static_cast<double>(n * 5 % 13)));
        diagonal.push(x[n], std::exp(x[n]));
        REQUIRE(diagonal.size() == std::min(n, K) + 1);
        REQUIRE(diagonal.degree() == std::min(n, K));
        for (std::size_t i = 0; i < diagonal.size(); ++i) {
            REQUIRE(diagonal.node(i) == x[n - i]);
            REQUIRE(std::abs(diagonal.difference(i) / table_entry(x, n - i, n) - 1) < 1e-8L);
        }
    }
}

constexpr gensec::divided_differences<double, 3> through_cubic() {
    gensec::divided_differences<double, 3> diagonal;
    for (const double x : {9.0, 0.0, 4.0, 8.0, 2.0, 3.0, 1.0, 5.0})
        diagonal.push(x, x * x * x - 2 * x);
    return diagonal;
}

TEST_CASE("the rolling diagonal equals the bottom of a full table") {
    check_against_full_table<1>();
    check_against_full_table<2>();
    check_against_full_table<4>();
    check_against_full_table<7>();
    check_against_full_table<11>();
}

TEST_CASE("a cubic is reproduced, with its slope, in a constant expression") {
    constexpr auto diagonal = through_cubic();
    constexpr double slope = diagonal.slope();
    constexpr double value = diagonal(7.0);
    CHECK(checks::near(slope, 3.0 * 5 * 5 - 2, 8));
    CHECK(checks::near(value, 7.0 * 7 * 7 - 2 * 7, 8));

    const auto newest = gensec::detail::taylor_at(diagonal, 5.0);
    const auto elsewhere = gensec::detail::taylor_at(diagonal, 7.0);
    CHECK(checks::near(newest.slope, slope, 8));
    CHECK(checks::near(newest.curvature, 3.0 * 5, 8));
    CHECK(checks::near(elsewhere.slope, 3.0 * 7 * 7 - 2, 8));
    CHECK(checks::near(elsewhere.curvature, 3.0 * 7, 8));
}

TEST_CASE("a cleared diagonal starts again") {
    auto diagonal = through_cubic();
    diagonal.clear();
    CHECK(diagonal.size() == 0);
    CHECK(diagonal.slope() == 0);
    diagonal.push(1, 1);
    diagonal.push(3, 9);
    CHECK(diagonal.slope() == 4);
}

} // namespace divided_differences_test
