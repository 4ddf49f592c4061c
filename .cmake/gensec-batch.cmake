# Defines gensec::batch if xsimd is found. An installed package runs this too, so the target
# depends on the consumer's machine and not on the packager's.
option(GENSEC_USE_OPENMP "Let gensec::batch use threads if OpenMP is found" ON)

# Only xsimd's headers are taken: Debian 12's target also links a library that does not exist.
if(TARGET xsimd)
    get_target_property(GENSEC_XSIMD_INCLUDE_DIR xsimd INTERFACE_INCLUDE_DIRECTORIES)
else()
    # A change of the place that the user names makes the last search stale.
    set(gensec_xsimd_named ${xsimd_DIR} $ENV{xsimd_DIR} ${xsimd_ROOT} $ENV{xsimd_ROOT})
    list(FILTER gensec_xsimd_named EXCLUDE REGEX "NOTFOUND$")
    if(DEFINED GENSEC_XSIMD_NAMED AND NOT "${GENSEC_XSIMD_NAMED}" STREQUAL "${gensec_xsimd_named}")
        unset(GENSEC_XSIMD_INCLUDE_DIR CACHE)
    endif()
    set(GENSEC_XSIMD_NAMED "${gensec_xsimd_named}" CACHE INTERNAL "")

    # Each is a prefix, <prefix>/{lib, lib/<architecture> or share}/cmake/xsimd, or a build folder.
    # The headers of a build stay with its sources, which its exported target or its cache names.
    set(gensec_xsimd_hints)
    foreach(folder IN LISTS gensec_xsimd_named)
        foreach(record xsimdTargets.cmake CMakeCache.txt)
            if(EXISTS ${folder}/${record})
                file(STRINGS ${folder}/${record} gensec_xsimd_sources
                     REGEX "INTERFACE_INCLUDE_DIRECTORIES \"[^$]|^xsimd_SOURCE_DIR:")
                list(TRANSFORM gensec_xsimd_sources REPLACE "^[^\"=]*[\"=]([^\"]*)\"?$" "\\1")
                list(APPEND gensec_xsimd_hints ${gensec_xsimd_sources})
            endif()
        endforeach()
        list(APPEND gensec_xsimd_hints ${folder} ${folder}/..)
        if(folder MATCHES "/cmake/xsimd/?$")
            list(APPEND gensec_xsimd_hints ${folder}/../../.. ${folder}/../../../..)
        endif()
    endforeach()
    if(gensec_xsimd_named)
        find_path(GENSEC_XSIMD_INCLUDE_DIR xsimd/xsimd.hpp PATH_SUFFIXES include
                  PATHS ${gensec_xsimd_hints} NO_DEFAULT_PATH)
        if(NOT GENSEC_XSIMD_INCLUDE_DIR)
            message(WARNING "gensec: xsimd_DIR or xsimd_ROOT names ${gensec_xsimd_named}, which "
                            "leads to no xsimd/xsimd.hpp. Looking in the usual places instead.")
        endif()
    endif()
    find_path(GENSEC_XSIMD_INCLUDE_DIR xsimd/xsimd.hpp PATH_SUFFIXES include)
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
