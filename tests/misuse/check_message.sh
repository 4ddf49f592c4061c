#!/usr/bin/env bash
# Compiles one mistake, which must give a short message that holds the expected words.
# Usage: check_message.sh <words> <statement> <compiler> [<flag>...]
set -uo pipefail
words=$1 statement=$2
most_lines=24 # a screen, with the compiler's quotes of the source
said=$(printf '#include <gensec/gensec.hpp>\nusing namespace gensec;\nint main() { %s; }\n' "$statement" |
    "${@:3}" -std=c++20 -fsyntax-only -x c++ - 2>&1)
echo "$said"
grep -qE "(error|warning).*$words" <<<"$said" && (($(wc -l <<<"$said") <= most_lines))
