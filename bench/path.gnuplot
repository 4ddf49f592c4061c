# gnuplot -c path.gnuplot <data> <picture>. The colours read on a light page and on a dark one.
set terminal svg size 640,300 font "sans-serif,13"
set output ARG2
grey = "#808890"
set border 3 linecolor rgb grey
set tics nomirror textcolor rgb grey
set key above textcolor rgb grey
set xlabel "real part" textcolor rgb grey
set ylabel "imaginary part" textcolor rgb grey
set xrange [-2.6:0.3]
set yrange [0:22]
set yzeroaxis linecolor rgb grey dashtype 3
plot ARG1 index 1:99 with lines linewidth 2 linecolor rgb "#2f81f7" title "paths to a delay of 4", \
    ARG1 index 0 pointtype 6 pointsize 1.1 linewidth 2 linecolor rgb "#e0701a" title "modes at a delay of 1"
