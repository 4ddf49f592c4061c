set(ways install cpack fetch_content add_subdirectory pkg_config include_path single_header)
if(TARGET gensec::batch)
    list(APPEND ways batch xsimd_location)
endif()
foreach(way IN LISTS ways)
    add_test(NAME package_${way} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/check_package.sh
        ${way} ${PROJECT_SOURCE_DIR} ${CMAKE_CXX_COMPILER} ${CMAKE_COMMAND})
endforeach()

# The consumer is built above; this target is for the linters, which read the compile commands.
add_library(package_consumer OBJECT EXCLUDE_FROM_ALL consumer.cpp)
target_link_libraries(package_consumer PRIVATE gensec_development)
