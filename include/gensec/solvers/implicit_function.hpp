// Differentiates a root by the implicit function theorem.
#pragma once

#include <gensec/numbers/duals.hpp>
#include <gensec/vocabulary/starts.hpp>

#include <array>
#include <optional>

namespace gensec::detail {

/// Holds the slopes of the two chords from a sample, one to each side.
template <floating_number T> struct chord_pair {
    T width;
    T left;
    T right;

    template <class F> chord_pair(const F& f, const sample<T>& at, const T& reach) : width(reach) {
        const auto chord = [&](const T& x) -> T { return (f(x) - at.fx) / (x - at.x); };
        left = chord(at.x - width);
        right = chord(at.x + width);
    }

    [[nodiscard]] T slope() const { return halfway(left, right); }

    /// This is f'' times the width where f is smooth, and the jump of f' at a kink.
    [[nodiscard]] T bend() const { return right - left; }
};

/// Says what two pairs of chords from one sample show of f' there.
enum class slope_evidence { smooth, kink, none };

/// This ratio of the inner chords to the outer is far from any simple one, so the steps of a noisy
/// f seldom give both the same slope.
template <floating_number T> T inner_share() { return T(618034) / T(1000000); }

/// f is smooth if the two means agree to so many bits, and the bend vanishes with the width. It has
/// a kink if each side agrees with itself, and they differ by more than rounding could make them.
template <floating_number T>
slope_evidence compare_chords(const chord_pair<T>& inner, const chord_pair<T>& outer, int bits) {
    constexpr int noise_in_bend = 16; // Its extrapolation magnifies rounding errors about so much.
    const T size = magnitude(outer.slope());
    const T allowed = scaled(size, -bits);
    const T share = detail::inner_share<T>();
    const T bend_at_x = magnitude(T((inner.bend() - outer.bend() * share) / (T(1) - share)));
    if (gap(inner.slope(), outer.slope()) <= allowed && bend_at_x <= allowed * T(noise_in_bend))
        return slope_evidence::smooth;
    const bool is_steady =
        gap(inner.left, outer.left) <= allowed && gap(inner.right, outer.right) <= allowed;
    return is_steady && bend_at_x > scaled(size, 1 - bits / 2) ? slope_evidence::kink
                                                               : slope_evidence::none;
}

/// Gives chords whose mean is f' to so many bits. There are none at a multiple root, a kink or a
/// jump.
///
/// The first width is the least that the rounding of a well-scaled f allows. A kink within it calls
/// for a narrower one, and more noise for a wider one, at last on the scale of 1 rather than of x.
template <floating_number T, class F>
std::optional<chord_pair<T>> smooth_chords(const F& f, const sample<T>& at, const T& size,
                                           int bits) {
    constexpr int narrower = 3;
    constexpr int wider = 9;
    const int stride = bits / 3;
    const int first = -bits - 3 * stride;
    for (const T& scale : std::array<T, 2>{size, T(1)}) {
        bool has_seen_kink = false;
        for (int tried = 0; tried <= narrower + wider; ++tried) {
            // Wider chords could span this kink and the next, and show neither.
            if (tried > narrower && has_seen_kink) return std::nullopt;
            const T width =
                scaled(scale, first + stride * (tried <= narrower ? -tried : tried - narrower));
            if (at.x + width / T(2) == at.x) continue;
            const chord_pair<T> outer(f, at, width);
            if (!is_finite(outer.slope()) || is_zero(outer.slope())) continue;
            const chord_pair<T> inner(f, at, width * detail::inner_share<T>());
            const slope_evidence shown = detail::compare_chords(inner, outer, bits);
            if (shown == slope_evidence::smooth) return outer;
            has_seen_kink = has_seen_kink || shown == slope_evidence::kink;
        }
    }
    return std::nullopt;
}

/// Holds a root and f' there, of which so many bits are right.
template <floating_number T> struct simple_root {
    T x;
    T slope;
    int slope_bits;
};

/// Takes Newton's steps from a root that may be loose, until the chords show f' at the true one.
template <floating_number T, class F>
std::optional<simple_root<T>> settle_on_root(const F& f, const T& start) {
    constexpr int approach = 8; // So many steps may pass before each one doubles the digits.
    const precision<T> format(start, start);
    const int third = format.bits() / 3;
    T x = start;
    for (auto steps = approach + detail::ceil_log2(format.bits()); steps > 0; --steps) {
        const sample<T> at{x, f(x)};
        const auto chords =
            detail::smooth_chords(f, at, larger(magnitude(x), magnitude(start)), third);
        if (!chords) break;
        const T slope = chords->slope();
        const T step = at.fx / slope;
        const T share = magnitude(step) / chords->width;
        // The root must lie among the chords, and f' must not change on the way to it.
        if (share < T(1) / T(2) &&
            magnitude(chords->bend()) * share <= scaled(magnitude(slope), -third)) {
            const auto spanned = exponent_of(chords->width) - exponent_of(format.spacing(x));
            return simple_root<T>{
                x, slope, static_cast<int>(clamped(spanned, exponent_t{1}, exponent_t{third}))};
        }
        x = x - step;
    }
    return std::nullopt;
}

template <class F, floating_number T, class Dual, class... Others>
std::optional<Dual> root_with_derivatives(F& f, const T& plain_root, const Dual& parameter,
                                          const Others&... others) {
    const raised_default<T> finer(plain_root);
    // This zero has a full set of derivatives, since Eigen cannot mix vectors of them that differ
    // in length.
    const Dual zero = parameter - parameter; // NOLINT(misc-redundant-expression)
    const auto residual = [&](const Dual& x) -> Dual { return f(x, parameter, others...); };
    const std::optional<simple_root<T>> simple = detail::settle_on_root(
        [&](const T& x) { return detail::value_of<T>(residual(Dual(zero + x))); }, plain_root);
    if (!simple) return std::nullopt;

    // The implicit function theorem gives f_x dx = -f_p dp. Each pass solves that for what is left
    // of it, with the estimate of f_x. There is one pass for each order, and more to remove that
    // estimate's error. Nothing depends on how the root was found.
    const int passes = detail::most_derivatives<Dual, T>() + 1 +
                       precision<T>(plain_root, plain_root).bits() / simple->slope_bits;
    Dual root = zero + simple->x;
    for (int pass = 0; pass < passes; ++pass) root = Dual(root - residual(root) / simple->slope);
    return root;
}

} // namespace gensec::detail
