cmake_minimum_required(VERSION 3.21)
file(READ include/gensec/version.hpp gensec_version_header)
string(REGEX REPLACE ".*MAJOR ([0-9]+).*MINOR ([0-9]+).*PATCH ([0-9]+).*" "\\1.\\2.\\3"
       gensec_version "${gensec_version_header}")
project(gensec VERSION ${gensec_version} LANGUAGES CXX
        DESCRIPTION "Solves f(x) = 0 without derivatives, by Sidi's generalized secant method")

include(GNUInstallDirs)

add_library(gensec INTERFACE)
add_library(gensec::gensec ALIAS gensec)
target_compile_features(gensec INTERFACE cxx_std_20)
target_include_directories(gensec INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

include(.cmake/gensec-batch.cmake)

option(GENSEC_INSTALL "Install gensec's headers and package files" ${PROJECT_IS_TOP_LEVEL})
if(GENSEC_INSTALL)
    include(.cmake/install.cmake)
endif()

# A project that embeds gensec gets the targets above and nothing else.
if(PROJECT_IS_TOP_LEVEL)
    add_custom_target(single_header
        COMMAND ${CMAKE_COMMAND} -DVERSION=${PROJECT_VERSION} -DOUTPUT=${PROJECT_BINARY_DIR}/gensec.hpp
                -P ${PROJECT_SOURCE_DIR}/.cmake/single-header.cmake
        COMMENT "Writing gensec.hpp" VERBATIM)

    option(BUILD_TESTING "Build the tests, which need Catch2 and Boost" ON)
    option(GENSEC_BUILD_EXAMPLES "Build the examples, which need Boost" OFF)
    option(GENSEC_BUILD_BENCHMARKS "Build the benchmarks, which need the peers" OFF)
    if(BUILD_TESTING OR GENSEC_BUILD_EXAMPLES OR GENSEC_BUILD_BENCHMARKS)
        include(.cmake/development.cmake)
    endif()
    if(BUILD_TESTING)
        enable_testing()
        add_subdirectory(tests)
    endif()
    if(GENSEC_BUILD_EXAMPLES OR (BUILD_TESTING AND NOT GENSEC_UNIT_TESTS_ONLY
                                 AND NOT "usage" IN_LIST GENSEC_TESTS_LEFT_OUT))
        add_subdirectory(examples)
    endif()
    if(GENSEC_BUILD_BENCHMARKS)
        add_subdirectory(bench)
    endif()
endif()
