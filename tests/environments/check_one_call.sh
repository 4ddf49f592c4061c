#!/usr/bin/env bash
# Compiles one call for speed and for size, which must draw no warning or note. The one for size is in
# float, and must have no arithmetic in double.
# Usage: check_one_call.sh <call> <compiler> [<flag>...]
set -euo pipefail
call=$1
compile=("${@:2}" -std=c++20 -Wall -Wextra -Wfloat-equal -Werror -DGENSEC_CALL="$call"
    -S -o - "$(dirname "$0")/one_call.cpp")

"${compile[@]}" -O3 -DGENSEC_NUMBER=double >/dev/null
assembly=$("${compile[@]}" -Os -DGENSEC_NUMBER=float 2>&1) || { echo "$assembly" && exit 1; }
if grep ': note: ' <<<"$assembly"; then exit 1; fi
[[ $call == integer_threshold || $call == region ]] || ! grep -E '^\s(add|sub|mul|div|sqrt|u?comi|cvts.2)sd' <<<"$assembly"
