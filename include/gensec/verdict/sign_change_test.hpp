// The rule "a sign change", for an enclosure that has not ended in the usual way.
#pragma once

#include <gensec/verdict/finding.hpp>
#include <gensec/verdict/pole_test.hpp>
#include <gensec/verdict/tolerance.hpp>

#include <optional>

namespace gensec::detail {

/// Watches an enclosure close, and tells a root from a jump and from a pole by the *rise* of f
/// across it, which shrinks with the width at a root alone.
template <floating_number T> class sign_change_test {
public:
    constexpr sign_change_test(const sample<T>& a, const sample<T>& b)
        : checkpoint_(chord_of(a, b)), first_half_width_(checkpoint_.half_width) {}

    /// Notes that `points.newest` has just replaced `points.dropped`.
    constexpr void observe(const triple<T>& points, const precision<T>& format) {
        poles_.observe(points);
        const chord before = chord_of(points.dropped, points.opposite);
        const T scale = larger(magnitude(points.newest.x), smaller(first_half_width_, T(1)));
        if (before.half_width >= scale * format.root_of_epsilon(3)) coarse_rise_ = before.half_rise;

        const chord now = chord_of(points.newest, points.opposite);
        if (now.half_width > checkpoint_.half_width / T(narrowing)) return;
        const bool in_step = is_finite(checkpoint_.half_rise) &&
                             now.half_rise < checkpoint_.half_rise && !is_zero(now.half_width) &&
                             now.half_rise / checkpoint_.half_rise <=
                                 now.half_width / checkpoint_.half_width * T(leeway);
        checks_passed_ = in_step ? checks_passed_ + 1 : 0;
        checkpoint_ = now;
    }

    /// For ends within the tolerance; none if they must close further to tell.
    [[nodiscard]] constexpr std::optional<finding> when_narrow(const triple<T>& points,
                                                               const tolerance<T>& tol) const {
        const bool is_root = is_finite(points.newest.fx) && is_finite(points.opposite.fx) &&
                             poles_.rules_out_pole() && (tol.accepts_jump() || checks_passed_ >= 2);
        return is_root ? std::optional(finding::root) : std::nullopt;
    }

    /// For ends that can close no further. Rounding makes steps in any f, so a jump must have kept
    /// half its rise since the ends shared only a third of their digits.
    [[nodiscard]] constexpr finding when_closed(const triple<T>& points) const {
        if (!is_finite(points.newest.fx) || !is_finite(points.opposite.fx) || poles_.is_pole())
            return finding::pole;
        const T half_rise = chord_of(points.newest, points.opposite).half_rise;
        return coarse_rise_ && half_rise > *coarse_rise_ / T(2) ? finding::jump : finding::root;
    }

private:
    /// f is continuous if, twice in a row, the width fell eightfold and the slope no more than
    /// doubled.
    static constexpr int narrowing = 8;
    static constexpr int leeway = 2;

    struct chord {
        T half_width{};
        T half_rise{};
    };

    static constexpr chord chord_of(const sample<T>& a, const sample<T>& b) {
        return {magnitude(half_difference(a.x, b.x)), magnitude(half_difference(a.fx, b.fx))};
    }

    pole_test<T> poles_;
    chord checkpoint_;
    T first_half_width_{};
    std::optional<T> coarse_rise_;
    int checks_passed_ = 0;
};

} // namespace gensec::detail
