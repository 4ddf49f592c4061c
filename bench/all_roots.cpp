// The data of docs/all-roots.svg: the graph of tan x + x, the points sampled, and the roots.
#include <gensec/gensec.hpp>

#include <cmath>
#include <cstdio>

int main() {
    const auto f = [](double x) { return std::tan(x) + x; };
    const auto plotted = [&](double x) {
        std::printf("%.6g %.6g\n", x, f(x));
        return f(x);
    };
    const auto roots = gensec::find_all_roots(plotted, gensec::bounds{1.0, 13.0});
    std::printf("\n\n");
    for (const auto& found : roots) std::printf("%.6g 0\n", found.root);
}
