# Defines gensec::batch if xsimd is found. An installed package runs this too, so the target
# depends on the consumer's machine and not on the packager's.
option(GENSEC_USE_OPENMP "Let gensec::batch use threads if OpenMP is found" ON)

# Only xsimd's headers are taken: Debian 12's target also links a library that does not exist.
if(TARGET xsimd)
    get_target_property(GENSEC_XSIMD_INCLUDE_DIR xsimd INTERFACE_INCLUDE_DIRECTORIES)
else()
    # xsimd_DIR is <prefix>/{lib, lib/<architecture> or share}/cmake/xsimd, or a build folder.
    set(gensec_xsimd_hints)
    foreach(folder IN ITEMS ${xsimd_DIR} $ENV{xsimd_DIR})
        if(folder)
            foreach(up . .. ../../.. ../../../..)
                get_filename_component(gensec_xsimd_prefix ${folder}/${up} ABSOLUTE)
                list(APPEND gensec_xsimd_hints ${gensec_xsimd_prefix})
            endforeach()
        endif()
    endforeach()
    find_path(GENSEC_XSIMD_INCLUDE_DIR xsimd/xsimd.hpp PATH_SUFFIXES include
              HINTS ${gensec_xsimd_hints} ${xsimd_ROOT} $ENV{xsimd_ROOT})
    mark_as_advanced(GENSEC_XSIMD_INCLUDE_DIR)
endif()
if(GENSEC_XSIMD_INCLUDE_DIR AND NOT TARGET gensec::batch)
    # Imported targets are private to a directory, unless they are made global.
    if(gensec_SOURCE_DIR)
        add_library(gensec::batch INTERFACE IMPORTED GLOBAL)
    else()
        add_library(gensec::batch INTERFACE IMPORTED)
    endif()
    target_link_libraries(gensec::batch INTERFACE gensec::gensec)
    target_include_directories(gensec::batch INTERFACE ${GENSEC_XSIMD_INCLUDE_DIR})
    if(GENSEC_USE_OPENMP AND CMAKE_CXX_COMPILER_LOADED)
        find_package(OpenMP QUIET COMPONENTS CXX)
        if(OpenMP_CXX_FOUND)
            target_link_libraries(gensec::batch INTERFACE OpenMP::OpenMP_CXX)
        endif()
    endif()
endif()
