// Prints the modes of examples/delay_modes.cpp and their paths, for path.gnuplot.
#include <gensec/gensec.hpp>

#include <cmath>
#include <complex>
#include <cstdio>

int main() {
    using complex = std::complex<double>;
    constexpr int points = 60;
    const auto f = [](complex z, double delay) { return z + 1.0 + 2.0 * std::exp(-z * delay); };
    const auto modes = gensec::find_all_roots([&](complex z) { return f(z, 1); },
                                              gensec::rectangle{complex(-3, 0), complex(1, 22)});
    for (const auto& mode : modes) std::printf("%.4f %.4f\n", mode.root.real(), mode.root.imag());
    for (const auto& mode : modes) {
        std::printf("\n\n");
        gensec::root_path path(f, mode.root, 1);
        for (int i = 0; i <= points; ++i) {
            const complex z = path.at(1 + 3.0 * i / points).value();
            std::printf("%.4f %.4f\n", z.real(), z.imag());
        }
    }
}
