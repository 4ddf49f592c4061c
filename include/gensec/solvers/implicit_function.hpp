// Differentiates a root by the implicit function theorem.
#pragma once

#include <gensec/numbers/precision.hpp>

#include <optional>

namespace gensec::detail {

/// Gives the highest order of derivative that Dual carries. Boost.Math states it, and others seldom
/// pass 2.
template <class Dual> consteval int derivative_order() {
    if constexpr (requires { Dual::order_sum; }) return static_cast<int>(Dual::order_sum);
    else return 2;
}

/// Gives f' at x by a central difference, to a third of T's digits at least. Widths are tried on
/// both sides of x's own scale until two that are not in a simple ratio agree. There is none at a
/// multiple root or a jump.
template <class Dual, floating_number T, class F>
std::optional<Dual> checked_slope(const F& f, const T& x) {
    constexpr int widths = 13;
    const int third = precision<T>(x, x).bits() / 3;
    const auto central = [&](const T& width) -> Dual {
        const T above = x + width;
        const T below = x - width;
        return Dual(f(above) - f(below)) / T(above - below);
    };
    const T leeway = power_of_two<T>(-third);
    for (int tried = 0; tried < 2 * widths; ++tried) {
        const T scale = tried < widths && !is_zero(x) ? magnitude(x) : T(1);
        const int turn = (tried % widths + 1) / 2 * (third / 3);
        const T width = scaled(scale, -third + (tried % widths % 2 == 0 ? turn : -turn));
        if (x + width / T(2) == x) continue;
        const Dual slope = central(width);
        if (!(slope < Dual(T(0)) || slope > Dual(T(0)))) continue;
        const Dual ratio = central(width * T(618034) / T(1000000)) / slope;
        if (ratio > Dual(T(T(1) - leeway)) && ratio < Dual(T(T(1) + leeway))) return slope;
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
    const auto residual = [&](const auto& x) -> Dual {
        return f(Dual(zero + x), parameter, others...);
    };
    const std::optional<Dual> slope = detail::checked_slope<Dual>(residual, plain_root);
    if (!slope) return std::nullopt;

    // The implicit function theorem gives f_x dx = -f_p dp. Each pass solves that for what is left
    // of it, with the estimate of f_x. There is one pass for each order, and three more to remove
    // that estimate's error. Nothing depends on how the root was found.
    constexpr int passes = detail::derivative_order<Dual>() + 3;
    Dual root = zero + plain_root;
    for (int pass = 0; pass < passes; ++pass) root = Dual(root - residual(root) / *slope);
    return root;
}

} // namespace gensec::detail
