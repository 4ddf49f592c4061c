// The data for docs/region.svg: where the search of a rectangle samples f, then the zeros, then
// the poles.
#include <gensec/gensec.hpp>

#include <complex>
#include <cstdio>

int main() {
    using complex = std::complex<double>;
    const auto print = [](complex z) { std::printf("%.6f %.6f\n", z.real(), z.imag()); };
    const auto f = [&](complex z) {
        print(z);
        return std::tan(z) - z * complex(0.3, 0.3) - 1.0;
    };
    const auto found =
        gensec::find_all_roots(f, gensec::rectangle{complex(-10, -2), complex(10, 2)});
    std::printf("\n\n");
    for (const auto& zero : found) print(zero.root);
    std::printf("\n\n");
    for (const auto& pole : found.poles) print(pole.root);
    return found ? 0 : 1;
}
