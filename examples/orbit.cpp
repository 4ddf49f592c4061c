// Mercury over one orbit. Each solve of Kepler's equation starts from what the earlier ones
// learned.
#include <gensec/gensec.hpp>

#include <cmath>
#include <iomanip>
#include <iostream>
#include <numbers>

int main() {
    const double eccentricity = 0.2056;
    const double semi_major_axis = 0.3871; // astronomical units
    const double period = 87.969;          // days
    const int steps = 1000;

    gensec::root_tracker<double> tracker(gensec::bracket{0, 7}, {.abs_tol = 1e-13});
    int calls = 0;
    std::cout << "   day  distance (au)\n" << std::fixed;
    for (int step = 0; step < steps; ++step) {
        const double mean_anomaly = 2 * std::numbers::pi * step / steps;
        const auto r = tracker.solve(
            mean_anomaly, [&](double x) { return x - eccentricity * std::sin(x) - mean_anomaly; });
        calls += r.evaluations;
        if (step % 125 != 0) continue;
        std::cout << std::setprecision(2) << std::setw(6) << period * step / steps
                  << std::setprecision(6) << std::setw(10)
                  << semi_major_axis * (1 - eccentricity * std::cos(r.value())) << '\n';
    }
    std::cout << std::setprecision(0) << "About " << 1.0 * calls / steps << " calls of f a step.\n";
}
