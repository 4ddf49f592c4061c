# Defines gensec::batch if xsimd is found. An installed package runs this too, so the target
# depends on the consumer's machine and not on the packager's.
option(GENSEC_USE_OPENMP "Let gensec::batch use threads if OpenMP is found" ON)

if(NOT TARGET xsimd)
    find_package(xsimd QUIET)
endif()
if(TARGET xsimd AND NOT TARGET gensec::batch)
    # Imported targets are private to a directory, unless they are made global.
    if(gensec_SOURCE_DIR)
        add_library(gensec::batch INTERFACE IMPORTED GLOBAL)
    else()
        add_library(gensec::batch INTERFACE IMPORTED)
    endif()
    target_link_libraries(gensec::batch INTERFACE gensec::gensec)
    # Only xsimd's headers are taken: Debian 12's target also links a library that does not exist.
    get_target_property(gensec_xsimd_headers xsimd INTERFACE_INCLUDE_DIRECTORIES)
    target_include_directories(gensec::batch INTERFACE ${gensec_xsimd_headers})
    if(GENSEC_USE_OPENMP AND CMAKE_CXX_COMPILER_LOADED)
        find_package(OpenMP QUIET COMPONENTS CXX)
        if(OpenMP_CXX_FOUND)
            target_link_libraries(gensec::batch INTERFACE OpenMP::OpenMP_CXX)
        endif()
    endif()
endif()
