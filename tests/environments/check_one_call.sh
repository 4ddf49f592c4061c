#!/usr/bin/env bash
# Compiles one call for speed and for size, which must draw no warning. The one for size is in
# float, and must have no arithmetic in double. Usage: check_one_call.sh <call> <compiler> [<flag>...]
set -euo pipefail
call=$1
compile=("${@:2}" -std=c++20 -Wall -Wextra -Wfloat-equal -Werror -DGENSEC_CALL="$call"
    -S -o - "$(dirname "$0")/one_call.cpp")

"${compile[@]}" -O3 -DGENSEC_NUMBER=double >/dev/null
assembly=$("${compile[@]}" -Os -DGENSEC_NUMBER=float)
[[ $call == integer_threshold ]] || ! grep -E '^\s(add|sub|mul|div|sqrt|u?comi|cvts.2)sd' <<<"$assembly"
