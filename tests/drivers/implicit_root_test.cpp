#include "support/checks.hpp"

#include <boost/math/differentiation/autodiff.hpp>
#include <boost/version.hpp>
#if BOOST_VERSION >= 109100
#include <boost/math/differentiation/autodiff_reverse.hpp>
#endif

#ifdef GENSEC_TEST_EIGEN
#include <Eigen/Core>
#include <unsupported/Eigen/AutoDiff>
#endif

#include <array>
#include <cmath>
#include <vector>

namespace implicit_root_test {

using boost::math::differentiation::make_fvar;
using gensec::bracket, gensec::find_root, gensec::implicit_root;

bool close(double value, double exact) {
    return std::abs(value - exact) <= 1e-12 * std::abs(exact);
}

const auto square = [](const auto& x, const auto& p) -> std::decay_t<decltype(x)> {
    return x * x - p;
};

const auto kepler = [](const auto& x, const auto& e, const auto& m) -> std::decay_t<decltype(x)> {
    using std::sin;
    return x - e * sin(x) - m;
};

template <class F, class... Parameters>
gensec::result<double> plain_root(F f, bracket<double> range, Parameters... parameters) {
    return find_root(checks::real_function([&](double x) { return f(x, parameters...); }), range);
}

TEST_CASE("Boost's autodiff: four derivatives of a square root, at any scale") {
    for (const double p : {2.0, 4.0, 1e-30, 3e40}) { // at 4 the solver lands on the root exactly
        const auto root =
            implicit_root(square, plain_root(square, {0, 1e30}, p), make_fvar<double, 4>(p));
        REQUIRE(root);
        double exact = std::sqrt(p);
        for (std::size_t order = 0; order <= 4; ++order) {
            CAPTURE(p, order);
            CHECK(close(root->derivative(order), exact));
            exact *= (0.5 - static_cast<double>(order)) / p;
        }
    }
    CHECK(plain_root(square, {0, 1e30}, 4.0).residual == 0);
}

TEST_CASE("a root at or near zero, and one far out on a fine-grained f") {
    const auto growth = [](const auto& x, const auto& p) {
        using std::exp;
        return exp(x) - p;
    };
    for (const double p : {1.0, 1 + 1e-13}) {
        const auto root =
            implicit_root(growth, plain_root(growth, {-1, 2}, p), make_fvar<double, 2>(p));
        CHECK((root && close(root->derivative(1), 1 / p) &&
               close(root->derivative(2), -1 / (p * p))));
    }
    const auto wave = [](const auto& x, const auto& p) {
        using std::sin;
        return sin(x - 1000.0) - p;
    };
    const auto root =
        implicit_root(wave, plain_root(wave, {999, 1001}, 0.1), make_fvar<double, 1>(0.1));
    CHECK((root && close(root->derivative(1), 1 / std::sqrt(1 - 0.01))));
}

TEST_CASE("a loose root still gives exact derivatives") {
    const auto loose =
        find_root([](double x) { return kepler(x, 0.5, 1.0); }, bracket{0, 3}, {.abs_tol = 1e-5});
    const double x = plain_root(kepler, {0, 3}, 0.5, 1.0).value();
    const auto root = implicit_root(kepler, loose, make_fvar<double, 1>(0.5), 1.0);
    CHECK((root && close(root->derivative(1), std::sin(x) / (1 - 0.5 * std::cos(x)))));
}

TEST_CASE("there are no derivatives of a failed solve, a multiple root or a jump") {
    const auto p = make_fvar<double, 1>(1);
    const auto cube = [](const auto& x, const auto& a) { return (x - a) * (x - a) * (x - a); };
    const auto jump = [](const auto& x, const auto& a) { return x < a ? x - a - 1 : x - a + 1; };
    CHECK_FALSE(implicit_root(square, plain_root(square, {2, 3}, 1.0), p));
    CHECK_FALSE(implicit_root(cube, plain_root(cube, {0, 3}, 1.0), p));
    CHECK_FALSE(implicit_root(jump, plain_root(jump, {0, 3}, 1.0), p));
}

TEST_CASE("beside a kink the derivative is that of the root's own side, and on it there is none") {
    for (const double place : {0.0, 1.0, -37.5})
        for (const double steeper : {10.0, 1.01, 0.2}) {
            const auto kinked = [&](const auto& x, const auto& p) {
                return (x - place) * (x < place ? 1 : steeper) - p;
            };
            for (const double p : {1e-3, 1e-6, 1e-8, 1e-9, 1e-11, 1e-13, 1e-15, 0.0})
                for (const double side : {-1.0, 1.0})
                    for (const double tolerance : {0.0, 1e-4}) {
                        const auto plain = find_root([&](double x) { return kinked(x, side * p); },
                                                     bracket{-50, 7}, {.abs_tol = tolerance});
                        const auto root =
                            implicit_root(kinked, plain, make_fvar<double, 1>(side * p));
                        CAPTURE(place, steeper, p, side, tolerance);
                        if (root) CHECK(close(root->derivative(1), side < 0 ? 1 : 1 / steeper));
                        if (p >= 1e-9 && tolerance == 0) CHECK(root);
                        if (p == 0) CHECK_FALSE(root);
                    }
        }
}

TEST_CASE("a narrow steep stretch around the root is not stepped over") {
    for (const double width : {1e-3, 1e-6, 1e-9, 1e-12}) {
        const auto f = [&](const auto& x, const auto& p) {
            const auto y = x - 1.0;
            return (y < -width ? y - 9 * width : y > width ? y + 9 * width : y * 10.0) - p;
        };
        const auto root = implicit_root(f, plain_root(f, {0, 3}, 0.0), make_fvar<double, 1>(0));
        CAPTURE(width);
        CHECK((root && close(root->derivative(1), 0.1)));
    }
}

TEST_CASE("a multiple root has no derivatives, however loosely it was found") {
    const auto f = [](const auto& x, const auto& p) { return (x - 1.0) * (x - 1.0) - p; };
    for (const double off : {1e-3, 1e-6, 1e-9, 1e-12, 1e-15}) {
        const gensec::result<double> loose{.root = 1 + off, .status = gensec::status::converged};
        CHECK_FALSE(implicit_root(f, loose, make_fvar<double, 1>(0)));
    }
}

TEST_CASE("an f that loses many of its digits still has derivatives") {
    for (const double offset : {1e2, 1e4, 1e6})
        for (const double p : {0.7, 2.0, 3.3}) {
            const auto f = [&](const auto& x, const auto& a) {
                return x * x + offset - offset - a;
            };
            const auto root = implicit_root(f, plain_root(f, {0, 3}, p), make_fvar<double, 1>(p));
            CAPTURE(offset, p);
            CHECK((root && std::abs(root->derivative(1) * 2 * std::sqrt(p) - 1) < 1e-15 * offset));
        }
}

/// A user's own series of N terms, which does not state its order.
template <std::size_t N, class Terms> struct series {
    Terms terms = zeros();

    explicit series(double value) { terms[0] = value; }
    static Terms zeros() {
        if constexpr (std::is_trivially_copyable_v<Terms>) return {};
        else return Terms(N);
    }

    friend bool operator<(const series& a, const series& b) { return a.terms[0] < b.terms[0]; }
    friend bool operator>(const series& a, const series& b) { return b < a; }
    friend series operator+(series a, double b) { return a - series(-b); }
    friend series operator-(series a, const series& b) {
        for (std::size_t k = 0; k < N; ++k) a.terms[k] -= b.terms[k];
        return a;
    }
    friend series operator/(series a, double b) {
        for (double& term : a.terms) term /= b;
        return a;
    }
    friend series exp(const series& a) {
        series e(std::exp(a.terms[0]));
        for (std::size_t k = 1; k < N; ++k)
            for (std::size_t j = 1; j <= k; ++j)
                e.terms[k] +=
                    a.terms[j] * e.terms[k - j] * static_cast<double>(j) / static_cast<double>(k);
        return e;
    }
};

template <class Series> void check_series_of_log() {
    const auto growth = [](const auto& x, const auto& p) {
        using std::exp;
        return exp(x) - p;
    };
    for (const double p : {0.3, 1.0, 2.0}) {
        Series parameter(p);
        parameter.terms[1] = 1;
        const auto root = implicit_root(growth, plain_root(growth, {-2, 3}, p), parameter);
        REQUIRE(root);
        for (std::size_t k = 1; k < root->terms.size(); ++k) {
            const auto order = static_cast<double>(k);
            CAPTURE(p, k);
            CHECK(close(root->terms[k], -std::pow(-p, -order) / order));
        }
    }
}

TEST_CASE("a type of unknown order gets every derivative that it carries") {
    check_series_of_log<series<2, std::array<double, 2>>>();
    check_series_of_log<series<9, std::array<double, 9>>>();
    check_series_of_log<series<41, std::vector<double>>>();
}

#if BOOST_VERSION >= 109100
TEST_CASE("Boost's reverse mode is no plain number, and gives the gradient of a root") {
    using variable = boost::math::differentiation::reverse_mode::rvar<double, 1>;
    static_assert(!gensec::detail::number<variable>);
    const variable p = 9.0;
    auto root = implicit_root(square, plain_root(square, {0, 5}, 9.0), p);
    REQUIRE(root);
    root->backward();
    CHECK(close(p.adjoint(), 1.0 / 6));
}
#endif

#ifdef GENSEC_TEST_EIGEN
TEST_CASE("Eigen's AutoDiffScalar: the gradient of Kepler's root") {
    const auto check = []<class Gradient>(const Gradient& /*kind*/, double e, double m) {
        using dual = Eigen::AutoDiffScalar<Gradient>;
        const auto plain = plain_root(kepler, {0, 3.2}, e, m);
        const auto root = implicit_root(kepler, plain, dual(e, 2, 0), dual(m, 2, 1));
        REQUIRE(root);
        const double slope = 1 - e * std::cos(plain.root);
        CHECK(close(root->value(), plain.root));
        CHECK(close(root->derivatives()[0], std::sin(plain.root) / slope));
        CHECK(close(root->derivatives()[1], 1 / slope));
    };
    for (const double e : {0.0, 0.5, 0.967}) { // at 0 the solver lands on the root exactly
        check(Eigen::Vector2d(0, 0), e, 0.3);
        check(Eigen::VectorXd(), e, 0.3);
    }
}
#endif

} // namespace implicit_root_test
