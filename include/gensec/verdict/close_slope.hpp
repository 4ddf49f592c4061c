// Judges an iteration that keeps no enclosure. Its rule is "a close slope": there is a root if f is
// straight around a point, and nearly zero there.
#pragma once

#include <gensec/verdict/replay.hpp>
#include <gensec/verdict/rounding_noise.hpp>
#include <gensec/verdict/rounding_step.hpp>
#include <gensec/verdict/tolerance.hpp>
#include <gensec/verdict/zero.hpp>
#include <gensec/vocabulary/starts.hpp>

#include <array>
#include <optional>
#include <type_traits>
#include <utility>

namespace gensec::detail {

/// Remembers the last stretch on which f was seen to be straight. A short step proves nothing by
/// itself, since a slope taken far away can make any step short.
template <number T> class straight_stretch {
    using real = real_t<T>;

public:
    /// Takes the stretch around `best` if its chords to the other two samples are distinct, agree
    /// to an eighth, and span far more than the way that is left to zero. `nearer` must be close to
    /// `best`.
    constexpr void look(const sample<T>& best, const sample<T>& nearer, const sample<T>& further) {
        const T short_run = nearer.x - best.x;
        const T long_run = further.x - best.x;
        const T short_rise = nearer.fx - best.fx;
        const T long_rise = further.fx - best.fx;
        if (is_zero(short_rise) || magnitude(best.fx) >= magnitude(long_rise) / real(collapse))
            return;
        if (gap(nearer.x, further.x) < magnitude(long_run) / real(4)) return;
        const T slope_ratio = short_rise / long_rise * (long_run / short_run);
        if (!(gap(slope_ratio, T(1)) <= real(1) / real(8))) return;
        anchor_ = best.x;
        run_ = short_run;
        rise_ = short_rise;
        way_ = magnitude(T(short_run * (best.fx / short_rise)));
    }

    /// Says whether f at the point puts it within `distance` of the zero. The line says nothing of
    /// a point that lies well past that zero, as one down a tail does.
    [[nodiscard]] constexpr bool has_zero_within(const real& distance,
                                                 const sample<T>& point) const {
        return !is_zero(rise_) && gap(point.x, anchor_) / real(4) <= larger(way_, distance) &&
               magnitude(T(run_ * (point.fx / rise_))) <= distance;
    }

private:
    T anchor_{};
    T run_ = T(0);
    T rise_ = T(0);
    real way_ = real(0); // The line's zero is so far from the anchor.
};

/// Watches the samples of an iteration. After each it has a verdict, or wants a probe, or has
/// nothing to say yet. A probe is a call of f that is made only to judge a point.
template <number T> class iteration_judge {
    using real = real_t<T>;

public:
    constexpr explicit iteration_judge(const length_scale<real>& lengths) : lengths_(lengths) {}

    [[nodiscard]] constexpr bool has_ended() const { return phase_ == phase::ended; }
    [[nodiscard]] constexpr bool wants_probe() const {
        return phase_ != phase::iterating && phase_ != phase::ended;
    }

    /// Gives the verdict, once it has ended.
    [[nodiscard]] constexpr const verdict<T>& outcome() const { return outcome_; }

    /// Gives the point of the probe that is wanted. Its sample must be the next to be observed.
    [[nodiscard]] constexpr const T& probe() const { return probe_; }

    /// Gives a zero at a point that the caller chose, which stands until the probes refute it.
    [[nodiscard]] constexpr std::optional<sample<T>> presumed_root() const {
        return is_given_ ? std::optional(candidate_) : std::nullopt;
    }

    /// Gives the sample with the least |f|.
    [[nodiscard]] constexpr const sample<T>& best() const { return best_; }

    GENSEC_INLINE constexpr void observe(const sample<T>& point, const tolerance<real>& tol,
                                         bool is_given = false) {
        const real size = magnitude(point.fx);
        if (phase_ != phase::iterating || !(size > tol.residual()) || !is_finite(size))
            return observe_unusual(point, tol, is_given);
        const bool improved = count_ == 0 || size < magnitude(best_.fx);
        if (count_ >= 2 && detail::is_close(latest_[0].x, point.x, tol))
            judge_short_step(point, improved, tol);
        if constexpr (!floating_number<real>)
            if (!improved && count_ >= 2 && ++wasted_steps_ > most_wasted_steps)
                end(finding::no_evidence, best_);
        if constexpr (is_real_floating)
            if (!improved && !is_given)
                has_wandered_ =
                    has_wandered_ || gap(point.x, best_.x) > magnitude(best_.x) / real(2);
        if (count_ < 2) first_size_ = larger(first_size_, size);
        has_collapsed_ = count_ > 0 && size <= magnitude(best_.fx) / real(collapse);
        if (count_++ == 0) start_ = point.x;
        if (improved) best_ = point;
        latest_ = {point, latest_[0]};
    }

    /// Observes a sample that was taken for a slope. That it is no better than the best is no sign
    /// of noise.
    constexpr void observe_aside(const sample<T>& point, const tolerance<real>& tol) {
        if (is_zero(point.fx)) return examine(point, tol);
        if (magnitude(point.fx) < magnitude(best_.fx)) return observe(point, tol);
        has_collapsed_ = false;
        ++count_;
        latest_ = {point, latest_[0]};
    }

    /// Ends an iteration that has no new point to go to. Either it is at a root, or far nodes have
    /// made the slope useless.
    constexpr void conclude(const tolerance<real>& tol) {
        if (is_at_noise_floor(best_, tol)) accept(best_, tol);
        else examine(best_, tol);
    }

private:
    enum class phase : unsigned char {
        iterating,
        trying_zero,
        turning,
        probing,
        checking_root,
        finding_step,
        ended
    };

    static constexpr bool is_real_floating = real_number<T> && floating_number<real>;

    /// Exact numbers grow several times as long at each step, so only a few may be wasted.
    static constexpr int most_wasted_steps = 3;

    constexpr void end(finding found, const sample<T>& place) {
        outcome_ = {found, place};
        phase_ = phase::ended;
    }

    constexpr void ask(phase purpose, const T& x) {
        probe_ = x;
        phase_ = purpose;
    }

    /// Accepts a root. If a complex f has come to lie on an axis while z has not, one of its parts
    /// may have been lost to rounding. So its chord is first turned by a right angle.
    constexpr void accept(const sample<T>& root, [[maybe_unused]] const tolerance<real>& tol) {
        if constexpr (complex_number<T>) {
            const sample<T>& other = latest_[latest_[0].x == root.x ? 1 : 0];
            if (detail::are_on_one_axis(other.fx, other.fx, tol) && !is_zero(other.x.real()) &&
                !is_zero(other.x.imag())) {
                const T right_angle(real(0), real(1));
                candidate_ = root;
                turned_rise_ = (other.fx - root.fx) * right_angle;
                return ask(phase::turning, T(root.x + (other.x - root.x) * right_angle));
            }
        }
        accept_unless_noise({finding::root, root}, tol);
    }

    /// An analytic f turns with the chord, by the equations of Cauchy and Riemann.
    constexpr void follow_turn(const sample<T>& point, const tolerance<real>& tol) {
        if (gap(T(point.fx - candidate_.fx), turned_rise_) < magnitude(turned_rise_) / real(2))
            end(finding::root, candidate_);
        else examine(candidate_, tol);
    }

    /// An iteration that has wandered far from its start may have reached the noise of a formula.
    constexpr void accept_unless_noise(const verdict<T>& found,
                                       [[maybe_unused]] const tolerance<real>& tol) {
        end(found.found, found.place);
        if constexpr (is_real_floating) {
            if (!has_wandered_ ||
                strictly_between(found.place.x, T(start_ / T(2)), T(start_ * T(2))))
                return;
            probes_.emplace();
            check_root();
        }
    }

    constexpr void check_root() {
        if constexpr (is_real_floating) {
            const reply<T> next = detail::replay(*probes_, [&](logged_function<T>& f) {
                return detail::noise_that_made(f, outcome_.place)
                           ? verdict<T>{finding::one_sign, outcome_.place}
                           : outcome_;
            });
            if (next.question) ask(phase::checking_root, *next.question);
            else
                end(next.found.found == finding::one_sign ? finding::no_evidence : outcome_.found,
                    outcome_.place);
        }
    }

    /// Applies the rules for an iteration whose steps have become short.
    GENSEC_INLINE constexpr void judge_short_step(const sample<T>& point, bool improved,
                                                  const tolerance<real>& tol) {
        const sample<T> best = improved ? point : best_;
        if constexpr (real_number<T>)
            if (changes_sign(point.fx, latest_[0].fx)) across_ = point.x;
        if (improved) stretch_.look(point, latest_[0], latest_[1]);
        if (improved ? is_simple_root(point, tol) : is_at_noise_floor(point, tol))
            accept(best, tol);
        else judge_slow_step(point, best, tol);
    }

    constexpr void judge_slow_step(const sample<T>& point, const sample<T>& best,
                                   const tolerance<real>& tol) {
        const real merged = real(few_roundings) * tol.spacing(magnitude(best.x));
        const bool have_merged = gap(point.x, best.x) <= merged &&
                                 gap(latest_[0].x, best.x) <= merged &&
                                 gap(latest_[1].x, best.x) <= merged;
        if (have_merged) examine(best, tol);
        else if (creeps_to_zero(point, tol)) ask(phase::trying_zero, T(0));
    }

    /// The chords agree only to an eighth, so their zero must be well inside the tolerance. A real
    /// f might yet turn back at a kink, so it must also have changed sign, or half the digits of x
    /// must be settled.
    [[nodiscard]] GENSEC_INLINE constexpr bool is_simple_root(const sample<T>& point,
                                                              const tolerance<real>& tol) const {
        const real size = magnitude(point.x);
        real allowed = tol.at(size) * fraction<real>(3, 4);
        if (floating_number<T> && !has_crossed_near(point.x, tol))
            allowed =
                smaller(allowed, real(tol.root_of_epsilon(2) * (size + gap(point.x, start_))));
        return stretch_.has_zero_within(larger(allowed, tol.spacing(size)), point);
    }

    /// Says whether rounding errors in f explain why a step has not improved on the best point.
    [[nodiscard]] constexpr bool is_at_noise_floor(const sample<T>& point,
                                                   const tolerance<real>& tol) const {
        const real size = magnitude(best_.x);
        const real floor = tol.noise_floor(size);
        const bool may_turn_back = real_number<T> && !has_crossed_near(best_.x, tol);
        return gap(point.x, best_.x) <= floor + floor &&
               stretch_.has_zero_within(
                   may_turn_back ? real(real(few_roundings) * tol.spacing(size)) : floor, best_);
    }

    [[nodiscard]] constexpr bool has_crossed_near(const T& x, const tolerance<real>& tol) const {
        return across_ && detail::is_close(*across_, x, tol);
    }

    /// Steps towards a multiple root at zero never get there, so zero itself is tried once.
    constexpr bool creeps_to_zero(const sample<T>& point, const tolerance<real>& tol) {
        const real size = magnitude(point.x);
        const bool creeps = !has_tried_zero_ && !is_zero(size) && size <= tol.at(real(0)) &&
                            size * real(4) > magnitude(latest_[0].x) &&
                            size * real(8) > magnitude(latest_[1].x);
        has_tried_zero_ = has_tried_zero_ || creeps;
        return creeps;
    }

    constexpr void observe_unusual(const sample<T>& point, const tolerance<real>& tol,
                                   bool is_given) {
        const phase answered = std::exchange(phase_, phase::iterating);
        if (tol.accepts_residual(magnitude(point.fx))) {
            end(finding::root, point);
        } else if (answered == phase::turning) {
            follow_turn(point, tol);
        } else if (answered == phase::checking_root) {
            probes_->insert(point);
            check_root();
        } else if (answered == phase::finding_step && !is_zero(point.fx)) {
            follow_step(point, tol);
        } else if (answered == phase::probing) {
            probes_->insert(point);
            follow_probes(tol);
        } else if (is_zero(point.fx)) {
            is_given_ = is_given;
            if (is_led_up_to(point.x, tol)) accept(point, tol);
            else examine(point, tol);
        } else if (has_stalled_) {
            give_up(tol);
        } else if (!has_tried_zero_ || !is_zero(point.x)) {
            end(finding::undefined, point);
        }
    }

    [[nodiscard]] constexpr bool is_led_up_to(const T& zero, const tolerance<real>& tol) const {
        if (!floating_number<real>) return true; // Nothing underflows in an exact type.
        if (count_ < 2) return false;
        if constexpr (real_number<T>)
            if (changes_sign(latest_[0].fx, latest_[1].fx) &&
                strictly_between(zero, latest_[0].x, latest_[1].x))
                return true;
        return has_collapsed_ && detail::is_expected_zero(zero, latest_[0], latest_[1], tol);
    }

    constexpr void examine(const sample<T>& point, const tolerance<real>& tol) {
        candidate_ = point;
        probes_.emplace();
        follow_probes(tol);
    }

    constexpr void follow_probes([[maybe_unused]] const tolerance<real>& tol) {
        reply<T> next;
        if constexpr (floating_number<real>)
            next = detail::replay(*probes_,
                                  [&](logged_function<T>& f) { return judge_candidate(f, tol); });
        if (next.question) ask(phase::probing, *next.question);
        else if (detail::is_root(next.found.found))
            accept_unless_noise({finding::root, next.found.place}, tol);
        else give_up(tol);
    }

    /// The probes keep to the side where f is known to be defined.
    constexpr verdict<T> judge_candidate(logged_function<T>& f, const tolerance<real>& tol) const {
        const T& x = candidate_.x;
        const auto is_apart = [&](const T& other) { return !is_zero(half_difference(other, x)); };
        const T from = count_ > 0 && is_apart(start_)         ? start_
                       : count_ > 1 && is_apart(latest_[0].x) ? latest_[0].x
                                                              : T(is_zero(x) ? 1 : 0);
        const T limit = detail::step_towards(x, from, real(lengths_.at(x) / real(2)));
        if (!is_zero(candidate_.fx))
            return {detail::judge_minimum(f, candidate_, limit, lengths_, tol), candidate_};
        if (!is_given_)
            return detail::judge_zero(f, x, latest_[0], limit, far_end<real>(), lengths_, tol);
        if (count_ > 0 && !detail::is_isolated_zero(f, x, limit, lengths_, tol))
            return detail::judge_given_stretch(
                f, x, latest_[0], detail::step_towards(T(0), T(latest_[0].x - x), far_end<real>()),
                lengths_, tol);
        const T far_off = detail::step_towards(T(0), T(limit - x), far_end<real>());
        return detail::judge_given_zero(f, x, {far_off, T(-far_off)}, lengths_, tol);
    }

    /// Two things are tried before an iteration fails. Near x = 0 the rounding of f's terms may
    /// stall the steps while x has no digit right, so zero itself is tried. And if the steps have
    /// stalled on a level of that rounding, the step from there to the next may cross zero.
    constexpr void give_up([[maybe_unused]] const tolerance<real>& tol) {
        has_stalled_ = true;
        if (count_ == 0) return end(finding::no_evidence, candidate_);
        if (!has_tried_zero_ && !is_zero(best_.x) &&
            magnitude(best_.x) <= lengths_.unit() / real(2)) {
            has_tried_zero_ = true;
            return ask(phase::trying_zero, T(0));
        }
        if constexpr (is_real_floating)
            if (!step_ && magnitude(best_.x) < rounding_step<T>::reach_of(lengths_, tol))
                return ask(phase::finding_step,
                           step_
                               .emplace(best_, magnitude(best_.fx) < first_size_ / T(collapse),
                                        lengths_, tol)
                               .probe());
        end(finding::no_evidence, best_);
    }

    constexpr void follow_step([[maybe_unused]] const sample<T>& point,
                               [[maybe_unused]] const tolerance<real>& tol) {
        if constexpr (is_real_floating) {
            const std::optional<verdict<T>> found = step_->observe(point, tol);
            if (!found) ask(phase::finding_step, step_->probe());
            else if (found->found != finding::no_evidence) accept_unless_noise(*found, tol);
            else end(finding::no_evidence, best_);
        }
    }

    length_scale<real> lengths_;
    std::array<sample<T>, 2> latest_{}; // The newest sample comes first.
    sample<T> best_;
    sample<T> candidate_; // This is the point that is being probed.
    T turned_rise_{};     // f is expected to change by so much from there to the turned probe.
    T start_{};
    real first_size_ = real(0); // This is the larger |f| of the first two samples.
    int count_ = 0;
    int wasted_steps_ = 0;
    bool has_tried_zero_ = false;
    bool has_stalled_ = false;   // It is true once only the last tries are left.
    bool has_collapsed_ = false; // The newest sample has an |f| far below all before it.
    bool has_wandered_ = false;  // A long step has failed to lower |f|.
    bool is_given_ = false;      // It is true if the caller chose the candidate.
    straight_stretch<T> stretch_;
    std::optional<T> across_; // f last changed sign in a short step here.
    std::optional<sample_log<T>> probes_;
    std::optional<std::conditional_t<
        is_real_floating, rounding_step<std::conditional_t<is_real_floating, T, double>>, bool>>
        step_;
    phase phase_ = phase::iterating;
    T probe_{};
    verdict<T> outcome_;
};

} // namespace gensec::detail
