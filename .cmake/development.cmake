# Settings for our own tests, examples and benchmarks. None of this reaches a consumer.
if(NOT CMAKE_CXX_STANDARD)
    set(CMAKE_CXX_STANDARD 20)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

# Only Boost's headers are used, so those of the host serve a cross build too.
find_path(GENSEC_BOOST_INCLUDE_DIR boost/multiprecision/number.hpp REQUIRED)

if(CMAKE_CROSSCOMPILING) # but the host's C headers must not come before the target's
    list(APPEND CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES /usr/include)
endif()

add_library(gensec_development INTERFACE)
target_link_libraries(gensec_development INTERFACE gensec::gensec)
target_include_directories(gensec_development SYSTEM INTERFACE ${GENSEC_BOOST_INCLUDE_DIR})
target_include_directories(gensec_development INTERFACE ${PROJECT_SOURCE_DIR}/tests)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(gensec_development INTERFACE -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion
        -Wdouble-promotion -Wold-style-cast -Wundef)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 22)
    # For Catch2's __COUNTER__. It must follow -Wpedantic.
    target_compile_options(gensec_development INTERFACE -Wno-c2y-extensions)
endif()

# MPFR is optional: without it, what needs run-time precision is left out.
find_path(GENSEC_MPFR_INCLUDE_DIR mpfr.h)
find_library(GENSEC_MPFR_LIBRARY mpfr)
find_library(GENSEC_GMP_LIBRARY gmp)
mark_as_advanced(GENSEC_MPFR_INCLUDE_DIR GENSEC_MPFR_LIBRARY GENSEC_GMP_LIBRARY)
if(GENSEC_MPFR_INCLUDE_DIR AND GENSEC_MPFR_LIBRARY AND GENSEC_GMP_LIBRARY)
    add_library(gensec_mpfr INTERFACE)
    target_include_directories(gensec_mpfr SYSTEM INTERFACE ${GENSEC_MPFR_INCLUDE_DIR})
    target_link_libraries(gensec_mpfr INTERFACE ${GENSEC_MPFR_LIBRARY} ${GENSEC_GMP_LIBRARY})
endif()

# Sets `result` to those of sse2, avx2 and avx512 that this machine runs, and gensec_<name>_flags
# to the flags for each. Elsewhere than on x86-64 it is the one name `default`.
function(gensec_instruction_sets result)
    set(sets)
    if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT CMAKE_CROSSCOMPILING AND NOT MSVC)
        include(CheckCXXSourceRuns)
        set(sse2 sse2)
        set(avx2 avx2 fma)
        set(avx512 avx512f avx512cd avx512dq avx512bw avx512vl fma)
        foreach(name sse2 avx2 avx512)
            list(JOIN ${name} "\") && __builtin_cpu_supports(\"" features)
            check_cxx_source_runs(
                "int main() { return __builtin_cpu_supports(\"${features}\") ? 0 : 1; }"
                GENSEC_RUNS_${name})
            if(GENSEC_RUNS_${name})
                list(APPEND sets ${name})
                list(TRANSFORM ${name} PREPEND -m)
                set(gensec_${name}_flags ${${name}} PARENT_SCOPE)
            endif()
        endforeach()
    else()
        set(sets default)
    endif()
    set(${result} ${sets} PARENT_SCOPE)
endfunction()
