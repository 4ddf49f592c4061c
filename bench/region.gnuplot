# gnuplot -c region.gnuplot <data> <picture>. The colours read on a light page and on a dark one.
set terminal svg size 640,240 font "sans-serif,13"
set output ARG2
grey = "#808890"
set border 3 linecolor rgb grey
set tics nomirror textcolor rgb grey
set key above textcolor rgb grey
set xrange [-10.5:10.5]
set yrange [-2.4:2.4]
set ytics 1
set object rectangle from -10,-2 to 10,2 fillstyle empty border linecolor rgb grey dashtype 3
plot ARG1 index 0 pointtype 7 pointsize 0.35 linecolor rgb "#2f81f7" title "samples", \
    ARG1 index 1 pointtype 6 pointsize 1.1 linewidth 2 linecolor rgb "#e0701a" title "zeros", \
    ARG1 index 2 pointtype 2 pointsize 1.1 linewidth 2 linecolor rgb grey title "poles"
