// Looks just inside the ends of a bracket that show no plain sign change.
#pragma once

#include <gensec/solvers/common/calling.hpp>
#include <gensec/verdict/replay.hpp>
#include <gensec/verdict/zero.hpp>

#include <array>
#include <cstddef>
#include <optional>
#include <utility>

namespace gensec::detail {

/// Holds the ends of a bracket, and the other points that bear on their search.
template <floating_number T> struct end_clues {
    std::array<T, 2> ends; ///< They are looked at in this order. Either may be infinite.
    /// This is the caller's guess, if f is zero or NaN there.
    std::optional<T> guess = std::nullopt;
    std::optional<T> zero = std::nullopt; ///< A prediction or a step ran into this zero.
    std::optional<T> pole = std::nullopt; ///< This end has proved to be a pole.
};

/// At an end f may be zero. It may be NaN, as sin(x)/x is. Or the end may be a pole that was
/// rounded to its far side. This class keeps no state: from the samples so far, it says which point
/// is wanted next, or that a zero is a root, or that a sign change shows, or that nothing is left
/// to try.
template <floating_number T> class end_search {
public:
    constexpr end_search(const sample_log<T>& samples, const end_clues<T>& clues,
                         const length_scale<T>& lengths, const precision<T>& format)
        : samples_(samples), clues_(clues), lengths_(lengths), format_(format),
          limits_(detail::made_finite(clues.ends[0]), detail::made_finite(clues.ends[1])) {}

    /// Gives a question or a verdict. There is neither if a `sign_change` is to be closed.
    [[nodiscard]] constexpr std::optional<reply<T>> next() const {
        if (const auto step = isolated_zero()) return step;
        const auto pair = sign_change();
        if (pair && !must_wait(pair->first, pair->second)) return std::nullopt;
        if (const std::optional<T> x = crossed_zero(); x && is_zero(*x))
            return reply<T>{std::nullopt, root_at(*x)};
        if (!samples_.is_full()) {
            if (const std::optional<T> x = first_look()) return reply<T>{x};
            if (const auto step = stretch_of_zeros()) return step;
            if (const std::optional<T> x = closer_look()) return reply<T>{x};
        }
        if (pair) return std::nullopt;
        return reply<T>{std::nullopt, conclusion()};
    }

    /// Gives what stands if no question is answered: a zero at a given point, unless f has been
    /// seen to underflow; or else one sign at both ends.
    [[nodiscard]] constexpr std::optional<verdict<T>> presumption() const {
        bool has_underflowed = false;
        for (const sample<T>& point : samples_)
            has_underflowed =
                has_underflowed ||
                (is_signed(point) &&
                 detail::is_near_underflow(magnitude(point.fx), samples_.peak(), format_));
        for (const T& x : given_points())
            if (is_zero_at(x) && !has_underflowed) return root_at(x);
        const sample<T>* const first = samples_.find(clues_.ends[0]);
        const sample<T>* const second = samples_.find(clues_.ends[1]);
        if (clues_.pole || !first || !second || !is_signed(*first) || !is_signed(*second))
            return std::nullopt;
        return conclusion();
    }

    /// Gives the widest pair of neighbouring samples that differ in sign, since a narrow one is
    /// likely a pole. A pair that must wait comes last.
    [[nodiscard]] constexpr std::optional<std::pair<sample<T>, sample<T>>> sign_change() const {
        std::optional<std::pair<sample<T>, sample<T>>> widest;
        T most = T(0);
        for (std::size_t i = 1; i < samples_.size(); ++i) {
            const sample<T>& a = samples_[i - 1];
            const sample<T>& b = samples_[i];
            if (!changes_sign(a.fx, b.fx) || is_left_alone(a) || is_left_alone(b)) continue;
            const T width = must_wait(a, b) ? T(0) : half_difference(b.x, a.x);
            if (!widest || width > most) widest.emplace(a, b);
            most = larger(most, width);
        }
        return widest;
    }

private:
    using probing_function = bounded_function<T, logged_function<T>>;

    static constexpr verdict<T> root_at(const T& x) { return {finding::root, {x, T(0)}}; }

    /// Says whether a sign change must wait. One that lies wholly out where x stands for infinity
    /// is likely an overflow. One beside a zero at a given point is likely the noise about that
    /// root.
    [[nodiscard]] constexpr bool must_wait(const sample<T>& lower, const sample<T>& upper) const {
        constexpr int beside = 16; // That is within one part in this of the length scale.
        for (const T& x : given_points())
            if (is_zero_at(x) && larger(magnitude(half_difference(lower.x, x)),
                                        magnitude(half_difference(upper.x, x))) <
                                     lengths_.towards(x, other_end(x)) / T(beside))
                return true;
        return scaled(larger(lower.x, T(-upper.x)), -vast_exponent / 2) >= lengths_.unit();
    }

    [[nodiscard]] constexpr T other_end(const T& x) const {
        return detail::further_end(x, limits_);
    }

    [[nodiscard]] constexpr std::array<T, 3> given_points() const {
        return {clues_.guess.value_or(clues_.ends[0]), clues_.ends[0], clues_.ends[1]};
    }

    [[nodiscard]] constexpr bool is_zero_at(const T& x) const {
        const sample<T>* const known = samples_.find(x);
        return known != nullptr && is_zero(known->fx);
    }

    // These judge zeros. Each gives a question or a root, if it has one.

    template <class Judge> [[nodiscard]] constexpr reply<T> consult(Judge judge) const {
        return detail::replay(samples_, [&](logged_function<T>& logged) {
            probing_function f{logged, limits_};
            return judge(f);
        });
    }

    /// A zero at a given point is a root if f has its digits right beside it. One that the solver
    /// ran into must also be reached as a power of the distance.
    [[nodiscard]] constexpr std::optional<reply<T>> isolated_zero() const {
        const auto shown_by = [&](const T& x, auto test) -> std::optional<reply<T>> {
            if (!is_zero_at(x)) return std::nullopt;
            const reply<T> step = consult([&](probing_function& f) {
                return test(f) ? root_at(x) : verdict<T>{finding::one_sign, {}};
            });
            return step.question || detail::is_root(step.found.found) ? std::optional(step)
                                                                      : std::nullopt;
        };
        for (const T& x : given_points())
            if (const auto step = shown_by(x, [&](probing_function& f) {
                    return detail::is_isolated_zero(f, x, other_end(x), lengths_, format_);
                }))
                return step;
        if (!clues_.zero) return std::nullopt;
        const T& x = *clues_.zero;
        return shown_by(x, [&](probing_function& f) {
            return detail::measure_decay(f, x, other_end(x), lengths_, format_).order > 0;
        });
    }

    /// A stretch at a given point stands unless f has underflowed, there or at an earlier one. Any
    /// other stretch needs evidence.
    [[nodiscard]] constexpr std::optional<reply<T>> stretch_of_zeros() const {
        const std::array<T, 6> places{given_points()[0], clues_.ends[0],
                                      clues_.ends[1],    clues_.zero.value_or(limits_.lower),
                                      limits_.lower,     limits_.upper};
        bool has_underflowed = false;
        for (std::size_t i = 0; i < places.size(); ++i) {
            const T& x = places[i];
            if (!is_zero_at(x)) continue;
            const bool is_trusted = i < given_points().size() && !has_underflowed;
            const reply<T> step = consult([&](probing_function& f) -> verdict<T> {
                const std::array<T, 2> limits = detail::ends_from(x, limits_);
                if (is_trusted) return detail::judge_given_zero(f, x, limits, lengths_, format_);
                const auto outside = detail::find_nonzero(f, x, limits, lengths_);
                if (!outside) return {finding::one_sign, {}};
                return detail::judge_stretch_of_zeros(f, x, outside->first, outside->second,
                                                      samples_.peak(), lengths_, format_);
            });
            if (step.question || status_of(step.found.found, true) == status::converged)
                return step;
            has_underflowed = has_underflowed || step.found.found == finding::underflow;
        }
        return std::nullopt;
    }

    // These handle infinite ends, poles and NaN. Each gives the first point that it lacks.

    /// Finds a sign at or near each end. Only then does it look past an end that has one.
    [[nodiscard]] constexpr std::optional<T> first_look() const {
        for (const bool past_signs : std::array<bool, 2>{false, true})
            for (const T& end : clues_.ends) {
                const sample<T>* const known = samples_.find(end);
                if (end == clues_.pole || (known && is_signed(*known) && !past_signs)) continue;
                if (const std::optional<T> x =
                        is_finite(end) ? look_inside(end, other_end(end)) : move_in(end))
                    return x;
            }
        return std::nullopt;
    }

    [[nodiscard]] constexpr std::optional<T> closer_look() const {
        for (const T& end : clues_.ends) {
            std::optional<T> x;
            if (is_finite(end) && end != clues_.pole) x = approach(end, other_end(end));
            if (!x && clues_.guess) x = approach(*clues_.guess, detail::made_finite(end));
            if (x) return x;
        }
        return std::nullopt;
    }

    /// While f overflows or underflows at an infinite end, that moves in to its geometric mean with
    /// the unit.
    [[nodiscard]] constexpr std::optional<T> move_in(const T& end) const {
        const exponent_t unit = exponent_of(lengths_.unit());
        for (T x = detail::made_finite(end); limits_.lower <= x && x <= limits_.upper;
             x = scaled(x, -(exponent_of(x) - unit + 1) / 2)) {
            const sample<T>* const known = samples_.find(x);
            if (known == nullptr) return x;
            if ((is_finite(known->fx) && !is_zero(known->fx)) || exponent_of(x) < unit + 2) break;
        }
        return std::nullopt;
    }

    /// Samples an end, and then just inside it.
    [[nodiscard]] constexpr std::optional<T> look_inside(const T& end, const T& towards) const {
        const sample<T>* const known = samples_.find(end);
        if (known == nullptr) return end;
        const T x = just_inside(*known, towards);
        return samples_.find(x) == nullptr ? std::optional(x) : std::nullopt;
    }

    /// Goes ever nearer to an end that is a pole or NaN, for a root that hugs it. Towards a NaN it
    /// stops once |f| no longer falls.
    [[nodiscard]] constexpr std::optional<T> approach(const T& end, const T& towards) const {
        if (const std::optional<T> x = look_inside(end, towards)) return x;
        const sample<T>& at_end = *samples_.find(end);
        const sample<T>& first = *samples_.find(just_inside(at_end, towards));
        if (first.x == end || is_nan(first.fx) || are_alike(first.fx, at_end.fx))
            return std::nullopt;
        const sample<T>* before = nullptr;
        for (exponent_t bits = stride();; bits += bits < format_.bits() ? stride() : bits) {
            const T x = inside(end, towards, bits);
            const sample<T>* const known = samples_.find(x);
            if (known == nullptr) return x;
            if (known == before ||
                (before && is_nan(at_end.fx) &&
                 magnitude(known->fx) >=
                     magnitude(before->fx) * (T(1) - format_.root_of_epsilon(6))))
                return std::nullopt;
            before = known;
        }
    }

    /// Gives the bits by which each point of an approach is nearer than the last.
    [[nodiscard]] constexpr int stride() const { return format_.bits() / 8; }

    /// Gives the first point to try inside an end, or that end if there is none. It keeps further
    /// from a NaN, since a 0/0 cancels to noise there.
    [[nodiscard]] constexpr T just_inside(const sample<T>& end, const T& towards) const {
        if (end.x == towards || is_zero(end.fx)) return end.x;
        const T x = is_nan(end.fx) ? inside(end.x, towards, 2 * stride()) : beside(end.x, towards);
        return limits_.lower <= x && x <= limits_.upper ? x : end.x;
    }

    /// Gives the point that shares so many bits with an end, or else its neighbour.
    [[nodiscard]] constexpr T inside(const T& end, const T& towards, exponent_t bits) const {
        const T reach = lengths_.towards(end, towards);
        const T scale = is_zero(end) ? reach : smaller(reach, magnitude(end));
        const T x =
            detail::step_towards(end, towards, larger(scaled(scale, -bits), format_.spacing(end)));
        return clamped(x, limits_.lower, limits_.upper);
    }

    /// Gives the point that is just past any pole which rounding has moved off the end.
    [[nodiscard]] constexpr T beside(const T& end, const T& towards) const {
        const T clear = detail::clear_of_rounding(end, lengths_.towards(end, towards), format_);
        return detail::step_towards(end, towards,
                                    larger(clear, format_.noise_floor(magnitude(end))));
    }

    /// From a pole or a root to the point `beside` it, |f| changes by more than this allows.
    static constexpr bool are_alike(const T& a, const T& b) {
        constexpr int factor = 4;
        return !is_nan(a) && !is_nan(b) &&
               larger(magnitude(a), magnitude(b)) / T(factor) < smaller(magnitude(a), magnitude(b));
    }

    /// Says whether a sample's sign is to be ignored. It is at a known pole, and beside an ordinary
    /// end, whose own sign stands.
    [[nodiscard]] constexpr bool is_left_alone(const sample<T>& point) const {
        for (const T& end : clues_.ends)
            if (const sample<T>* const known = samples_.find(end);
                known && is_signed(*known) && point.x == beside(end, other_end(end)))
                return is_nan(point.fx) ||
                       (changes_sign(point.fx, known->fx) && are_alike(point.fx, known->fx));
        return point.x == clues_.pole;
    }

    /// Gives the middle of zeros across which f changes sign, which makes them a root.
    [[nodiscard]] constexpr std::optional<T> crossed_zero() const {
        for (std::size_t i = 0; i < samples_.size(); ++i) {
            if (!is_zero(samples_[i].fx)) continue;
            const zero_run run(samples_, i);
            if (run.is_crossed) return samples_[run.middle].x;
            i = run.last;
        }
        return std::nullopt;
    }

    /// Gives the verdict where no neighbours differ in sign.
    [[nodiscard]] constexpr verdict<T> conclusion() const {
        if (const std::optional<T> x = crossed_zero()) return root_at(*x);
        verdict<T> failure{finding::one_sign, samples_[0]};
        bool has_sign = false;
        for (const sample<T>& point : samples_) {

            if (is_zero(point.fx) || is_left_alone(point) || failure.found != finding::one_sign)
                continue;
            if (!has_sign || !(magnitude(point.fx) >= magnitude(failure.place.fx)))
                failure = {is_nan(point.fx) ? finding::undefined : finding::one_sign, point};
            has_sign = true;
        }
        return failure;
    }

    const sample_log<T>& samples_;
    const end_clues<T>& clues_;
    length_scale<T> lengths_;
    precision<T> format_;
    bounds<T> limits_;
};

} // namespace gensec::detail
