// Is x'(t) = -a x(t - 1) stable? It is if the leading root of s + a e^-s = 0 has a negative real
// part. That root is complex, and a real guess finds it.
#include <gensec/gensec.hpp>

#include <cmath>
#include <complex>
#include <iomanip>
#include <iostream>

int main() {
    using complex = std::complex<double>;
    std::cout << std::fixed << std::setprecision(6);
    for (const double a : {0.5, 1.0, 2.0}) {
        const complex s =
            gensec::find_root([&](complex z) { return z + a * std::exp(-z); }, complex(0)).value();
        std::cout << "a = " << a << ": s = " << s.real() << " +- " << std::abs(s.imag()) << "i, "
                  << (s.real() < 0 ? "stable\n" : "unstable\n");
    }
}
