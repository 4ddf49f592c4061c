set(ways install cpack pkg_config single_header fetch_content add_subdirectory include_path)
if(TARGET gensec::batch)
    list(APPEND ways batch xsimd_location)
endif()
foreach(way setup ${ways})
    add_test(NAME package_${way} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/check_package.sh
        ${way} ${PROJECT_SOURCE_DIR} ${CMAKE_CXX_COMPILER} ${CMAKE_COMMAND})
    set_tests_properties(package_${way} PROPERTIES ENVIRONMENT "CMAKE_GENERATOR=${CMAKE_GENERATOR}")
    if(way STREQUAL "setup")
        set_tests_properties(package_${way} PROPERTIES FIXTURES_SETUP package)
    else()
        set_tests_properties(package_${way} PROPERTIES FIXTURES_REQUIRED package)
    endif()
endforeach()

# The consumers are built above; this target is for the linters, which read the compile commands.
add_library(package_consumer OBJECT EXCLUDE_FROM_ALL consumer.cpp
    ${PROJECT_SOURCE_DIR}/packaging/conan/test_package/consumer.cpp)
set_target_properties(package_consumer PROPERTIES UNITY_BUILD OFF)
target_link_libraries(package_consumer PRIVATE gensec_development)
if(TARGET gensec::batch)
    target_sources(package_consumer PRIVATE batch_consumer.cpp)
    target_include_directories(package_consumer SYSTEM PRIVATE ${GENSEC_XSIMD_INCLUDE_DIR})
endif()
