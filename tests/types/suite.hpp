// The one suite that every number type must pass. For a real type it uses only the four operations.
#pragma once

#include "support/checks.hpp"

namespace types {

/// `epsilon` is the type's own, as the test knows it.
template <class T> void check_real_type(const T& epsilon) {
    using gensec::bracket, gensec::status;
    // x^2 - 2 is within a few roundings of zero only at the right root.
    const auto parabola = [](const T& x) -> T { return x * x - T(2); };
    const auto is_root_of_two = [&](const gensec::result<T>& r) {
        return r && r.root > T(0) && checks::size_of(parabola(r.root)) <= T(12) * epsilon;
    };
    using function = problems::function<T(T)>;
    const auto solve = [](const function& f, const T& lower, const T& upper) {
        return gensec::find_root(f, bracket<T>(lower, upper));
    };

    CHECK(is_root_of_two(gensec::generalized_secant<T, 3>(T(1), T(2)).solve(parabola)));
    CHECK(is_root_of_two(gensec::find_root(parabola, bracket<T>(T(0), T(1000)))));
    const auto search = [](const function& f, const auto&... start) {
        return gensec::find_root(f, start...);
    };
    CHECK(is_root_of_two(search(parabola, T(50))));
    CHECK(is_root_of_two(solve(
        [&](const T& x) -> T { return parabola(x) * parabola(x) * parabola(x); }, T(1), T(9))));
    CHECK(is_root_of_two(search([&](const T& x) -> T { return parabola(x) * parabola(x); }, T(2))));
    CHECK(is_root_of_two(
        solve([&](const T& x) { return T(parabola(x) < T(0) ? -1 : 1); }, T(1), T(2))));
    CHECK(solve([&](const T& x) -> T { return T(1) / (parabola(x) + epsilon / T(3)); }, T(1), T(2))
              .status == status::pole);
    CHECK_FALSE(search([](const T& x) -> T { return x * x + T(1); }, T(1),
                       gensec::bounds<T>(T(-99), T(99))));

    gensec::root_tracker<T> tracker(bracket<T>(T(0), T(9)));
    for (int n = 20; n > 2; --n)
        REQUIRE(tracker.solve(T(n), function([&](const T& x) -> T { return x * x - T(n); })));
    CHECK(is_root_of_two(tracker.solve(T(2), function(parabola))));
    gensec::root_path path([](const T& x, const T& p) -> T { return x * x - p; }, T(3), T(9));
    CHECK(is_root_of_two(path.at(T(2))));

    const auto all = gensec::find_all_roots(parabola, gensec::bounds<T>(T(-3), T(3)));
    CHECK((all && all.size() == 2 && is_root_of_two(all.back())));
    CHECK(is_root_of_two(gensec::find_first_root(parabola, gensec::scan<T>(T(0)))));
    CHECK(is_root_of_two(*gensec::roots_in_order(parabola, gensec::scan<T>(T(3), T(-3))).begin()));

    const T golden = gensec::convergence_order<T>(1);
    CHECK(checks::size_of<T>(golden * golden - golden - T(1)) <= T(16) * epsilon);
}

/// No double limits the range: the root is near `tiny`, which may be far below any double.
template <class T> void check_range(const T& tiny, const T& epsilon) {
    const problems::function<T(T)> f = [&](const T& x) -> T {
        return (x / tiny) * (x / tiny) - T(2);
    };
    const auto r = gensec::find_root(f, gensec::bracket<T>(T(0), T(1)));
    CHECK((r && checks::size_of(f(r.root)) <= T(16) * epsilon));
}

/// The calls that take a complex guess, which may lie on the real axis.
template <class Z> void check_complex_type() {
    using gensec::find_root, gensec::generalized_secant, gensec::status;
    using real = typename Z::value_type;
    const real error = 8 * std::numeric_limits<real>::epsilon();
    const auto circle = [](const Z& z) -> Z { return z * z + Z(1); };
    const auto is_i = [&](const gensec::result<Z>& r) {
        return r && abs(Z(r.root * r.root + Z(1))) < error;
    };
    CHECK(is_i(find_root(circle, Z(1))));
    CHECK(is_i(find_root(circle, Z(0))));
    gensec::root_path path([](const Z& z, const auto& p) -> Z { return z * z + Z(p); }, Z(0, 2), 4);
    CHECK(is_i(path.at(1)));
    CHECK(is_i(generalized_secant<Z, 2>(Z(1, 2), Z(1, 1)).solve(circle)));
    CHECK(abs(Z(find_root([](const Z& z) -> Z { return z - Z(1); }, Z(1, 1)).value() - Z(1))) <
          error);
    CHECK(find_root([](const Z&) { return Z(5); }, Z(1)).status == status::stalled);
}

/// Two simple zeros on an edge, a double zero and a pole, each to Z's own precision.
template <class Z> void check_rectangle() {
    using real = typename Z::value_type;
    const auto f = [](const Z& z) -> Z {
        return (z * z - Z(2)) * (z - Z(0, 1)) * (z - Z(0, 1)) / (z - Z(1, 1));
    };
    const auto found = gensec::find_all_roots(f, gensec::rectangle<Z>(Z(-2, 0), Z(2, 2)));
    const real epsilon = std::numeric_limits<real>::epsilon();
    REQUIRE((found && found.size() == 3 && found.poles.size() == 1));
    for (const auto& r : {found.front(), found.back()})
        CHECK((r.multiplicity == 1 && abs(Z(r.root * r.root - Z(2))) < 16 * epsilon));
    CHECK((found[1].multiplicity == 2 && abs(Z(found[1].root - Z(0, 1))) <= found[1].radius));
    CHECK(found[1].radius * found[1].radius < 16 * epsilon);
    CHECK(abs(Z(found.poles[0].root - Z(1, 1))) < 8 * epsilon);
}

} // namespace types
