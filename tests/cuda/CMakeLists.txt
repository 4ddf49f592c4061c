# Nothing is run: each test passes if its compiler makes device code of the solves.
set(source ${CMAKE_CURRENT_SOURCE_DIR}/solves.cu)
set(common -std=c++20 -I${PROJECT_SOURCE_DIR}/include)
add_test(NAME nvcc COMMAND nvcc ${common} --expt-relaxed-constexpr -Werror all-warnings
    -ptx ${source} -o nvcc.ptx)
add_test(NAME clang COMMAND clang++-22 ${common} -Wno-unknown-cuda-version --cuda-device-only
    --cuda-gpu-arch=sm_75 -O1 -S ${source} -o clang.ptx)
