// Every zero and pole in a rectangle.
#include "problems/regions.hpp"
#include "support/rectangles.hpp"
#include "types/suite.hpp"

#include <cmath>
#include <complex>
#include <map>
#include <numbers>
#include <string>

namespace find_all_roots_region_test {

using gensec::find_all_roots, gensec::status, problems::complex, problems::power;
using rectangles::function, rectangles::rectangle, rectangles::root_list;
using rectangles::holds, rectangles::lists, rectangles::search;
using wide = std::complex<long double>;
using std::numbers::pi;

const rectangle unit_square({-1, -1}, {1, 1});

/// The turns of f's phase round a small circle, which are its zeros less its poles within.
int winding_number(const problems::function<wide(wide)>& f, wide centre) {
    constexpr int steps = 32;
    const auto at = [&](int i) {
        return f(centre + std::polar(3e-6L, 2 * std::numbers::pi_v<long double> * i / steps));
    };
    long double angle = 0;
    for (int i = 0; i < steps; ++i) angle += arg(at(i + 1) / at(i));
    return static_cast<int>(std::lround(angle / (2 * std::numbers::pi_v<long double>)));
}

TEST_CASE(
    "the named problems agree with Newton's method and the argument principle in long double") {
    // The targets. Any other problem gets 100.
    const std::map<std::string, int> most_calls{{"kvb1", 58},         {"kvb2", 52},
                                                {"two clusters", 58}, {"delay", 152},
                                                {"424 zeros", 6232},  {"tan z - z", 130}};
    problems::for_each_region(
        [&](const char* name, auto generic, const rectangle& region, int zeros, int poles) {
            const problems::function<wide(wide)> exact = generic;
            const root_list found = search(generic, region);
            CAPTURE(name, found.evaluations);
            REQUIRE(found);
            CHECK(found.evaluations <= (most_calls.contains(name) ? most_calls.at(name) : 100));
            for (const auto& r : found) {
                zeros -= r.multiplicity;
                const wide z(r.root);
                REQUIRE(winding_number(exact, z) == r.multiplicity);
                if (r.multiplicity > 1) continue;
                const wide newton_step = exact(z) * 2e-7L / (exact(z + 1e-7L) - exact(z - 1e-7L));
                // Rounding moves the roots of the expanded polynomial.
                REQUIRE(abs(newton_step) < (name[0] == 'W' ? 1e-8L : 2e-14L));
            }
            for (const auto& p : found.poles) {
                poles -= p.multiplicity;
                REQUIRE(winding_number(exact, wide(p.root)) == -p.multiplicity);
            }
            CHECK((zeros == 0 && poles == 0));
        });
}

TEST_CASE("random products with multiple, clustered and edge roots are solved") {
    constexpr int cases = 200; // ./dev bench regions takes 2000
    problems::random_source random(1);
    int calls = 0;
    for (int i = 0; i < cases; ++i) {
        const problems::random_region f(random);
        const root_list found = search(f, f.region);
        CAPTURE(i, found.status);
        REQUIRE((found && f.is_solved_by(found)));
        calls += found.evaluations;
    }
    CHECK(calls <= 95 * cases);
}

TEST_CASE("roots at corners count, and those just outside do not") {
    const root_list corners = search([](complex z) { return power(z, 4) + 4.0; }, unit_square);
    CHECK((corners && corners.size() == 4 && lists(corners, {-1, 1})));
    for (const double beyond : {1e-3, 1e-6, 1e-10}) {
        const root_list found =
            search([=](complex z) { return (z - 1.0 - beyond) * (z - 0.5) / (z + 1.0 + beyond); },
                   unit_square);
        CAPTURE(beyond);
        CHECK((found && found.size() == 1 && found.poles.empty()));
    }
    const root_list removable = search([](complex z) { return sin(z) / z; }, {0, {4, 1}});
    CHECK((removable && removable.size() == 1 && lists(removable, pi)));
}

TEST_CASE("a rectangle may be thin, far away, wide, or given by its other corners") {
    const function sine = [](complex z) { return sin(z); };
    for (const double height : {1e-3, 1e-9, 1e-200}) {
        const root_list found = search(sine, {{10, -height}, {-10, height}});
        CHECK((found && found.size() == 7 && lists(found, 3 * pi)));
        CHECK(search([](complex z) { return sinh(z); }, {{0, 1}, {height, 10}}).size() == 3);
    }
    // 318309887 pi is 1000000002.56.
    const root_list distant = search(sine, {{1e9, -1}, {1e9 + 10, 1}});
    CHECK((distant && distant.size() == 3 && lists(distant, 318309887 * pi, 1, 1e-6)));
    const root_list vast =
        search([](complex z) { return (z - 1.0) * (z * z + 1.0); }, {{-1e12, -1e12}, {1e12, 1e12}});
    CHECK((vast && vast.size() == 3 && lists(vast, {0, 1})));
}

TEST_CASE("a cluster that cannot be split is one root, with a radius that covers it") {
    const root_list pair =
        search([](complex z) { return (z - 0.5) * (z - 0.5 - 1e-12); }, unit_square);
    CHECK((pair && pair.size() == 1 && pair[0].multiplicity == 2 && pair[0].radius >= 5e-13));
    const root_list expanded =
        search([](complex z) { return ((z - 1.5) * z + 0.75) * z - 0.125; }, unit_square);
    REQUIRE((expanded && expanded.size() == 1));
    CHECK(lists(expanded, 0.5, 3, expanded[0].radius));
    for (const int order : {5, 8}) {
        const root_list high =
            search([=](complex z) { return power(z - 0.3, order) * cos(z); }, unit_square);
        CHECK((high && high.size() == 1 && lists(high, 0.3, order, 1e-9)));
    }
}

TEST_CASE("what cannot be accounted for is returned, and hides no root away from it") {
    const auto is_unresolved_at = [](const root_list& found, complex z) {
        return std::any_of(found.unresolved.begin(), found.unresolved.end(),
                           [&](const rectangle& box) { return holds(box, z); });
    };
    const root_list cut = search([](complex z) { return log(z + 0.5); }, unit_square);
    CHECK((cut.status == status::stalled && cut.size() == 1 && lists(cut, 0.5)));
    CHECK((is_unresolved_at(cut, -0.75) && !is_unresolved_at(cut, 0.0)));

    const root_list essential = search([](complex z) { return exp(1.0 / z); }, unit_square);
    CHECK((!essential && essential.empty() && essential.poles.empty() &&
           is_unresolved_at(essential, 0.0)));

    const root_list overflow =
        search([](complex z) { return exp(z) - 2.0; }, {{-10, -10}, {800, 10}});
    CHECK((overflow.status == status::not_finite && overflow.size() == 3 &&
           lists(overflow, {std::log(2), 2 * pi})));
    CHECK(search([](complex) { return complex(checks::not_a_number); }, unit_square).status ==
          status::not_finite);
    CHECK(search([](complex) { return complex(0); }, unit_square).status == status::stalled);

    for (const double share : {1.0, 1e-2, 1e-4}) {
        const root_list found =
            search([=](complex z) { return (1 - share) * z + share * conj(z); }, unit_square);
        CHECK((found.status == status::stalled && found.evaluations < 3000));
    }
}

TEST_CASE("a budget is kept wherever it runs out, and no false root is listed") {
    const function f = [](complex z) {
        return (z - 0.5) * power(z + 0.5, 2) / (z - complex(0, 1));
    };
    const int needed = search(f, unit_square).evaluations;
    for (int budget = 0; budget < needed; ++budget) {
        const root_list found = search(f, unit_square, {.max_evaluations = budget});
        CAPTURE(budget);
        REQUIRE(found.status == status::budget_exhausted);
        for (const auto& r : found)
            REQUIRE(abs(r.root - (r.multiplicity == 1 ? 0.5 : -0.5)) < 1e-7);
        for (const auto& p : found.poles) REQUIRE(abs(p.root - complex(0, 1)) < 1e-7);
    }
    CHECK(search(f, unit_square, {.max_evaluations = needed}));
}

TEST_CASE("noise must be declared") {
    for (const double noise : {1e-7, 1e-5}) {
        const function f = [=](complex z) {
            return (sin(z) - 0.5) * (1 + noise * problems::noise(z.real() + 3 * z.imag()));
        };
        CHECK(search(f, unit_square).status == status::stalled);
        const root_list found = search(f, unit_square, {}, noise);
        CHECK((found && found.size() == 1 && lists(found, pi / 6, 1, 1e-12)));
    }
}

TEST_CASE("bad arguments are refused before any call") {
    const auto is_refused = [](const rectangle& region, const gensec::options<complex>& wanted = {},
                               double noise = 0) {
        const root_list found =
            find_all_roots(function([](complex z) { return z; }), region, wanted, {.noise = noise});
        return found.status == status::invalid_argument && found.evaluations == 0;
    };
    CHECK((is_refused({0, 1}) && is_refused({0, {0, 1}})));
    CHECK((is_refused({{checks::not_a_number, 0}, {1, 1}}) &&
           is_refused({0, {1, checks::not_a_number}})));
    CHECK(is_refused({0, {1, checks::infinity}}));
    CHECK((is_refused(unit_square, {.abs_tol = -1}) &&
           is_refused(unit_square, {.max_evaluations = -1})));
    CHECK((is_refused(unit_square, {}, -1) && is_refused(unit_square, {}, checks::not_a_number)));
}

TEMPLATE_TEST_CASE("a rectangle in each built-in type", "", float, long double) {
    types::check_rectangle<std::complex<TestType>>();
}

} // namespace find_all_roots_region_test
