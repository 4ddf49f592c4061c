// The root, if there is one, at a dip in |f| with no sign change.
#pragma once

#include <gensec/drivers/all_roots/chart.hpp>
#include <gensec/solvers/resumed_secant.hpp>
#include <gensec/solvers/slope_evidence.hpp>

#include <cstddef>
#include <optional>

namespace gensec::detail {

/// Whether slopes beside sample i show a root there. That also admits one that rounding has put
/// just beyond a bound, as pi is for sin.
template <floating_number T> bool slopes_show_root(const site_tools<T>& tools, std::size_t i) {
    constexpr std::size_t neighbours = 64; // enough to leave the valley's floor
    const chart<T>& samples = tools.samples;
    slope_evidence<T> evidence;
    evidence.note(samples[i]);
    if (i > 0 && i < samples.last()) evidence.assume_dip();
    const auto shows_root = [&](const sample<T>& point) {
        return is_finite(point.fx) && magnitude(point.fx) >= samples.size_at(i) &&
               evidence.shows_root_with(point, tools.tol);
    };
    for (std::size_t away = smaller(neighbours, samples.last() - i); away > 0; --away)
        if (shows_root(samples[i + away])) return true;
    for (std::size_t away = smaller(neighbours, i); away > 0; --away)
        if (shows_root(samples[i - away])) return true;
    if (samples.last() == 0) return false;

    // The samples may all be far off, as at a bound. Probes are worth it if a chord comes close.
    const std::size_t inner = i == 0 ? 1 : i - 1;
    const T reach =
        gap(samples[inner].x, samples[i].x) * (samples.size_at(i) / samples.size_at(inner));
    if (!detail::is_close<T>(samples[i].x + reach, samples[i].x, tools.tol)) return false;
    while (const std::optional<T> x = evidence.probe(tools.tol)) {
        const bool allowed =
            strictly_between(*x, samples[0].x, samples[samples.last()].x) && tools.can_afford(1);
        if (allowed && shows_root({*x, tools.f(*x)})) return true;
    }
    return false;
}

/// A dip may end in rounding noise with no sample on its zeros, so its floor is combed for one.
template <floating_number T> result<T> comb_floor(const site_tools<T>& tools, std::size_t i) {
    constexpr int teeth = 32;
    const chart<T>& samples = tools.samples;
    if (i == 0 || i == samples.last()) return {};
    const auto [first, last] = samples.run_around(i, samples.size_at(i) * T(2));
    const T& lower = samples[first > 0 ? first - 1 : 0].x;
    const T& upper = samples[smaller(last + 1, samples.last())].x;
    for (int n = 1; n < teeth && tools.can_afford(1); ++n) {
        const T x = detail::part_way<T>(lower, upper, T(n) / T(teeth));
        const sample<T> point{x, tools.f(x)};
        if (!is_finite(point.fx) || (!is_zero(point.fx) && same_sign(point.fx, samples[i].fx)))
            continue;
        resumed_secant<T> solver(samples[i], point,
                                 detail::after_spending(tools.wanted, tools.f.calls()));
        return solver.solve(tools.f);
    }
    return {};
}

template <floating_number T> result<T> touching_root(const site_tools<T>& tools, std::size_t i) {
    const sample<T>& dip = tools.samples[i];
    if (!tools.tol.accepts_residual(magnitude(dip.fx)) && !detail::slopes_show_root(tools, i))
        return detail::comb_floor(tools, i);
    return {dip.x, dip.fx, std::nullopt, 0, status::converged};
}

} // namespace gensec::detail
