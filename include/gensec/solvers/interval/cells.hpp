// Holds the samples of a search for all roots, and what they say of f in the cell between two of
// them.
#pragma once

#include <gensec/interpolation/divided_differences.hpp>
#include <gensec/numbers/distances.hpp>
#include <gensec/numbers/precision.hpp>
#include <gensec/solvers/interval/grid_function.hpp>
#include <gensec/verdict/tolerance.hpp>
#include <gensec/vocabulary/starts.hpp>

#include <array>
#include <cstddef>
#include <vector>

namespace gensec::detail {

enum class cell_state : unsigned char {
    open,       ///< It needs more samples.
    settled,    ///< It holds a root only if its ends say so.
    unresolved, ///< f is well clear of zero, though its shape is not known.
    finest,     ///< It is too narrow to split, as at a jump, a multiple root or an edge.
    rough,      ///< f is level and clear of zero, but for rounding errors.
    noisy,      ///< Rounding errors in f hide its shape.
    pole        ///< It has a simple pole in its middle, and nothing else.
};

template <floating_number T> struct grid_point : sample<T> {
    T noise = T(0);
    unsigned round = 0; ///< The point was sampled in this round of refinement.
    int depth = 0;      ///< The cell has been split so often since the first grid.
    cell_state state = cell_state::open;
    /// This is false once an attempt to close on a pole has failed.
    bool may_be_pole = true;
};

template <floating_number T> using grid = std::vector<grid_point<T>>;

inline constexpr std::size_t stencil_size = 6;
/// A cell's model takes so many samples from each side, its own end among them.
inline constexpr std::size_t stencil_reach = stencil_size / 2;

/// Models a cell by the cubic through the four nearest samples, and takes its error from two more.
/// The cubic lies within the hull of its four Bezier control values, so these bound its roots.
template <floating_number T> class cell_model {
public:
    /// Makes an empty model, which decides nothing, predicts nothing and has a scale of zero.
    constexpr cell_model() = default;

    /// Takes finite samples: the cell's lower and upper ends, and then their neighbours by
    /// nearness.
    constexpr explicit cell_model(const std::array<sample<T>, stencil_size>& stencil) {
        T lowest = stencil[0].fx;
        T highest = lowest;
        for (const sample<T>& point : stencil) {
            lowest = smaller(lowest, point.fx);
            highest = larger(highest, point.fx);
        }
        scale_ = larger(magnitude(lowest), magnitude(highest));
        variation_ = highest / scale_ - lowest / scale_;

        // Here the cell is [0, 1], and f is in units of the scale.
        divided_differences<T, stencil_size - 1> p;
        const T width = stencil[1].x - stencil[0].x;
        for (std::size_t i = stencil_size; i-- > 0;)
            p.push((stencil[i].x - stencil[0].x) / width, stencil[i].fx / scale_);

        const T lower_slope = p.difference(1) - p.difference(2) + p.difference(3) * p.node(2);
        const T upper_slope =
            p.difference(1) + p.difference(2) + p.difference(3) * (T(1) - p.node(2));
        const T upper_value = stencil[1].fx / scale_;
        controls_ = {p.difference(0), T(p.difference(0) + lower_slope / T(3)),
                     T(upper_value - upper_slope / T(3)), upper_value};

        // If (x - pole) f were a polynomial of lower degree, its n-th difference would vanish.
        const auto pole_from = [&](std::size_t n) -> T {
            // For a pole that is more cells away than this, the quotient might overflow.
            constexpr int reach = 64;
            const bool is_near =
                magnitude(p.difference(n - 1)) < magnitude(p.difference(n)) * T(reach);
            return is_near ? T(p.node(n) + p.difference(n - 1) / p.difference(n)) : T(outside);
        };
        pole_ = pole_from(5);
        pole_error_ = gap(pole_, pole_from(4));

        // The error is estimated by the terms beyond the cubic, in the middle of the cell.
        error_ = T(0);
        T product = T(1);
        for (std::size_t i = 1; i < stencil_size; ++i) {
            product = product * (T(1) / T(2) - p.node(i - 1));
            if (i > 3) error_ = error_ + magnitude(T(p.difference(i) * product));
        }
    }

    /// Gives the largest |f| of the samples, which must not all be zero.
    [[nodiscard]] constexpr const T& scale() const { return scale_; }
    [[nodiscard]] constexpr T error() const { return error_ * scale_; }

    /// Says whether, with a wide margin for the error, f is monotone in the cell or stays clear of
    /// zero. The signs at the cell's ends then tell all about its roots.
    [[nodiscard]] constexpr bool is_decisive() const {
        const auto& [a, b, c, d] = controls_;
        const T margin = T(error_safety) * error_;
        const auto all_beyond = [&](const T& u, const T& v, const T& w) {
            return (u > margin && v > margin && w > margin) ||
                   (-u > margin && -v > margin && -w > margin);
        };
        return all_beyond(b - a, c - b, d - c) ||
               (all_beyond(b, c, c) && changes_sign(T(-a), b) && changes_sign(T(-d), b));
    }

    /// Says whether the samples have one sign, and are within a factor of two.
    [[nodiscard]] constexpr bool is_level() const {
        return scale_ > T(0) && variation_ < T(1) / T(2);
    }

    /// Says whether two rational fits agree on a pole in the cell.
    [[nodiscard]] constexpr bool shows_pole() const { return pole_error_ < pole_to_end() / T(8); }

    /// Gives the share of the way across the cell that is just past that pole, seen from the nearer
    /// end.
    [[nodiscard]] constexpr T share_past_pole() const {
        // It is no closer than one part in this of the pole's distance from that end.
        constexpr int closest = 4096;
        const T margin = larger(T(pole_error_ * T(2)), T(pole_to_end() / T(closest)));
        return pole_ < T(1) / T(2) ? T(pole_ + margin) : T(pole_ - margin);
    }

    /// Says whether the error is small beside the variation of f, however far from zero f is.
    [[nodiscard]] constexpr bool predicts(const precision<T>& format) const {
        return is_within(error_safety, format);
    }

    /// Says whether it is so small that no pole or spike seems to lie between the samples.
    [[nodiscard]] constexpr bool predicts_closely(const precision<T>& format) const {
        return is_within(4 * error_safety * error_safety, format);
    }

private:
    static constexpr int outside = -1; // This stands for any place that is not in the cell.

    /// Gives the pole's distance from the nearer end, which is negative if it is outside the cell.
    [[nodiscard]] constexpr T pole_to_end() const { return smaller(pole_, T(T(1) - pole_)); }

    [[nodiscard]] constexpr bool is_within(int parts, const precision<T>& format) const {
        return error_ <=
               larger(T(variation_ / T(parts)), power_of_two<T>(-(format.bits() * 2 / 3)));
    }

    std::array<T, 4> controls_{};
    T scale_ = T(0);
    T variation_ = T(0);
    T error_ = T(1);
    T pole_ = T(outside); // The cell counts as [0, 1].
    T pole_error_ = T(0);
};

/// Models cell i from its ends and the nearest finite samples on either side, if there are enough.
/// Past a known pole p the model is of f (x - p), which has the same roots and is smooth.
template <floating_number T> cell_model<T> model_of_cell(const grid<T>& points, std::size_t i) {
    std::array<sample<T>, stencil_size> stencil{points[i], points[i + 1]};
    if (!is_finite(stencil[0].fx) || !is_finite(stencil[1].fx) ||
        (is_zero(stencil[0].fx) && is_zero(stencil[1].fx)))
        return {};
    std::array<T, stencil_size> poles{};
    std::size_t pole_count = 0;
    std::size_t first = i;
    std::size_t last = i + 1;
    // The two samples beside a pole are almost the same point, so the further is passed over.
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
