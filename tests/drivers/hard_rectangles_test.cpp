// Rectangles that are far too large, that meet a cut, or in which f is noisy.
#include "support/rectangles.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <numbers>
#include <utility>
#include <vector>

namespace hard_rectangles_test {

using gensec::status, problems::complex, problems::known_root, problems::power;
using problems::at_distance, problems::random_source, std::numbers::pi;
using rectangles::function, rectangles::rectangle, rectangles::root_list, rectangles::search;

rectangle square(double half) { return {{-half, -half}, {half, half}}; }

/// Says whether the lists hold just those of these roots that lie in the region, each within its
/// radius. The expected places are rounded too, by the `slack`.
bool matches(const root_list& found, const rectangle& region, std::vector<known_root> roots,
             double slack = 1e-13) {
    std::erase_if(roots, [&](const known_root& r) { return !rectangles::holds(region, r.place); });
    const auto is_listed = [&](const known_root& root) {
        const std::vector<gensec::complex_root<complex>>& kind =
            root.order > 0 ? found : found.poles;
        return std::any_of(kind.begin(), kind.end(), [&](const auto& r) {
            return r.multiplicity == std::abs(root.order) &&
                   abs(r.root - root.place) <= r.radius + slack;
        });
    };
    return found.size() + found.poles.size() == roots.size() &&
           std::all_of(roots.begin(), roots.end(), is_listed);
}

TEST_CASE("a control loop in a rectangle so large that f is 1 on its boundary") {
    random_source random(26);
    for (int i = 0; i < 100; ++i) {
        const int n = random.integer(2, 6);
        const double a = random.uniform(0, 10);
        const double gain = random.log_uniform(0.1, 1000);
        const double half = random.log_uniform(20, 1e4);
        std::vector<known_root> roots{{-a, -n}};
        for (int k = 0; k < n; ++k)
            roots.push_back({std::polar(std::pow(gain, 1.0 / n), pi * (2 * k + 1) / n) - a, 1});
        // Every fifth is the left half plane, which only borders on 0.
        const rectangle region({-half, -half}, {i % 5 == 0 ? 0 : half, half});
        const root_list found =
            search([=](complex z) { return 1.0 + gain / power(z + a, n); }, region);
        CAPTURE(n, a, gain, half, found.status);
        REQUIRE((found && matches(found, region, roots)));
    }
}

TEST_CASE("the same in float") {
    using single = std::complex<float>;
    for (const float half : {30.0F, 500.0F, 1e4F})
        for (const int n : {2, 3, 4}) {
            const problems::function<single(single)> f = [=](single z) {
                return 1.0F + 10.0F / power(z + 1.0F, n);
            };
            const auto found = gensec::find_all_roots(
                f, gensec::rectangle{single(-half, -half), single(half, half)});
            CAPTURE(half, n, found.status);
            REQUIRE((found && std::ssize(found) == n && found.poles.size() == 1));
            CHECK(found.poles[0].multiplicity == n);
        }
}

TEST_CASE("a zero between two poles is not one pole, nor the reverse") {
    random_source random(27);
    for (int i = 0; i < 100; ++i) {
        const int sign = i % 2 == 0 ? 1 : -1;
        const double half = random.log_uniform(10, 1e6);
        // Half of them lie far from 0, where no test inside the rectangle comes near.
        const complex centre = at_distance(random, random.uniform(0, i % 4 < 2 ? 3 : half * 0.9));
        const complex apart = at_distance(random, random.uniform(1, 3));
        const std::vector<known_root> roots{
            {centre, sign}, {centre + apart, -sign}, {centre - apart, -sign}};
        const function f = [&](complex z) {
            complex product = 1;
            for (const known_root& root : roots) product *= power(z - root.place, root.order);
            return product;
        };
        const root_list found = search(f, square(half));
        CAPTURE(i, half, centre, apart, found.status);
        REQUIRE((found && matches(found, square(half), roots)));
    }
}

TEST_CASE("the noise of a 0 / 0 is not taken for hidden roots, inside or at a corner") {
    const std::vector<function> ratios{[](complex z) { return (exp(z) - 1.0) / z; },
                                       [](complex z) { return (1.0 - cos(z)) / (z * z); },
                                       [](complex z) { return (z - sin(z)) / power(z, 3); }};
    random_source random(28);
    for (const function& ratio : ratios)
        for (int i = 0; i < 20; ++i) {
            const complex far(random.uniform(1, 3), random.uniform(1, 3));
            const rectangle region(i % 2 == 0 ? complex(0) : -far * random.uniform(0.2, 1), far);
            const complex root(0.5, 0.25);
            const root_list found =
                search([&](complex z) { return (z - root) * ratio(z); }, region);
            CAPTURE(i, far, found.status);
            REQUIRE((found && matches(found, region, {{root, 1}}) && found.evaluations < 100));
        }
}

TEST_CASE("an edge may lie on a cut, from either side") {
    random_source random(29);
    for (int i = 0; i < 60; ++i) {
        const double side = i % 2 == 0 ? 1 : -1;
        const complex shift(0, i % 4 < 2 ? 0 : random.uniform(-3, 3));
        const complex root(-random.uniform(0.2, 1.9), side * random.log_uniform(1e-6, 0.9));
        const auto sheet = [=](complex z) { return i % 3 == 0 ? log(z) : sqrt(z); };
        const rectangle region(shift - 2.0, shift + complex(-0.1, side));
        const root_list found =
            search([=](complex z) { return sheet(z - shift) - sheet(root); }, region);
        CAPTURE(i, root, shift, found.status);
        REQUIRE((found && matches(found, region, {{root + shift, 1}}) && found.evaluations < 50));
    }
    // This cut is vertical, and the root lies on it.
    const rectangle left({-1, 1.2}, {0, 3});
    const root_list found =
        search([](complex z) { return sqrt(z * z + 1.0) + complex(0, std::sqrt(3)); }, left);
    CHECK((found && matches(found, left, {{{0, 2}, 1}})));
}

TEST_CASE("a root beside a cut is listed, and one on the other sheet is not") {
    const rectangle region({-2, -1}, {2, 1});
    random_source random(30);
    for (const auto& [distance, sign] :
         {std::pair(1e-2, 1.0), std::pair(-1e-6, 1.0), std::pair(1e-4, -1.0)}) {
        const complex root(-random.uniform(0.1, 1.9), distance);
        const double sheet = sign;
        const root_list found =
            search([=](complex z) { return sqrt(z) - sheet * sqrt(root); }, region);
        CAPTURE(root, sheet, found.evaluations);
        CHECK((found.status == status::stalled && found.evaluations < 5000));
        CHECK(matches(found, region, std::vector<known_root>(sheet > 0 ? 1 : 0, {root, 1})));
    }
}

TEST_CASE("a multiple zero of which one factor cancels") {
    constexpr int cases = 90;
    const std::vector<function> factors{[](complex z) { return exp(z) - 1.0; },
                                        [](complex z) { return 1.0 - cos(z); },
                                        [](complex z) { return z - sin(z); }};
    random_source random(31);
    int calls = 0;
    for (int i = 0; i < cases; ++i) {
        const int m = random.integer(1, 3);
        const function& factor = factors[static_cast<std::size_t>(i % 3)];
        const rectangle region({-random.uniform(0.3, 2), -random.uniform(0.3, 2)},
                               {random.uniform(0.3, 3), random.uniform(0.3, 2)});
        const root_list found = search([&](complex z) { return power(z, m) * factor(z); }, region);
        CAPTURE(i, m, found.status);
        REQUIRE((found && matches(found, region, {{0, m + 1 + i % 3}}, 0)));
        calls += found.evaluations;
    }
    CHECK(calls <= 120 * cases);
}

/// Gives cos z as y'(1), where y'' = -z^2 y, by Runge and Kutta's method with steps that keep this
/// tolerance. Its error is smooth, but is no analytic function of z.
complex integrated_cosine(complex z, double tolerance) {
    using state = std::array<complex, 2>;
    const auto advanced = [&](const state& from, double h) {
        const complex w = -z * z * h * h;
        const complex even = 1.0 + w / 2.0 + w * w / 24.0;
        const complex odd = h * (1.0 + w / 6.0);
        return state{even * from[0] + odd * from[1], even * from[1] - z * z * odd * from[0]};
    };
    state y{0, 1};
    double h = 0.1;
    for (double left = 1; left > 0;) {
        h = std::min(h, left);
        const state coarse = advanced(y, h);
        const state fine = advanced(advanced(y, h / 2), h / 2);
        const double error = (abs(coarse[0] - fine[0]) + abs(coarse[1] - fine[1])) /
                             (abs(fine[0]) + abs(fine[1])) / tolerance;
        if (error <= 1) {
            y = fine;
            left -= h;
        }
        h *= std::clamp(0.9 * std::pow(error + 1e-10, -0.2), 0.2, 4.0);
    }
    return y[1];
}

TEST_CASE("the error of an integration ends the search early, and each radius allows for it") {
    std::vector<known_root> roots;
    for (const double k : {0.5, 1.5, 2.5, 3.5}) roots.push_back({k * pi, 1});
    for (const double tolerance : {1e-4, 1e-5, 1e-6})
        for (const double right : {5.0, 9.0, 12.0}) {
            const function f = [=](complex z) { return integrated_cosine(z, tolerance); };
            const rectangle region({0.5, -1}, {right, 1.5});
            CAPTURE(tolerance, right);
            const root_list undeclared = search(f, region);
            CHECK((undeclared.status == status::stalled && undeclared.evaluations < 3000));
            CHECK(matches(undeclared, region, roots, 0));
            const root_list declared = search(f, region, {}, tolerance);
            CHECK((declared && matches(declared, region, roots, 0) && declared.evaluations < 100));
            for (const auto& r : declared) CHECK(r.radius < 200 * tolerance);
        }
}

} // namespace hard_rectangles_test
