find_package(benchmark REQUIRED)
find_package(GSL REQUIRED)
if(NOT TARGET gensec::batch OR NOT TARGET gensec_mpfr)
    message(FATAL_ERROR "The benchmarks need xsimd and MPFR")
endif()

function(gensec_benchmark name source)
    add_executable(bench_${name} ${source})
    target_link_libraries(bench_${name} PRIVATE gensec_development benchmark::benchmark GSL::gsl ${ARGN})
endfunction()

gensec_benchmark(calls calls.cpp)
gensec_benchmark(time time.cpp)
gensec_benchmark(digits digits.cpp gensec_mpfr)
gensec_benchmark(convergence convergence.cpp gensec_mpfr)

# The machine's own instruction set, and the older ones that it runs.
gensec_instruction_sets(instruction_sets)
list(REMOVE_ITEM instruction_sets avx512 default)
set(gensec_native_flags -march=native)
foreach(set native ${instruction_sets})
    gensec_benchmark(batch_${set} batch.cpp gensec::batch)
    target_compile_options(bench_batch_${set} PRIVATE ${gensec_${set}_flags})
endforeach()
