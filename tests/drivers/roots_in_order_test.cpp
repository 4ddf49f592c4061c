#include "problems/successive.hpp"
#include "support/checks.hpp"

#include <cmath>
#include <cstddef>
#include <iterator>
#include <memory>
#include <numbers>
#include <ranges>
#include <vector>

namespace roots_in_order_test {

using checks::real_function, checks::infinity, checks::not_a_number;
using gensec::crossing, gensec::scan, gensec::status;
using std::numbers::pi;

using options = gensec::options<double>;
using scan_options = gensec::scan_options<double>;

gensec::result<double> first(real_function f, const scan<double>& way, const options& wanted = {},
                             const scan_options& asked = {}) {
    return gensec::find_first_root(f, way, wanted, asked);
}

struct outcome {
    std::vector<gensec::ordered_root<double>> roots;
    gensec::status status;
    long long calls;
};

outcome take(std::size_t most, real_function f, const scan<double>& way, const options& wanted = {},
             const scan_options& asked = {}) {
    auto all = gensec::roots_in_order(f, way, wanted, asked);
    std::vector<gensec::ordered_root<double>> roots;
    for (auto each = all.begin(); roots.size() < most && each != all.end(); ++each)
        roots.push_back(*each);
    return {roots, all.status(), all.evaluations()};
}

outcome all(real_function f, const scan<double>& way, const options& wanted = {},
            const scan_options& asked = {}) {
    return take(1'000'000, f, way, wanted, asked);
}

void check_roots(const outcome& found, const std::vector<double>& expected, double error = 1e-14) {
    CHECK(found.status == status::converged);
    REQUIRE(found.roots.size() == expected.size());
    for (std::size_t i = 0; i < expected.size(); ++i) {
        CAPTURE(i, expected[i], found.roots[i].root);
        CHECK((found.roots[i] &&
               std::abs(found.roots[i].root - expected[i]) <= error * std::abs(expected[i])));
    }
}

std::vector<double> multiples(double step, int count) {
    std::vector<double> all;
    for (int n = 1; n <= count; ++n) all.push_back(n * step);
    return all;
}

double sine(double x) { return std::sin(x); }

TEST_CASE("no first root is missed, and few calls find it") {
    int calls = 0;
    int count = 0;
    for (const problems::successive_roots& p : problems::successive(20, 28)) {
        const auto r = first(p.f, scan{p.start});
        CAPTURE(p.family, p.start, r);
        CHECK(checks::is_verified(r, p.f));
        CHECK(std::abs(r.root - problems::next_root_by_small_steps(p.f, p.start, p.finest)) < 1e-9);
        // In the polar day or night, the first root is weeks of swings away.
        if (r.root - p.start > 10 * p.usual) continue;
        calls += r.evaluations;
        ++count;
    }
    CHECK(count > 220);
    CHECK(calls <= 45 * count);
}

TEST_CASE("a whole scan gives the roots of a list, either way, for about its calls") {
    long long scanned = 0;
    long long listing = 0;
    for (const problems::successive_roots& p : problems::successive(2, 29)) {
        const double end = p.start + 60 * p.usual;
        const auto list = gensec::find_all_roots(real_function(p.f), gensec::bounds{p.start, end});
        std::vector<double> listed;
        for (const auto& r : list) listed.push_back(r.root);
        CAPTURE(p.family, p.start);
        const outcome upwards = all(p.f, scan{p.start, end});
        const outcome downwards = all(p.f, scan{end, p.start});
        check_roots(upwards, listed, 1e-11);
        check_roots(downwards, {listed.rbegin(), listed.rend()}, 1e-11);
        // Whether a pole is recognised early is luck, in a list too.
        CHECK(std::max(upwards.calls, downwards.calls) <= list.evaluations * 3 / 2);
        scanned += (upwards.calls + downwards.calls) / 2;
        listing += list.evaluations;
    }
    CHECK(scanned <= listing * 11 / 10);
}

TEST_CASE("no root is lost or doubled at a seam, and each pole is passed over") {
    check_roots(take(3000, sine, scan{0.0}), multiples(pi, 3000));
    check_roots(take(
                    300, [](double x) { return std::tan(x); }, scan{0.0}),
                multiples(pi, 300));
    // Far out, each root of this hugs a pole, and f is all but straight between them.
    const outcome modes = take(
        2000, [](double x) { return std::tan(x) - x; }, scan{0.0});
    REQUIRE(modes.roots.size() == 2000);
    for (std::size_t i = 0; i < modes.roots.size(); ++i) {
        const double x = modes.roots[i].root;
        CHECK(std::abs(x - std::atan(x) - pi * static_cast<double>(i + 1)) < 1e-11);
    }
}

TEMPLATE_TEST_CASE("the scale of f needs no hint", "", float, double) {
    const auto solve = [](TestType (*f)(TestType), TestType unit, TestType start) {
        const auto in_units = [=](TestType x) { return f(x / unit); };
        return static_cast<double>(
            gensec::find_first_root(problems::function<TestType(TestType)>(in_units),
                                    scan{start * unit})
                .value() /
            unit);
    };
    for (int exponent = -24; exponent <= 24; exponent += 3)
        for (const TestType start : {TestType(0), TestType(0.25)}) {
            const auto unit = static_cast<TestType>(std::pow(10.0, exponent));
            CAPTURE(unit, start);
            CHECK(std::abs(solve([](TestType x) { return std::sin(x); }, unit, start) - pi) < 1e-5);
            CHECK(std::abs(
                      solve([](TestType x) { return std::cos(x) + TestType(0.5); }, unit, start) -
                      2 * pi / 3) < 1e-5);
        }
    CHECK(std::abs(std::log(solve([](TestType x) { return std::log(x) - 40; }, 1, 0)) - 40) < 1e-4);
}

TEST_CASE("a root at the end counts, and one at the start does not") {
    check_roots(all(sine, scan{0.0, 2 * pi}), {pi, 2 * pi});
    check_roots(all(sine, scan{pi, -pi}), {0, -pi});
    check_roots(all([](double x) { return x - 1; }, scan{0, 1}), {1});
    check_roots(all([](double x) { return x * (x - 1e-7); }, scan{0, 1}), {1e-7});
    // A root that is clear of the start counts, however near it is.
    for (const double before : {1e-3, 1e-8, 1e-13})
        CHECK(first([](double x) { return x * x - 2; }, scan{std::numbers::sqrt2 - before, 2.0}));
}

TEST_CASE("a root can be given back to get the next, with any tolerance and in noise") {
    const auto check_next = [](real_function f, const options& wanted, double error) {
        double x = 0;
        for (int n = 1; n <= 25; ++n) {
            x = first(f, scan{x}, wanted).value();
            CAPTURE(n, x, error, wanted.abs_tol);
            REQUIRE(std::abs(x - n * pi) <= error);
        }
    };
    for (const double tolerance : {0.0, 1e-10, 1e-3}) {
        const options wanted{.abs_tol = tolerance};
        check_next(sine, wanted, tolerance + 1e-13);
        check_next([](double x) { return std::abs(std::sin(x)); }, wanted, tolerance + 1e-13);
        check_next([](double x) { return 1 - std::cos(2 * x); }, wanted, tolerance + 1e-7);
        check_next([](double x) { return std::sin(x) + 1e4 - 1e4; }, wanted, tolerance + 1e-11);
        check_next([](double x) { return std::sin(x) + 1e-10 * problems::noise(x); }, wanted,
                   tolerance + 1e-9);
    }
    check_next([](double x) { return 1.0001 - std::cos(2 * x); }, {.f_tol = 1e-3}, 0.03);
}

TEST_CASE("a dip to within f_tol is given once, even where f swings too fast to resolve") {
    for (const float rate : {0.0625F, 0.1F, 1.0F})
        for (const float f_tol : {1e-3F, 0.055F})
            for (const float from : {-1.0F, 1.0F}) {
                CAPTURE(rate, f_tol, from);
                float last = from;
                for (const auto& r : gensec::roots_in_order(
                         [=](float x) { return std::cos(rate / x); }, scan{from, 0.0F},
                         {.abs_tol = 2e-6F, .f_tol = f_tol, .max_evaluations = 3000})) {
                    REQUIRE(std::abs(r.root) < std::abs(last));
                    last = r.root;
                }
                CHECK(std::abs(last) < rate / 10);
            }
}

TEST_CASE("each root says how f crosses it as x increases, and only picks by that") {
    const auto f = [](double x) { return (x - 1) * (x - 2) * (x - 2) * (x - 3) / (x - 2.5); };
    const std::vector kinds{crossing::rising, crossing::touching, crossing::rising};
    for (const scan<double>& way : {scan{0, 4}, scan{4, 0}}) {
        const outcome found = all(f, way);
        REQUIRE(found.roots.size() == 3);
        for (std::size_t i = 0; i < 3; ++i) CHECK(found.roots[i].crossing == kinds[i]);
        check_roots(all(f, way, {}, {.only = crossing::touching}), {2}, 1e-7);
        check_roots(all(f, way, {}, {.only = crossing::falling}), {});
    }
    check_roots(all(sine, scan{0, -20}, {}, {.only = crossing::rising}), multiples(-2 * pi, 3));
    check_roots(all(sine, scan{0, 10}, {}, {.only = crossing::falling}), {pi, 3 * pi});
    CHECK(all(sine, scan{0, 100}, {}, {.only = crossing::rising}).calls <=
          all(sine, scan{0, 100}).calls - 32);
    CHECK(all([](double x) { return std::sqrt(1 - x); }, scan{0, 2}).roots.at(0).crossing ==
          crossing::falling);
}

TEST_CASE("samples are no further apart than the longest step") {
    const auto well = [](double x) { return 1 - 2 * std::exp(-1e6 * (x - 3.3) * (x - 3.3)); };
    const double half_width = std::sqrt(std::numbers::ln2) / 1000;
    auto f = checks::record(well);
    check_roots(all([&](double x) { return f(x); }, scan{0, 4}, {}, {.longest_step = 0.002}),
                {3.3 - half_width, 3.3 + half_width});
    CHECK(f.stays_within(0, 4));
    std::sort(f.points.begin(), f.points.end());
    CHECK(std::adjacent_find(f.points.begin(), f.points.end(),
                             [](double a, double b) { return b - a > 0.002; }) == f.points.end());
}

TEST_CASE("a scan with no root says why it ended") {
    const auto check_ends = [](real_function f, const scan<double>& way, status expected) {
        const auto r = first(f, way);
        CAPTURE(r);
        CHECK(r.status == expected);
        CHECK((r.residual == f(r.root) || (std::isnan(r.residual) && std::isnan(f(r.root)))));
        const bool is_whole = expected == status::no_sign_change && std::isfinite(way.to);
        CHECK(all(f, way).status == (is_whole ? status::converged : expected));
    };
    check_ends([](double x) { return std::atan(x) + 2; }, scan{0.0}, status::no_sign_change);
    check_ends([](double x) { return std::exp(x); }, scan{0.0, -infinity}, status::no_sign_change);
    check_ends([](double x) { return 1 / x; }, scan{-1.0}, status::no_sign_change);
    check_ends([](double x) { return x * x + 1; }, scan{-1, 1}, status::no_sign_change);
    check_ends([](double x) { return x * x + 1; }, scan{0.0}, status::not_finite);
    check_ends([](double x) { return std::cos(x) * std::cosh(x) - 1; }, scan{709, 800},
               status::not_finite);
    check_ends([](double) { return not_a_number; }, scan{0, 1}, status::not_finite);
    check_ends([](double x) { return 2 + std::sin(x); }, scan{0.0}, status::budget_exhausted);
    check_ends([](double x) { return std::exp(-x) * std::sin(x); }, scan{744.5, 800},
               status::stalled);
}

TEST_CASE("NaN, underflow and zeros at the start are passed over") {
    check_roots(take(
                    1, [](double x) { return std::sqrt(x - 100) - 1; }, scan{0.0}),
                {101});
    check_roots(take(
                    2, [](double x) { return std::sin(x) / x; }, scan{0.0}),
                {pi, 2 * pi});
    check_roots(take(
                    1, [](double x) { return std::pow(x, 400) * (x - 3); }, scan{0.0}),
                {3});
    check_roots(take(
                    1, [](double x) { return std::max(0.0, x - 1) * (x - 3); }, scan{0.0}),
                {3});
}

TEST_CASE("a stretch of zeros is met at its near end, once") {
    const auto hinge = [](double x) { return std::max(0.0, 1 - x); };
    CHECK(first(hinge, scan{0.0}).value() == 1);
    CHECK(first(hinge, scan{0.0}).evaluations < 1000);
    const outcome found = all([](double x) { return (std::floor(x) - 3) * (x - 5.5); }, scan{0, 9});
    REQUIRE(found.roots.size() == 2);
    CHECK((found.roots[0].root == 3 && found.roots[1].root == 5.5 &&
           found.status == status::stalled));
}

TEST_CASE("the budget is for each root") {
    const outcome found = take(100, sine, scan{1.0}, {.max_evaluations = 60});
    check_roots(found, multiples(pi, 100));
    long long sum = 0;
    for (const auto& r : found.roots) sum += r.evaluations;
    CHECK(sum == found.calls);
    for (int budget = 0; budget < 40; ++budget) {
        auto f = checks::record(sine);
        const auto r =
            first([&](double x) { return f(x); }, scan{1.0}, {.max_evaluations = budget});
        CHECK((r ? checks::near(r.root, pi) : r.status == status::budget_exhausted));
        CHECK((r.evaluations == f.calls() && f.calls() <= budget));
    }
}

TEST_CASE("arguments that make no sense are refused before any call") {
    const auto check_refused = [](const scan<double>& way, const options& wanted,
                                  const scan_options& asked) {
        auto f = checks::record(sine);
        const auto counted = [&](double x) { return f(x); };
        CHECK(first(counted, way, wanted, asked).status == status::invalid_argument);
        CHECK(take(0, counted, way, wanted, asked).status == status::invalid_argument);
        CHECK((all(counted, way, wanted, asked).roots.empty() && f.calls() == 0));
    };
    for (const scan<double>& way :
         {scan{not_a_number}, scan{0.0, not_a_number}, scan{1, 1}, scan{infinity}})
        check_refused(way, {}, {});
    for (const double step : {0.0, -1.0, not_a_number})
        check_refused(scan{0.0}, {}, {.longest_step = step});
    check_refused(scan{0.0}, {.abs_tol = -1}, {});
    check_refused(scan{0.0}, {.max_evaluations = -1}, {});
}

TEST_CASE("the range is lazy, owns its f, and goes on where it was left") {
    int calls = 0;
    auto made = gensec::roots_in_order([&calls, rate = std::make_unique<double>(2)](
                                           double x) { return ++calls, std::sin(*rate * x); },
                                       scan{0.0});
    auto roots = std::move(made);
    static_assert(std::ranges::input_range<decltype(roots)> &&
                  !std::ranges::forward_range<decltype(roots)>);
    auto each = roots.begin();
    CHECK(calls == 0);
    CHECK(checks::near(each->root, pi / 2));
    const int for_first = calls;
    ++each;
    CHECK((calls == for_first && roots.evaluations() == calls));
    for (int skipped = 0; skipped < 2; ++skipped) ++each;
    CHECK(checks::near(roots.begin()->root, 2 * pi));
}

// Clang before version 16 cannot compile the views of libstdc++ 12, and libc++ 14 has few.
#if !defined(__clang__) || __clang_major__ >= 16
TEST_CASE("it works with the standard views, and take looks for no root too many") {
    auto roots = gensec::roots_in_order(real_function(sine), scan{0.0});
    long long calls = 0;
    for (const auto& r : roots | std::views::take(3)) calls += r.evaluations;
    CHECK(calls == roots.evaluations());

    const auto is_rising = [](const auto& r) { return r.crossing == crossing::rising; };
    std::vector<double> found;
    for (const double x : gensec::roots_in_order(real_function(sine), scan{0.0}) |
                              std::views::drop(2) | std::views::filter(is_rising) |
                              std::views::transform([](const auto& r) { return r.root; }) |
                              std::views::take(2))
        found.push_back(std::round(x / pi));
    CHECK(found == std::vector<double>{4, 6});
}
#endif

} // namespace roots_in_order_test
