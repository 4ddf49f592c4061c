set(compile ${CMAKE_CXX_COMPILER} -I${PROJECT_SOURCE_DIR}/include)

# The library is read once for all the mistakes. GCC and Clang both look for this file's .gch.
file(CONFIGURE OUTPUT headers.hpp CONTENT "#include <gensec/gensec.hpp>\n#include <chrono>\n#include <complex>\n")
add_test(NAME misuse_setup COMMAND ${compile} -std=c++20 -c -x c++-header headers.hpp -o headers.hpp.gch)
set_tests_properties(misuse_setup PROPERTIES FIXTURES_SETUP misuse)

# gensec_misuse(<name> <words> <statement> [<flag>...]). In a statement, @ stands for a semicolon.
function(gensec_misuse name words statement)
    string(REPLACE "@" "$<SEMICOLON>" statement "${statement}")
    add_test(NAME misuse_${name} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/check_message.sh
        "${words}" "${statement}" ${compile} ${precompiled} ${ARGN})
    set_tests_properties(misuse_${name} PROPERTIES FIXTURES_REQUIRED misuse)
endfunction()

set(precompiled "")
gensec_misuse(fast_math "voids the solvers' guarantees" "" -ffast-math)
gensec_misuse(own_float_equal "comparing floating.point" "volatile double x = 0@ return x == find_root([](double y) { return y@ }, 1.0).root" -Wfloat-equal)
foreach(header gensec batch format multiprecision)
    add_test(NAME misuse_cpp17_${header} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/check_standard.sh
        gensec/${header}.hpp ${compile})
endforeach()

set(precompiled -include headers.hpp)
set(identity "[](auto x) { return x@ }")
set(dual "struct dual { double derivative(int) const@ }")
set(own_dual "struct dual { dual(double = 0) {} }")
set(seconds "using seconds = std::chrono::duration<double>")

gensec_misuse(two_arguments "callable as f.x." "(void)find_root([](double x, double y) { return x - y@ }, bracket{0, 1})")
gensec_misuse(no_parameter "callable as f.x, p." "(void)root_path(${identity}, 1.0, 0.0).at(1)")
gensec_misuse(no_value "must return a number" "(void)find_root([](double) {}, 1.0)")
gensec_misuse(bool_value "signed number" "(void)find_root([](double x) { return x < 1@ }, bracket{0, 2})")
gensec_misuse(int_argument "not take an integer" "(void)find_root([](int x) { return x - 1.5@ }, bracket{0, 2})")
gensec_misuse(complex_value "complex guess" "(void)find_root([](double x) { return std::complex(x, 1.0)@ }, 1.0)")
gensec_misuse(complex_bracket "no order" "(void)find_root(${identity}, bracket{std::complex(0.0), std::complex(1.0)})")
gensec_misuse(real_rectangle "must be complex" "(void)find_all_roots(${identity}, rectangle{0, 1})")
gensec_misuse(degree_zero "at least 1" "generalized_secant<double, 0> solver(1, 2)")
gensec_misuse(bracketed_degree_zero "at least 1" "bracketed_secant<double, 0> solver(bracket{1, 2})")
gensec_misuse(integer_type "no floating-point" "generalized_secant<int, 2> solver(1, 2)")
gensec_misuse(integer_bracketed "no floating-point" "(void)bracketed_secant<int>(bracket{1, 2}).solve(${identity})")
gensec_misuse(integer_tracker "no floating-point" "root_tracker<int> tracker(bracket{1, 2})")
gensec_misuse(two_numbers "gensec::bracket" "(void)find_root(${identity}, 0.0, 1.0)")
gensec_misuse(bare_tolerance "name the tolerance" "(void)find_root(${identity}, bracket{0, 2}, 1e-8)")
gensec_misuse(ends_and_tolerance "name the ends" "(void)find_root(${identity}, 0, 2, 1e-8)")
gensec_misuse(list_tolerance "name the tolerance" "(void)find_all_roots(${identity}, bounds{0, 2}, 1e-8)")
gensec_misuse(bare_braces "gensec::bracket" "(void)find_root(${identity}, {0.0, 2.0})")
gensec_misuse(bare_braces_with_options "gensec::bracket" "(void)find_root(${identity}, {0, 2.5}, {.abs_tol = 1e-8})")
gensec_misuse(bounds_alone "gensec::bracket" "(void)find_root(${identity}, bounds{0, 2})")
gensec_misuse(threshold_braces "gensec::bracket" "(void)find_threshold(${identity}, {0, 2})")
gensec_misuse(list_bracket "gensec::bounds" "(void)find_all_roots(${identity}, bracket{0, 2})")
gensec_misuse(scan_bounds "gensec::scan" "for (auto r : roots_in_order(${identity}, bounds{0, 2})) (void)r")
gensec_misuse(scan_number "gensec::scan" "(void)find_first_root(${identity}, 0.0)")
gensec_misuse(own_dual "implicit_root" "${own_dual}@ (void)find_root(${identity}, dual{})")
gensec_misuse(own_dual_value "implicit_root" "${own_dual}@ (void)find_root([](double) { return dual{}@ }, 1.0)")
gensec_misuse(duration "Quantities with units" "${seconds}@ (void)find_root(${identity}, bracket{seconds(0), seconds(2)})")
gensec_misuse(duration_guess "Quantities with units" "${seconds}@ (void)find_root(${identity}, seconds(2))")
gensec_misuse(duration_value "Quantities with units" "${seconds}@ (void)find_root([](double x) { return seconds(x)@ }, 1.0)")
gensec_misuse(dual_value "implicit_root" "${dual}@ (void)find_root([](double) { return dual{}@ }, 1.0)")
gensec_misuse(overloaded "wrap it in a lambda" "(void)find_root(std::cos, bracket{0, 2}, {.abs_tol = 1e-9})")
gensec_misuse(overloaded_guess "wrap it in a lambda" "(void)find_root(std::cos, 1.0)")
gensec_misuse(overloaded_list "wrap it in a lambda" "(void)find_all_roots(std::cos, bounds{0, 9})")
gensec_misuse(overloaded_scan "wrap it in a lambda" "(void)roots_in_order(std::cos, scan{0})")
gensec_misuse(overloaded_solve "wrap it in a lambda" "generalized_secant<double, 2>(1, 2).solve(std::cos)")

