# Each public call under the flags of users' builds. Only GCC's warnings depend on the optimiser.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    set(calls path region first_root all_roots other_real_calls from_guess with_bracket complex_guess
        plain_iteration integer_threshold)
    if(TARGET gensec::batch)
        list(APPEND calls batch)
        set(batch_flags -DGENSEC_TEST_BATCH -I${GENSEC_XSIMD_INCLUDE_DIR})
    endif()
    foreach(call IN LISTS calls)
        add_test(NAME flags_${call} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/check_one_call.sh
            ${call} ${CMAKE_CXX_COMPILER} -I${PROJECT_SOURCE_DIR}/include ${${call}_flags})
    endforeach()
endif()

# For the linters, which read the compile commands.
add_library(one_call OBJECT EXCLUDE_FROM_ALL one_call.cpp)
target_link_libraries(one_call PRIVATE gensec_development)
