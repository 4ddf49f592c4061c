# How the test programs are built. Nearly all their time goes to compiling, so each program's files
# are compiled as one unit: Catch2 and Boost are then read, and each solver is instantiated for each
# type, once. CMAKE_UNITY_BUILD=OFF compiles them apart, which is quicker after editing one.
if(NOT DEFINED CMAKE_UNITY_BUILD)
    set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

function(gensec_compile_options target)
    if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
        target_compile_options(${target} PRIVATE ${ARGN})
    endif()
endfunction()

add_library(gensec_testing INTERFACE)
target_link_libraries(gensec_testing INTERFACE gensec_development)
target_compile_definitions(gensec_testing INTERFACE
    GENSEC_CATCH2_VERSION=${Catch2_VERSION_MAJOR} CATCH_CONFIG_FAST_COMPILE _GLIBCXX_ASSERTIONS)

# Version 2 of Catch2 may come with no library, or with one for another target.
if(Catch2_VERSION_MAJOR GREATER_EQUAL 3 OR (TARGET Catch2::Catch2WithMain
   AND NOT CMAKE_CROSSCOMPILING AND NOT CMAKE_CXX_FLAGS MATCHES "-stdlib="))
    target_link_libraries(gensec_testing INTERFACE Catch2::Catch2WithMain)
else()
    add_library(catch_main STATIC support/main.cpp)
    target_link_libraries(catch_main PUBLIC Catch2::Catch2)
    gensec_compile_options(catch_main -O0 -fno-sanitize=all)
    target_link_libraries(gensec_testing INTERFACE catch_main)
endif()

add_library(solver_instances STATIC support/compiled_solvers.cpp)
target_link_libraries(solver_instances PUBLIC gensec_development)
target_compile_definitions(solver_instances PUBLIC _GLIBCXX_ASSERTIONS)
# This check needs RTTI in the callers too, and the test of the public interface has none.
gensec_compile_options(solver_instances -fno-sanitize=vptr)
if(NOT CMAKE_CXX_FLAGS MATCHES "-O[1-3s]")
    gensec_compile_options(solver_instances -O1)
endif()

# A program that links this gets the long solvers in float and double from it, and compiles none.
add_library(compiled_solvers INTERFACE)
target_link_libraries(compiled_solvers INTERFACE solver_instances)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(compiled_solvers INTERFACE
        "SHELL:-include ${CMAKE_CURRENT_LIST_DIR}/compiled_solvers.hpp")
endif()

# gensec_test_program(<program> [<library>...])
function(gensec_test_program program)
    add_executable(test_${program})
    target_link_libraries(test_${program} PRIVATE gensec_testing ${ARGN})
    if(program IN_LIST left_out)
        set_target_properties(test_${program} PROPERTIES EXCLUDE_FROM_ALL ON)
    endif()
endfunction()

# gensec_tests(<program> <source>...): adds each source, as the test <program>.<topic>.
function(gensec_tests program)
    target_sources(test_${program} PRIVATE ${ARGN})
    if(program IN_LIST left_out)
        return()
    endif()
    foreach(source IN LISTS ARGN)
        get_filename_component(stem ${source} NAME_WE)
        string(REGEX REPLACE "_test$" "" topic ${stem})
        add_test(NAME ${program}.${topic} COMMAND test_${program} --filenames-as-tags "[#${stem}]")
        set_tests_properties(${program}.${topic} PROPERTIES FAIL_REGULAR_EXPRESSION "No tests ran")
    endforeach()
endfunction()

# gensec_output_test(<name> <target> <file>): the program must print the file.
function(gensec_output_test name target expected)
    add_test(NAME ${name} COMMAND ${CMAKE_COMMAND}
        "-DCOMMAND=${CMAKE_CROSSCOMPILING_EMULATOR};$<TARGET_FILE:${target}>"
        -DEXPECTED=${expected} -P ${PROJECT_SOURCE_DIR}/tests/support/compare_output.cmake)
endfunction()