if(TARGET gensec::batch)
    set(batch -idirafter ${GENSEC_XSIMD_INCLUDE_DIR} -include gensec/batch.hpp)
    set(solve "std::vector<double> ps@ (void)find_root_batch")
    set(shift "[](double x, double p) { return x - p@ }")
    gensec_misuse(batch_int_argument "not take an integer" "${solve}([](int x, auto p) { return x - p@ }, bracket{0, 2}, columns(ps))" ${batch})
    gensec_misuse(batch_overloaded "wrap it in a lambda" "${solve}(std::pow, bracket{0, 2}, columns(ps))" ${batch})
    gensec_misuse(batch_no_range "range of numbers" "${solve}(${shift}, bracket{0, 2}, columns(1.5))" ${batch})
endif()

gensec_misuse(boost_autodiff "implicit_root"
    "(void)find_root(${identity}, boost::math::differentiation::make_fvar<double, 1>(1))"
    -idirafter ${GENSEC_BOOST_INCLUDE_DIR} -include boost/math/differentiation/autodiff.hpp)
gensec_misuse(boost_units "Quantities with units"
    "(void)find_root(${identity}, bracket{0.0 * boost::units::si::meter, 2.0 * boost::units::si::meter})"
    -idirafter ${GENSEC_BOOST_INCLUDE_DIR} -include boost/units/quantity.hpp -include boost/units/systems/si/length.hpp)
if(TARGET Eigen3::Eigen)
    get_target_property(eigen_headers Eigen3::Eigen INTERFACE_INCLUDE_DIRECTORIES)
    gensec_misuse(eigen_autodiff "implicit_root"
        "using dual = Eigen::AutoDiffScalar<Eigen::Vector2d>@ (void)find_root(${identity}, bracket{dual(0), dual(1)})"
        -isystem ${eigen_headers} -include Eigen/Core -include unsupported/Eigen/AutoDiff)
    if(TARGET gensec::batch)
        gensec_misuse(strided_output "must be contiguous"
            "Eigen::MatrixXd m@ batch_spans<double> out{m.row(0), {}, {}}"
            -isystem ${eigen_headers} -include Eigen/Core ${batch})
    endif()
endif()
