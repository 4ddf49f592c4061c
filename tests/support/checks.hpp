// Checks of the contract that do not rely on the library's own helpers.
#pragma once

#include "problems/function.hpp"
#include "support/catch.hpp"

#include <gensec/gensec.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace checks {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
inline constexpr gensec::options<double> tight{.abs_tol = 1e-14, .rel_tol = 1e-14};

template <class T> T size_of(const T& x) { return x < T(0) ? T(-x) : x; }

/// Whether x is within so many relative rounding errors of the exact value.
template <class T> bool near(const T& x, const T& exact, int roundings = 2) {
    return size_of<T>(x - exact) <=
           T(roundings) * std::numeric_limits<T>::epsilon() * size_of(exact);
}

using real_function = problems::function<double(double)>;

/// Wraps f and keeps every point at which it is called.
struct recorder {
    real_function f;
    std::vector<double> points{};

    double operator()(double x) {
        points.push_back(x);
        return f(x);
    }

    [[nodiscard]] int calls() const { return static_cast<int>(points.size()); }

    [[nodiscard]] bool repeats() const {
        std::vector<double> sorted = points;
        std::sort(sorted.begin(), sorted.end());
        return std::adjacent_find(sorted.begin(), sorted.end()) != sorted.end();
    }

    [[nodiscard]] bool stays_within(double lower, double upper) const {
        return std::all_of(points.begin(), points.end(),
                           [&](double x) { return lower <= x && x <= upper; });
    }
};

inline recorder record(const real_function& f) { return {f}; }

/// Whether a result has the evidence that `converged` claims: an exact zero, or a sign change
/// across an enclosure that holds the root and is within the tolerance or has no value inside.
template <class T, class F>
bool is_verified(const gensec::result<T>& r, F f, const gensec::options<T>& wanted = {}) {
    if (!r || T(f(r.root)) != r.residual) return false;
    if (size_of(r.residual) <= wanted.f_tol) return true;
    if (!r.enclosure) return false;
    const T lower = r.enclosure->lower;
    const T upper = r.enclosure->upper;
    const T middle = lower + (upper - lower) / T(2);
    const bool narrow = upper - lower <= wanted.abs_tol + wanted.rel_tol * size_of(r.root) ||
                        middle == lower || middle == upper;
    return narrow && lower <= r.root && r.root <= upper &&
           (T(f(lower)) < T(0)) != (T(f(upper)) < T(0));
}

} // namespace checks
