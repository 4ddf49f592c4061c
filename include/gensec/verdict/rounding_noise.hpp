// Tells a root from a sign change that rounding has made. A formula such as x ln(1 + 2/x) settles
// at a limit, and further on cancels to noise, which sooner or later crosses a target just beyond
// that limit. Close up, such a crossing looks like any root.
#pragma once

#include <gensec/numbers/distances.hpp>
#include <gensec/verdict/tolerance.hpp>
#include <gensec/vocabulary/starts.hpp>

#include <array>
#include <cstddef>
#include <optional>
#include <utility>

namespace gensec::detail {

/// Holds the magnitudes of x at which f is no more than noise.
template <floating_number T> struct noisy_range {
    T limit;
    bool is_outwards; ///< The noise lies beyond the limit, and not between it and zero.

    [[nodiscard]] constexpr bool holds(const T& x) const {
        return is_outwards ? magnitude(x) >= limit : magnitude(x) <= limit;
    }
};

/// Follows a fall of f from a to b by bisection, and gives its height if it is a jump, and
/// otherwise zero. At a jump the height settles. It is halved again and again where f is
/// continuous, and at a pole it grows, by more each time and past the `ceiling`. The steps must
/// suffice to part a jump from the next.
template <floating_number T, class F>
constexpr T height_of_jump(F& f, sample<T> a, sample<T> b, const T& ceiling, int most_steps = 24) {
    constexpr int least_steps = 11; // A wall that is steeper than these resolve passes for a jump.
    constexpr int steady = 4;       // So many halvings in a row are no accident.
    T change_before = ceiling;
    for (int step = 1, halvings = 0; step <= most_steps && halvings < steady; ++step) {
        const T x = halfway(a.x, b.x);
        const T before = a.fx - b.fx;
        if (x == a.x || x == b.x) return before;
        const sample<T> middle{x, f(x)};
        if (!(magnitude(middle.fx) <= ceiling)) return T(0);
        (a.fx - middle.fx > middle.fx - b.fx ? b : a) = middle;
        const T height = a.fx - b.fx;
        const T change = gap(height, before);
        if (step >= least_steps && change <= change_before && change_before < height / T(16))
            return height;
        halvings = height < before * fraction<T>(5, 8) ? halvings + 1 : 0;
        change_before = change;
    }
    return T(0);
}

/// Holds samples of f at set multiples of a root. Cell i lies between probes i and i + 1.
template <floating_number T, class F> class probes_about {
public:
    /// The multiples are in 1024ths, from 1/16 to 16. They are primes, since at a simple fraction
    /// of one tooth's zero lies another's.
    static constexpr std::array multiples{67,   263,  521,  769,  967,  1024,
                                          1123, 1471, 2039, 4093, 8191, 16381};
    static constexpr std::size_t last = multiples.size() - 1;
    /// These and those between them are within a factor of two of the root.
    static constexpr std::size_t first_near = 2;
    static constexpr std::size_t last_near = 8;

    constexpr probes_about(F& f, const sample<T>& root) : f_(f), root_(root) {}

    constexpr void take(std::size_t from, std::size_t to) {
        for (std::size_t i = from; i <= to; ++i) {
            const T x = root_.x * fraction<T>(multiples[i], 1024);
            probes_[i] = x == root_.x ? root_ : moderate_sample_at(x);
            if (!is_nan(probes_[i].fx)) peak_ = larger(peak_, magnitude(probes_[i].fx));
        }
    }

    /// Says whether f has a sign at both probes, and is smaller than a height.
    [[nodiscard]] constexpr bool are_below(std::size_t i, std::size_t j, const T& height) const {
        return is_signed(probes_[i]) && is_signed(probes_[j]) &&
               larger(magnitude(probes_[i].fx), magnitude(probes_[j].fx)) < magnitude(height);
    }

    /// Gives the change of f across a cell, or zero if it is unknown.
    [[nodiscard]] constexpr T change(std::size_t i) const {
        return change(probes_[i], probes_[i + 1]);
    }

    /// Gives the jump that makes that change, with its sign, or zero if none does.
    [[nodiscard]] constexpr T jump(std::size_t i) const { return jump(probes_[i], probes_[i + 1]); }

    /// Does the same for a half of the cell over which f changes in the direction of `like`. A
    /// cell's own change may be that of the teeth's slopes.
    [[nodiscard]] constexpr T jump_like(std::size_t i, const T& like) const {
        const sample<T> middle = moderate_sample_at(halfway(probes_[i].x, probes_[i + 1].x));
        for (const auto& [a, b] :
             std::array{std::pair(probes_[i], middle), std::pair(middle, probes_[i + 1])})
            if (change(a, b) / like > fraction<T>(1, collapse)) return jump(a, b);
        return T(0);
    }

private:
    /// A value that could not be subtracted from another counts as unknown.
    [[nodiscard]] constexpr sample<T> moderate_sample_at(const T& x) const {
        const T fx = f_(x);
        return {x, magnitude(fx) < far_end<T>() / T(16) ? fx : not_a_number<T>()};
    }

    static constexpr T change(const sample<T>& a, const sample<T>& b) {
        return is_nan(a.fx) || is_nan(b.fx) ? T(0) : T(b.fx - a.fx);
    }

    [[nodiscard]] constexpr T jump(const sample<T>& a, const sample<T>& b) const {
        const T ceiling = peak_ * T(4);
        return a.fx > b.fx ? T(-detail::height_of_jump(f_, a, b, ceiling))
                           : detail::height_of_jump(f_, b, a, ceiling);
    }

    F& f_;
    sample<T> root_;
    std::array<sample<T>, multiples.size()> probes_{};
    T peak_ = T(0);
};

/// Gives the range of the noise that has made a root, if noise has. Such noise is a sawtooth that
/// grows towards x = 0 or away from it. So f must be ragged near the root, and jump there, and jump
/// the same way by another height elsewhere. And on the side where the teeth are smaller, f must
/// still not have risen clear of those at the root.
template <floating_number T, class F>
constexpr std::optional<noisy_range<T>> noise_that_made(F& f, const sample<T>& root) {
    using ladder = probes_about<T, F>;
    if (is_zero(root.x) || !(larger(magnitude(root.x), magnitude(root.fx)) < far_end<T>() / T(16)))
        return std::nullopt;
    ladder probes(f, root);
    probes.take(ladder::first_near, ladder::last_near);
    T rise = T(0);
    T fall = T(0);
    for (std::size_t i = ladder::first_near; i < ladder::last_near; ++i) {
        rise = larger(rise, probes.change(i));
        fall = larger(fall, T(-probes.change(i)));
    }
    if (!(smaller(rise, fall) > larger(rise, fall) / T(collapse))) return std::nullopt;

    T height = T(0);
    std::size_t first = ladder::first_near; // The first jump is in this cell.
    for (; first < ladder::last_near && is_zero(height); ++first)
        if (const T change = probes.change(first);
            larger(T(change / rise), T(-change / fall)) > fraction<T>(1, 4))
            height = probes.jump(first);
    if (is_zero(height)) return std::nullopt;
    --first;

    probes.take(0, ladder::first_near - 1);
    probes.take(ladder::last_near + 1, ladder::last);
    const bool is_low_within = probes.are_below(0, 1, height);
    const bool is_low_beyond = probes.are_below(ladder::last_near + 1, ladder::last, height);
    for (std::size_t n = 0; n < ladder::last && (is_low_within || is_low_beyond); ++n) {
        const std::size_t i = is_low_within ? ladder::last - 1 - n : n;
        const T other = i == first ? T(0) : probes.jump_like(i, height);
        if (is_zero(other) || gap(other, height) <= magnitude(height) / T(8)) continue;
        const bool is_outwards =
            is_low_within &&
            (!is_low_beyond || (magnitude(other) > magnitude(height)) == (i > first));
        return noisy_range<T>{magnitude(root.x) * (is_outwards ? fraction<T>(1, 4) : T(4)),
                              is_outwards};
    }
    return std::nullopt;
}

} // namespace gensec::detail
