#!/usr/bin/env bash
# What each decision of the bracketed solver saves: counts the calls with it cut out of a copy.
set -euo pipefail
cd "$(dirname "$0")/.."
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT

# without <name> [<header> <sed script>]...
without() {
    local name=$1
    cp -R include "$copy"
    while (($# > 1)); do
        sed -i -E "$3" "$copy/include/gensec/$2"
        if cmp -s {.,"$copy"}/include/gensec/"$2"; then echo "Found nothing to cut for $name" >&2 && exit 1; fi
        shift 2
    done
    g++ -std=c++20 -w -I "$copy/include" -I tests bench/calls.cpp -o "$copy/calls" -lgsl -lgslcblas -lQuantLib
    printf '%-27s' "$name"
    "$copy/calls" totals
}

printf '%-27s%9s %9s %9s %9s %15s %15s\n' Without published shifted practice awkward "practice, tol 0" "practice, K = 7"
without nothing
steps=solvers/bracketed/fallback_steps.hpp
splitter=solvers/bracketed/splitter.hpp
safeguards=solvers/bracketed/enclosure.hpp
without "trying zero" $steps 's/return choose\(lower < V\(0\) && V\(0\) < upper.*/return x;/'
without "a wide first split" $steps 's/any_lane\(wide\)\)/false)/'
without "the curvature" solvers/bracketed/kernel.hpp 's/const T correction = /const T correction = T(0) * /'
without "the test of shape" $steps 's/return (magnitude\(T\(\(inner_rise)/return true || \1/'
without "a split that hits" $splitter 's/return dropped_count_ > 1 &&/return false \&\&/'
without "passing noise" solvers/bracketed/fast_path.hpp 's/if \(!knows_slope \|\| /if (true || /' \
    solvers/bracketed/stepper.hpp 's/if \(magnitude\(stride\) <= /if (false \&\& magnitude(stride) <= /'
without "a straight side" $splitter 's/if \(dropped_count > 2\)/if (false)/'
without "geometric means" $splitter 's/if \(detail::spans_magnitudes.*/if (false)/'
without "the rational step" $splitter 's/return detail::rational_point.*/return halfway(x0, x1);/'
without "its fourth point" $steps 's/if \(dropped_count > 1\)/if (false)/'
without "an early power law" $splitter 's/dropped_count > 2 && detail::may_be/false \&\& detail::may_be/'
without "any power law" $safeguards 's/can_fit = steps_ >= 2/can_fit = false/'
for decision in split_distance_from_anchor gallop; do
    without "$decision" $safeguards "/if \(const auto x = $decision\(/d"
done
