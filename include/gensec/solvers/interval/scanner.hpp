// Finds roots one after another, on a grid that grows ahead of them and is dropped behind.
#pragma once

#include <gensec/solvers/interval/moving_grid.hpp>
#include <gensec/solvers/interval/root_collector.hpp>
#include <gensec/vocabulary/scans.hpp>

#include <cstddef>
#include <optional>
#include <vector>

namespace gensec::detail {

constexpr crossing reversed(crossing kind) {
    if (kind == crossing::touching) return kind;
    return kind == crossing::rising ? crossing::falling : crossing::rising;
}

/// Hands the grid to the collector in parts that no patch of noise spans, so the verdict is that of
/// a list. A scan that goes down is solved as its mirror image, and all below is about one that
/// goes up.
template <floating_number T> class scanner {
public:
    scanner(const scan<T>& way, const options<T>& wanted, const scan_options<T>& asked)
        : tol_(wanted, detail::precision_of(way.from, way.to)), is_mirrored_(way.to < way.from),
          from_(turned(detail::made_finite(way.from))), to_(turned(detail::made_finite(way.to))),
          budget_(wanted.max_evaluations.value_or(all_roots_budget)),
          only_(is_mirrored_ && asked.only ? detail::reversed(*asked.only) : asked.only),
          origin_(detail::lengths_of_scan(from_, to_, tol_), tol_),
          best_(sample<T>{way.from, not_a_number<T>()}) {
        const raised_default<T> finer(tol_.epsilon());
        if (from_ < to_ && tol_.valid() && budget_ >= 0 && asked.longest_step.value_or(T(1)) > T(0))
            grid_.emplace(from_, to_, asked.longest_step, tol_);
        else ending_ = finding::bad_argument;
    }

    /// Gives the next root, within a budget of its own. There is none once the scan has ended.
    std::optional<ordered_root<T>> next(function_ref<T>& f) {
        const raised_default<T> finer(tol_.epsilon());
        if (is_mirrored_) f.mirror();
        f.set_budget(budget_);
        const grid_function<T> within{f, {from_, to_}, origin_};
        while (found_.empty() && !ending_)
            if (!collect(within) && !grid_->advance(within, judged_))
                ending_ = finding::out_of_calls;
        calls_ += f.calls();
        if (found_.empty()) return std::nullopt;

        ordered_root<T> root = found_.front();
        found_.erase(found_.begin());
        root.evaluations = f.calls();
        has_given_root_ = true;
        if (!is_mirrored_) return root;
        return ordered_root<T>{detail::mirrored<T>(root), detail::reversed(root.crossing)};
    }

    [[nodiscard]] long long calls() const { return calls_; }

    /// Says whether any root may be missing so far, as a list's status does. A scan with no end
    /// that has run its course with no root says that instead.
    [[nodiscard]] status outcome() const {
        const bool is_whole = ending_ == finding::one_sign && (has_given_root_ || grid_->has_end());
        if (ending_ && found_.empty() && !is_whole) return status_of(*ending_, false);
        return has_passed_stretch_ ? status::stalled : status::converged;
    }

    /// Gives the result of a scan that has ended with no root.
    [[nodiscard]] result<T> failure() const {
        return verdict<T>{ending_.value_or(finding::out_of_calls), best_}.as_result(
            static_cast<int>(calls_), false);
    }

private:
    [[nodiscard]] T turned(const T& x) const { return tol_.widen(is_mirrored_ ? T(T(0) - x) : x); }
    [[nodiscard]] const grid<T>& points() const { return grid_->points(); }

    /// Judges the next part of the grid if it is ready, and says whether it was.
    bool collect(const grid_function<T>& f) {
        const std::size_t ready = grid_->ready();
        // Zeros at the start are passed over, and so is the rest of a stretch that has been judged.
        while (judged_ < ready && is_zero(points()[judged_].fx) &&
               (judged_ == 0 || is_zero(points()[judged_ - 1].fx)))
            looked_at_ = larger(looked_at_, ++judged_);
        while (looked_at_ < ready && !ends_part(looked_at_)) ++looked_at_;
        if (looked_at_ >= ready && !grid_->is_complete()) return false;

        looked_at_ = smaller(looked_at_ + 1, points().size());
        if (judged_ < looked_at_) judge(f, {judged_, looked_at_, grid_->typical()});
        judged_ = looked_at_;
        if (!ending_ && judged_ == points().size()) end_with_no_more_roots();
        if (judged_ >= 2 * noise_reach) { // Noise is looked for among the rest.
            grid_->drop(judged_ - noise_reach);
            judged_ = looked_at_ = noise_reach;
        }
        return true;
    }

    /// Says whether all that may belong to one root ends at sample i, or before.
    [[nodiscard]] bool ends_part(std::size_t i) const {
        const sample<T>& point = points()[i];
        if (is_nan(point.fx)) return i > 0 && is_nan(points()[i - 1].fx);
        if (is_zero(point.fx)) return is_zero_for_good(i);
        return magnitude(point.fx) / T(2) > tol_.residual() &&
               detail::is_clear_of_noise(points(), i, detail::faint_size(grid_->typical(), tol_));
    }

    /// A stretch of zeros may never end. So it is judged once it dwarfs the way to it, unless it is
    /// underflow, which may be a root only if f rises out of it.
    [[nodiscard]] bool is_zero_for_good(std::size_t i) const {
        constexpr int dwarfs = 64;
        std::size_t first = judged_;
        while (!is_zero(points()[first].fx)) ++first;
        return first > 0 && magnitude(points()[first - 1].fx) >= tol_.underflow_limit() &&
               half_difference(points()[i].x, points()[first].x) / T(dwarfs) >
                   half_difference(points()[first].x, from_);
    }

    /// The scan ends at anything that may hide a root, since the order of the rest would be in
    /// doubt. A stretch of zeros hides none. The first root that is met on it is its near end.
    void judge(const grid_function<T>& f, const grid_part<T>& part) {
        for (std::size_t i = part.first; i < part.end; ++i) consider(points()[i]);
        root_collector<T> collector(f, points(), part, grid_->lengths(), tol_);
        std::vector<ordered_root<T>> roots = collector.run(previous_, only_);
        const finding doubt = collector.doubt();
        bool has_stretch = false;
        for (ordered_root<T>& root : roots) {
            previous_ = root.root;
            if (doubt == finding::no_evidence && is_zero(root.residual) && root.enclosure &&
                root.enclosure->lower < root.enclosure->upper) {
                root.enclosure->lower = root.root =
                    first_zero(f, part.first, root.enclosure->lower);
                has_stretch = has_passed_stretch_ = true;
            }
            if (root.crossing == only_.value_or(root.crossing) && !is_at_start(f, root))
                found_.push_back(root);
        }
        if (doubt != finding::root && !has_stretch) ending_ = doubt;
    }

    /// Gives the point at which a stretch of zeros begins. The first sample in it is at `zero`, and
    /// is no earlier than sample i.
    [[nodiscard]] T first_zero(const grid_function<T>& f, std::size_t i, const T& zero) const {
        while (points()[i].x < zero) ++i;
        if (i == 0 || !is_signed(points()[i - 1])) return zero;
        const sample<T>& before = points()[i - 1];
        T first = zero;
        // To the solver, the stretch has the other sign.
        const auto beyond = [&](const T& x) -> T {
            const T fx = f(x);
            if (is_zero(fx)) first = x;
            return is_zero(fx) ? T(-before.fx) : fx;
        };
        careful_solver<T> solver(before, {zero, T(-before.fx)},
                                 tol_.without_residual().accepting_jumps());
        detail::run(solver, beyond);
        return first;
    }

    /// Says whether a root is within the tolerance of the start, or within f's noise there.
    [[nodiscard]] bool is_at_start(const grid_function<T>& f, const result<T>& root) const {
        const T size = magnitude(from_);
        const T half_distance =
            half_difference(root.enclosure ? root.enclosure->lower : root.root, from_);
        if (half_distance <= larger(tol_.at(size), T(tol_.spacing(size) * T(few_roundings))) / T(2))
            return true;
        if (points().front().x != from_) return false;

        const T level = larger(tol_.residual(), T(detail::noise_near(points(), 0) * T(collapse)));
        std::size_t clear = 0;
        while (clear + 1 < points().size() && magnitude(points()[clear].fx) <= level) ++clear;
        if (!is_zero(level) && clear > 0 && root.root <= points()[clear].x) return true;
        // The grid never sees the noise about a simple root. But there f does not fall steadily.
        return root.root < points()[1].x &&
               half_distance < grid_->lengths().at(from_) * tol_.root_of_epsilon(4) &&
               !falls_steadily(f, root.root);
    }

    [[nodiscard]] bool falls_steadily(const grid_function<T>& f, const T& root) const {
        constexpr int parts = 5; // Noise is seldom in order at four points.
        T before = points().front().fx;
        for (int i = 1; i < parts; ++i) {
            const T fx = f(detail::part_way(from_, root, fraction<T>(i, parts)));
            if (!strictly_between(fx, T(0), before)) return false;
            before = fx;
        }
        return true;
    }

    void consider(const sample<T>& point) {
        if (is_nan(best_.fx) || magnitude(point.fx) < magnitude(best_.fx))
            best_ = {turned(point.x), point.fx};
    }

    /// That says nothing if f has had no sign at all, or if a scan with no end has ended in
    /// overflow.
    void end_with_no_more_roots() {
        const sample<T>& last = points().back();
        ending_ = finding::one_sign;
        if (!is_nan(best_.fx) && (grid_->has_end() || is_finite(last.fx))) return;
        ending_ = is_zero(last.fx) ? finding::no_evidence : finding::undefined;
        best_ = {turned(last.x), last.fx};
    }

    tolerance<T> tol_;
    bool is_mirrored_;
    T from_;
    T to_;
    int budget_;
    std::optional<crossing> only_;
    origin_filter<T> origin_;

    std::optional<moving_grid<T>> grid_; // There is none if the arguments make no sense.
    std::size_t judged_ = 0;             // So many samples have been through the collector.
    std::size_t looked_at_ = 0;          // No sample from there up to this one ends a part.

    std::vector<ordered_root<T>> found_; // These have not been given out yet.
    std::optional<T> previous_;          // This root was the last to be found.
    sample<T> best_;
    std::optional<finding> ending_;
    long long calls_ = 0;
    bool has_given_root_ = false;
    bool has_passed_stretch_ = false;
};

} // namespace gensec::detail
