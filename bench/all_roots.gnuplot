# gnuplot -c all_roots.gnuplot <data> <picture>. The colours read on a light page and on a dark one.
set terminal svg size 640,340 font "sans-serif,13"
set output ARG2
grey = "#808890"
set border 3 linecolor rgb grey
set tics nomirror textcolor rgb grey
set xzeroaxis linetype 1 linecolor rgb grey
set key above textcolor rgb grey
set xrange [1:13]
set yrange [-15:30]
set samples 1200
plot abs(tan(x)) < 45 ? tan(x) + x : NaN linecolor rgb grey title "tan x + x", \
    ARG1 index 0 pointtype 7 pointsize 0.35 linecolor rgb "#2f81f7" title "samples", \
    ARG1 index 1 pointtype 6 pointsize 1.1 linewidth 2 linecolor rgb "#e0701a" title "roots"
