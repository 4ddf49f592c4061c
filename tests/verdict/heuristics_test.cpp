// Each case is a kind of equation that one heuristic saves, and fails if that heuristic is cut out.
// Where it only saves calls, the limit lies between the counts with it and without. Where misses
// are allowed, the case says why the rule cannot do better.
#include "problems/cash_flows.hpp"
#include "problems/problem.hpp"
#include "support/checks.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

namespace heuristics_test {

using checks::real_function;
using gensec::bounds, gensec::bracket, gensec::status, problems::noise;
using std::abs, std::cos, std::exp, std::log, std::pow, std::sin, std::sqrt, std::tan, std::tanh,
    std::numbers::pi;
using complex = std::complex<double>;
using options = gensec::options<double>;

/// Goes through random members of a family, and counts their calls and misses.
class family {
public:
    double a = 0; ///< This parameter lies in [0.5, 3].
    double u = 0; ///< This one lies in [0, 1].

    explicit family(int size = 100) : size_(size) {}

    /// Draws the next member, and says whether there is one.
    bool next() {
        a = random_.uniform(0.5, 3);
        u = random_.uniform(0, 1);
        return drawn_++ < size_;
    }
    double magnitude(double low, double high) { return random_.log_uniform(low, high); }
    int integer(int low, int high) { return random_.integer(low, high); }

    template <class Result> Result counted(Result r) {
        calls_ += r.evaluations;
        return r;
    }
    auto search(real_function f, double guess, const options& wanted = {}) {
        return counted(gensec::find_root(f, guess, wanted));
    }
    auto search(const problems::function<complex(complex)>& f, complex guess,
                const gensec::options<complex>& wanted = {}) {
        return counted(gensec::find_root(f, guess, wanted));
    }
    auto iterate(real_function f, double x0, double x1, const options& wanted = {}) {
        return counted(gensec::generalized_secant<double, 3>(x0, x1, wanted).solve(f));
    }

    void expect(bool is_right) { misses_ += is_right ? 0 : 1; }
    void expect(const gensec::result<double>& r, double root, double within) {
        expect(r && abs(r.root - root) <= within);
    }

