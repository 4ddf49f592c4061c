#!/usr/bin/env bash
# The time to compile a program that solves once, with gensec and with Boost.Math: the best of five.
set -euo pipefail
include=$(dirname "$0")/../include

ours='#include <gensec/gensec.hpp>
int main(int n, char**) {
    return gensec::find_root([n](double x) { return x * x - n; }, gensec::bracket{0, 9}).root > 2;
}'
theirs='#include <boost/math/tools/roots.hpp>
int main(int n, char**) {
    std::uintmax_t steps = 100;
    return boost::math::tools::toms748_solve([n](double x) { return x * x - n; }, 0.0, 9.0,
        boost::math::tools::eps_tolerance<double>(), steps).first > 2;
}'

# milliseconds <program> <compiler> <flag>
milliseconds() {
    for _ in 1 2 3 4 5; do
        start=$(date +%s%N)
        "$2" -std=c++20 "$3" -I "$include" -x c++ -c -o /dev/null - <<<"$1"
        echo $((($(date +%s%N) - start) / 1000000))
    done | sort -n | sed -n 1p
}

for compiler in g++ clang++; do
    command -v "$compiler" >/dev/null || continue
    for level in -O0 -O2; do
        a=$(milliseconds "$ours" "$compiler" "$level")
        b=$(milliseconds "$theirs" "$compiler" "$level")
        printf '%-8s %s: gensec %4d ms, Boost.Math %4d ms, %3d%%\n' "$compiler" "$level" "$a" "$b" $((100 * a / b))
    done
done
