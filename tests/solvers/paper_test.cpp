// The claims of Sidi's paper. Expected values are the paper's, with its misprints corrected as
// docs/method.md lists them.
#include "support/checks.hpp"
#include "support/iterates.hpp"

#include <boost/multiprecision/cpp_bin_float.hpp>

#include <array>
#include <cstddef>
#include <span>
#include <utility>

namespace paper_test {

using checks::errors_above, checks::iterates;
using gensec::generalized_secant;
using quad = boost::multiprecision::cpp_bin_float_quad;
using vast = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<1500>,
                                           boost::multiprecision::et_off>;

const auto cubic = [](const auto& x) { return x * x * x - 8; };

/// Cheap at any precision. At its root 1/2 the n-th derivative is (-2)^n (n+1)!, so
/// L = -2^(k-1) (k+2).
vast inverse_square(const vast& x) { return 1 / (4 * x * x) - 1; }

/// Logarithms to 1500 digits are slow, and a few digits of them are enough.
std::vector<quad> rounded(const std::vector<vast>& errors) {
    std::vector<quad> shorter;
    for (const vast& error : errors) shorter.emplace_back(error);
    return shorter;
}

template <std::size_t K> void check_theorem() {
    constexpr int k = K;
    CAPTURE(k);
    const vast root = vast(1) / 2;
    const auto errors = errors_above(
        iterates(generalized_secant<vast, K>(0.6, 0.55), inverse_square), root, vast("1e-1400"));
    const std::size_t last = errors.size() - 1;
    REQUIRE(last > K + 1);

    vast derivative = 1; // of order k + 1
    for (int i = 1; i <= k + 1; ++i) derivative *= -2 * (i + 1);
    const vast limit = gensec::error_constant(k, derivative, vast(-4));
    CHECK(abs(limit + (1 << (k - 1)) * (k + 2)) < 1e-100);

    vast ratio = errors[last];
    for (std::size_t i = 1; i <= K + 1; ++i) ratio /= errors[last - i];
    // Equation (14). By its proof, the ratio is off by f''/2f' = -3 times the error before these.
    CHECK(abs(ratio / limit - 1) < (k < 5 ? vast(1e-6) : 10 * abs(errors[last - K - 2])));

    const auto order = gensec::convergence_order<quad>(k);
    const std::vector<quad> e = rounded(errors);
    CHECK(abs(gensec::observed_order(e) - order) < 4e-3);
    // Equation (16), which is approached slowly.
    const quad constant = abs(e[last]) / pow(abs(e[last - 1]), order);
    CHECK(abs(log(constant / gensec::asymptotic_error_constant(k, quad(limit)))) < 1);
}

TEST_CASE("Table 2, in quadruple precision") {
    const std::array points{"5",
                            "4",
                            "3.08196721311475409836065573770491792",
                            "2.28621882971781130732266803773062580",
                            "2.01034420943787831264152973172014271",
                            "1.99979593345266992578358353656798415",
                            "2.00000007223139333059960671366229837",
                            "2.00000000000001531923884491258853168",
                            "2.00000000000000000000000001893448134",
                            "2"};
    const std::array ratios{0.0441, 0.01670, -0.06370, -0.1196, -0.1005, -0.0838}; // n = 2..7
    const std::array orders{1.515, 2.164, 2.497, 1.182, 2.024, 1.934, 1.784};      // n = 1..7

    const auto x = iterates(generalized_secant<quad, 2>(5, 4), cubic);
    REQUIRE(x.size() == points.size());
    for (std::size_t n = 0; n < x.size(); ++n) CHECK(abs(x[n] - quad(points[n])) < 1e-32);

    const auto e = errors_above(x, quad(2), 1e-30);
    for (std::size_t n = 2; n <= 7; ++n)
        CHECK(abs(e[n + 1] / (e[n] * e[n - 1] * e[n - 2]) - ratios[n - 2]) < 1e-4);
    for (std::size_t n = 1; n <= 7; ++n)
        CHECK(abs(gensec::observed_order(std::span(e).first(n + 2)) - orders[n - 1]) < 5e-4);
}

TEST_CASE("beyond quadruple precision, Table 2 reaches its limits") {
    const auto e =
        errors_above(iterates(generalized_secant<vast, 2>(5, 4), cubic), vast(2), vast("1e-1400"));
    CHECK(abs(e[9] / vast("-1.746e-48") - 1) < 1e-3);
    const std::size_t n = e.size() - 2;
    CHECK(abs(e[n + 1] / (e[n] * e[n - 1] * e[n - 2]) * 12 + 1) < 1e-20);
    CHECK(abs(gensec::observed_order(rounded(e)) - 1.83928) < 1e-3);
}

TEST_CASE("Theorem 3.1, part 1: the limit L and the order s_k, for k = 1..7") {
    []<std::size_t... I>(std::index_sequence<I...>) { (check_theorem<I + 1>(), ...); }
    (std::make_index_sequence<7>{});
}

TEST_CASE("Theorem 3.1, part 2: a polynomial of degree at most k gives Newton's iterates") {
    const auto check_from = [](const std::vector<vast>& x, std::size_t first) {
        REQUIRE(x.size() > first + 6);
        for (std::size_t n = first; n < first + 6; ++n)
            CHECK(abs(x[n + 1] - (x[n] - cubic(x[n]) / (3 * x[n] * x[n]))) < vast("1e-1300"));
        const auto e = errors_above(x, vast(2), vast("1e-700"));
        CHECK(abs(e.back() / (e[e.size() - 2] * e[e.size() - 2]) - 0.5) < 1e-20); // equation (17)
    };
    check_from(iterates(generalized_secant<vast, 3>({6, 5, 4, 3}), cubic), 3);
    check_from(iterates(generalized_secant<vast, 5>(5, 4), cubic), 3);
}

TEST_CASE("K = 1 is the secant method") {
    const auto x = iterates(generalized_secant<vast, 1>(5, 4), cubic);
    REQUIRE(x.size() > 15);
    for (std::size_t n = 1; n < 15; ++n) { // equation (3)
        const vast secant =
            x[n] - cubic(x[n]) / ((cubic(x[n]) - cubic(x[n - 1])) / (x[n] - x[n - 1]));
        CHECK(abs(x[n + 1] - secant) < vast("1e-1490"));
    }
}

TEST_CASE("the safeguards leave the order at s_K or above") {
    const auto f = [](const vast& x) -> vast { return inverse_square(x) + 1 - 2 * x; };
    const auto check_order = [&](const auto& solver, int k) {
        const auto e = rounded(errors_above(iterates(solver, f), vast(0.5), vast("1e-1400")));
        const std::size_t last = e.size() - 1;
        const quad growth = log(abs(e[last])) / log(abs(e[last - 4])); // of the digits, in 4 steps
        CHECK(growth > pow(gensec::convergence_order<quad>(k) - 0.02, 4));
    };
    check_order(gensec::bracketed_secant<vast, 2>(gensec::bracket{0.3, 0.9}), 2);
    check_order(gensec::bracketed_secant<vast, 4>(gensec::bracket{0.3, 0.9}), 4);
}

} // namespace paper_test
