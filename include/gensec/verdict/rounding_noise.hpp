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

namespace gensec::detail {

/// Says whether f is about level from one sample to another, whose x is at least twice as large.
template <floating_number T> constexpr bool is_plateau(const sample<T>& a, const sample<T>& b) {
    return magnitude(half_difference(a.x, b.x)) >= larger(magnitude(a.x), magnitude(b.x)) / T(4) &&
           is_finite(a.fx) && magnitude(half_difference(a.fx, b.fx)) < magnitude(a.fx) / T(8);
}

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
/// continuous, and at a pole it grows, by more each time and past the `ceiling`.
template <floating_number T, class F>
constexpr T height_of_jump(F& f, sample<T> a, sample<T> b, const T& ceiling) {
    constexpr int least_steps = 6;
    constexpr int most_steps = 20;
    constexpr int steady = 4; // So many halvings in a row are no accident.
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

/// Holds samples of f at set multiples of a root.
template <floating_number T, class F> class probes_about {
public:
    /// The probes lie at these multiples, in 1024ths: from 1/16 to 16, and a sixteenth to each
    /// side. They are primes, since at a simple fraction of one tooth's zero lies another's.
    static constexpr std::array multiples{67,   263,  521,  769,  967,  1123,
                                          1471, 2039, 4093, 8191, 16381};
    static constexpr std::size_t last = multiples.size() - 1;
    /// These and those between them are within a factor of two of the root.
    static constexpr std::size_t first_near = 2;
    static constexpr std::size_t last_near = 7;

    constexpr probes_about(F& f, const T& root) : f_(f), root_(root) {}

    constexpr void take(std::size_t from, std::size_t to) {
        for (std::size_t i = from; i <= to; ++i) {
            const T x = root_ * fraction<T>(multiples[i], 1024);
            const T fx = f_(x);
            probes_[i] = {x, magnitude(fx) < far_end<T>() / T(16) ? fx : not_a_number<T>()};
            if (!is_nan(probes_[i].fx)) peak_ = larger(peak_, magnitude(fx));
        }
    }

    [[nodiscard]] constexpr bool is_below(std::size_t i, const T& height) const {
        return !is_nan(probes_[i].fx) && magnitude(probes_[i].fx) < height;
    }

    /// Gives the change of f in one direction, from probe i to the next, or zero if it is unknown.
    [[nodiscard]] constexpr T change(std::size_t i, bool upwards) const {
        const T rise = probes_[i + 1].fx - probes_[i].fx;
        return is_nan(rise) ? T(0) : upwards ? rise : T(-rise);
    }

    /// Gives the near probe after which that change is greatest.
    [[nodiscard]] constexpr std::size_t steepest(bool upwards) const {
        std::size_t best = first_near;
        for (std::size_t i = first_near; i < last_near; ++i)
            if (change(i, upwards) > change(best, upwards)) best = i;
        return best;
    }

    /// Gives the two halves of the cell after probe i, each from its lower value to its higher, if
    /// f changes that way over it by more than `least`.
    [[nodiscard]] constexpr T jump_in_half(std::size_t i, bool upwards, const T& least,
                                           int& tries) const {
        const T x = halfway(probes_[i].x, probes_[i + 1].x);
        const sample<T> middle{x, f_(x)};
        for (const auto& [a, b] :
             {std::pair(probes_[i], middle), std::pair(middle, probes_[i + 1])}) {
            const sample<T>& high = upwards ? b : a;
            const sample<T>& low = upwards ? a : b;
            if (!(magnitude(middle.fx) <= peak_ * T(4) && high.fx - low.fx > least)) continue;
            --tries;
            return detail::height_of_jump(f_, high, low, T(peak_ * T(4)));
        }
        return T(0);
    }

    /// Gives the height of the jump that makes that change, or zero if none does.
    [[nodiscard]] constexpr T jump(std::size_t i, bool upwards) const {
        return detail::height_of_jump(f_, probes_[upwards ? i + 1 : i],
                                      probes_[upwards ? i : i + 1], T(peak_ * T(4)));
    }

private:
    F& f_;
    T root_;
    std::array<sample<T>, multiples.size()> probes_{};
    T peak_ = T(0);
};

/// Gives the range of the noise that has made a root, if noise has. Such noise is a sawtooth that
/// grows towards x = 0 or away from it. So f must be ragged near the root, and jump there, and jump
/// the same way by another height elsewhere. And on the side where the teeth are smaller, f must
/// still not have risen clear of those at the root.
template <floating_number T, class F>
constexpr std::optional<noisy_range<T>> noise_that_made(F& f, const T& root) {
    using ladder = probes_about<T, F>;

    if (is_zero(root) || magnitude(root) > far_end<T>() / T(16)) return std::nullopt;
    ladder probes(f, root);
    probes.take(ladder::first_near, ladder::last_near);
    const T rise = probes.change(probes.steepest(true), true);
    const T fall = probes.change(probes.steepest(false), false);
    if (!(smaller(rise, fall) > larger(rise, fall) / T(collapse))) return std::nullopt;

    bool upwards = rise > fall;
    T height = probes.jump(probes.steepest(upwards), upwards);
    if (is_zero(height)) {
        upwards = !upwards;
        height = probes.jump(probes.steepest(upwards), upwards);
    }
    if (is_zero(height)) return std::nullopt;
    const std::size_t first_jump = probes.steepest(upwards);

    probes.take(0, ladder::first_near - 1);
    probes.take(ladder::last_near + 1, ladder::last);
    const bool is_low_within = probes.is_below(0, height) && probes.is_below(1, height);
    const bool is_low_beyond =
        probes.is_below(ladder::last_near + 1, height) && probes.is_below(ladder::last, height);
    if (!is_low_within && !is_low_beyond) return std::nullopt;
    int tries = 4;
    for (std::size_t n = 0; n < ladder::last && tries > 0; ++n) {
        const std::size_t i = is_low_within ? ladder::last - 1 - n : n;
        if (i == first_jump) continue;
        const T other = probes.jump_in_half(i, upwards, T(height / T(collapse)), tries);
        if (is_zero(other) || gap(other, height) <= height / T(8)) continue;
        const bool is_outwards =
            is_low_within && (!is_low_beyond || (other > height) == (i > first_jump));
        return noisy_range<T>{magnitude(root) * (is_outwards ? fraction<T>(1, 4) : T(4)),
                              is_outwards};
    }
    return std::nullopt;
}

} // namespace gensec::detail
