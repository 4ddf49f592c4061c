option(GENSEC_UNIT_TESTS_ONLY "Leave out the tests of the package, the docs, the examples and compilers' messages" OFF)
# The presets build each costly part only where it tests something new.
set(GENSEC_TESTS_LEFT_OUT "" CACHE STRING "Any of boost, more_types, mpc, instruction_sets, flags and usage")
mark_as_advanced(GENSEC_UNIT_TESTS_ONLY GENSEC_TESTS_LEFT_OUT)
set(left_out ${GENSEC_TESTS_LEFT_OUT})
if(GENSEC_UNIT_TESTS_ONLY)
    list(APPEND left_out flags usage)
endif()

find_package(Catch2 REQUIRED)
find_package(Eigen3 QUIET NO_MODULE)
include(support/test_programs.cmake)

gensec_test_program(core compiled_solvers)
if(MINGW) # which otherwise hides j0 and j1
    set_target_properties(test_core PROPERTIES CXX_EXTENSIONS ON)
endif()
gensec_tests(core
    numbers/numbers_test.cpp
    vocabulary/format_test.cpp
    vocabulary/vocabulary_test.cpp
    interpolation/divided_differences_test.cpp
    verdict/hard_equations_test.cpp
    verdict/heuristics_test.cpp
    verdict/laws_test.cpp
    verdict/range_and_units_test.cpp
    verdict/typed_families_test.cpp
    verdict/zero_over_zero_test.cpp
    verdict/zeros_poles_noise_test.cpp
    solvers/generalized_secant_test.cpp
    solvers/bracketed_secant_test.cpp
    solvers/guarantees_test.cpp
    drivers/allocation_test.cpp
    drivers/call_totals_test.cpp
    drivers/complex_guess_test.cpp
    drivers/find_all_roots_test.cpp
    drivers/find_all_roots_region_test.cpp
    drivers/find_root_test.cpp
    drivers/find_threshold_test.cpp
    drivers/guess_in_bracket_test.cpp
    drivers/hard_rectangles_test.cpp
    drivers/implicit_root_test.cpp
    drivers/root_path_test.cpp
    drivers/root_tracker_test.cpp
    drivers/roots_in_order_test.cpp
    types/built_in_test.cpp
    types/complex_test.cpp
    environments/traps_test.cpp)

# Boost's number types take far longer to optimise than to run, and UBSan's checks of pointers would
# double their time.
gensec_test_program(boost compiled_solvers)
gensec_compile_options(test_boost -O0 -fno-sanitize=null,alignment,vptr,pointer-overflow)
if(MINGW) # Its object files have no room for the names of all these tests together.
    set_target_properties(test_boost PROPERTIES UNITY_BUILD_BATCH_SIZE 4)
endif()
gensec_tests(boost
    theory/theory_test.cpp
    solvers/paper_test.cpp
    drivers/bessel_zeros_test.cpp
    types/binary_float_test.cpp)

# GCC spends a tenth of these units' time collecting garbage. This trades that for a third more
# memory, and spares it a function for each std::move and std::forward.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 12)
    foreach(program core boost)
        target_compile_options(test_${program} PRIVATE -pipe -ffold-simple-inlines
            --param=ggc-min-expand=400 --param=ggc-min-heapsize=1000000)
    endforeach()
endif()

if(TARGET Eigen3::Eigen)
    target_link_libraries(test_core PRIVATE Eigen3::Eigen)
    target_compile_definitions(test_core PRIVATE GENSEC_TEST_EIGEN)
endif()

