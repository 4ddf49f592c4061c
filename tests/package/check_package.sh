#!/usr/bin/env bash
# Builds a consumer outside the checkout, in one of the ways that the README promises.
# Usage: check_package.sh <way> <source directory> <C++ compiler> <cmake>
set -euo pipefail
way=$1 source=$2 cmake=$4
export CXX=$3
unset CXXFLAGS CMAKE_BUILD_TYPE
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cp "$source/tests/package/consumer.cpp" .

# As if nothing but a compiler were installed.
bare=(-DCMAKE_DISABLE_FIND_PACKAGE_{Catch2,OpenMP}"=ON" -DCMAKE_FIND_ROOT_PATH="$work/nothing"
    -DCMAKE_FIND_ROOT_PATH_MODE_{INCLUDE,LIBRARY}"=ONLY" --no-warn-unused-cli)

configure_library() { "$cmake" -S "$source" -B library -DBUILD_TESTING=OFF "${bare[@]}"; }

install_and_move() {
    configure_library
    "$cmake" --install library --prefix "$work/first"
    mv first prefix
}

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

case $way in
install)
    install_and_move
    build_consumer "find_package(gensec 0.1 REQUIRED)" -DCMAKE_PREFIX_PATH="$work/prefix" "${bare[@]}"
    ;;
batch)
    install_and_move
    cp "$source/examples/implied_volatility.cpp" .
    build_consumer "find_package(gensec REQUIRED COMPONENTS batch)
        add_executable(many implied_volatility.cpp)
        target_link_libraries(many PRIVATE gensec::batch)" -DCMAKE_PREFIX_PATH="$work/prefix"
    build/many
    ;;
cpack)
    configure_library
    "$cmake" --build library --target package
    mkdir prefix
    tar -xzf library/gensec-*.tar.gz -C prefix --strip-components=1
    build_consumer "find_package(gensec REQUIRED)" -DCMAKE_PREFIX_PATH="$work/prefix" "${bare[@]}"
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
    install_and_move
    read -ra flags < <(PKG_CONFIG_PATH=$work/prefix/share/pkgconfig pkg-config --cflags gensec)
    "$CXX" -std=c++20 "${flags[@]}" consumer.cpp -o consumer
    ./consumer
    ;;
include_path)
    "$CXX" -std=c++20 -I "$source/include" consumer.cpp -o consumer
    ./consumer
    ;;
single_header)
    configure_library
    "$cmake" --build library --target single_header
    mkdir gensec
    mv library/gensec.hpp gensec
    # The README's first block of C++ is its program, and the first block of text is the output.
    first_block() { awk -v fence="\`\`\`$1" 'on && /^```/ { exit } on; $0 == fence { on = 1 }' "$source/README.md"; }
    first_block cpp >readme.cpp
    "$CXX" -std=c++20 -I . readme.cpp -o readme
    ./readme | diff - <(first_block text)
    ;;
xsimd_location)
    mkdir -p own/{include/xsimd,lib/cmake/xsimd}
    touch own/include/xsimd/xsimd.hpp
    for hint in "xsimd_ROOT=$work/own" "xsimd_DIR=$work/own/lib/cmake/xsimd"; do
        rm -rf library
        "$cmake" -S "$source" -B library -DBUILD_TESTING=OFF -DGENSEC_USE_OPENMP=OFF "-D$hint"
        grep -x "GENSEC_XSIMD_INCLUDE_DIR:PATH=$work/own/include" library/CMakeCache.txt
    done
    ;;
*) exit 2 ;;
esac
