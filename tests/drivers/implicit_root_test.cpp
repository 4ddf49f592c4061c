#include "support/checks.hpp"

#include <boost/math/differentiation/autodiff.hpp>

#ifdef GENSEC_TEST_EIGEN
#include <Eigen/Core>
#include <unsupported/Eigen/AutoDiff>
#endif

#include <cmath>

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
    return find_root([&](double x) { return f(x, parameters...); }, range);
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
