// Sidi's paper in three steps: its Table 2, its orders of convergence, and a real orbit.
#include <gensec/gensec.hpp>

#include <boost/multiprecision/cpp_bin_float.hpp>

#include <cmath>
#include <cstddef>
#include <iomanip>
#include <iostream>
#include <numbers>
#include <span>
#include <vector>

using quad = boost::multiprecision::cpp_bin_float_quad;
using std::cout, std::fixed, std::setprecision, std::setw;

namespace {

void print_table_2() {
    std::vector<quad> e; // the errors x_n - 2
    gensec::generalized_secant<quad, 2> solver(5, 4);
    while (!solver.done()) {
        const quad x = solver.ask();
        e.emplace_back(x - 2);
        solver.tell(x * x * x - 8);
    }

    cout << "Table 2: x^3 - 8 = 0 with k = 2, in quadruple precision\n"
         << "n  x_n                                 e_n         ratio    order\n";
    for (std::size_t n = 0; n < e.size(); ++n) {
        cout << n << "  " << fixed << setprecision(32) << 2 + e[n] << std::scientific
             << setprecision(3) << setw(12) << static_cast<double>(e[n]) << fixed;
        if (n >= 1 && n + 2 < e.size()) {
            if (n >= 2)
                cout << setprecision(4) << setw(9) << e[n + 1] / (e[n] * e[n - 1] * e[n - 2]);
            cout << setprecision(3) << setw(n >= 2 ? 7 : 16)
                 << gensec::observed_order(std::span(e).first(n + 2));
        }
        cout << '\n';
    }
    cout << "The ratio e_{n+1} / (e_n e_{n-1} e_{n-2}) tends to L = " << setprecision(4)
         << gensec::error_constant(2, 6, 12) << ".\n\n";
}

void print_orders() {
    cout << " k  order s_k, for one call of f a step\n" << setprecision(12);
    for (const int k : {1, 2, 3, 4, 5, 6, 7, 10})
        cout << setw(2) << k << "  " << gensec::convergence_order(k) << '\n';
    cout << "Newton's order of 2 takes two calls: " << setprecision(3)
         << gensec::efficiency_index(2, 2) << " for each.\n\n";
}

void print_comet() {
    const double eccentricity = 0.967;
    const double period = 75.3;           // years
    const double semi_major_axis = 17.83; // astronomical units
    cout << "Halley's comet, from Kepler's equation E - 0.967 sin E = M\n"
         << "years after perihelion  E               distance from the Sun (au)\n";
    for (const double years : {0.1, 1.0, 10.0, 37.0}) {
        const double mean_anomaly = 2 * std::numbers::pi * years / period;
        const auto kepler = [&](double x) { return x - eccentricity * std::sin(x) - mean_anomaly; };
        const double anomaly =
            gensec::find_root(kepler, gensec::bracket{0, std::numbers::pi}).value();
        cout << setprecision(1) << setw(22) << years << setprecision(12) << setw(16) << anomaly
             << setprecision(3) << setw(8)
             << semi_major_axis * (1 - eccentricity * std::cos(anomaly)) << '\n';
    }
}

} // namespace

int main() {
    print_table_2();
    print_orders();
    print_comet();
}
