# gnuplot -c convergence.gnuplot <data> <picture>. Grey and mid-tone colours on no background, so
# that the picture reads on a light page and on a dark one.
set terminal svg size 640,380 font "sans-serif,13"
set output ARG2
grey = "#808890"
set border 3 linecolor rgb grey
set tics nomirror textcolor rgb grey
set grid ytics linecolor rgb "#b0808890" dashtype solid
set key left top reverse Left textcolor rgb grey
set xlabel "calls of f (Newton's f′ counts as one)" textcolor rgb grey
set ylabel "correct digits" textcolor rgb grey
set logscale y
unset mytics
set xrange [2:12]
set yrange [1:2000]
colours = "#2f81f7 #1f9e89 #8a63d2 #e0701a #d4569b #808890"
array dashes = [1, 1, 1, 2, 1, 2]
plot for [i = 1:6] ARG1 index i - 1 using 1:2 with lines linewidth 2.2 \
    linecolor rgb word(colours, i) dashtype dashes[i] title columnheader(2)
