// f is another program. The solver asks for a launch speed, a simulation reports how far a ball
// flies against drag, and the solver is told the miss. Here the simulation is a script for awk.
#include <gensec/gensec.hpp>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <iomanip>
#include <iostream>
#include <limits>
#include <sstream>

namespace {

const char* const simulation = R"awk('BEGIN {
    u = v = speed / sqrt(2); dt = 0.001
    while (y >= 0) {
        drag = 0.005 * sqrt(u * u + v * v)
        u -= drag * u * dt; v -= (9.81 + drag * v) * dt
        x += u * dt; y += v * dt
    }
    printf "%.9f\n", x - y * u / v
}')awk";

/// In metres; NaN if the simulation fails, which the solver then reports.
double distance_at(double speed) {
    std::ostringstream command;
    command << "LC_ALL=C awk -v speed=" << std::setprecision(17) << speed << ' ' << simulation;
    std::array<char, 64> line{};
    FILE* const process = popen(command.str().c_str(), "r");
    const bool answered =
        process != nullptr && std::fgets(line.data(), line.size(), process) != nullptr;
    const bool succeeded = process != nullptr && pclose(process) == 0;
    return answered && succeeded ? std::strtod(line.data(), nullptr)
                                 : std::numeric_limits<double>::quiet_NaN();
}

} // namespace

int main() {
    const double target = 100;
    gensec::bracketed_secant<double> solver(gensec::bracket{10, 100}, {.abs_tol = 1e-4});
    while (!solver.done()) solver.tell(distance_at(solver.ask()) - target);

    const auto r = solver.result();
    if (!r) {
        std::cerr << r << '\n';
        return 1;
    }
    std::cout << "Throw at " << std::fixed << std::setprecision(2) << r.root
              << " m/s to reach 100 m.\n";
}
