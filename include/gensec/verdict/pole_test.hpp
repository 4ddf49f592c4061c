// Whether a sign change is a pole, judged by how |f| behaved as the enclosure closed.
#pragma once

#include <gensec/interpolation/triple.hpp>
#include <gensec/numbers/distances.hpp>
#include <gensec/numbers/logarithms.hpp>

#include <array>
#include <cstddef>

namespace gensec::detail {

/// Each end of the enclosure keeps a score, which rises when a new end has a larger |f| and falls
/// otherwise. Towards a pole |f| rises step after step. Noise at a root rises a few times by luck,
/// growth towards a finite jump dies away, and a hump before a root is followed by a collapse.
template <floating_number T> class pole_test {
public:
    /// Notes that `points.newest` has just replaced `points.dropped`.
    constexpr void observe(const triple<T>& points) {
        if (score() == 0 && magnitude(points.newest.fx) <= magnitude(points.dropped.fx)) {
            sides_[side_of(points.newest)].rising = false;
            has_settled_ = true;
        } else {
            keep_score(points);
        }
    }

    /// Whether |f| has held or fallen at some step, and has not grown lately. Until then the
    /// tolerance must wait: a steep root looks like a pole from afar.
    [[nodiscard]] constexpr bool rules_out_pole() const {
        return has_settled_ && !sides_[0].rising && !sides_[1].rising && score() < pole_score;
    }

    /// The verdict, once the ends are neighbours.
    [[nodiscard]] constexpr bool is_pole() const {
        return score() >= (has_settled_ ? pole_score : unopposed_score);
    }

private:
    static constexpr int pole_score = 20;     // ten doublings in a row, which noise never makes
    static constexpr int unopposed_score = 4; // two, where the bracket was too narrow for more
    static constexpr int level_penalty = 1;   // low, as rounding makes f level beside a pole too
    static constexpr int fall_penalty = 4;    // high, so that noise drifts to a score of zero
    static constexpr int collapse = 64;       // a fall by this factor from the peak ends suspicion

    static constexpr std::size_t side_of(const sample<T>& end) {
        return is_negative(end.fx) ? 0 : 1;
    }

    constexpr void keep_score(const triple<T>& points) {
        const T before = magnitude(points.dropped.fx);
        const T now = magnitude(points.newest.fx);
        side& end = sides_[side_of(points.newest)];
        const int gain = now > before ? growth_score(points) : 0;
        end.rising = gain > 0;
        has_settled_ = has_settled_ || !end.rising;
        end.score = larger(
            0, end.score + (gain > 0 ? gain : -(now < before ? fall_penalty : level_penalty)));
        // An end that rose long ago, to no more than f is level at on this side, is at a jump.
        if (!end.rising && magnitude(points.opposite.fx) / T(2) <= now)
            sides_[side_of(points.opposite)].rising = false;
        if (end.rising && is_finite(now)) end.peak = larger(end.peak, now);
        if (!end.rising && now < end.peak / T(collapse)) end = side{};
    }

    /// 2 for each time that |f| doubled as the enclosure halved, up to 8; 1 for any growth that is
    /// clear of rounding, which is all that a logarithmic pole shows; otherwise 0.
    static constexpr int growth_score(const triple<T>& points) {
        constexpr double most_doublings = 4;
        constexpr double clear_growth = 1.0 / 128;
        const auto& [n, o, d] = points;
        const double doublings = is_finite(n.fx) ? log2_ratio(n.fx, d.fx) : most_doublings;
        if (doublings < clear_growth) return 0;
        const double halvings = log2_ratio(half_difference(d.x, o.x), half_difference(n.x, o.x));
        return larger(1, static_cast<int>(
                             2 * clamped(smaller(doublings, halvings), 0.0, most_doublings) + 0.5));
    }

    [[nodiscard]] constexpr int score() const { return sides_[0].score + sides_[1].score; }

    struct side {
        T peak = T(0);
        int score = 0;
        bool rising = false;
    };

    std::array<side, 2> sides_{};
    bool has_settled_ = false;
};

} // namespace gensec::detail
