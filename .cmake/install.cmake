# The installed package. It is relocatable, and the same on every architecture.
include(CMakePackageConfigHelpers)

set(gensec_cmake_dir ${CMAKE_INSTALL_DATADIR}/cmake/gensec)
install(DIRECTORY include/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/gensec)
install(TARGETS gensec EXPORT gensec-targets)
install(EXPORT gensec-targets NAMESPACE gensec:: DESTINATION ${gensec_cmake_dir})

# Every release keeps the programs of the earlier ones working.
write_basic_package_version_file(gensec-config-version.cmake
    COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES .cmake/gensec-config.cmake .cmake/gensec-batch.cmake
              ${PROJECT_BINARY_DIR}/gensec-config-version.cmake
        DESTINATION ${gensec_cmake_dir})

file(RELATIVE_PATH gensec_pc_to_headers
    ${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(.cmake/gensec.pc.in gensec.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/gensec.pc DESTINATION ${CMAKE_INSTALL_DATADIR}/pkgconfig)

if(PROJECT_IS_TOP_LEVEL)
    set(CPACK_GENERATOR TGZ)
    set(CPACK_PACKAGE_FILE_NAME gensec-${PROJECT_VERSION})
    set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
    include(CPack)
endif()
