// Gathers the samples from which a cell is modelled, dividing out the poles among them.
#pragma once

#include <gensec/drivers/all_roots/cell_model.hpp>
#include <gensec/drivers/all_roots/grid_point.hpp>
#include <gensec/numbers/distances.hpp>

#include <array>
#include <cstddef>

namespace gensec::detail {

/// From the ends of cell i and the nearest finite samples on either side, if there are enough. Past
/// a known pole p the model is of f (x - p), which has the same roots and is smooth.
template <floating_number T> cell_model<T> model_of_cell(const grid<T>& points, std::size_t i) {
    std::array<sample<T>, stencil_size> stencil{points[i], points[i + 1]};
    if (!is_finite(stencil[0].fx) || !is_finite(stencil[1].fx) ||
        (is_zero(stencil[0].fx) && is_zero(stencil[1].fx)))
        return {};
    std::array<T, stencil_size> poles{};
    std::size_t pole_count = 0;
    std::size_t first = i;
    std::size_t last = i + 1;
    // The two samples beside a pole are as one, so the further is passed over.
    const auto pass_poles = [&] {
        if (first > 0 && points[first - 1].state == cell_state::pole && pole_count < poles.size()) {
            poles[pole_count++] = halfway(points[first - 1].x, points[first].x);
            --first;
        }
        if (last + 1 < points.size() && points[last].state == cell_state::pole &&
            pole_count < poles.size()) {
            poles[pole_count++] = halfway(points[last].x, points[last + 1].x);
            ++last;
        }
    };
    pass_poles();
    for (std::size_t n = 2; n < stencil_size; ++n) {
        const bool left = first > 0 && is_finite(points[first - 1].fx);
        const bool right = last + 1 < points.size() && is_finite(points[last + 1].fx);
        if (!left && !right) return {};
        stencil[n] = points[left && (!right || n % 2 == 0) ? --first : ++last];
        pass_poles();
    }
    const T middle = halfway(stencil[0].x, stencil[1].x);
    for (std::size_t p = 0; p < pole_count; ++p) {
        for (sample<T>& point : stencil)
            point.fx = point.fx * ((point.x - poles[p]) / (middle - poles[p]));
    }
    for (const sample<T>& point : stencil)
        if (!is_finite(point.fx)) return {};
    return cell_model<T>(stencil);
}

} // namespace gensec::detail
