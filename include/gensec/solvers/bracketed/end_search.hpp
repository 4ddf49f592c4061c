// Looks just inside the ends of a bracket that show no plain sign change.
#pragma once

#include <gensec/solvers/common/calling.hpp>
#include <gensec/verdict/replay.hpp>
#include <gensec/verdict/zero.hpp>

#include <array>
#include <initializer_list>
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
/// rounded to its far side. This class calls f until a zero proves to be a root, or a sign change
/// shows, or nothing is left to try. It is run by replay, anew after each answer.
template <floating_number T> class end_search {
public:
    constexpr end_search(replay<T>& log, const end_clues<T>& clues, const precision<T>& format)
        : samples_(log.answers()), clues_(clues),
          format_(format), f_{log,
                              {detail::made_finite(clues.ends[0]),
                               detail::made_finite(clues.ends[1])}} {}

    /// Gives the verdict, or none if there is a `sign_change` to close.
    [[nodiscard]] constexpr std::optional<verdict<T>> run() {
        const auto& [ends, guess, zero, pole] = clues_;
        if (guess && is_root_as_given(*guess)) return root_at(*guess);
        if (zero && is_simple_zero(*zero)) return root_at(*zero);
        for (const T& end : ends) {
            if (is_over() && samples_.find(detail::made_finite(end)) == nullptr) continue;
            if (!is_finite(end)) move_in(end);
            else if (is_root_as_given(end)) return root_at(end);
            else if (end != pole) look_inside(end, other_end(end));
        }
        for (const T& end : ends) {
            if (is_finite(end) && end != pole) approach(end, other_end(end));
            if (guess) approach(*guess, detail::made_finite(end));
        }
        for (const T& x : {zero.value_or(f_.limits.lower), f_.limits.lower, f_.limits.upper})
            if (const std::optional<verdict<T>> root = root_beside_zeros(x)) return root;
        return sign_change() ? std::nullopt : std::optional(conclusion());
    }

    /// Gives the widest pair of neighbouring samples that differ in sign, since a narrow one is
    /// likely a pole. A pair that lies wholly out where x stands for infinity is likely an
    /// overflow, and comes last.
    [[nodiscard]] constexpr std::optional<std::pair<sample<T>, sample<T>>> sign_change() const {
        std::optional<std::pair<sample<T>, sample<T>>> widest;
        T most = T(0);
        for (std::size_t i = 1; i < samples_.size(); ++i) {
            const sample<T>& a = samples_[i - 1];
            const sample<T>& b = samples_[i];
            if (!changes_sign(a.fx, b.fx) || is_left_alone(a) || is_left_alone(b)) continue;
            const T width = is_remote(a, b) ? T(0) : half_difference(b.x, a.x);
            if (!widest || width > most) widest.emplace(a, b);
            most = larger(most, width);
        }
        return widest;
    }

private:
    static constexpr verdict<T> root_at(const T& x) { return {finding::root, {x, T(0)}}; }

    static constexpr bool is_remote(const sample<T>& lower, const sample<T>& upper) {
        return larger(lower.x, T(-upper.x)) >= power_of_two<T>(vast_exponent - 1);
    }

    [[nodiscard]] constexpr bool is_waiting() const { return f_.unbounded.question().has_value(); }

    [[nodiscard]] constexpr bool is_over() const {
        const auto pair = sign_change();
        return pair && !is_remote(pair->first, pair->second);
    }

    [[nodiscard]] constexpr T other_end(const T& x) const {
        return detail::further_end(x, f_.limits);
    }

    // These judge zeros.

    /// Once f has underflowed at one given point, a stretch of zeros at another needs evidence.
    constexpr bool is_root_as_given(const T& x) {
        if (!is_zero(f_(x))) return false;
        if (underflow_at_)
            return detail::is_isolated_zero(f_, x, other_end(x), format_) && !is_waiting();
        if (!detail::is_root_as_given(f_, x, detail::ends_from(x, f_.limits), format_) &&
            !is_waiting())
            underflow_at_ = x;
        return !underflow_at_;
    }

    constexpr bool is_simple_zero(const T& x) {
        return is_zero(f_(x)) && detail::measure_decay(f_, x, other_end(x), format_).order > 0 &&
               !is_waiting();
    }

    constexpr std::optional<verdict<T>> root_beside_zeros(const T& x) {
        if (is_over() || x == underflow_at_ || !is_zero(f_(x))) return std::nullopt;
        const auto outside = detail::find_nonzero(f_, x, detail::ends_from(x, f_.limits));
        if (!outside) return std::nullopt;
        const verdict<T> seen = detail::judge_stretch_of_zeros(
            f_, x, outside->first, outside->second, samples_.peak(), format_);
        const bool is_root = seen.found == finding::root || seen.found == finding::jump;
        return is_root && !is_waiting() ? std::optional(seen) : std::nullopt;
    }

    // These handle infinite ends, poles and NaN.

    /// An infinite end moves in by square roots, while f overflows or underflows out there.
    constexpr void move_in(const T& end) {
        T x = detail::made_finite(end);
        while ((!is_finite(f_(x)) || is_zero(f_(x))) && magnitude(x) >= T(4))
            x = scaled(x, -(exponent_of(x) + 1) / 2);
    }

    /// Gives f just inside an end. It keeps further from a NaN, since a 0/0 cancels to noise there.
    constexpr T look_inside(const T& end, const T& towards) {
        if (is_over() || end == towards || is_zero(f_(end))) return not_a_number<T>();
        return f_(is_nan(f_(end)) ? inside(end, towards, 2 * stride()) : beside(end, towards));
    }

    /// Goes ever nearer to an end that is a pole or NaN, for a root that hugs it. Towards a NaN it
    /// stops once |f| no longer falls.
    constexpr void approach(const T& end, const T& towards) {
        if (const T fx = look_inside(end, towards); is_nan(fx) || are_alike(fx, f_(end))) return;
        T before = not_a_number<T>();
        T x = towards;
        for (exponent_t bits = stride(); !is_over();
             bits += bits < format_.bits() ? stride() : bits) {
            const T nearer = inside(end, towards, bits);
            if (std::exchange(x, nearer) == nearer) return;
            const T size = magnitude(f_(x));
            if (is_nan(f_(end)) && size >= before - before * format_.root_of_epsilon(6)) return;
            before = size;
        }
    }

    /// Gives the bits by which each point of an approach is nearer than the last.
    [[nodiscard]] constexpr int stride() const { return format_.bits() / 8; }

    /// Gives the point that shares so many bits with an end, or else its neighbour.
    [[nodiscard]] constexpr T inside(const T& end, const T& towards, exponent_t bits) const {
        const T reach = detail::length_scale(end, towards);
        const T scale = is_zero(end) ? reach : smaller(reach, magnitude(end));
        return detail::step_towards(end, towards,
                                    larger(scaled(scale, -bits), format_.spacing(end)));
    }

    /// Gives the point that is just past any pole which rounding has moved off the end.
    [[nodiscard]] constexpr T beside(const T& end, const T& towards) const {
        const T clear = detail::clear_of_rounding(end, detail::length_scale(end, towards), format_);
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

    /// Gives the verdict where no neighbours differ in sign. A sign change across zeros makes them
    /// a root.
    [[nodiscard]] constexpr verdict<T> conclusion() const {
        verdict<T> failure{finding::one_sign, samples_[0]};
        bool has_sign = false;
        for (std::size_t i = 0; i < samples_.size(); ++i) {
            const sample<T>& point = samples_[i];
            if (is_zero(point.fx) && zero_run(samples_, i).is_crossed && !is_waiting())
                return root_at(point.x);
            if (is_zero(point.fx) || is_left_alone(point) || failure.found != finding::one_sign)
                continue;
            if (!has_sign || !(magnitude(point.fx) >= magnitude(failure.place.fx)))
                failure = {is_nan(point.fx) ? finding::undefined : finding::one_sign, point};
            has_sign = true;
        }
        return failure;
    }

    const typename replay<T>::samples& samples_;
    const end_clues<T>& clues_;
    precision<T> format_;
    bounded_function<T, replay<T>> f_;
    std::optional<T> underflow_at_; // f has underflowed at this given point.
};

} // namespace gensec::detail
