// Finds all the roots of a polynomial at once, by Aberth's iteration.
#pragma once

#include <gensec/numbers/lanes.hpp>
#include <gensec/numbers/precision.hpp>

#include <cstddef>
#include <vector>

namespace gensec::detail {

/// Gives |re| + |im|, which is within a factor of 1.42 of |z| and far quicker.
inline constexpr auto rough_magnitude = []<complex_number T>(const T& z) -> real_t<T> {
    return magnitude(real_t<T>(z.real())) + magnitude(real_t<T>(z.imag()));
};

/// Solves a polynomial of this degree, of which `newton_step(w)` gives p / p'. Its roots of
/// interest must be of the order of 1, and remote ones are only placed roughly.
template <complex_number T, class NewtonStep>
std::vector<T> aberth_roots(std::size_t degree, const NewtonStep& newton_step,
                            const precision<real_t<T>>& format) {
    using real = real_t<T>;
    // A simple root takes about ten, and a multiple one more.
    constexpr int most_sweeps = 100;
    constexpr int remote = 64;
    // The step after one this short would be its cube.
    const real last_step = format.root_of_epsilon(2) / real(64);

    // The starts lie on a spiral that no symmetry of the polynomial can share.
    const T turn(fraction<real>(-20, 29), fraction<real>(21, 29));
    std::vector<T> roots;
    T direction(fraction<real>(4, 5), fraction<real>(3, 5));
    for (std::size_t i = 0; i < degree; ++i, direction = direction * turn)
        roots.push_back(direction *
                        real(fraction<real>(11, 10) +
                             fraction<real>(static_cast<int>(i), 4 * static_cast<int>(degree))));

    std::vector<bool> is_placed(degree, false);
    for (std::size_t sweep = 0, left = degree; sweep < most_sweeps && left > 0; ++sweep)
        for (std::size_t i = 0; i < degree; ++i) {
            if (is_placed[i]) continue;
            T repulsion = T(0); // This is the sum of 1 / (w_i - w_j).
            for (std::size_t j = 0; j < degree; ++j) {
                const T d = roots[i] - roots[j];
                const real square = d.real() * d.real() + d.imag() * d.imag();
                if (square > real(0)) repulsion += T(d.real(), -d.imag()) * real(real(1) / square);
            }
            const T newton = newton_step(roots[i]);
            const T step = newton / (T(1) - newton * repulsion);
            if (!is_finite(step)) continue;
            const bool was_remote = rough_magnitude(roots[i]) > real(remote);
            roots[i] -= step;
            is_placed[i] =
                rough_magnitude(step) < last_step ||
                (was_remote && sweep > most_sweeps / 4 && rough_magnitude(roots[i]) > real(remote));
            left -= is_placed[i] ? 1U : 0U;
        }
    return roots;
}

} // namespace gensec::detail
