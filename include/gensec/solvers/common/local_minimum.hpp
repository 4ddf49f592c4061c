// Follows a local minimum of |f| down to its bottom, for a search or a grid.
#pragma once

#include <gensec/interpolation/power_law.hpp>
#include <gensec/numbers/splitting.hpp>
#include <gensec/verdict/tolerance.hpp>

#include <array>
#include <cstddef>
#include <optional>

namespace gensec::detail {

/// Holds five samples in order, with the least |f| in the middle and one sign throughout. Where
/// there is no outer sample, its neighbour is repeated.
template <floating_number T> struct local_minimum {
    std::array<sample<T>, 5> points;

    [[nodiscard]] constexpr const sample<T>& bottom() const { return points[2]; }

    /// Takes in a sample between the middle three, at which f has their sign.
    constexpr void absorb(const sample<T>& point) {
        const auto [outer_left, left, lowest, right, outer_right] = points;
        const bool is_left = point.x < lowest.x;
        if (magnitude(point.fx) < magnitude(lowest.fx))
            points = is_left ? std::array{outer_left, left, point, lowest, right}
                             : std::array{left, lowest, point, right, outer_right};
        else
            points = is_left ? std::array{left, point, lowest, right, outer_right}
                             : std::array{outer_left, left, lowest, point, right};
    }

    /// Says how far the higher neighbour is above the bottom.
    [[nodiscard]] constexpr T depth() const {
        return larger(magnitude(points[1].fx), magnitude(points[3].fx)) - magnitude(bottom().fx);
    }

    /// Gives the root of a power law that comes down one side and also fits the other.
    [[nodiscard]] constexpr std::optional<T> touching_point() const {
        std::optional<T> root;
        log_t<T> least_error = 1; // The error is in bits of f.
        for (const bool from_left : std::array<bool, 2>{true, false}) {
            const sample<T>& across = side(!from_left, 1);
            if (side(from_left, 2).x == side(from_left, 1).x) continue;
            const std::optional<power_law<T>> law =
                detail::fit_power_law(side(from_left, 2), side(from_left, 1), bottom(), false);
            if (!law ||
                !(law->root == bottom().x || strictly_between(law->root, bottom().x, across.x)))
                continue;
            const sample<T>& known = side(from_left, 1);
            const log_t<T> error =
                gap(log2_ratio(across.fx, known.fx),
                    law->order * log2_ratio(half_difference(across.x, law->root),
                                            half_difference(known.x, law->root)));
            if (error < least_error) root = law->root;
            least_error = smaller(least_error, error);
        }
        return root;
    }

    /// Gives the sample ahead, if |f| falls ever more steeply on one side. It does so towards a
    /// pole that has a root before it, but not towards a sample that is right beside the bottom.
    [[nodiscard]] constexpr std::optional<T> ahead_of_fall() const {
        constexpr auto rounding =
            log_t<T>(1) / 64; // On a straight side the slopes differ by fewer bits.
        for (const bool from_left : std::array<bool, 2>{!is_left_wider(), is_left_wider()}) {
            const sample<T>& outer = side(from_left, 2);
            const sample<T>& inner = side(from_left, 1);
            const bool has_room = magnitude(half_difference(side(!from_left, 1).x, bottom().x)) >
                                  magnitude(half_difference(inner.x, bottom().x)) / T(collapse);
            if (has_room && magnitude(outer.fx) > magnitude(inner.fx) &&
                steepness(inner, bottom()) > steepness(outer, inner) + rounding)
                return side(!from_left, 1).x;
        }
        return std::nullopt;
    }

    /// Gives the lowest point of the parabola through the middle three samples.
    [[nodiscard]] constexpr T vertex() const {
        // Its slope is that of each chord at that chord's middle.
        // Beyond this ratio of the slopes, the flatter chord alone has a say.
        constexpr log_t<T> most_bits = 16;
        const log_t<T> bits = clamped(
            steepness(points[3], bottom()) - steepness(points[1], bottom()), -most_bits, most_bits);
        return detail::part_way(halfway(points[1].x, bottom().x), halfway(bottom().x, points[3].x),
                                T(T(1) / (T(1) + times_exp2(T(1), bits))));
    }

    /// Says whether one cell is so much the wider that it could hide anything.
    [[nodiscard]] constexpr bool is_lopsided() const {
        constexpr log_t<T> most_bits = 2;
        return magnitude(log2_ratio(half_difference(points[1].x, bottom().x),
                                    half_difference(points[3].x, bottom().x))) > most_bits;
    }

    /// Says whether the bottom is below a neighbour by half of T's digits, as it is very near a
    /// touching root.
    [[nodiscard]] constexpr bool has_collapsed(const precision<T>& format) const {
        return magnitude(bottom().fx) < depth() * format.root_of_epsilon(2) && is_finite(depth());
    }

    /// Says whether the bottom is so well placed that it is worth judging.
    [[nodiscard]] constexpr bool is_placed(const tolerance<T>& tol) const {
        return has_collapsed(tol) || detail::is_close(points[1].x, bottom().x, tol) ||
               detail::is_close(points[3].x, bottom().x, tol);
    }

    /// Says whether a sample halves the height of a neighbour that is far above the bottom.
    [[nodiscard]] constexpr bool is_narrowed_by(const sample<T>& point) const {
        constexpr int far_above = 16;
        const T neighbour = magnitude(side(point.x < bottom().x, 1).fx);
        return is_lopsided() && is_finite(neighbour) && magnitude(point.fx) < neighbour / T(2) &&
               magnitude(bottom().fx) < neighbour / T(far_above);
    }

    /// Chooses a new point. The power law and the parabola are followed only if `trusts_curves`.
    [[nodiscard]] constexpr T next_point(bool trusts_curves, const precision<T>& format) const {
        const T& left = points[1].x;
        const T& lowest = bottom().x;
        const T& right = points[3].x;
        std::optional<T> x;
        if (trusts_curves && is_finite(depth())) x = touching_point();
        if (const std::optional<T> ahead = ahead_of_fall(); ahead && !x)
            x = detail::round_split(lowest, *ahead, format);
        if (trusts_curves && is_finite(depth()) && !x) x = vertex();
        if (x == lowest)
            x = lowest + with_sign_of(T(detail::adjacent(lowest, right, format) ? -1 : 1),
                                      format.spacing(lowest));
        return x && strictly_between(*x, left, right)
                   ? *x
                   : detail::split_evenly(lowest, is_left_wider() ? left : right);
    }

private:
    [[nodiscard]] constexpr bool is_left_wider() const {
        return half_difference(bottom().x, points[1].x) > half_difference(points[3].x, bottom().x);
    }

    [[nodiscard]] constexpr const sample<T>& side(bool left, std::size_t away) const {
        return points[left ? 2 - away : 2 + away];
    }

    static constexpr log_t<T> steepness(const sample<T>& a, const sample<T>& b) {
        return log2_ratio(half_difference(a.fx, b.fx), half_difference(a.x, b.x));
    }
};

/// Gives the minimum at sample i of ascending samples, which has a neighbour on each side. Further
/// samples of the same value are passed over, since they may be on one step of a wall.
template <floating_number T, class Samples>
constexpr local_minimum<T> local_minimum_at(const Samples& samples, std::size_t i) {
    const auto outer = [&](std::size_t j, std::size_t inner) -> const sample<T>& {
        return samples[j < samples.size() && is_finite(samples[j].fx) &&
                               changes_sign(T(-samples[j].fx), samples[i].fx)
                           ? j
                           : inner];
    };
    std::size_t next = i + 1;
    while (samples[next].fx == samples[i].fx && outer(next + 1, next).x != samples[next].x) ++next;
    return {
        {outer(i - 2, i - 1), samples[i - 1], samples[i], samples[next], outer(next + 1, next)}};
}

/// Narrows the minimum until its bottom is placed, or is seen to stay clear of zero. If instead f
/// is zero, has the other sign or is not finite at some point, this gives that sample.
template <floating_number T, class F>
constexpr std::optional<sample<T>> follow_minimum(F& f, local_minimum<T>& now,
                                                  const precision<T>& format) {
    // A step that fails to halve |f| uses up patience. It costs little if the minimum deepens, as
    // it does on the side of a pole, much if the minimum is less deep than it is high, and nothing
    // if it has lowered a high neighbour.
    constexpr int full_patience = 24;
    constexpr int usual_cost = 2;
    constexpr int high_cost = 6;
    // A minimum less deep than one part in this is far from any root.
    constexpr int shallow = 1024;
    bool has_crept = false; // The last step lowered the bottom, but by little.
    for (int patience = full_patience, step = 0; patience > 0; ++step) {
        const sample<T> bottom = now.bottom();
        const T size = magnitude(bottom.fx);
        const bool is_steepening = now.ahead_of_fall().has_value();
        if ((detail::adjacent(now.points[1].x, bottom.x, format) &&
             detail::adjacent(bottom.x, now.points[3].x, format)) ||
            (now.depth() < size / T(shallow) && !is_steepening))
            break;
        const bool trusts_curves =
            (patience == full_patience && step > 0 && !has_crept) ||
            (step % 2 == 0 && (!now.is_lopsided() || now.has_collapsed(format)));
        const T x = now.next_point(trusts_curves, format);
        const sample<T> point{x, f(x)};
        if (!is_finite(point.fx) || !changes_sign(T(-point.fx), bottom.fx)) return point;
        const bool has_halved = magnitude(point.fx) < size / T(2);
        has_crept = !has_halved && magnitude(point.fx) < size;
        const bool has_narrowed = now.is_narrowed_by(point);
        const T depth = now.depth();
        now.absorb(point);
        if (has_halved) patience = full_patience;
        else if (now.depth() > depth * fraction<T>(9, 8))
            patience -= now.depth() / T(2) > depth ? 0 : 1;
        else if (is_steepening) patience -= usual_cost;
        else if (!has_narrowed) patience -= depth < size ? high_cost : usual_cost;
    }
    return std::nullopt;
}

} // namespace gensec::detail
