// The bound states of an electron in a square well, 2 nm wide and 5 eV deep. Between the roots lie
// the poles of the tangent, which change sign too, and are not listed.
#include <gensec/gensec.hpp>

#include <cmath>
#include <iomanip>
#include <iostream>

int main() {
    constexpr double depth = 5;                 // eV
    constexpr double half_width = 1;            // nm
    constexpr double kinetic_scale = 0.0380998; // hbar² / 2m, in eV nm²

    std::cout << std::fixed << std::setprecision(4);
    for (const bool is_even : {true, false}) {
        // The wave inside must join the decay outside with the same slope.
        const auto mismatch = [&](double energy) {
            const double inside = std::sqrt(energy / kinetic_scale);
            const double outside = std::sqrt((depth - energy) / kinetic_scale);
            const double tangent = std::tan(inside * half_width);
            return (is_even ? inside * tangent : -inside / tangent) - outside;
        };
        const auto states = gensec::find_all_roots(mismatch, gensec::bounds{0.0, depth});
        if (!states) return 1;
        std::cout << (is_even ? "even:" : "odd: ");
        for (const auto& state : states) std::cout << ' ' << state.root;
        std::cout << " eV\n";
    }
}