# Each of these types has all the solvers compiled once more.
if(NOT "more_types" IN_LIST left_out)
    gensec_tests(core types/minimal_test.cpp)
    gensec_tests(boost types/binary_complex_test.cpp types/decimal_float_test.cpp types/rational_test.cpp)

    include(CheckIncludeFileCXX)
    check_include_file_cxx(quadmath.h GENSEC_HAS_QUADMATH)
    if(GENSEC_HAS_QUADMATH AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
        gensec_tests(boost types/float128_test.cpp)
        target_link_libraries(test_boost PRIVATE quadmath)
        set_target_properties(test_boost PROPERTIES CXX_EXTENSIONS ON)
        target_compile_definitions(test_boost PRIVATE GENSEC_TEST_FLOAT128)
    else()
        # It holds no test here, but clang-tidy must know how to compile it.
        target_sources(test_boost PRIVATE types/float128_test.cpp)
    endif()
endif()

if(TARGET gensec_mpfr)
    target_link_libraries(test_boost PRIVATE gensec_mpfr)
    gensec_tests(boost
        drivers/find_root_digits_test.cpp
        verdict/random_formulas_test.cpp
        types/mpfr_test.cpp)

    find_library(GENSEC_MPC_LIBRARY mpc)
    find_file(GENSEC_MPC_HEADER mpc.h PATHS ${GENSEC_MPFR_INCLUDE_DIR} NO_DEFAULT_PATH)
    mark_as_advanced(GENSEC_MPC_LIBRARY GENSEC_MPC_HEADER)
    if(GENSEC_MPC_LIBRARY AND GENSEC_MPC_HEADER)
        gensec_test_program(mpc ${GENSEC_MPC_LIBRARY} gensec_mpfr)
        gensec_compile_options(test_mpc -O0)
        gensec_tests(mpc types/mpc_test.cpp)
    endif()
endif()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    gensec_tests(core environments/flush_to_zero_test.cpp)
    if(NOT "instruction_sets" IN_LIST left_out)
        gensec_test_program(fast_math)
        gensec_tests(fast_math environments/flush_to_zero_test.cpp)
        gensec_compile_options(test_fast_math -ffast-math -fno-sanitize=all -DGENSEC_ALLOW_FAST_MATH)
    endif()
endif()

# The whole public interface, built as the strictest user would build it, and under Windows' macros.
add_executable(test_public_interface package/public_interface.cpp)
target_link_libraries(test_public_interface PRIVATE gensec_development)
gensec_compile_options(test_public_interface -fno-exceptions -fno-rtti
    -include ${CMAKE_CURRENT_SOURCE_DIR}/environments/windows_macros.hpp)
if("flags" IN_LIST left_out) # Otherwise it compiles the long solvers under those flags too.
    target_link_libraries(test_public_interface PRIVATE compiled_solvers)
endif()
add_test(NAME public_interface COMMAND test_public_interface)

if(TARGET gensec::batch)
    foreach(program core public_interface)
        target_link_libraries(test_${program} PRIVATE gensec::batch)
        target_compile_definitions(test_${program} PRIVATE GENSEC_TEST_BATCH)
    endforeach()
    gensec_tests(core drivers/find_root_batch_test.cpp drivers/batch_columns_test.cpp
        drivers/batch_lanes_test.cpp)
endif()

# The lanes again, for each other instruction set that can be run.
if(TARGET gensec::batch AND NOT "instruction_sets" IN_LIST left_out)
    gensec_instruction_sets(instruction_sets)
    list(REMOVE_ITEM instruction_sets sse2 default)
    if(CMAKE_SYSTEM_PROCESSOR STREQUAL "i686")
        list(APPEND instruction_sets no_simd)
        set(gensec_no_simd_flags -mno-sse -mfpmath=387)
    endif()
    foreach(set IN LISTS instruction_sets)
        gensec_test_program(${set} gensec::batch)
        gensec_tests(${set} drivers/batch_lanes_test.cpp)
        target_compile_options(test_${set} PRIVATE ${gensec_${set}_flags})
    endforeach()
    if(TARGET test_no_simd)
        gensec_tests(no_simd drivers/find_root_batch_test.cpp)
    endif()
endif()

if(UNIX AND NOT "flags" IN_LIST left_out)
    add_subdirectory(environments)
endif()
if(NOT "usage" IN_LIST left_out)
    add_subdirectory(docs)
    if(UNIX)
        add_subdirectory(misuse)
        add_subdirectory(package)
    endif()
endif()
