# An overlay port, which installs the checkout that holds it. Nothing is compiled, so it needs none
# of vcpkg's helper ports. The installed package defines gensec::batch wherever it finds xsimd.
get_filename_component(checkout "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
set(build "${CURRENT_BUILDTREES_DIR}/${TARGET_TRIPLET}")
file(REMOVE_RECURSE "${build}")

vcpkg_execute_required_process(
    COMMAND "${CMAKE_COMMAND}" -S "${checkout}" -B "${build}" -DBUILD_TESTING=OFF -DGENSEC_USE_OPENMP=OFF
    WORKING_DIRECTORY "${CURRENT_BUILDTREES_DIR}" LOGNAME "configure-${TARGET_TRIPLET}")
vcpkg_execute_required_process(
    COMMAND "${CMAKE_COMMAND}" --install "${build}" --prefix "${CURRENT_PACKAGES_DIR}"
    WORKING_DIRECTORY "${CURRENT_BUILDTREES_DIR}" LOGNAME "install-${TARGET_TRIPLET}")

set(share "${CURRENT_PACKAGES_DIR}/share")
file(COPY "${CMAKE_CURRENT_LIST_DIR}/usage" DESTINATION "${share}/gensec")
file(RENAME "${share}/doc/gensec/LICENSE" "${share}/gensec/copyright")
file(REMOVE_RECURSE "${share}/doc")
