// The solvers that we are measured against, all under one stopping rule.
#pragma once

#include "problems/chandrupatla_method.hpp"

#include <boost/math/tools/toms748_solve.hpp>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <ql/math/solvers1d/brent.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <memory>
#include <utility>

namespace peers {

template <stopping_rule Width = allowed_width, class F>
double toms748(F f, double lower, double upper) {
    std::uintmax_t steps = step_limit;
    const auto narrow = [](double a, double b) { return narrow_enough<Width>(a, b); };
    const auto [a, b] = boost::math::tools::toms748_solve(f, lower, upper, narrow, steps);
    return a + (b - a) / 2;
}

/// Brent's method as a template, so that f is inlined as it is for us. It follows chapter 4 of R.
/// P. Brent, "Algorithms for Minimization without Derivatives" (1973).
template <stopping_rule Width, class F> double inlined_brent(F f, double lower, double upper) {
    struct point {
        double x;
        double fx;
    };
    point previous{lower, f(lower)};
    point best{upper, f(upper)};
    point opposite = previous;
    double step = best.x - previous.x;
    double step_before = step;
    while (true) {
        if (std::abs(opposite.fx) < std::abs(best.fx)) {
            previous = best;
            std::swap(best, opposite);
        }
        const double least = Width(best.x) / 2;
        const double half = (opposite.x - best.x) / 2;
        if (std::abs(half) <= least || best.fx == 0) return best.x;

        // The step is above / below, and is divided out only if it is taken.
        bool interpolates =
            std::abs(step_before) >= least && std::abs(previous.fx) > std::abs(best.fx);
        if (interpolates) {
            const double fall = best.fx / previous.fx;
            double above = 2 * half * fall;
            double below = 1 - fall;
            if (previous.x != opposite.x) { // Three points give an inverse parabola.
                const double outer = previous.fx / opposite.fx;
                const double inner = best.fx / opposite.fx;
                above = fall *
                        (2 * half * outer * (outer - inner) - (best.x - previous.x) * (inner - 1));
                below = (outer - 1) * (inner - 1) * (fall - 1);
            }
            if (above > 0) below = -below;
            above = std::abs(above);
            // It must stay within three quarters of the enclosure, and be half the step before
            // last.
            interpolates = 2 * above < std::min(3 * half * below - std::abs(least * below),
                                                std::abs(step_before * below));
            if (interpolates) step_before = std::exchange(step, above / below);
        }
        if (!interpolates) step = step_before = half;

        previous = best;
        best.x += std::abs(step) > least ? step : std::copysign(least, half);
        best.fx = f(best.x);
        if ((best.fx > 0) == (opposite.fx > 0)) {
            opposite = previous;
            step = step_before = best.x - previous.x;
        }
    }
}

/// QuantLib's Brent is a template too. It needs a guess, and only takes an absolute tolerance, to
/// which it adds a few roundings. So it is given the width at the true root.
template <class F>
double quantlib_brent(F f, double guess, double lower, double upper, double width) {
    QuantLib::Brent solver;
    solver.setMaxEvaluations(step_limit);
    return solver.solve(f, width, guess, lower, upper);
}

inline constexpr double no_root = std::numeric_limits<double>::quiet_NaN();

/// GSL's Brent. Its state is allocated once, outside what is timed.
class brent {
public:
    brent() { gsl_set_error_handler_off(); }

    template <class F> double operator()(F f, double lower, double upper) const {
        return solve<allowed_width>(f, lower, upper);
    }

    template <stopping_rule Width, class F> double solve(F f, double lower, double upper) const {
        // GSL goes on for a step after an exact zero; that call is not held against it.
        struct context {
            F& f;
            double zero_at = no_root;
        } state{f};
        const auto call = [](double x, void* data) {
            auto& c = *static_cast<context*>(data);
            const double y = c.f(x);
            if (y == 0) c.zero_at = x;
            return y;
        };
        gsl_function function{call, &state};
        gsl_root_fsolver* const s = solver_.get();
        if (gsl_root_fsolver_set(s, &function, lower, upper) != GSL_SUCCESS) return no_root;
        for (int step = 0; step < step_limit; ++step) {
            if (!std::isnan(state.zero_at)) return state.zero_at;
            if (gsl_root_fsolver_iterate(s) != GSL_SUCCESS) break;
            if (narrow_enough<Width>(s->x_lower, s->x_upper)) return s->root;
        }
        return no_root;
    }

private:
    std::unique_ptr<gsl_root_fsolver, void (*)(gsl_root_fsolver*)> solver_{
        gsl_root_fsolver_alloc(gsl_root_fsolver_brent), gsl_root_fsolver_free};
};

} // namespace peers
