#!/usr/bin/env bash
# The code that each further call site adds, with gensec and with Boost.Math, by g++ -O2.
set -euo pipefail
include=$(dirname "$0")/../include
object=$(mktemp)
trap 'rm -f "$object"' EXIT

# bytes <header> <expression in f, a and b> <call sites>
bytes() {
    {
        echo "#include <$1>"
        echo "#include <cstdint>"
        echo "#include <functional>"
        echo "double shared_solve(const std::function<double(double)>& f, double a, double b);"
        for ((i = 1; i <= $3; ++i)); do
            echo "double site$i(double c, double a, double b) {
                auto f = [c](double x) { return x * x * x + $i * x - c; };
                [[maybe_unused]] std::uintmax_t steps = 100;
                return $2; }"
        done
    } | g++ -std=c++20 -O2 -DNDEBUG -I "$include" -x c++ -c -o "$object" -
    size "$object" | awk 'NR == 2 { print $1 }'
}
each() { echo $((($(bytes "$@" 12) - $(bytes "$@" 4)) / 8)); }

ours=$(each gensec/gensec.hpp 'gensec::find_root(f, gensec::bracket{a, b}).root')
theirs=$(each boost/math/tools/roots.hpp \
    'boost::math::tools::toms748_solve(f, a, b, boost::math::tools::eps_tolerance<double>(), steps).first')
echo "A further call site: gensec $ours bytes, TOMS 748 $theirs bytes, $((100 * ours / theirs))%"
echo "One that shares the solver through std::function: $(each functional 'shared_solve(std::cref(f), a, b)') bytes"
