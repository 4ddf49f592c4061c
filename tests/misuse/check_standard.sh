#!/usr/bin/env bash
# In C++17 a header must give one error, which names the flag.
# Usage: check_standard.sh <header> <compiler> [<flag>...]
set -uo pipefail
said=$("${@:2}" -std=c++17 -fsyntax-only -x c++ - <<<"#include <$1>" 2>&1)
echo "$said"
[[ $(grep -c 'error:' <<<"$said") == 1 ]] && grep -q -- -std=c++20 <<<"$said"
