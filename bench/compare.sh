#!/usr/bin/env bash
# Shows what the working tree's headers lose and gain against those of a commit. Both run the problems
# and the judges of bench/faults.cpp, and the status is 1 if anything is lost.
# Usage: compare.sh [<commit> [<formulas> [<seed>]]]
set -euo pipefail
cd "$(dirname "$0")/.."
export LC_ALL=C
commit=$(git rev-parse --short --verify "${1:-HEAD}^{commit}")
size=("${2:-2000}" "${3:-2026}")
out=build/compare-faults
rm -rf "$out" && mkdir -p "$out"
git archive "$commit" include | tar -x -C "$out"

# faults_of <headers> <name>: writes one sorted line for each fault, keyed by its kind and problem.
faults_of() {
    "${CXX:-g++}" -std=c++20 -O1 -w -DGENSEC_TEST_BATCH -I "$1" -I tests bench/faults.cpp -o "$out/$2" -lmpfr -lgmp
    "$out/$2" "${size[@]}" 2>&1 >"$out/$2.rates" | sort -u -t $'\t' -k 1,2 >"$out/$2.faults"
}
faults_of "$out/include" before &
faults_of include after
wait $!

# report <title> <these> <but not those>: counts the faults by kind, and shows the first of each.
report() {
    awk -F '\t' 'FILENAME == ARGV[1] { known[$1, $2]; next } !(($1, $2) in known)' \
        "$out/$3.faults" "$out/$2.faults" >"$out/$1.txt"
    echo "$1: $(wc -l <"$out/$1.txt"), all in $out/$1.txt"
    awk -F '\t' '!count[$1]++ { kinds[++n] = $1; first[$1] = $2 ": " $3 }
        END { for (i = 1; i <= n; ++i) printf "%6d  %s\n          %s\n", count[kinds[i]], kinds[i], first[kinds[i]] }' "$out/$1.txt"
}
echo "Against $commit"
report gained before after
report lost after before
[[ ! -s $out/lost.txt ]]
