#!/usr/bin/env bash
# What each decision of the bracketed solver saves: counts the calls with it cut out of a copy.
set -euo pipefail
cd "$(dirname "$0")/.."
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT

# without <name> [<header> <sed script>]
without() {
    cp -R include "$copy"
    if (($# > 1)); then
        sed -i -E "$3" "$copy/include/gensec/$2"
        if cmp -s {.,"$copy"}/include/gensec/"$2"; then echo "Found nothing to cut for $1" >&2 && exit 1; fi
    fi
    g++ -std=c++20 -w -I "$copy/include" -I tests bench/calls.cpp -o "$copy/calls" -lgsl -lgslcblas
    printf '%-22s' "$1"
    "$copy/calls" totals
}

printf '%-22s%9s %9s %9s %9s %15s %15s\n' Without published shifted practice awkward "practice, tol 0" "practice, K = 7"
without nothing
without "trying zero" solvers/bracket_closer.hpp '/return split_at_zero/d'
without "a wide first split" solvers/splits.hpp 's/if \(!detail::is_half_line.*upper\)\)/if (true)/'
without "a second Halley step" interpolation/scaled_diagonal.hpp 's/large_correction = [0-9]+/large_correction = 0/'
without "dropping far nodes" solvers/bracket_closer.hpp 's/if \(form.is_mild\(\)\) \{/if (false) {/'
for decision in step_past_noise fit_multiple_root split_if_creeping fit_power_of_x follow_bend split_magnitudes gallop; do
    without "$decision" solvers/fallback.hpp "/if \(const auto x = $decision\(/d"
done
