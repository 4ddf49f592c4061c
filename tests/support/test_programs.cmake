# How the test programs are built. Nearly all their time goes to compiling Catch2 and Boost.

function(gensec_compile_options target)
    if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
        target_compile_options(${target} PRIVATE ${ARGN})
    endif()
endfunction()

add_library(gensec_testing INTERFACE)
target_link_libraries(gensec_testing INTERFACE gensec_development)
target_compile_definitions(gensec_testing INTERFACE GENSEC_CATCH2_VERSION=${Catch2_VERSION_MAJOR})
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 22)
    target_compile_options(gensec_testing INTERFACE -Wno-c2y-extensions) # Catch2's __COUNTER__
endif()
if(Catch2_VERSION_MAJOR GREATER_EQUAL 3)
    target_link_libraries(gensec_testing INTERFACE Catch2::Catch2WithMain)
else()
    add_library(catch_main STATIC support/main.cpp)
    target_link_libraries(catch_main PUBLIC Catch2::Catch2)
    gensec_compile_options(catch_main -O0 -fno-sanitize=all)
    target_link_libraries(gensec_testing INTERFACE catch_main)
endif()

# Multiprecision types take far longer to optimise than to run. UBSan's checks of pointers would
# double their time, so these flags leave them out.
set(gensec_heavy_flags -O0 -fno-sanitize=null,alignment,vptr,pointer-overflow)

file(CONFIGURE OUTPUT empty.cpp CONTENT "")
foreach(kind light heavy)
    add_library(${kind}_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
    target_link_libraries(${kind}_headers PRIVATE gensec_testing)
    target_precompile_headers(${kind}_headers PRIVATE support/catch.hpp <functional> <random>)
endforeach()
target_precompile_headers(heavy_headers PRIVATE <boost/multiprecision/cpp_bin_float.hpp>)
gensec_compile_options(heavy_headers ${gensec_heavy_flags})

# gensec_custom_test(<name> <source> [<library>...]): one test program, which may take any flags.
function(gensec_custom_test name source)
    add_executable(test_${name} ${source})
    target_link_libraries(test_${name} PRIVATE gensec_testing ${ARGN})
    add_test(NAME ${name} COMMAND test_${name})
endfunction()

# The same with precompiled headers, for built-in types.
function(gensec_test name source)
    gensec_custom_test(${name} ${source} ${ARGN})
    target_precompile_headers(test_${name} REUSE_FROM light_headers)
endfunction()

# And for multiprecision types.
function(gensec_heavy_test name source)
    gensec_custom_test(${name} ${source} ${ARGN})
    gensec_compile_options(test_${name} ${gensec_heavy_flags})
    target_precompile_headers(test_${name} REUSE_FROM heavy_headers)
endfunction()

# gensec_output_test(<name> <target> <file>): the program must print the file.
function(gensec_output_test name target expected)
    add_test(NAME ${name} COMMAND ${CMAKE_COMMAND}
        "-DCOMMAND=${CMAKE_CROSSCOMPILING_EMULATOR};$<TARGET_FILE:${target}>"
        -DEXPECTED=${expected} -P ${PROJECT_SOURCE_DIR}/tests/support/compare_output.cmake)
endfunction()
