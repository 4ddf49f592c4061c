#!/usr/bin/env bash
# Passes if nvcc and Clang both make device code of the scalar solves. Nothing is run.
set -euo pipefail
here=$(dirname "$0")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
common=(-std=c++20 -I "$here/../../include" "$here/cuda_solves.cu" -o "$work/solves.ptx")

nvcc "${common[@]}" --expt-relaxed-constexpr -Werror all-warnings -ptx
echo "nvcc compiled the solves as device code"
clang++-22 "${common[@]}" -Wno-unknown-cuda-version --cuda-device-only --cuda-gpu-arch=sm_75 -O1 -S
echo "Clang compiled the solves as device code"
