// The stability of x'(t) = -x(t) - 2 x(t - delay). Its solutions are sums of e^(zt), over the zeros
// of z + 1 + 2 e^(-z delay), so it is stable if none has a positive real part. Any such zero has
// |z + 1| <= 2, and so lies in the rectangle below. Theory puts the limit at a delay of 1.209.
#include <gensec/gensec.hpp>

#include <cmath>
#include <complex>
#include <cstdio>

int main() {
    using complex = std::complex<double>;
    const gensec::rectangle region{complex(-1, -3), complex(1, 3)};
    for (const double delay : {0.8, 1.2, 1.22, 3.0}) {
        const auto characteristic = [=](complex z) { return z + 1.0 + 2.0 * std::exp(-z * delay); };
        const auto zeros = gensec::find_all_roots(characteristic, region);
        if (!zeros || zeros.empty()) return 1;
        const complex rightmost = zeros.back().root;
        std::printf("delay %.2f: the rightmost of %zu zeros is %+.4f +- %.4fi, so it is %s\n",
                    delay, zeros.size(), rightmost.real(), std::abs(rightmost.imag()),
                    rightmost.real() < 0 ? "stable" : "unstable");
    }
}
