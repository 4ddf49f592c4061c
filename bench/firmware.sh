#!/usr/bin/env bash
# The code and the stack that each call adds to firmware: a Cortex-M4, in float, at -Os.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/peer" && ln -s /usr/include/boost "$work/peer" # the rest there is for the host

# build <call>: prints the bytes of code and constants, and leaves the graph of calls.
build() {
    arm-none-eabi-g++ -std=c++20 -Os -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 \
        -fno-exceptions -fno-rtti -ffunction-sections -fdata-sections -Wl,--gc-sections -Wno-psabi \
        --specs=nano.specs --specs=nosys.specs -fcallgraph-info=su -dumpdir "$work/" -I include \
        -isystem "$work/peer" -DGENSEC_TEST_PEER \
        -DGENSEC_CALL="$1" -DGENSEC_NUMBER=float tests/environments/one_call.cpp -o "$work/program" \
        2>"$work/messages" || { cat "$work/messages" >&2 && exit 1; }
    arm-none-eabi-size "$work/program" | awk 'NR == 2 { print $1 + $2 }'
}

# The deepest chain of frames from main, and the longest cycle, which a solve goes round once at most.
# An indirect call is to f, or to the steps from a guess.
worst_stack() {
    awk -F '"' '
        function depth(name, above,    count, callees, i, deepest, own) {
            if (name in known) return known[name]
            if (name in open) {
                if (above - open[name] > cycle) cycle = above - open[name]
                return 0
            }
            open[name] = above
            count = split(calls[name], callees, SUBSEP)
            for (i = 2; i <= count; ++i) if ((own = depth(callees[i], above + frame[name])) > deepest) deepest = own
            delete open[name]
            return known[name] = frame[name] + deepest
        }
        /^node/ && match($4, /[0-9]+ bytes/) { frame[$2] = substr($4, RSTART, RLENGTH) + 0 }
        /^node/ && $4 ~ /::(call|take_from_guess)\(/ && $4 !~ /search_state/ { calls["__indirect_call"] = calls["__indirect_call"] SUBSEP $2 }
        /^edge/ { calls[$2] = calls[$2] SUBSEP $4 }
        END { print depth("main", 0) + cycle }' "$work"/*.ci
}

baseline=$(build no_call)
printf '%-18s %6s %6s %s\n' "On a Cortex-M4" code stack "routines for double"
for call in plain_iteration with_bracket ask_and_tell guess_in_bracket threshold tracker from_guess complex_guess all_roots integer_threshold boost_toms748; do
    bytes=$(build "$call")
    doubles=$(arm-none-eabi-nm "$work/program" | grep -cE '__aeabi_(d|.*2d$)' || true)
    printf '%-18s %6d %6d %d\n' "$call" $((bytes - baseline)) "$(worst_stack)" "$doubles"
done
