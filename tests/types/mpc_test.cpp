#include "support/checks.hpp"

#include <boost/multiprecision/mpc.hpp>
#include <boost/version.hpp>

namespace mpc_test {

using complex = boost::multiprecision::mpc_complex;
using real = boost::multiprecision::mpfr_float;

constexpr unsigned asked = 100;

void set_default_digits(unsigned digits) {
#if BOOST_VERSION >= 107700
    complex::thread_default_precision(digits);
    real::thread_default_precision(digits);
#else
    complex::default_precision(digits);
    real::default_precision(digits);
#endif
}

/// Solves z^4 + 16 = 0 through each call, from starts that have `asked` digits.
void check_calls(unsigned default_digits, bool can_keep_values) {
    set_default_digits(asked);
    const complex guess(1, 1.25); // Boost's abs swaps such parts, which aborts under one option.
    const complex corner(2, 1.5);
    const real first_p = 15;
    const auto f = [](const complex& z) -> complex { return z * z * z * z + 16; };
    const auto g = [](const complex& z, const real& p) -> complex { return z * z * z * z + p; };
    const auto is_root = [&](const complex& z) {
        set_default_digits(asked);
        const bool is_right = abs(complex(z - complex(sqrt(real(2)), sqrt(real(2))))) < 1e-98;
        set_default_digits(default_digits);
        return is_right;
    };
    const auto is_right = [&](const gensec::result<complex>& r) {
        return can_keep_values ? r && is_root(r.root)
                               : r.status == gensec::status::invalid_argument;
    };

    set_default_digits(default_digits);
    CHECK(is_root(gensec::find_root(f, guess).value()));
    const auto listed = gensec::find_all_roots(f, gensec::rectangle{guess, corner});
    CHECK((listed && listed.size() == 1 && is_root(listed[0].root)));
    CHECK(is_right(gensec::generalized_secant<complex, 3>(guess, corner).solve(f)));
    CHECK(is_right(gensec::root_path(g, guess, first_p).at(16)));
}

TEST_CASE("mpc_complex is solved to the digits of its starts, whatever the default") {
    for (const unsigned digits : {30U, asked}) {
        CAPTURE(digits);
        check_calls(digits, true);
    }
}

#if BOOST_VERSION >= 107700
TEST_CASE("under Boost's options for precision, a complex solve gives every digit or refuses") {
    using policy = boost::multiprecision::variable_precision_options;
    const policy callers = complex::thread_default_variable_precision_options();
    for (const policy chosen :
         {policy::assume_uniform_precision, policy::preserve_target_precision,
          policy::preserve_source_precision, policy::preserve_component_precision,
          policy::preserve_related_precision, policy::preserve_all_precision})
        for (const unsigned digits : {30U, asked}) {
            CAPTURE(static_cast<int>(chosen), digits);
            complex::thread_default_variable_precision_options(chosen);
            real::thread_default_variable_precision_options(chosen);
            check_calls(digits, digits == asked || chosen >= policy::preserve_source_precision);
            CHECK(complex::thread_default_variable_precision_options() == chosen);
            CHECK(real::thread_default_variable_precision_options() == chosen);
        }
    complex::thread_default_variable_precision_options(callers);
    real::thread_default_variable_precision_options(callers);
}
#endif

} // namespace mpc_test
