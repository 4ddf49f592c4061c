#!/usr/bin/env bash
# Runs the benchmarks that `./dev bench` has built. Usage: run.sh <their directory> [<part>...]
set -euo pipefail
built=$1
here=$(dirname "$0")
parts=("${@:2}")
((${#parts[@]} > 0)) || parts=(calls faults time scans paths batch regions digits compile safeguards picture)

for i in "${!parts[@]}"; do
    part=${parts[i]}
    printf '\n== %s (%d of %d)\n' "$part" $((i + 1)) ${#parts[@]}
    case $part in
    calls | scans | paths | regions | digits) "$built/bench_$part" ;;
    time)
        echo "With GCC" && "$built/bench_time"
        clang++ -std=c++20 -O2 -DNDEBUG -I "$here/../include" -I "$here/../tests" "$here/time.cpp" \
            -o "$built/bench_time_clang" -lbenchmark -lgsl -lgslcblas -lQuantLib
        echo "With Clang" && "$built/bench_time_clang"
        ;;
    faults)
        "$built/bench_faults" 2>"$built/faults.txt"
        echo "Each fault is in $built/faults.txt"
        ;;
    batch)
        for program in "$built"/bench_batch_*; do "$program"; done
        "$built/bench_batch_native" scaling
        ;;
    compile) "$here/compile_time.sh" && "$here/code_size.sh" && "$here/firmware.sh" ;;
    safeguards) "$here/safeguards.sh" ;;
    picture)
        "$built/bench_all_roots" >"$built/all_roots.txt"
        gnuplot -c "$here/all_roots.gnuplot" "$built/all_roots.txt" "$here/../docs/all-roots.svg"
        "$built/bench_region_picture" >"$built/region.txt"
        gnuplot -c "$here/region.gnuplot" "$built/region.txt" "$here/../docs/region.svg"
        "$built/bench_path_picture" >"$built/path.txt"
        gnuplot -c "$here/path.gnuplot" "$built/path.txt" "$here/../docs/path.svg"
        "$built/bench_convergence" >"$built/convergence.txt"
        gnuplot -c "$here/convergence.gnuplot" "$built/convergence.txt" "$here/../docs/convergence.svg"
        awk '/"/ { name = $0; sub(/calls /, "", name) } $1 == 12 { print name ": " $2 " digits after 12 calls" }' "$built/convergence.txt"
        ;;
    *) echo "No benchmark is called $part; see ./dev help" >&2 && exit 2 ;;
    esac
done
