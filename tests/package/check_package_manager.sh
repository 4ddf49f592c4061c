#!/usr/bin/env bash
# Builds a consumer outside the checkout through a package manager, with no network.
# Usage: check_package_manager.sh conan|vcpkg|meson
set -euo pipefail
source=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
cd "$work"
cp -R "$source/packaging/conan/test_package" consumer
version=$(sed -nE 's/#define GENSEC_VERSION_[A-Z]+ //p' "$source/include/gensec/version.hpp" | paste -sd .)

# A user gets xsimd from the manager's registry. Here each manager wraps the system's copy instead.
xsimd_headers=/usr/include/xsimd

# build_consumer <build folder> <ON or OFF, for batches> [<cmake argument>...]
build_consumer() {
    cmake -S consumer -B "$1" -DWITH_BATCH="$2" -DCMAKE_BUILD_TYPE=Release "${@:3}"
    cmake --build "$1"
    "$1/consumer"
}

through_conan() {
    grep -qF "gensec/$version" "$source/README.md"
    export CONAN_HOME=$work/conan
    conan profile detect
    mkdir xsimd
    cp -R "$xsimd_headers" xsimd/
    cat >xsimd/conanfile.py <<END
from conan import ConanFile
from conan.tools.files import copy
class Xsimd(ConanFile):
    name, version, package_type, exports_sources = "xsimd", "8.1.0", "header-library", "xsimd/*"
    def package(self):
        copy(self, "xsimd/*", self.source_folder, self.package_folder + "/include")
END
    conan create xsimd --no-remote
    for batch in False True; do
        conan create "$source/packaging/conan" --no-remote -o "gensec/*:with_batch=$batch" \
            -c tools.cmake.cmake_layout:test_folder="$work/test_package"
        conan install --requires "gensec/$version" --no-remote -o "gensec/*:with_batch=$batch" \
            -g CMakeDeps -g CMakeToolchain --output-folder "$batch"
        build_consumer "$batch/build" "$batch" --toolchain "$work/$batch/conan_toolchain.cmake"
    done
}

through_vcpkg() {
    grep -q "\"version\": \"$version\"" "$source/packaging/vcpkg/gensec/vcpkg.json"
    VCPKG_ROOT=${VCPKG_ROOT:-$(dirname "$(command -v vcpkg)")/../share/vcpkg}
    export VCPKG_ROOT VCPKG_FORCE_SYSTEM_BINARIES=1 VCPKG_DISABLE_METRICS=1 VCPKG_BINARY_SOURCES=clear
    mkdir -p ports/xsimd downloads
    echo '{"name": "xsimd", "version": "8.1.0"}' >ports/xsimd/vcpkg.json
    cat >ports/xsimd/portfile.cmake <<END
file(COPY $xsimd_headers DESTINATION \${CURRENT_PACKAGES_DIR}/include)
file(WRITE \${CURRENT_PACKAGES_DIR}/share/xsimd/copyright "BSD-3-Clause")
END
    for batch in OFF ON; do
        [[ $batch == ON ]] && port='gensec[batch]' || port=gensec
        vcpkg install "$port" --overlay-ports="$source/packaging/vcpkg" --overlay-ports=ports --no-downloads \
            --enforce-port-checks --downloads-root=downloads --x-{buildtrees,packages}"-root=$work/scratch" \
            --x-install-root="$work/$batch"
        build_consumer "$batch/build" "$batch" --toolchain "$VCPKG_ROOT/scripts/buildsystems/vcpkg.cmake" \
            -DVCPKG_INSTALLED_DIR="$work/$batch"
    done
    grep "GENSEC_XSIMD_INCLUDE_DIR:PATH=$work/ON/" ON/build/CMakeCache.txt
}

through_meson() {
    cmake -S "$source" -B library -DBUILD_TESTING=OFF
    cmake --install library --prefix "$work/prefix"
    cat >consumer/meson.build <<END
project('consumer', 'cpp', default_options: ['cpp_std=c++20'])
executable('consumer', 'consumer.cpp', dependencies: dependency('gensec', version: '$version'))
END
    meson setup build consumer --pkg-config-path "$work/prefix/share/pkgconfig"
    meson compile -C build
    build/consumer
}

# The managers' output is shown only if one fails.
exec 3>&1 4>&2 >log 2>&1
trap '[[ $? == 0 ]] || cat "$work/log" >&4; rm -rf "$work"' EXIT
"through_$1"
echo "A consumer builds and runs through $1" >&3
