// Follows one branch of f(x, p) = 0, by steps in p that are as short as it takes to stay on it.
#pragma once

#include <gensec/solvers/path/corrector.hpp>
#include <gensec/solvers/path/root_history.hpp>
#include <gensec/solvers/search/complex_search.hpp>
#include <gensec/solvers/search/real_search.hpp>

#include <optional>
#include <utility>

namespace gensec::detail {

/// Holds f as a function of x, at the value that `p` has at the time.
template <number T> struct function_at {
    function_ref<T>& f;
    real_t<T>& p;
};

/// Makes the usual search from a guess, and takes no root that is further off than `radius`.
template <number T>
constexpr result<T> search_within(function_ref<T>& f, const T& guess, const real_t<T>& radius,
                                  options<T> wanted) {
    const bool is_bounded = radius < far_end<real_t<T>>();
    wanted.max_evaluations =
        smaller(f.calls_left(), detail::open_budget(detail::precision_of(guess, guess)));
    if constexpr (complex_number<T>) {
        function_ref_to<T, function_ref<T>> counted(f);
        result<T> found = detail::complex_search<T>(counted, guess, wanted);
        if (found && is_bounded && gap(found.root, guess) > radius) found.status = status::stalled;
        return found;
    } else {
        const T middle = is_bounded ? guess : T(0);
        return detail::search_from<T>(f, guess, {T(middle - radius), T(middle + radius)}, wanted);
    }
}

/// The steps shrink without end towards a singular point: a crossing, a fold, a branch point or an
/// edge of f's domain. The follower then stays at the last regular point, and tries to leap over.
template <number T> class branch_follower {
    using real = real_t<T>;

public:
    constexpr branch_follower(const T& guess, const real& p, const options<T>& wanted)
        : wanted_(wanted), tol_(wanted, detail::precision_of(guess, T(p))),
          guess_(tol_.widen(guess)), first_p_(tol_.widen(p)), p_(first_p_), reached_(p_),
          greatest_p_(magnitude(p_)) {}

    [[nodiscard]] constexpr const real& parameter() const { return reached_; }

    constexpr result<T> at(const function_at<T>& g, const real& goal) {
        // A fold takes the calls of two or three searches, and a long way may have many turns.
        constexpr int searches = 20;
        const int budget = wanted_.max_evaluations.value_or(
            smaller(detail::open_budget(tol_), unlimited_calls / searches) * searches);
        if (!is_finite(goal) || !is_finite(first_p_) || budget < 0) return detail::refusal(guess_);
        const raised_default<T> finer(tol_.epsilon());
        g.f.set_budget(budget);
        if (!start_) start(g);
        result<T> found = !*start_                      ? *start_
                          : answer_ && goal == reached_ ? *answer_
                                                        : go_to(g, tol_.widen(goal));
        found.evaluations = g.f.calls();
        return found;
    }

private:
    // A chord that shows noise, or a leap that falls short, is made this much longer.
    static constexpr int widening = 4;

    /// Holds a point of the branch. One is noted each time that |f'| has changed severalfold, as it
    /// does again and again on the way to a singular point.
    struct landmark {
        real p{};
        real steepness{}; ///< This is |f'|.
        T x{};
        T velocity{}; ///< This is dx/dp on the way there.
    };

    constexpr void start(const function_at<T>& g) {
        g.p = p_;
        start_ = answer_ = detail::search_within(g.f, guess_, far_end<real>(), wanted_);
        best_ = {start_->root, start_->residual};
        recent_ = earlier_ = {.p = p_, .x = best_.x};
        greatest_x_ =
            length_scale<real>(larger(magnitude(guess_), magnitude(best_.x)), tol_.absolute())
                .unit();
    }

    constexpr result<T> go_to(const function_at<T>& g, const real& goal) {
        way_ = gap(goal, reached_);
        const bool goes_on =
            goal == p_ || (stuck_towards_ ? same_sign(*stuck_towards_, real(goal - p_))
                                          : roots_.goes_on_to(goal));
        if (!has_set_out_ || !goes_on) set_out(g, goal);
        while (g.f.can_afford(1)) {
            const std::optional<result<T>> ended =
                stuck_towards_ && goal != p_ ? leap(g, goal) : step(g, goal);
            if (ended) return *ended;
        }
        return failure(finding::out_of_calls);
    }

    /// Starts the steps anew. The first is short, since nothing is known of how fast the root
    /// moves.
    constexpr void set_out(const function_at<T>& g, const real& goal) {
        constexpr int first_share = 4096;
        // A landmark is a safer start than a point that is all but singular.
        if (stuck_towards_ && strictly_between(earlier_.p, p_, goal) &&
            gap(p_, earlier_.p) <= longest_leap() && g.f.can_afford(1)) {
            step_ = gap(p_, earlier_.p) / real(widening * widening);
            g.p = reached_ = p_ = earlier_.p;
            best_ = {earlier_.x, g.f(earlier_.x)};
            answer_.reset();
        }
        g.p = p_;
        const std::optional<correction<T>> seen = measure(g.f, best_, real(1));
        has_set_out_ = seen || g.f.can_afford(1);
        const real first = gap(goal, p_) / real(first_share);
        step_ = stuck_towards_ ? smaller(step_, first) : first;
        stuck_towards_ = goal - p_;
        if (seen) start_from(p_, *seen);
    }

    /// Gives f' at a root, and the root to all its digits, unless it is singular. The chord is so
    /// many times the usual, and longer if f's noise demands it.
    constexpr std::optional<correction<T>> measure(function_ref<T>& f, const sample<T>& root,
                                                   const real& times) {
        const real scale = scale_at(root.x);
        for (real chord = usual_chord(scale) * times; chord < longest_chord() && f.can_afford(1);
             chord = chord * real(widening)) {
            corrector<T> at_root(f, chord, scale, tol_);
            const std::optional<T> slope = at_root.slope_at(root);
            if (!slope) continue;
            const correction<T> seen = at_root.run({root.x, real(0)}, *slope, false);
            if (!seen.holds()) continue;
            noise_chord_ = chord / times;
            return seen;
        }
        return std::nullopt;
    }

    constexpr void start_from(const real& p, const correction<T>& seen) {
        roots_.clear();
        move_to(p, seen);
        stuck_towards_.reset();
    }

    /// Tries one step. Gives a result if that has ended the call.
    constexpr std::optional<result<T>> step(const function_at<T>& g, const real& goal) {
        constexpr int shortening = 3;
        const real stretch = fraction<real>(5, 4);
        const real left = gap(goal, p_);
        // Steps that leave a singular point may be shorter than those that stopped at it.
        step_ = larger(step_, real(shortest_step() / real(spacings_clear_of_rounding)));
        // The last two steps share what is left, since a sliver would spoil the prediction.
        const bool is_last = left <= step_ * stretch;
        const real length = is_last ? left : smaller(step_, real(left / real(2)));
        g.p = is_last ? goal : detail::step_towards(p_, goal, length);
        const extrapolation<T> prediction =
            roots_.predict(g.p).value_or(extrapolation<T>{best_.x, real(0)});
        const real scale = larger(scale_at(prediction.value), gap(prediction.value, best_.x));
        const real chord = larger(usual_chord(scale), noise_chord_);
        const correction<T> seen =
            corrector<T>(g.f, chord, scale, tol_).run(prediction, slope_, is_last);
        if (seen.holds()) {
            if (!is_zero(length) && !(is_last && roots_.is_sliver(goal)))
                adapt_step(length, seen.strain);
            move_to(g.p, seen);
            if (!is_last) return std::nullopt;
        }
        if (seen.outcome == fit::root)
            return arrive(goal, verdict<T>{finding::root, seen.best}.as_result(0, true));
        // f is noisier than a close slope allows for, which a search has other rules for.
        if (seen.holds() || is_zero(length))
            return arrive(goal,
                          detail::search_within(g.f, best_.x,
                                                real(chord * real(widening * widening)), wanted_));

        if (!g.f.can_afford(1)) return std::nullopt;
        has_met_undefined_ = seen.outcome == fit::undefined;
        if (seen.outcome == fit::noisy)
            noise_chord_ = smaller(real(chord * real(widening)), longest_chord());
        step_ = length / real(shortening);
        if (length <= shortest_step()) stuck_towards_ = goal - p_;
        return std::nullopt;
    }

    /// Aims at a share of the strain that is allowed, which mostly grows as the square of the step.
    constexpr void adapt_step(const real& length, const real& strain) {
        constexpr int most_growth = 3;
        const real aim = fraction<real>(2, 5);
        step_ = length *
                square_root(real(aim / clamped(strain, real(aim / real(most_growth * most_growth)),
                                               real(aim * real(2)))));
    }

    constexpr void move_to(const real& p, const correction<T>& seen) {
        constexpr int clear_of_noise = 256;
        constexpr int severalfold = 4;
        const T velocity =
            p == p_ ? recent_.velocity : T((seen.best.x - best_.x) / T(real(p - p_)));
        if (p != reached_) answer_.reset();
        reached_ = p_ = p;
        // Only a failure lengthens the chord, since what looks like noise here may be curvature.
        // Noise grows as f' falls, even where it happens not to show.
        if (magnitude(seen.slope) >= magnitude(slope_) * fraction<real>(15, 16))
            noise_chord_ = clamped(real(seen.noise * real(clear_of_noise)),
                                   real(noise_chord_ / real(2)), noise_chord_);
        best_ = seen.best;
        slope_ = seen.slope;
        roots_.add(p, seen.estimate);
        if (const real steepness = magnitude(slope_);
            !strictly_between(steepness, real(recent_.steepness / real(severalfold)),
                              real(recent_.steepness * real(severalfold))))
            earlier_ = std::exchange(recent_, {p, steepness, seen.estimate, velocity});
        greatest_p_ = larger(greatest_p_, magnitude(p));
        greatest_x_ = larger(greatest_x_, magnitude(best_.x));
    }

    /// Leaps about as far past the singular point as a landmark was before it, or further if that
    /// is not yet clear of it. A leap is taken on trust, so it is never long. Gives a result if
    /// this has ended the call.
    constexpr std::optional<result<T>> leap(const function_at<T>& g, const real& goal) {
        const landmark from = near_landmark();
        const bool is_straight = is_straight_from(from);
        const real least = from.p == p_ ? real(way_ * tol_.root_of_epsilon(2)) : gap(p_, from.p);
        for (real length = larger(larger(least, gap(reached_, p_)), shortest_step()) * real(2);;
             length = length * real(widening)) {
            g.p = gap(goal, p_) <= length ? goal : detail::step_towards(p_, goal, length);
            const bool may_grow = g.p != goal && length < longest_leap();
            const T move =
                from.p == p_ ? T(0) : T((best_.x - from.x) * T(real((g.p - p_) / (p_ - from.p))));
            const T guess = best_.x + move;
            // Beside a crossing a search might take either root, so the line has the first say.
            if (is_straight &&
                land(g, {guess, g.f(guess)}, real(magnitude(move) / real(2 * widening) + blur())))
                return std::nullopt;
            if (is_straight && may_grow) continue;

            // The branch turns here, or ends, or has its singular point at the goal.
            const real reach = larger(magnitude(move), gap(best_.x, from.x)) *
                                   fraction<real>(complex_number<T> ? 3 : 2, 2) +
                               blur();
            const real most = greatest_x_ / real(widening);
            const real radius = from.p == p_ ? most : smaller(most, reach);
            const result<T> found =
                detail::search_within(g.f, guess, radius, {.accept_jump = false});
            if (found && g.p == goal) return arrive(goal, found);
            if (found && land(g, {found.root, found.residual}, radius)) return std::nullopt;
            if (found && may_grow) continue;
            if (!g.f.can_afford(1)) return failure(finding::out_of_calls);
            return failure(has_met_undefined_ || !is_finite(g.f(guess)) ? finding::undefined
                                                                        : finding::no_evidence);
        }
    }

    /// If the steps stopped abruptly no landmark is near, and this gives the last point itself.
    [[nodiscard]] constexpr landmark near_landmark() const {
        const auto is_near = [&](const landmark& mark) {
            return mark.p != p_ && gap(p_, mark.p) <= longest_leap();
        };
        return is_near(earlier_)  ? earlier_
               : is_near(recent_) ? recent_
                                  : landmark{.p = p_, .x = best_.x};
    }

    /// Says whether the branch has kept its direction, as it does to a crossing and not to a fold.
    [[nodiscard]] constexpr bool is_straight_from(const landmark& from) const {
        const T moved = best_.x - from.x;
        return from.p != p_ && gap(T(from.velocity * T(real(p_ - from.p))), moved) <=
                                   magnitude(moved) / real(widening);
    }

    /// Goes on from a root within `radius` of this sample, if there is one that is well clear of
    /// any other. Says whether there was.
    constexpr bool land(const function_at<T>& g, const sample<T>& point, const real& radius) {
        constexpr int margin = 16;
        const std::optional<correction<T>> seen = measure(g.f, point, real(margin));
        if (!seen || gap(seen->estimate, point.x) > radius) return false;
        step_ = gap(g.p, p_) / real(margin);
        start_from(g.p, *seen);
        return true;
    }

    /// Rounding errors may move a double root so far.
    [[nodiscard]] constexpr real blur() const {
        return greatest_x_ * tol_.root_of_epsilon(2) * real(few_roundings);
    }

    constexpr result<T> arrive(const real& goal, const result<T>& found) {
        if (!found)
            return failure(found.status == status::budget_exhausted ? finding::out_of_calls
                                                                    : finding::no_evidence);
        reached_ = goal;
        answer_ = found;
        return found;
    }

    /// Gives the last point of the branch.
    [[nodiscard]] constexpr result<T> failure(finding why) const {
        return verdict<T>{why, answer_ ? sample<T>{answer_->root, answer_->residual} : best_}
            .as_result(0, false);
    }

    [[nodiscard]] constexpr real scale_at(const T& x) const {
        return is_zero(x) ? greatest_x_ : magnitude(x);
    }

    /// A chord of a little under half the digits has an exact zero, and a slope that outlasts
    /// noise.
    [[nodiscard]] constexpr real usual_chord(const real& scale) const {
        return larger(real(scale * tol_.root_of_epsilon(2) / real(spacings_clear_of_rounding)),
                      tol_.least_normal());
    }

    [[nodiscard]] constexpr real longest_chord() const {
        return greatest_x_ / real(widening * widening);
    }

    [[nodiscard]] constexpr real longest_leap() const {
        return larger(gap(p_, first_p_), way_) * tol_.root_of_epsilon(4) *
               real(widening * widening);
    }

    /// A step changes the first two thirds of the digits of p, or of the way so far if that is
    /// less.
    [[nodiscard]] constexpr real shortest_step() const {
        const real length = smaller(gap(p_, first_p_), magnitude(p_));
        const real rounding = tol_.spacing(is_zero(greatest_p_) ? way_ : greatest_p_);
        return larger(real(length * tol_.epsilon() / tol_.root_of_epsilon(3)),
                      real(rounding * real(2 * spacings_clear_of_rounding)));
    }

    options<T> wanted_;
    tolerance<real> tol_;
    T guess_;
    real first_p_;
    std::optional<result<T>> start_; // This is the search from the guess, once it has been made.

    // These describe the last regular point.
    real p_;
    sample<T> best_;
    T slope_{};
    root_history<T> roots_;

    real reached_;                    // This is p_, or a p at the singular point just beyond.
    std::optional<result<T>> answer_; // This is the root there, if it has been judged.

    real greatest_p_; // These are the greatest |p| and |x| so far.
    real greatest_x_ = real(0);
    real way_ = real(0); // The present call has so far to go in all.
    real step_ = real(0);
    real noise_chord_ = real(0); // A chord that is shorter than this would show f's noise.
    landmark recent_;            // These are the last two.
    landmark earlier_;
    std::optional<real> stuck_towards_; // This has the sign of the way to a singular point.
    bool has_set_out_ = false;
    bool has_met_undefined_ = false; // The last step that failed found f not finite.
};

} // namespace gensec::detail
