// Whether f is tame enough on an enclosure for interpolation.
#pragma once

#include <gensec/interpolation/triple.hpp>
#include <gensec/solvers/bracketed/kernel.hpp>

#include <cstddef>

namespace gensec::detail {

/// Whether the parabola through the triple is monotone: Chandrupatla's test, turned round for
/// direct interpolation, and multiplied out. The kernel only lends its units.
template <floating_number T, std::size_t K>
GENSEC_INLINE constexpr bool is_parabola_monotone(const triple<T>& points,
                                                  const kernel<T, K>& units) {
    const auto& [newest, opposite, dropped] = points;
    const T inner = units.in_runs(newest.x - opposite.x);
    const T outer = units.in_runs(dropped.x - newest.x);
    const T inner_rise = units.in_rises(newest.fx - opposite.fx);
    const T outer_rise = units.in_rises(dropped.fx - newest.fx);
    return magnitude(T((inner_rise * outer - outer_rise * inner) * (inner + outer))) <
           magnitude(T((inner_rise + outer_rise) * (inner * outer)));
}

} // namespace gensec::detail
