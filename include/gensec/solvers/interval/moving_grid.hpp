// Grows the grid of a scan, a few cells at a time, and finishes the nearest cells first.
#pragma once

#include <gensec/solvers/interval/adaptive_grid.hpp>

#include <cstddef>
#include <optional>

namespace gensec::detail {

/// A scan with no end takes its lengths from its start alone.
template <floating_number T>
length_scale<T> lengths_of_scan(const T& from, const T& to, const tolerance<T>& tol) {
    return to < far_end<T>() ? length_scale<T>::between(from, to, tol.absolute())
                             : length_scale<T>(magnitude(from), tol.absolute());
}

/// Makes by windows the samples that a list makes at once, on the way up from one point to another.
/// The first window comes from the caller's lengths, and the later ones from f.
template <floating_number T> class moving_grid {
public:
    /// The ends are finite. An uneven cell is up to 1.3 times as wide as was asked, so
    /// `longest_step` is cut to match.
    moving_grid(const T& from, const T& to, const std::optional<T>& longest_step,
                const tolerance<T>& tol)
        : from_(from), to_(to), tol_(tol), lengths_(detail::lengths_of_scan(from, to, tol)),
          widest_cell_(half_difference(to, from) / T(list_cells) * T(2)),
          // From zero, the grid's own steps towards it give the smaller cells.
          cell_(lengths_.unit() / T(is_zero(from) ? 1 : first_cells)), horizon_(from) {
        if (longest_step)
            widest_cell_ = smaller(widest_cell_, T(*longest_step * fraction<T>(3, 4)));
    }

    [[nodiscard]] bool has_end() const { return to_ < far_end<T>(); }
    [[nodiscard]] const grid<T>& points() const { return grid_.points; }
    [[nodiscard]] const length_scale<T>& lengths() const { return lengths_; }

    /// Gives a typical |f| on the way so far.
    [[nodiscard]] const T& typical() const { return typical_; }

    [[nodiscard]] bool is_complete() const {
        return has_sampled_end() && finished_ + 1 >= points().size();
    }

    /// Counts the samples that may be judged. The last finished cells may not, since a new sample
    /// ahead of them may open them again.
    [[nodiscard]] std::size_t ready() const {
        return is_complete() ? points().size() : finished_ - smaller(finished_, stencil_reach - 1);
    }

    /// Samples until more is ready, and says whether the budget allowed that. So many samples have
    /// been judged, and their cells stay as they are.
    bool advance(const grid_function<T>& f, std::size_t judged) {
        adaptive_grid<T> refiner(f, grid_, lengths_, tol_);
        for (const std::size_t before = ready(); ready() <= before;) {
            if (!f.unbounded.can_afford(2)) return false;
            if (has_sampled_end() ||
                finished_ + active_cells + stencil_reach <= points().size() + 1)
                refine(refiner, noise_meter<T>(f, typical_, tol_), judged);
            else add_window(refiner);
        }
        return true;
    }

    /// Forgets so many of the first samples.
    void drop(std::size_t count) {
        grid_.points.erase(grid_.points.begin(),
                           grid_.points.begin() + static_cast<std::ptrdiff_t>(count));
        finished_ -= count;
    }

private:
    // No cell is wider than in the first grid of a list.
    static constexpr int list_cells = sampling{}.cells;
    // The first cell is one part in this of the caller's length. One that is too wide costs about
    // as many calls as one that is too narrow.
    static constexpr int first_cells = 16;
    // So many cells are added at a time, and at least so many are refined. More would only sample
    // further past a root.
    static constexpr int window_cells = 2;
    static constexpr std::size_t active_cells = 2;

    [[nodiscard]] bool has_sampled_end() const {
        return !points().empty() && points().back().x == to_;
    }

    /// Makes a round over the nearest few cells, and all that the round before took. So a pole is
    /// found before its approach has been followed far. But while f swings too fast for the nearest
    /// cell, the rest wait, and the rounds close in on the scale of f.
    void refine(adaptive_grid<T>& refiner, const noise_meter<T>& meter, std::size_t judged) {
        const cell_model<T> model = detail::model_of_cell(points(), finished_);
        const bool swings = !model.is_decisive() && !meter.may_be_noise(model);
        std::size_t end = smaller(finished_ + active_cells, points().size() - 1);
        while (!swings && points()[end].x < horizon_) ++end;
        horizon_ = points()[end].x;
        // The caller's lengths were only a guess at that scale.
        if (const T half_way = half_difference(horizon_, from_);
            swings && half_way < lengths_.unit() / T(list_cells) && wavers_at_start())
            lengths_ = {T(half_way * T(list_cells)), tol_.absolute()};
        // Splits that only close in on it do not count towards the depth.
        for (std::size_t i = finished_; i < end; ++i)
            grid_.points[i].depth = larger(swings ? 0 : points()[i].depth, depth_in_list(i));
        const std::size_t first = larger(judged, finished_ - smaller(finished_, stencil_reach));
        refiner.refine(meter, first, end);
        finished_ = refiner.first_unfinished(first);
    }

    /// Says whether f has a value at the start, and then turns back more often than at a pole.
    [[nodiscard]] bool wavers_at_start() const {
        int turns = 0;
        for (std::size_t i = 1; i < smaller(stencil_size, points().size() - 1); ++i)
            turns += changes_sign(half_difference(points()[i].fx, points()[i - 1].fx),
                                  half_difference(points()[i + 1].fx, points()[i].fx))
                         ? 1
                         : 0;
        return is_finite(points().front().fx) && turns > 2;
    }

    /// A list follows a faint feature to a certain depth below its first grid. This gives the depth
    /// of cell i in a list of the whole scan, or of a few times the way so far if that is less.
    [[nodiscard]] int depth_in_list(std::size_t i) const {
        constexpr int times = 4;
        const T half_way = smaller(half_difference(points()[i + 1].x, from_),
                                   T(half_difference(to_, from_) / T(times)));
        const T first_half_width = half_way / T(list_cells) * T(times);
        const T half_width = half_difference(points()[i + 1].x, points()[i].x);
        if (!has_end() || is_zero(half_width) || !(half_width < first_half_width)) return 0;
        return static_cast<int>(log2_ratio(first_half_width, half_width) + log_t<T>(0.5));
    }

    void add_window(adaptive_grid<T>& refiner) {
        const T lower = points().empty() ? from_ : points().back().x;
        cell_ = larger(smaller(next_cell(lower), widest_cell_), tol_.spacing(lower));
        // A last window may be longer, so that it leaves no sliver.
        const bool is_last = half_difference(to_, lower) < cell_ * fraction<T>(window_cells + 1, 2);
        const std::size_t first = points().size();
        refiner.extend(lower, is_last ? to_ : T(lower + cell_ * T(window_cells)),
                       window_cells + (is_last ? 1 : 0));
        for (std::size_t i = first; i < points().size(); ++i) note_size(points()[i]);
    }

    /// New cells are twice as wide as the widest that f has lately allowed, but change by no more
    /// than a factor of two. Where x has become vast, they stride to the end of T's range.
    [[nodiscard]] T next_cell(const T& lower) const {
        constexpr int vast_stride = 256;
        if (finished_ == 0) return cell_;
        T allowed = T(0);
        for (std::size_t i = finished_ - smaller(finished_, noise_reach); i < finished_; ++i)
            if (is_set_by_shape(i)) allowed = larger(allowed, T(points()[i + 1].x - points()[i].x));
        const T cell = (is_zero(allowed) ? cell_ : clamped(allowed, T(cell_ / T(4)), cell_)) * T(2);
        const bool is_vast =
            scaled(lower, -vast_exponent) > lengths_.unit() && lower < to_ / T(vast_stride);
        return is_vast && cell > lower / T(vast_stride)
                   ? T(lower / T(window_cells) * T(vast_stride))
                   : cell;
    }

    /// Says whether the width of cell i tells f's scale. It does not if the cell was split for
    /// noise, or for want of values, or as deep as a faint feature is followed.
    [[nodiscard]] bool is_set_by_shape(std::size_t i) const {
        const grid_point<T>& lower = points()[i];
        return lower.state == cell_state::settled &&
               !detail::has_no_shape(lower, points()[i + 1]) &&
               (lower.depth < depth_clear_of_zero || lower.depth <= depth_in_list(i) + 1);
    }

    /// Keeps a sample if the first grid of a list of the way so far would have one there. So a
    /// stretch of narrow windows, as in noise, has no more say in f's typical size than its length.
    void note_size(const grid_point<T>& point) {
        if (!spread_.empty() && half_difference(point.x, spread_.back().x) <
                                    half_difference(point.x, from_) / T(list_cells))
            return;
        if (spread_.size() == std::size_t{list_cells}) spread_.erase(spread_.begin());
        spread_.push_back(point);
        typical_ = detail::typical_size(spread_);
    }

    T from_;
    T to_;
    tolerance<T> tol_;
    length_scale<T> lengths_;
    T widest_cell_;
    T cell_;    // The last window had cells this wide.
    T horizon_; // The last round took the cells up to here.
    growing_grid<T> grid_;
    std::size_t finished_ = 0; // So many cells need no more samples.
    grid<T> spread_;           // These samples are spread over the way so far.
    T typical_ = T(0);
};

} // namespace gensec::detail
