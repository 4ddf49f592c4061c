#include "types/suite.hpp"

#include <boost/multiprecision/cpp_bin_float.hpp> // its is_negative must not clash with ours
#include <boost/multiprecision/mpfr.hpp>

TEST_CASE("mpfr_float, at precisions set at run time, with expression templates on") {
    using number = boost::multiprecision::mpfr_float;
    const unsigned callers = number::default_precision();
    for (const unsigned digits : {10U, 150U}) {
        number::default_precision(digits);
        const number epsilon = pow(number(10), -static_cast<int>(digits));
        types::check_real_type(epsilon);
        types::check_range(number("1e-5000"), epsilon);
    }
    // Expressions deduce the number that they stand for.
    const number one = 1;
    const gensec::result<number> r = gensec::find_root([](const number& x) { return x * x - 2; },
                                                       gensec::bracket{one - 1, one + one});
    CHECK(abs(r.value() - sqrt(number(2))) < 1e-149);
    CHECK(gensec::find_root([](const number& x) { return x * x - 2; }, one + one));
    number::default_precision(callers);
}

TEST_CASE("the precision follows the finest value passed, whatever the default") {
    using number = boost::multiprecision::mpfr_float;
    using gensec::bounds, gensec::bracket, gensec::find_root, gensec::sample;
    const unsigned callers = number::default_precision();
    number::default_precision(20);
    const auto f = [](const number& x) -> number { return x * x * x - 3; };
    const auto is_root = [&](const gensec::result<number>& r) {
        CAPTURE(r.evaluations, r.status);
        // An order of 1.9 takes 9 steps from one digit to 300.
        CHECK((r && abs(f(r.root)) < number("1e-298") && r.evaluations <= 16));
        CHECK(number::default_precision() == 20);
    };
    for (const auto& [lower_digits, upper_digits] :
         {std::pair(300U, 300U), std::pair(20U, 300U), std::pair(300U, 20U)}) {
        const number a(1, lower_digits);
        const number b(2, upper_digits);
        const number guess(1.5, 300);
        CAPTURE(lower_digits, upper_digits);
        is_root(find_root(f, bracket{a, b}));
        is_root(find_root(f, bracket{a, b}, {.abs_tol = number("1e-299")}));
        is_root(find_root(f, sample{a, f(a)}, sample{b, f(b)}));
        is_root(find_root(f, guess));
        is_root(find_root(f, guess, bracket{1, 2}));
        is_root(find_root(f, guess, bounds{1, 2}));
        is_root(find_root(f, 1.5, bracket{a, b}));
        is_root(gensec::find_threshold(f, bracket{a, b}));
        is_root(gensec::generalized_secant<number, 4>(a, b).solve(f));
        is_root(gensec::find_all_roots(f, bounds{a, b}).at(0));
        gensec::bracketed_secant<number> solver(bracket{a, b});
        while (!solver.done()) solver.tell(f(solver.ask()));
        is_root(solver.result());
        gensec::root_tracker<number> tracker(bracket{a, b});
        for (const int p : {6, 5, 4})
            CHECK(tracker.solve(p, [&](const number& x) -> number { return x * x * x - p; }));
        is_root(tracker.solve(3, f));
    }
    number::default_precision(callers);
}
