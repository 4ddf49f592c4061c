// Whether a sign change is a pole, judged by how |f| behaved as the enclosure closed.
#pragma once

#include <gensec/numbers/logarithms.hpp>
#include <gensec/numbers/splitting.hpp>
#include <gensec/solvers/triple.hpp>

#include <array>
#include <cstddef>

namespace gensec::detail {

/// Each end of the enclosure keeps a score, which rises when a new end has a larger |f| and falls
/// otherwise. Towards a pole |f| rises step after step. Noise at a root rises a few times by luck,
/// growth towards a finite jump dies away, and a hump before a root is followed by a collapse.
template <floating_number T> class pole_watch {
public:
    /// Notes that `points.newest` has just replaced `points.dropped`. Says whether |f| fell or
    /// held.
    GENSEC_INLINE constexpr bool observe(const triple<T>& points) {
        const bool fell = magnitude(points.newest.fx) <= magnitude(points.dropped.fx);
        if (fell && calm_) [[likely]]
            has_settled_ = true;
        else keep_score(points);
        return fell;
    }

    /// Takes it as known that |f| falls towards the sign change.
    constexpr void assume_settled() { has_settled_ = true; }

    /// Whether |f| grew lately. The tolerance must then wait: a steep root looks the same from
    /// afar.
    [[nodiscard]] constexpr bool is_growing() const {
        return !calm_ && (sides_[0].rising || sides_[1].rising || score() >= pole_score);
    }

    [[nodiscard]] constexpr bool has_risen() const { return has_risen_; }

    /// Whether any step has shown |f| not to grow.
    [[nodiscard]] constexpr bool has_settled() const { return has_settled_; }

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

    GENSEC_OUT_OF_LINE constexpr void keep_score(const triple<T>& points) {
        const T before = magnitude(points.dropped.fx);
        const T now = magnitude(points.newest.fx);
        side& end = sides_[is_negative(points.newest.fx) ? 0 : 1];
        end.rising = now > before;
        const int gain = end.rising ? growth_score(points) : 0;
        (gain == 0 ? has_settled_ : has_risen_) = true;
        end.score = larger(
            0, end.score + (gain > 0 ? gain : -(now < before ? fall_penalty : level_penalty)));
        if (end.rising && is_finite(now)) end.peak = larger(end.peak, now);
        if (!end.rising && now < end.peak / T(collapse)) end = side{};
        calm_ = score() == 0 && !sides_[0].rising && !sides_[1].rising;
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
    bool calm_ = true; // no score and no rise: the usual case, which needs no bookkeeping
    bool has_settled_ = false;
    bool has_risen_ = false;
};

} // namespace gensec::detail
