// One side of the search outwards from a guess.
#pragma once

#include <gensec/numbers/splitting.hpp>
#include <gensec/vocabulary/sample.hpp>

#include <optional>

namespace gensec::detail {

/// Points ever further from an origin. Their distance doubles up to 2^8 times the scale, and then
/// its exponent grows by a quarter each time. Zero is approached in the same way, and is a new
/// origin.
template <floating_number T> class rungs {
public:
    constexpr rungs(const T& origin, const T& signed_scale)
        : origin_(origin), scale_(signed_scale) {}

    constexpr T next() {
        constexpr exponent_t approach_bits =
            8; // zero is approached until it is this much nearer than 1
        if (!approaching_zero_) {
            const T x = origin_ + scaled(scale_, exponent_);
            exponent_ = following(exponent_);
            if (is_zero(origin_) || same_sign(origin_, scale_) ||
                (same_sign(x, origin_) && magnitude(x) >= magnitude(origin_) / T(2)))
                return x;
            approaching_zero_ = true;
            exponent_ = 2;
        }
        const T x = scaled(origin_, -exponent_);
        const T new_scale = smaller(magnitude(origin_), T(1));
        exponent_ = following(exponent_);
        if (magnitude(x) > scaled(new_scale, -approach_bits)) return x;
        *this = rungs(T(0), with_sign_of(scale_, new_scale));
        return T(0);
    }

private:
    static constexpr exponent_t following(exponent_t exponent) {
        return exponent + larger(exponent_t{1}, exponent / 4);
    }

    T origin_;
    T scale_;
    exponent_t exponent_ = -3;
    bool approaching_zero_ = false;
};

/// Visits the rungs up to a limit, in order, and reports what neighbouring samples suggest.
template <floating_number T> class outward_ray {
public:
    enum class sighting {
        nothing,
        sign_change, ///< between `before` and `last`
        dip,         ///< |f| is least at `before`
        foothold     ///< `last` is the first value after a stretch of NaN
    };

    constexpr outward_ray(const sample<T>& origin, const T& scale, const T& limit)
        : rungs_(origin.x, with_sign_of(half_difference(limit, origin.x), scale)), before_(origin),
          last_(origin), reached_(origin.x), limit_(limit) {}

    [[nodiscard]] constexpr const sample<T>& last() const { return last_; }
    [[nodiscard]] constexpr const sample<T>& before() const { return before_; }

    /// The next point; none once the limit has been visited.
    [[nodiscard]] constexpr std::optional<T> next() {
        if (wall_) return halfway(last_.x, *wall_);
        if (reached_ == limit_) return std::nullopt;
        const bool rising = reached_ < limit_;
        T x = rungs_.next();
        while (rising ? x <= reached_ : x >= reached_) x = rungs_.next(); // lost in rounding
        reached_ = rising ? smaller(x, limit_) : larger(x, limit_);
        return reached_;
    }

    /// Takes in the answer at the point last given. A zero here is one that proved to be no root.
    constexpr sighting absorb(const sample<T>& point, const precision<T>& grain) {
        if (is_nan(point.fx)) {
            meet_wall(point, grain);
            return sighting::nothing;
        }
        const sample<T> earlier = before_;
        before_ = last_;
        last_ = point;
        if (is_nan(before_.fx))
            return is_finite(point.fx) && !is_zero(point.fx) ? sighting::foothold
                                                             : sighting::nothing;
        const T size = magnitude(before_.fx);
        misses_ = 0;
        wall_steps_ = wall_ ? wall_steps_ + 1 : 0;
        if (wall_ && (magnitude(point.fx) >= size || detail::adjacent(point.x, *wall_, grain) ||
                      wall_steps_ > grain.bits()))
            wall_.reset();
        if (changes_sign(before_.fx, point.fx)) return sighting::sign_change;
        const bool dips = size < magnitude(earlier.fx) && size < magnitude(point.fx) &&
                          !is_zero(size) && same_sign(earlier.fx, point.fx);
        return dips ? sighting::dip : sighting::nothing;
    }

private:
    /// Roots often lie near the edge of f's domain, so that edge is bisected while |f| falls.
    constexpr void meet_wall(const sample<T>& point, const precision<T>& grain) {
        constexpr int most_misses = 12; // by then the last value is as good as on the edge
        const bool promising = is_finite(last_.fx) && !is_zero(last_.fx) &&
                               ++misses_ <= most_misses &&
                               !detail::adjacent(last_.x, point.x, grain);
        wall_ = promising ? std::optional<T>(point.x) : std::nullopt;
        if (!promising) before_ = last_ = point;
    }

    rungs<T> rungs_;
    sample<T> before_;
    sample<T> last_;
    T reached_;
    T limit_;
    std::optional<T> wall_; // the nearest point beyond `last_` at which f is NaN
    int wall_steps_ = 0;    // towards it; an edge at zero would take a thousand
    int misses_ = 0;
};

} // namespace gensec::detail
