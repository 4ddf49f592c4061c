// The modes of x'(t) = -x(t) - 2 x(t - delay), which are the zeros of z + 1 + 2 e^(-z delay). A
// rectangle finds them at one delay, and a path follows each as the delay grows. Theory says that
// the first mode turns unstable at a delay of 1.209, with the frequency sqrt(3).
#include <gensec/gensec.hpp>

#include <cmath>
#include <complex>
#include <cstdio>

int main() {
    using complex = std::complex<double>;
    const auto characteristic = [](complex z, double delay) {
        return z + 1.0 + 2.0 * std::exp(-z * delay);
    };
    const auto modes = gensec::find_all_roots([&](complex z) { return characteristic(z, 1); },
                                              gensec::rectangle{complex(-3, 0), complex(1, 22)});
    if (!modes) return 1;

    std::printf("delay %17.3f %17.3f %17.3f %17.3f\n", 1.0, 1.209, 2.0, 4.0);
    for (const auto& mode : modes) {
        gensec::root_path path(characteristic, mode.root, 1);
        std::printf("mode ");
        for (const double delay : {1.0, 1.209, 2.0, 4.0}) {
            const complex z = path.at(delay).value();
            std::printf("  %+.4f %+7.3fi", z.real(), z.imag());
        }
        std::printf("\n");
    }
}
