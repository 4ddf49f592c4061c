#!/usr/bin/env bash
# Passes if nvcc and Clang both make device code of the scalar solves, and nvcc's program solves on
# the host. No GPU is needed, since no kernel is launched.
set -euo pipefail
here=$(dirname "$0")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
common=(-std=c++20 -I "$here/../../include" "$here/cuda_solves.cu" -o "$work/solves")

nvcc "${common[@]}" --expt-relaxed-constexpr -Werror all-warnings
"$work/solves"
echo "nvcc compiled the solves for the device and the host, and the host's roots are right"
clang++-22 "${common[@]}" -Wno-unknown-cuda-version --cuda-device-only --cuda-gpu-arch=sm_75 -O1 -S
echo "Clang compiled the solves as device code"
