#include "problems/branches.hpp"
#include "problems/problem.hpp"
#include "support/checks.hpp"

#include <array>
#include <cmath>
#include <complex>
#include <numbers>

namespace root_path_test {

using gensec::status;
using complex = std::complex<double>;

/// A path that checks what every result promises.
template <class T> class checked_path {
public:
    using real = decltype(std::abs(T()));

    checked_path(problems::function<T(T, real)> f, T guess, real p,
                 const gensec::options<T>& wanted = {})
        : f_(std::move(f)), path_([this](T x, real q) { return call(x, q); }, guess, p, wanted) {}
    checked_path(const checked_path&) = delete;
    checked_path& operator=(const checked_path&) = delete;

    [[nodiscard]] real parameter() const { return path_.parameter(); }

    gensec::result<T> at(real p) {
        way_ = {parameter(), p};
        calls_ = 0;
        const gensec::result<T> r = path_.at(p);
        CAPTURE(p, r);
        CHECK((r.evaluations == calls_ && !has_strayed_));
        CHECK((!r || parameter() == p));
        CHECK((r.residual == f_(r.root, parameter()) || std::isnan(std::abs(r.residual))));
        return r;
    }

    void check_at(real p, T expected, real error) {
        const gensec::result<T> r = at(p);
        CAPTURE(p, expected, r);
        CHECK((r && std::abs(r.root - expected) <= error));
    }

private:
    T call(T x, real p) {
        ++calls_;
        has_strayed_ = has_strayed_ || p < way_.lower || p > way_.upper;
        return f_(x, p);
    }

    problems::function<T(T, real)> f_;
    gensec::root_path<problems::function<T(T, real)>, T> path_;
    gensec::bounds<real> way_;
    int calls_ = 0;
    bool has_strayed_ = false;
};

using path = checked_path<double>;

TEST_CASE("a dozen curves are followed to full precision with no jump, in few calls") {
    std::array<int, 3> calls{};
    constexpr std::array counts{4, 20, 500};
    problems::for_each_branch([&]<class X>(const problems::branch<X>& curve) {
        const std::vector<X> roots = curve.roots(counts.back());
        for (std::size_t n = 0; n < counts.size(); ++n) {
            checked_path<X> branch(curve.f, curve.guess, curve.first_p);
            const int stride = counts.back() / counts.at(n);
            for (int i = stride; i <= counts.back(); i += stride) {
                const X& root = roots[static_cast<std::size_t>(i - 1)];
                const gensec::result<X> r = branch.at(curve.parameter(i, counts.back()));
                CAPTURE(curve.name, i, root, r);
                REQUIRE((r && std::abs(r.root - root) <= 1e-13 * (1 + std::abs(root))));
                calls.at(n) += r.evaluations;
            }
        }
    });
    CHECK(calls[1] <= 12 * 20 * 13);
    CHECK(calls[2] <= 12 * 500 * 33 / 10);
}

TEMPLATE_TEST_CASE(
    "it stays on its branch where two veer apart, and goes straight on where they cross", "", float,
    double, complex) {
    using real = typename checked_path<TestType>::real;
    const bool is_float = sizeof(real) == sizeof(float);
    const real error = is_float ? real(1e-3) : real(1e-9);
    problems::random_source random(29);
    const auto draw = [&](double low, double high) {
        return static_cast<real>(random.uniform(low, high));
    };
    for (int i = 0; i < 40; ++i) {
        const real meeting_p = i % 3 == 0 ? 0 : draw(-3, 3);
        const real meeting_x = i % 4 == 0 ? 0 : draw(-3, 3);
        const real slope = draw(-2, 2);
        const real other_slope = slope + draw(0.5, 2);
        const auto gap = static_cast<real>(random.log_uniform(is_float ? 1e-2 : 1e-5, 0.1));
        const auto own = [=](real p) { return meeting_x + slope * (p - meeting_p); };
        const auto other = [=](real p) { return meeting_x + other_slope * (p - meeting_p); };
        const auto upper = [=](real p) {
            return (own(p) + other(p)) / 2 + std::hypot((own(p) - other(p)) / 2, gap);
        };
        const real first = meeting_p - draw(0.3, 2);
        CAPTURE(meeting_p, meeting_x, slope, other_slope, gap, first);
        checked_path<TestType> crossing(
            [=](TestType x, real p) { return (x - own(p)) * (x - other(p)); }, own(first), first);
        checked_path<TestType> veering(
            [=](TestType x, real p) { return (x - own(p)) * (x - other(p)) - gap * gap; },
            upper(first), first);
        for (const real offset : {draw(0.1, 2), draw(-2, -0.1), real(0), draw(0.1, 2)}) {
            crossing.check_at(meeting_p + offset, own(meeting_p + offset), error);
            veering.check_at(meeting_p + offset, upper(meeting_p + offset), error);
        }
    }
    // Here rounding errors blur the crossing.
    checked_path<TestType> blurred(
        [](TestType x, real p) { return x * x - real(2) * x + real(1) - p * p; }, 2, -1);
    blurred.check_at(1, 0, error);
}

TEST_CASE("it does not hop among evenly spaced modes, however fast they move") {
    problems::random_source random(30);
    for (int i = 0; i < 100; ++i) {
        const double rate = random.log_uniform(1, 100);
        const auto exact = [=](double p) { return rate * p * p + std::asin(std::sin(p) / 2); };
        const double first = random.uniform(-3, 3);
        path mode([=](double x, double p) { return std::sin(x - rate * p * p) - std::sin(p) / 2; },
                  exact(first), first);
        for (int turn = 0; turn < 3; ++turn) {
            const double p = random.uniform(-3, 3);
            mode.check_at(p, exact(p), 1e-11);
        }
    }
}

TEST_CASE("a real branch that ends says so and where, gives no other root, and can be left") {
    for (const double end : {0.0, 0.7, -40.0})
        for (const double x : {0.0, 3.0}) {
            CAPTURE(end, x);
            // Another branch goes on past the fold.
            path fold(
                [=](double y, double p) { return ((y - x) * (y - x) - (end - p)) * (y - x + 1.5); },
                x + 1, end - 1);
            path edge([=](double y, double p) { return y - x - std::sqrt(end - p); }, x + 1,
                      end - 1);
            for (const auto& [branch, expected] :
                 {std::pair(&fold, status::stalled), std::pair(&edge, status::not_finite)}) {
                for (const double beyond : {1.0, 1e-3}) {
                    const gensec::result<double> r = branch->at(end + beyond);
                    CHECK((r.status == expected && std::abs(r.root - x) < 1e-3));
                    CHECK((branch->parameter() <= end && branch->parameter() > end - 1e-7));
                }
                branch->check_at(end - 0.25, x + 0.5, 1e-13);
                branch->check_at(end, x, 1e-7);
                branch->check_at(end - 4, x + 2, 1e-13);
            }
        }
    CHECK(path([](double x, double p) { return std::sqrt(x) - p; }, 1, 1).at(-1).status ==
          status::not_finite);
    CHECK(path([](double x, double p) { return x * p - 1; }, 1, 1).at(-1).status ==
          status::stalled);
}

TEST_CASE("it passes a vertical tangent, a kink and a hole, and can start at a singular point") {
    path([](double x, double p) { return x * x * x - p; }, 1, 1).check_at(-8, -2, 1e-14);
    path([](double x, double p) { return x - std::abs(p); }, 1, -1).check_at(2, 2, 1e-14);
    path hole([](double x, double p) { return x - std::sin(p) / p; }, 1, -1);
    CHECK(hole.at(0).status == status::not_finite);
    hole.check_at(1, std::sin(1.0), 1e-15);
    CHECK(checks::near(
        std::abs(path([](double x, double p) { return x * x - p; }, 0, 0).at(4).value()), 2.0));
    CHECK(path([](double x, double p) { return (x - p) * (x - p); }, 0, 0).at(1).status ==
          status::stalled);
}

TEST_CASE("at a complex branch point it goes on along one of the branches") {
    // Two poles of this loop meet on the real axis. At a gain of 6 they have the frequency sqrt(2).
    checked_path<complex> locus(
        [](complex s, double gain) { return s * (s + 1.0) * (s + 2.0) + gain; }, 0, 0);
    const complex pole = locus.at(6).value();
    CHECK(std::abs(complex(pole.real(), std::abs(pole.imag()) - std::numbers::sqrt2)) < 1e-14);

    // Once round a branch point leads to the next root, and five times round leads back.
    checked_path<complex> fifth(
        [](complex z, double angle) { return z * z * z * z * z - std::polar(1.0, angle); }, 1, 0);
    fifth.check_at(2 * std::numbers::pi, std::polar(1.0, 0.4 * std::numbers::pi), 1e-14);
    fifth.check_at(10 * std::numbers::pi, 1, 1e-14);
}

TEST_CASE("p may be uneven, repeat or turn back, in any unit") {
    for (const double x_unit : {1e-12, 1.0, -1e9})
        for (const double p_unit : {1e-9, -1.0, 1e15}) {
            CAPTURE(x_unit, p_unit);
            path veering(
                [=](double x, double p) {
                    return std::pow(x / x_unit, 2) - std::pow(p / p_unit, 2) - 1e-6;
                },
                x_unit, -p_unit);
            for (const double p : {-1.0, -0.999, 2.0, 2.0, 2 + 1e-14, 1e3, 1e-30, 0.0, -3.0})
                veering.check_at(p * p_unit, std::hypot(p, 1e-3) * x_unit,
                                 1e-14 * std::abs(x_unit) * (1 + std::abs(p)));
            CHECK(veering.at(veering.parameter()).evaluations == 0);
        }
}

TEST_CASE("a tolerance does not blur the branches, and lets it follow a noisy f") {
    for (const gensec::options<double>& loose :
         {gensec::options<double>{.abs_tol = 1e-2}, {.rel_tol = 1e-2}, {.f_tol = 1e-2}})
        path([](double x, double p) { return x * x - p * p - 1e-6; }, 1.2, -1, loose)
            .check_at(1, 1, 1e-2);
    for (const double noise : {1e-12, 1e-8, 1e-4}) {
        path rough([=](double x, double p) { return x * x - p + noise * problems::noise(x); }, 1, 1,
                   {.abs_tol = 10 * noise});
        for (const double p : {2.0, 3.0, 9.0}) rough.check_at(p, std::sqrt(p), 11 * noise);
    }
}

TEST_CASE("the budget is for each call, and the next goes on from where the last got") {
    path veering([](double x, double p) { return x * x - p * p - 1e-6; }, 1, -1,
                 {.max_evaluations = 40});
    int tries = 0;
    for (double reached = -1; !veering.at(1) && tries < 20; ++tries) {
        CHECK(veering.parameter() > reached);
        reached = veering.parameter();
    }
    CHECK((2 < tries && tries < 20));
    veering.check_at(1, std::hypot(1, 1e-3), 1e-15);
}

TEST_CASE("a guess that leads to no root fails at every p, and a bad p changes nothing") {
    path rootless([](double x, double p) { return x * x + p; }, 1, 1);
    for (const double p : {2.0, -1.0})
        CHECK((rootless.at(p).status == status::no_sign_change && rootless.parameter() == 1));

    const auto line = [](double x, double p) { return x - p; };
    path straight(line, 1, 1);
    straight.check_at(2, 2, 1e-15);
    for (const double p : {checks::not_a_number, checks::infinity}) {
        const gensec::result<double> r = straight.at(p);
        CHECK((r.status == status::invalid_argument && r.evaluations == 0 &&
               straight.parameter() == 2));
    }
    straight.check_at(3, 3, 1e-15);
    CHECK(path(line, checks::not_a_number, 1).at(2).status == status::invalid_argument);
    CHECK(path(line, 1, 1, {.abs_tol = -1}).at(2).status == status::invalid_argument);
    CHECK(path(line, 1, checks::not_a_number).at(2).status == status::invalid_argument);
}

} // namespace root_path_test
