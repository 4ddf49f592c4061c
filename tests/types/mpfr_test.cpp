#include "types/suite.hpp"

#include <gensec/multiprecision.hpp>

#include <boost/multiprecision/cpp_bin_float.hpp> // its is_negative must not clash with ours
#include <boost/multiprecision/mpfr.hpp>
#include <boost/version.hpp>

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

#if BOOST_VERSION >= 107700
TEST_CASE("under each of Boost's options for precision, a solve gives every digit or refuses") {
    using number = boost::multiprecision::mpfr_float;
    using policy = boost::multiprecision::variable_precision_options;
    using gensec::bounds, gensec::bracket, gensec::find_root, gensec::scan;
    const unsigned callers = number::thread_default_precision();
    const policy callers_policy = number::thread_default_variable_precision_options();
    const auto f = [](const number& x) -> number { return x * x * x - 3; };
    for (const policy chosen :
         {policy::assume_uniform_precision, policy::preserve_target_precision,
          policy::preserve_source_precision, policy::preserve_component_precision,
          policy::preserve_related_precision, policy::preserve_all_precision})
        for (const unsigned digits : {30U, 200U}) {
            CAPTURE(static_cast<int>(chosen), digits);
            number::thread_default_variable_precision_options(chosen);
            number::thread_default_precision(digits);
            const auto is_root = [&](const gensec::result<number>& r) {
                const bool is_restored =
                    number::thread_default_precision() == digits &&
                    number::thread_default_variable_precision_options() == chosen;
                number::thread_default_precision(200);
                const bool is_right = r && abs(f(r.root)) < number("1e-198");
                number::thread_default_precision(digits);
                return is_restored && is_right;
            };
            const number a(1, 200);
            const number b(2, 200);
            CHECK(is_root(find_root(f, bracket{a, b})));
            CHECK(is_root(find_root(f, bracket{b, 1})));
            CHECK(is_root(find_root(f, a)));
            CHECK(is_root(find_root(f, a, bracket{1, 2})));
            CHECK(is_root(find_root(f, 1.5, bounds{a, b})));
            CHECK(is_root(gensec::find_threshold(f, bracket{a, b})));
            CHECK(is_root(gensec::find_all_roots(f, bounds{a, b}).at(0)));
            CHECK(is_root(gensec::find_first_root(f, scan{a})));
            CHECK(is_root(gensec::find_root_digits<number>(f, bracket{1, 2}, 200)));
            CHECK(is_root(gensec::find_root_digits<number>(f, bracket{a, b}, 200)));
            CHECK(find_root(f, bracket{a, b}).value().precision() == 200);

            const bool can_keep = digits == 200 || chosen >= policy::preserve_source_precision;
            const auto is_right = [&](const gensec::result<number>& r) {
                return can_keep ? is_root(r) : r.status == gensec::status::invalid_argument;
            };
            CHECK(is_right(gensec::bracketed_secant<number>(bracket{a, b}).solve(f)));
            CHECK(is_right(gensec::bracketed_secant<number>(a, bracket{1, 2}).solve(f)));
            CHECK(is_right(gensec::generalized_secant<number, 4>(a, b).solve(f)));
            CHECK(is_right(gensec::root_tracker<number>(bracket{a, b}).solve(0, f)));
            const auto g = [](const number& x, const number& p) -> number { return x * x * x - p; };
            CHECK(is_right(gensec::root_path(g, a, 1).at(3)));
            auto roots = gensec::roots_in_order(f, scan{a, b});
            CHECK(is_right(roots.begin() != roots.end()
                               ? gensec::result<number>(*roots.begin())
                               : gensec::result<number>{.status = roots.status()}));
        }
    number::thread_default_variable_precision_options(callers_policy);
    number::thread_default_precision(callers);
}
#endif
