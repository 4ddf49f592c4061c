// Chooses where a grid has its first points, and where it splits a cell.
#pragma once

#include <gensec/numbers/length_scale.hpp>
#include <gensec/numbers/splitting.hpp>

#include <cstdint>
#include <vector>

namespace gensec::detail {

/// Gives shares between 0.35 and 0.65, in a fixed sequence with no pattern. A periodic f can look
/// smooth on an even grid, and cannot on this one.
class uneven_shares {
public:
    template <floating_number T> constexpr T next() {
        // These are Knuth's multiplier and increment for a 64-bit linear congruential generator.
        state_ = state_ * 6364136223846793005U + 1442695040888963407U;
        const auto ten_bits = static_cast<int>(state_ >> 54U);
        return T(1200 + ten_bits) / T(3423);
    }

private:
    std::uint64_t state_ = 0;
};

/// Gives descending distances from zero, at which the first grid has a point since roots often
/// crowd there. There is one at every second binade. Far below the unit, and beyond `far_end`, a T
/// may have a billion binades, so the stride there is half the distance from the even steps.
template <floating_number T>
std::vector<T> steps_to_zero(const T& lower, const T& upper, const T& half_cell,
                             const length_scale<T>& lengths) {
    // Few bounds lie further below the unit, but for T's least value.
    constexpr exponent_t even_bits = 256;
    // They reach so many binades below the first cell's width, or below the unit, unless a bound is
    // nearer. They go no further since within a third of T's digits a 0/0 may be all noise.
    const int depth = smaller(12, detail::precision_of(lower, upper).bits() / 3);
    const T near_end = smaller(magnitude(lower), magnitude(upper));
    T least = scaled(smaller(half_cell, lengths.unit()), -depth);
    if (!is_zero(near_end)) least = smaller(least, near_end);
    const exponent_t lowest_even = exponent_of(lengths.unit()) - even_bits;
    const exponent_t highest_even = exponent_of(far_end<T>());
    std::vector<T> steps;
    for (T x = half_cell; x > least;) {
        steps.push_back(x);
        const exponent_t binade = exponent_of(x);
        const exponent_t outside = larger(lowest_even - binade, binade - highest_even);
        x = scaled(x, -larger(exponent_t{2}, outside / 2));
    }
    return steps;
}

/// Gives ascending and distinct points: the bounds, the ends of `cells` uneven cells between them,
/// zero, and the steps towards it.
template <floating_number T>
std::vector<T> first_grid(const T& lower, const T& upper, int cells, const length_scale<T>& lengths,
                          uneven_shares& shares) {
    const T half_cell = half_difference(upper, lower) / T(cells);
    const std::vector<T> near_zero = detail::steps_to_zero(lower, upper, half_cell, lengths);
    std::vector<T> grid{lower};
    const auto add = [&](const T& x) {
        if (grid.back() < x && x < upper) grid.push_back(x);
    };
    bool passed_zero = false;
    for (int i = 1; i <= cells; ++i) {
        const T x = i == cells
                        ? upper
                        : detail::part_way<T>(lower, upper,
                                              (T(i) + shares.next<T>() - T(1) / T(2)) / T(cells));
        if (!passed_zero && (x > -half_cell || i == cells)) {
            for (const T& step : near_zero) add(-step);
            add(T(0));
            for (auto step = near_zero.rbegin(); step != near_zero.rend(); ++step) add(*step);
            passed_zero = true;
        }
        add(x);
    }
    if (lower < upper) grid.push_back(upper);
    return grid;
}

/// Gives a point strictly inside a cell whose ends are not neighbours and do not straddle zero.
template <floating_number T>
constexpr T split_cell(const T& lower, const T& upper, uneven_shares& shares) {
    const T share = shares.next<T>();
    T x = detail::part_way(lower, upper, share);
    if (is_zero(lower) || is_zero(upper)) x = (lower + upper) * share / T(2);
    else if (detail::spans_magnitudes(lower, upper)) x = detail::split_by_magnitude(lower, upper);
    return lower < x && x < upper ? x : halfway(lower, upper);
}

} // namespace gensec::detail
