#!/usr/bin/env bash
# Builds a consumer outside the checkout, in one of the ways that the README promises.
# Usage: check_package.sh <way> <source directory> <C++ compiler> <cmake>
set -euo pipefail
way=$1 source=$2 cmake=$4
export CXX=$3
unset CXXFLAGS CMAKE_BUILD_TYPE
shared=$PWD/shared # what `setup` makes for the other ways
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cp "$source/tests/package/consumer.cpp" .

# As if nothing but a compiler were installed.
bare=(-DCMAKE_DISABLE_FIND_PACKAGE_{Catch2,OpenMP}"=ON" -DCMAKE_FIND_ROOT_PATH="$work/nothing"
    -DCMAKE_FIND_ROOT_PATH_MODE_{INCLUDE,LIBRARY}"=ONLY" --no-warn-unused-cli)

# build_consumer <the CMake that gets gensec> [<cmake argument>...]
build_consumer() {
    cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.21)
project(consumer CXX)
$1
add_executable(consumer consumer.cpp)
target_link_libraries(consumer PRIVATE gensec::gensec)
END
    "$cmake" -S . -B build "${@:2}"
    "$cmake" --build build
    build/consumer
}

# The README's first block of C++ is its program, and the first block of text is the output.
first_block() { awk -v fence="\`\`\`$1" 'on && /^```/ { exit } on; $0 == fence { on = 1 }' "$source/README.md"; }

# check_readme <include directory> [<flag>...]
check_readme() {
    first_block cpp >readme.cpp
    "$CXX" -std=c++20 -I "$@" readme.cpp -o readme
    ./readme | diff - <(first_block text)
}

case $way in
setup)
    rm -rf "$shared"
    "$cmake" -S "$source" -B "$shared/library" -DBUILD_TESTING=OFF "${bare[@]}"
    "$cmake" --build "$shared/library" --target package single_header
    "$cmake" --install "$shared/library" --prefix "$work/first"
    mv first "$shared/prefix" # it must be relocatable
    ;;
install)
    build_consumer "find_package(gensec 0.1 REQUIRED)
        find_package(gensec 0.2 REQUIRED)
        find_package(gensec 0.3 REQUIRED)" -DCMAKE_PREFIX_PATH="$shared/prefix" "${bare[@]}"
    ;;
batch)
    cp "$source/tests/package/batch_consumer.cpp" consumer.cpp
    build_consumer "find_package(gensec REQUIRED COMPONENTS batch)
        link_libraries(gensec::batch)" -DCMAKE_PREFIX_PATH="$shared/prefix"
    ;;
cpack)
    tar -xzf "$shared"/library/gensec-*.tar.gz
    diff -r gensec-* "$shared/prefix"
    ;;
fetch_content)
    mkdir remote
    cp -R "$source"/{CMakeLists.txt,.cmake,include,LICENSE} remote
    git -C remote init -q
    git -C remote add .
    git -C remote -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -q -m "Add gensec"
    build_consumer "include(FetchContent)
        FetchContent_Declare(gensec GIT_REPOSITORY file://$work/remote GIT_TAG $(git -C remote rev-parse HEAD))
        FetchContent_MakeAvailable(gensec)" "${bare[@]}"
    ;;
add_subdirectory)
    build_consumer "include(CTest)
        add_subdirectory(\"$source\" gensec)" "${bare[@]}"
    ;;
pkg_config)
    read -ra flags < <(PKG_CONFIG_PATH=$shared/prefix/share/pkgconfig pkg-config --cflags gensec)
    "$CXX" -std=c++20 "${flags[@]}" consumer.cpp -o consumer
    ./consumer
    ;;
include_path) check_readme "$source/include" ;;
single_header)
    mkdir gensec
    cp "$shared/library/gensec.hpp" gensec
    check_readme . -Wfloat-equal -Werror
    bash "$source/tests/misuse/check_standard.sh" gensec/gensec.hpp "$CXX" -I .
    ;;
xsimd_location)
    mkdir -p own/{include/xsimd,lib/cmake/xsimd} exported configured empty/folder
    touch own/include/xsimd/xsimd.hpp
    # What a build of xsimd from the sources in `own` leaves in its folder.
    echo "  INTERFACE_INCLUDE_DIRECTORIES \"$work/own/include\"" >exported/xsimdTargets.cmake
    echo "xsimd_SOURCE_DIR:STATIC=$work/own" >configured/CMakeCache.txt
    # One build folder serves them all, so each must also displace the copy that was found before.
    configure() { "$cmake" -S "$source" -B library -DBUILD_TESTING=OFF -DGENSEC_USE_OPENMP=OFF -Uxsimd_{DIR,ROOT} "$@"; }
    for hint in "ROOT=$work/own" "DIR=$work/"{own/lib/cmake/xsimd,exported,configured}; do
        configure "-Dxsimd_DIR=$work/empty/folder" 2>said
        grep "$work/empty/folder" said
        configure "-Dxsimd_$hint"
        grep -x "GENSEC_XSIMD_INCLUDE_DIR:PATH=$work/own/include" library/CMakeCache.txt
    done
    ;;
*) exit 2 ;;
esac
