// Where a search for all roots looks first, and where it splits a cell.
#pragma once

#include <gensec/numbers/splitting.hpp>

#include <cstdint>
#include <vector>

namespace gensec::detail {

/// Shares between 0.35 and 0.65, in a fixed sequence with no pattern. A periodic f can look smooth
/// on an even grid, and cannot on this one.
class uneven_shares {
public:
    template <floating_number T> constexpr T next() {
        // Knuth's multiplier and increment for a 64-bit linear congruential generator.
        state_ = state_ * 6364136223846793005U + 1442695040888963407U;
        const auto ten_bits = static_cast<int>(state_ >> 54U);
        return T(1200 + ten_bits) / T(3423);
    }

private:
    std::uint64_t state_ = 0;
};

/// Ascending and distinct: the bounds, `cells` uneven cells between them, zero, and a point at
/// every second binade on the way to zero, as roots often crowd there.
template <floating_number T>
std::vector<T> first_grid(const T& lower, const T& upper, int cells, uneven_shares& shares) {
    // Binades below the first cell's width, or below 1, unless a bound is nearer. Within a third
    // of T's digits a 0/0 may be all noise.
    const int depth = smaller(12, detail::precision_of(lower, upper).bits() / 3);
    const T half_cell = half_difference(upper, lower) / T(cells);
    const T near_end = smaller(magnitude(lower), magnitude(upper));
    T least = scaled(smaller(half_cell, T(1)), -depth);
    if (!is_zero(near_end)) least = smaller(least, near_end);
    std::vector<T> near_zero; // descending
    for (T x = half_cell; x > least; x = x / T(4)) near_zero.push_back(x);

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

/// A point strictly inside a cell whose ends are not neighbours and do not straddle zero.
template <floating_number T>
constexpr T split_cell(const T& lower, const T& upper, uneven_shares& shares) {
    const T share = shares.next<T>();
    T x = detail::part_way(lower, upper, share);
    if (is_zero(lower) || is_zero(upper)) x = (lower + upper) * share / T(2);
    else if (detail::spans_magnitudes(lower, upper)) x = detail::split_by_magnitude(lower, upper);
    return lower < x && x < upper ? x : halfway(lower, upper);
}

} // namespace gensec::detail