    [[nodiscard]] int misses() const { return misses_; }
    [[nodiscard]] double mean_calls() const { return static_cast<double>(calls_) / size_; }

private:
    int size_;
    problems::random_source random_{1};
    int drawn_ = 0;
    int calls_ = 0;
    int misses_ = 0;
};

TEST_CASE("a faint pole at an end is no jump") {
    family p;
    while (p.next()) {
        const double k = p.magnitude(1e-11, 1e-8);
        const auto f = [&](double x) { return k * tan(x) - p.a; };
        p.expect(!gensec::find_root(real_function(f), bracket{pi / 2, 2 + p.u},
                                    {.abs_tol = p.magnitude(1e-8, 1e-4)}));
    }
    CHECK(p.misses() == 0);
}

TEST_CASE("a solve that goes on from its own enclosure finds no jump there") {
    family p;
    while (p.next()) {
        const auto f = [&](double x) { return exp(x) - p.a - 1 + 1e-15 * noise(x); };
        const auto first = gensec::find_root(real_function(f), bracket{0, 3});
        p.expect(
            gensec::find_root(real_function(f), first.enclosure.value(), {.accept_jump = false}),
            log(p.a + 1), 1e-14);
    }
    CHECK(p.misses() == 0);
}

TEST_CASE("the plain iteration tries zero when it creeps towards a multiple root there") {
    family p;
    while (p.next()) {
        p.expect(
            p.iterate([&](double x) { return x * x * x * (p.a + x); }, 0.3, 0.2, {.abs_tol = 1e-6}),
            0, 1e-6);
    }
    CHECK(p.misses() == 0);
}

TEST_CASE("the plain iteration does not take a kink within the tolerance for a root") {
    family p;
    while (p.next()) {
        const double tol = p.magnitude(1e-5, 1e-3);
        p.expect(!p.iterate([&](double x) { return abs(x * x - p.a) + tol / 10; }, p.a + 1, p.a + 2,
                            {.abs_tol = tol}));
    }
    CHECK(p.misses() == 0);
}

TEST_CASE("the plain iteration stops at the noise floor once it has crossed the root") {
    family p;
    while (p.next()) {
        const double k = p.magnitude(1e-15, 1e-12);
        p.expect(p.iterate([&](double x) { return exp(x) - p.a - 1 + k * noise(x); }, 1, 1.2),
                 log(p.a + 1), 1e-11);
    }
    CHECK(p.misses() == 0);
    CHECK(p.mean_calls() <= 9);
}

TEST_CASE("the plain iteration spends no probe on a zero inside a sign change") {
    family p;
    while (p.next()) {
        const double root = p.integer(4, 24);
        p.expect(p.iterate([&](double x) { return 2 * (x - root); }, 0, 32), root, 0);
    }
    CHECK(p.misses() == 0);
    CHECK(p.mean_calls() <= 3);
}

TEST_CASE("iterates that have merged at a triple root are judged at once") {
    family p;
    while (p.next()) {
        const double tol = p.magnitude(1e-8, 1e-3);
        p.expect(p.iterate([&](double x) { return pow(x - p.a, 3) * exp(x); }, p.a + 0.3, p.a + 0.2,
                           {.abs_tol = tol}),
                 p.a, tol);
    }
    CHECK(p.misses() == 0);
    CHECK(p.mean_calls() <= 87.5);
}

TEST_CASE("a complex search widens its second point where f is rounded to a few digits") {
    family p;
    while (p.next()) {
        const auto f = [&](complex z) {
            const complex w = (z * z + p.a) * 1e4;
            return complex(std::round(w.real()), std::round(w.imag())) / 1e4;
        };
        p.expect(bool(p.search(f, complex(1, 1 + p.u), {.f_tol = 1e-3})));
    }
    CHECK(p.misses() == 0);
    CHECK(p.mean_calls() <= 20);
}

TEST_CASE("a complex search lengthens its steps ever faster towards a far root") {
    family p;
    while (p.next()) {
        const double c = p.magnitude(1e5, 1e30);
        p.expect(bool(p.search([&](complex z) { return z * z + c; }, complex(1, p.u))));
    }
    CHECK(p.misses() == 0);
    CHECK(p.mean_calls() <= 104);
}

TEST_CASE("a complex descent finds its way off a plateau") {
    family p;
    while (p.next()) {
        p.expect(bool(
            p.search([&](complex z) { return tanh(z) - p.a / 4; }, complex(12 + 5 * p.u, p.u))));
    }
    CHECK(p.misses() == 0);
    // Newton's step is about 2^40 there, and two calls must at least halve it.
    CHECK(p.mean_calls() <= 80);
}

TEST_CASE("a complex search that every wide restart has lost goes back to its best point") {
    family p(300);
    while (p.next()) {
        const complex guess = std::polar(4 * p.u, 2 * p.a);
        p.expect(bool(p.search([&](complex z) { return 1.0 / (z * z + 1.0) - p.a; }, guess)));
    }
    CHECK(p.misses() == 0);
}

TEST_CASE("a complex double root is found though its real part has cancelled around it") {
    family p;
    while (p.next()) {
        const auto r = p.search([&](complex z) { return 1.0 - cos(p.a * z); }, complex(1 + p.u, 1),
                                {.abs_tol = 1e-8});
        p.expect(r && abs(sin(p.a * r.root / 2.0)) < 1e-7);
    }
    CHECK(p.misses() == 0);
}

TEST_CASE("the plain iteration takes no point down a tail for the zero of an earlier chord") {
    family p(1000);
    while (p.next()) {
        const auto centre = static_cast<float>(50 + p.a);
        const problems::function<float(float)> bell = [&](float x) {
            return exp(-2 * (x - centre) * (x - centre));
        };
        const auto start = static_cast<float>(49 + p.a - p.u);
        p.expect(!gensec::generalized_secant<float, 3>(start, start + start / 16).solve(bell));
    }
    CHECK(p.misses() == 0);
}

TEST_CASE("a guess beside a pole at an end does not hide the root by the other end") {
    family p;
    while (p.next()) {
        const auto level = static_cast<float>(100 * p.a);
        const problems::function<float(float)> f = [&](float x) {
            return tan(std::numbers::pi_v<float> * (x - 0.5F)) - level;
        };
        // Within a few hundred roundings of the pole, |f| has too little room to grow.
        const auto r =
            gensec::find_root(f, static_cast<float>(p.magnitude(1e-4, 1e-2)), bracket<float>{0, 1});
        p.expect(r && abs(static_cast<double>(r.root) - 0.5 - std::atan(100 * p.a) / pi) < 1e-6);
    }
    CHECK(p.misses() == 0);
}

TEST_CASE("a cusp of low order in float is a root, though |f| falls little") {
    family p;
    while (p.next()) {
        const auto square = static_cast<float>(p.a);
        const auto order = static_cast<float>(0.21 + 0.2 * p.u);
        const problems::function<float(float)> f = [&](float x) {
            return pow(abs(x * x - square), order);
        };
        const auto r = gensec::find_root(f, 1.0F);
        p.expect(r && abs(r.root * r.root - square) < 1e-5F);
    }
    CHECK(p.misses() == 0);
}

TEST_CASE("a cusp in float that misses zero by a little seldom passes for a root") {
    family p;
    while (p.next()) {
        const auto place = static_cast<float>(p.a);
        const auto order = static_cast<float>(0.25 + 0.02 * p.u);
        const problems::function<float(float)> f = [&](float x) {
            return pow(abs(x - place), order) + 0.05F;
        };
        p.expect(!gensec::find_root(f, 1.0F, {.max_evaluations = 80}));
    }
    // At order 1/4, a miss of 0.05 is what a true cusp leaves about fifty roundings from its root.
    // Rule 4 of the manual accepts that where it sees rounding errors, which few of these show.
    CHECK(p.misses() <= 16);
}

TEST_CASE("a descent follows a hyperbola down the side of a pole, and keeps to the nearest mode") {
    family p(3000);
    while (p.next()) {
        const double guess = 3 + 27 * p.u;
        p.expect(p.search([&](double x) { return x * tan(x) - p.a; }, guess), guess, 2 * pi);
    }
    // No search promises the nearest root. A guess right beside a pole may leap over a period, and
    // this requires that under one in a hundred does.
    CHECK(p.misses() <= 25);
}

TEST_CASE("a zero that cancellation makes far out on an asymptote is no root") {
    family p(30);
    while (p.next()) {
        p.expect(!p.search(
            [&](double x) { return std::atan(x) + std::atan(1 / (x + p.a)) - pi / 2; }, 1 + p.u));
    }
    CHECK(p.misses() == 0);
}

TEST_CASE("a jump onto zero is saturation if f fades to zero elsewhere") {
    family p(10);
    while (p.next()) {
        p.expect(!p.search([&](double x) { return tanh(p.a / x) - 1; }, 1 + p.u));
        p.expect(!p.search([&](double x) { return 1 / (1 + exp(p.a / x)); }, 1 + p.u));
    }
    CHECK(p.misses() == 0);
}

TEST_CASE("a step down onto zero is a jump") {
    family p;
    while (p.next()) {
        const double edge = p.integer(2, 9);
        const auto r = p.search([&](double x) { return x < edge ? 1.0 : 0.0; }, p.u);
        p.expect(r && r.root >= edge);
    }
    CHECK(p.misses() == 0);
}

TEST_CASE("a dead band is a root as soon as f is seen to cross it") {
    family p;
    while (p.next()) {
        const auto f = [&](double x) { return x - std::clamp(x, p.a, p.a + 0.5); };
        p.expect(p.search(f, 5 + p.u), p.a + 0.25, 0.2501);
    }
    CHECK(p.misses() == 0);
    CHECK(p.mean_calls() <= 5.4);
}

TEST_CASE("a root that rounding has put just beyond a bound is found by two probes") {
    family p;
    while (p.next()) {
        const double bound = p.integer(1, 9) * pi;
        const auto f = [](double x) { return sin(x); };
        p.expect(p.counted(gensec::find_root(real_function(f), bound - 0.2 - p.u,
                                             bounds{bound - 2, bound})),
                 bound, 1e-13);
    }
    CHECK(p.misses() == 0);
    CHECK(p.mean_calls() <= 6.6);
}

TEST_CASE("a step of rounding near the guess is a root, even where jumps are refused") {
    family p;
    while (p.next()) {
        const auto big = static_cast<float>(p.magnitude(10, 1e4));
        const auto root = static_cast<float>(p.a / 10);
        const problems::function<float(float)> f = [&](float x) { return (x + big) - big - root; };
        const auto r =
            gensec::find_root(f, static_cast<float>(1 + 2 * p.u), {.accept_jump = false});
        p.expect(r && abs(r.root - root) < big * 2e-7F);
    }
    CHECK(p.misses() == 0);
}

TEST_CASE("a root in noise near the edge of the domain is known by the growth of f beside it") {
    family p(400);
    while (p.next()) {
        const double k = p.magnitude(1e-7, 1e-3);
        const double root = p.a / 10;
        p.expect(p.search([&](double x) { return log(x / root) + k * noise(x); }, 1 + p.u), root,
                 k);
    }
    // No tolerance tells the search of this noise, so one in a hundred may refuse it as a root.
    CHECK(p.misses() <= 4);
    CHECK(p.mean_calls() <= 61);
}

TEST_CASE("a search from a 0/0 gallops to the edge of that NaN") {
    family p;
    while (p.next()) {
        const double periods = p.integer(12, 360);
        const double rate = p.magnitude(1e-3, 0.1);
        const auto annuity = [&](double x) { return (1 - pow(1 + x, -periods)) / x; };
        p.expect(p.search([&](double x) { return annuity(x) / annuity(rate) - 1; }, 0), rate, 1e-9);
    }
    CHECK(p.misses() == 0);
    CHECK(p.mean_calls() <= 18);
}

TEST_CASE("a search does not follow an annuity that is level into its 0/0") {
    family p(500);
    for (const auto& flow : problems::cash_flows(500))
        if (flow.family == "annuity") p.search(flow.f, problems::customary_guess, checks::tight);
    CHECK(p.mean_calls() <= 22.3);
}

TEST_CASE("splits at round numbers land on the edge of the domain") {
    family p;
    while (p.next()) {
        const double edge = p.integer(1, 9);
        p.expect(p.search([&](double x) { return sqrt(edge - x); }, 0.4 * p.u), edge, 0);
    }
    CHECK(p.misses() == 0);
    CHECK(p.mean_calls() <= 30);
}

TEST_CASE("a search spends little on each of many local minima, and so gets past most of them") {
    family p(500);
    while (p.next()) {
        const double reach = p.magnitude(50, 1000);
        p.expect(
            bool(p.search([&](double x) { return 1.5 + sin(p.a * x) - pow(x / reach, 4); }, -p.u)));
    }
    // Some have hundreds of minima before the root, which is more than a search has samples for. So
    // this requires four in five.
    CHECK(p.misses() <= 100);
}

TEST_CASE("a search from far away looks again near zero") {
    family p;
    while (p.next()) {
        p.expect(bool(p.search([&](double x) { return 2 * exp(-pow(5 * x - p.a, 2)) - 1; },
                               p.magnitude(30, 1e6))));
    }
    CHECK(p.misses() == 0);
}

TEST_CASE("a search with no root strides faster far out") {
    family p(10);
    while (p.next()) {
        p.expect(p.search([&](double x) { return x * x + p.a; }, 3 * p.u).status ==
                 status::no_sign_change);
    }
    CHECK(p.misses() == 0);
    CHECK(p.mean_calls() <= 255);
}

TEST_CASE("a search leaves the shallow minima of the noise about a 0/0") {
    family p(20);
    while (p.next()) {
        p.expect(
            !p.search([&](double x) { return (1 - cos(x)) / (x * x) - 0.5 - p.a / 10; }, 1 + p.u));
    }
    CHECK(p.misses() == 0);
    CHECK(p.mean_calls() <= 335);
}

TEST_CASE("a search fills in around the guess, and finds a narrow well") {
    family p;
    while (p.next()) {
        const double width = p.magnitude(0.03, 0.2);
        p.expect(p.search([&](double x) { return 1 - 2 * exp(-pow((x - p.a) / width, 2)); }, 0),
                 p.a, width);
    }
    CHECK(p.misses() == 0);
}

TEST_CASE(
    "beside the poles of a tangent, a search looks at changes of slope and for nearer roots") {
    family p(1000);
    while (p.next()) {
        const double guess = 3 + 27 * p.u;
        p.expect(p.search([&](double x) { return tan(x) - p.a * x; }, guess), guess, 2 * pi);
    }
    // Each root hugs a pole, and f is nearly straight elsewhere, so samples often give no hint of
    // the nearest. This requires one within two periods from five guesses in six.
    CHECK(p.misses() <= 168);
}

TEST_CASE("noise on a plateau does not hold a search") {
    family p;
    while (p.next()) {
        const double h = p.magnitude(1e-3, 1e-2);
        p.expect(p.search([&](double x) { return tanh(x - p.a) + h * noise(x); }, p.a + 2 + 2 * p.u,
                          {.abs_tol = 2 * h}),
                 p.a, 3 * h);
    }
    CHECK(p.misses() == 0);
    CHECK(p.mean_calls() <= 55);
}

TEST_CASE("with a jump in hand, a search does not go far") {
    family p;
    while (p.next()) {
        p.expect(p.search([&](double x) { return std::floor(p.a * x) - 7.5; }, 5 * p.u), 8 / p.a,
                 1e-14);
    }
    CHECK(p.misses() == 0);
    CHECK(p.mean_calls() <= 100);
}

TEST_CASE("a search turns back from a tail that leads nowhere") {
    family p;
    while (p.next()) {
        p.expect(p.search([&](double x) { return (x + p.a + 3) / (1 + x * x); }, 1 + 3 * p.u),
                 -p.a - 3, 1e-14);
    }
    CHECK(p.misses() == 0);
    CHECK(p.mean_calls() <= 60);
}

TEST_CASE("a search among poles alone reports one") {
    family p;
    while (p.next()) {
        p.expect(p.search([&](double x) { return 1 / cos(p.a * x); }, p.u).status == status::pole);
    }
    CHECK(p.misses() == 0);
}

TEST_CASE("a list does not follow a root at zero through a thousand binades") {
    family p(20);
    while (p.next()) {
        const auto f = [&](double x) { return std::cbrt(x) * (p.a + x * x); };
        const auto list = p.counted(gensec::find_all_roots(real_function(f), bounds{-1 - p.u, 2}));
        p.expect(list && list.size() == 1 && list[0].root == 0);
    }
    CHECK(p.misses() == 0);
    CHECK(p.mean_calls() <= 1000);
}

TEST_CASE("the noise beside a 0/0 does not leave a list incomplete") {
    family p(30);
    while (p.next()) {
        const auto level = static_cast<float>(0.02 + 0.04 * p.u);
        const problems::function<float(float)> f = [&](float x) {
            return (x - sin(x)) / (x * x * x) - level;
        };
        const auto list = gensec::find_all_roots(f, bounds{0.0F, 9.0F});
        p.expect(list && list.size() == 1);

        // These bounds stop short of the 0/0, so its noise is not measured.
        const auto periods = static_cast<float>(p.integer(100, 300));
        const auto value = periods * static_cast<float>(0.96 + 0.02 * p.u);
        const problems::function<float(float)> annuity = [&](float x) {
            return (1 - pow(1 + x, -periods)) / x - value;
        };
        p.expect(gensec::find_all_roots(annuity, bounds{1e-6F, 1.0F}).status == status::converged);
    }
    CHECK(p.misses() == 0);
}

} // namespace heuristics_test
