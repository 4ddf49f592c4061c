// Tells rounding errors in f from features that more samples would resolve.
#pragma once

#include <gensec/solvers/interval/cells.hpp>
#include <gensec/verdict/tolerance.hpp>

#include <algorithm>
#include <cstddef>
#include <vector>

namespace gensec::detail {

/// Gives the |f| that a quarter of a first grid's samples exceed. The largest would not do, since
/// it may be beside a pole.
template <floating_number T> T typical_size(const grid<T>& points) {
    std::vector<T> sizes{T(0)};
    for (const sample<T>& point : points)
        if (is_finite(point.fx) && !is_zero(point.fx)) sizes.push_back(magnitude(point.fx));
    const auto quartile = sizes.begin() + static_cast<std::ptrdiff_t>(sizes.size() * 3 / 4);
    std::nth_element(sizes.begin(), quartile, sizes.end());
    return *quartile;
}

/// Below this, rounding errors may dominate an f of that typical size.
template <floating_number T> T faint_size(const T& typical, const precision<T>& format) {
    return scaled(typical, -(format.bits() / 3));
}

/// Noise that was measured so many cells away may still be present.
inline constexpr std::size_t noise_reach = 32;

/// Gives the highest noise that was measured in a cell near cell i.
template <floating_number T> T noise_near(const grid<T>& points, std::size_t i) {
    T highest = T(0);
    for (std::size_t j = i - smaller(i, noise_reach); j < smaller(i + noise_reach, points.size());
         ++j)
        highest = larger(highest, points[j].noise);
    return highest;
}

/// Noise leaves no more smooth cells in a row than this.
inline constexpr std::size_t most_smooth_cells_in_noise = 12;

template <floating_number T> bool is_smooth(const grid_point<T>& cell, const T& faint) {
    return cell.state == cell_state::settled && magnitude(cell.fx) > faint;
}

/// Says whether f at sample i is far above the noise near it, or has been smooth for a while.
template <floating_number T>
bool is_clear_of_noise(const grid<T>& points, std::size_t i, const T& faint) {
    if (magnitude(points[i].fx) / T(noise_clearance) >= detail::noise_near(points, i)) return true;
    std::size_t smooth = 0;
    while (smooth <= smaller(i, most_smooth_cells_in_noise) &&
           detail::is_smooth(points[i - smooth], faint))
        ++smooth;
    return smooth > most_smooth_cells_in_noise;
}

template <floating_number T> class noise_meter {
public:
    noise_meter(const grid_function<T>& f, const T& typical, const tolerance<T>& tol)
        : f_(f), tol_(tol), typical_(typical) {}

    /// Gives the height of the noise in cell i, which has just been sampled `inside`, or zero if
    /// there is none to speak of. It may call f once.
    [[nodiscard]] T noise_in(const grid<T>& points, std::size_t i, const sample<T>& inside,
                             const cell_model<T>& model) const {
        if (model.predicts(tol_) || !(is_faint(model) || is_ragged(points, i, inside, model)))
            return T(0);
        // Rounding often leaves a sawtooth, each tooth of which would otherwise be followed as a
        // feature.
        const T known = detail::noise_near(points, i);
        return known * T(noise_leeway) >= model.scale()
                   ? known
                   : measured_noise(points[i], inside, points[i + 1], model);
    }

    /// The tolerance is the scale below which f may be noise. So a cell that narrow is not split
    /// for its shape where f is level or small. It is still split towards the bottom of a local
    /// minimum, since the tolerance has no say in whether that is a root, and where f is so faint
    /// that its rounding errors must be measured.
    [[nodiscard]] bool is_within_tolerance(const grid<T>& points, std::size_t i,
                                           const cell_model<T>& model) const {
        const T tolerance = tol_.at(magnitude(points[i].x));
        if (points[i + 1].x - points[i].x > tolerance || is_zero(model.scale()) || is_faint(model))
            return false;
        if (model.is_level()) return true;
        if (model.scale() > typical_ / T(4)) return false;
        const T least = smaller(magnitude(points[i].fx), magnitude(points[i + 1].fx));
        std::size_t j = i;
        while (j > 0 && points[i].x - points[j].x < tolerance) --j;
        for (; j < points.size() && (j <= i + 1 || points[j - 1].x - points[i + 1].x < tolerance);
             ++j)
            if (magnitude(points[j].fx) < least || changes_sign(points[j].fx, points[i].fx))
                return true;
        return false;
    }

    /// Says whether f is so small here, beside its values elsewhere, that rounding errors may
    /// dominate.
    [[nodiscard]] bool is_faint(const cell_model<T>& model) const {
        return model.scale() > T(0) && model.scale() <= detail::faint_size(typical_, tol_);
    }

    /// Says whether f is level or small here, as it is wherever its rounding errors show.
    [[nodiscard]] bool may_be_noise(const cell_model<T>& model) const {
        return model.is_level() || model.scale() <= typical_ / T(noise_leeway);
    }

private:
    // One sample of noise may be this far below its height.
    static constexpr int noise_leeway = 16;

    /// Says whether f is level or small, and has no one shape here though the cell has been split a
    /// few times. It turns back or stands still more often than a pole would make it, and the new
    /// sample is like the others.
    [[nodiscard]] bool is_ragged(const grid<T>& points, std::size_t i, const sample<T>& inside,
                                 const cell_model<T>& model) const {
        constexpr int least_depth = 4;
        if (points[i].depth < least_depth || is_zero(model.scale()) || !may_be_noise(model))
            return false;
        int turns = 0;
        T widest = T(0);
        for (std::size_t j = larger(i + 1, stencil_reach + 1) - stencil_reach;
             j <= i + stencil_reach && j + 1 < points.size(); ++j) {
            turns += strictly_between(points[j].fx, points[j - 1].fx, points[j + 1].fx) ? 0 : 1;
            if (is_finite(points[j].fx))
                widest = larger(widest, magnitude(half_difference(points[j].fx, points[i].fx)));
        }
        return turns > 2 && magnitude(half_difference(inside.fx, points[i].fx)) <= widest;
    }

    /// Noise changes as much over a tiny distance as over the whole cell, or else not at all. This
    /// gives its size, or zero if f is smooth there.
    [[nodiscard]] T measured_noise(const sample<T>& lower, const sample<T>& inside,
                                   const sample<T>& upper, const cell_model<T>& model) const {
        // This is finer than any swing that a budget could follow.
        constexpr int finest_bits = 17;
        const int tiny_bits = smaller(finest_bits, tol_.bits() / 3);
        const T width = upper.x - lower.x;
        const T beside = inside.x + larger(scaled(width, -tiny_bits), tol_.spacing(inside.x));

        if (is_zero(inside.fx) || !is_finite(inside.fx) || beside >= upper.x) return T(0);
        const T change = gap(f_(beside), inside.fx);
        if (is_zero(change)) return smaller(model.error(), model.scale());
        const T smooth_change = model.scale() * ((beside - inside.x) / width);
        const bool is_rough =
            change * T(noise_leeway) >= model.error() && change >= smooth_change * T(noise_leeway);
        return is_rough && is_finite(change) ? change : T(0);
    }

    const grid_function<T>& f_;
    tolerance<T> tol_;
    T typical_; // This is a typical |f| on the first grid.
};

} // namespace gensec::detail
