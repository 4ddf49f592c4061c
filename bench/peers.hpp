// The solvers that we are measured against, all under one stopping rule.
#pragma once

#include "problems/chandrupatla_method.hpp"

#include <boost/math/tools/toms748_solve.hpp>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>

#include <cmath>
#include <cstdint>
#include <limits>
#include <memory>

namespace peers {

template <class F> double toms748(F f, double lower, double upper) {
    std::uintmax_t steps = step_limit;
    const auto narrow = [](double a, double b) { return narrow_enough(a, b); };
    const auto [a, b] = boost::math::tools::toms748_solve(f, lower, upper, narrow, steps);
    return a + (b - a) / 2;
}

inline constexpr double no_root = std::numeric_limits<double>::quiet_NaN();

/// GSL's Brent. Its state is allocated once, outside what is timed.
class brent {
public:
    brent() { gsl_set_error_handler_off(); }

    template <class F> double operator()(F f, double lower, double upper) const {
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
            if (narrow_enough(s->x_lower, s->x_upper)) return s->root;
        }
        return no_root;
    }

private:
    std::unique_ptr<gsl_root_fsolver, void (*)(gsl_root_fsolver*)> solver_{
        gsl_root_fsolver_alloc(gsl_root_fsolver_brent), gsl_root_fsolver_free};
};

} // namespace peers
