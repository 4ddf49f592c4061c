// Curves of roots that come close to others, and the slow and sure way to follow them.
#pragma once

#include "function.hpp"

#include <cmath>
#include <complex>
#include <numbers>
#include <string>
#include <type_traits>
#include <vector>

namespace problems {

/// Holds f(x, p) in the type X, and again with more digits.
template <class X> struct branch {
    using wide =
        std::conditional_t<std::is_same_v<X, double>, long double, std::complex<long double>>;

    template <class F>
    branch(std::string title, X start, double first, double last, F equation)
        : name(std::move(title)), f(equation), wide_f(equation), guess(start), first_p(first),
          last_p(last) {}

    std::string name;
    function<X(X, double)> f;
    function<wide(wide, long double)> wide_f;
    X guess; ///< This is near the root at the first p.
    double first_p;
    double last_p;

    /// Gives value i of so many that follow the first.
    [[nodiscard]] double parameter(int i, int count) const {
        return first_p + (last_p - first_p) * i / count;
    }

    /// Gives the roots at those values, by Newton's method over very many steps. Each step is far
    /// shorter than the gap at a near crossing.
    [[nodiscard]] std::vector<X> roots(int count) const {
        constexpr int all_steps = 40'000;
        const auto solved = [&](wide x, long double p, int steps) {
            const wide h = 1e-8L;
            for (int i = 0; i < steps; ++i)
                x -= wide_f(x, p) * (h + h) / (wide_f(x + h, p) - wide_f(x - h, p));
            return x;
        };
        wide x = solved(static_cast<wide>(guess), static_cast<long double>(first_p), 20);
        std::vector<X> all;
        for (int i = 0; i < count; ++i) {
            const auto from = static_cast<long double>(parameter(i, count));
            const auto to = static_cast<long double>(parameter(i + 1, count));
            const int steps = all_steps / count;
            for (int k = 1; k <= steps; ++k)
                x = solved(x, from + (to - from) * k / steps, k < steps ? 1 : 8);
            all.push_back(static_cast<X>(x));
        }
        return all;
    }
};

/// Calls visit(branch) for each of a dozen curves. In each equation P is the real type of X.
template <class Visit> void for_each_branch(Visit visit) {
    using std::cos, std::exp, std::sin, std::sqrt, std::tan;
    using real_branch = branch<double>;
    using complex_branch = branch<std::complex<double>>;
    visit(real_branch("a gap of 1e-1", 1, -1, 1.1,
                      []<class X, class P>(X x, P p) { return x * x - p * p - P(1) / 100; }));
    visit(real_branch("a gap of 1e-3", 1, -1, 1.1,
                      []<class X, class P>(X x, P p) { return x * x - p * p - P(1) / 1'000'000; }));
    visit(real_branch("three coupled modes", 1.5, 0.3, 3, []<class X, class P>(X x, P p) {
        return (x - p) * (x - P(1.5)) * (x - P(2.5)) - (2 * x - 4) / P(10'000);
    }));
    visit(real_branch("a comb of modes", 0, 0, 5,
                      []<class X, class P>(X x, P p) { return sin(x - 3 * p * p) - sin(p) / 2; }));
    visit(real_branch("a slab", 3.2, 0.1, 50,
                      []<class X, class P>(X x, P p) { return x * tan(x) - p; }));
    visit(real_branch("Kepler, e = 0.99", -3, -3, 3.1,
                      []<class X, class P>(X x, P p) { return x - P(99) / 100 * sin(x) - p; }));
    visit(complex_branch("a delay equation", {-2.06, 7.59}, 1, 6,
                         []<class X, class P>(X z, P p) { return z + exp(-p * z); }));
    visit(complex_branch("a root locus", 0, 0, 8, []<class X, class P>(X s, P p) {
        return s * (s + P(1)) * (s + P(2)) + X(p, p / 100);
    }));
    visit(complex_branch("a lossy waveguide", 3.7, 6, 20, []<class X, class P>(X u, P p) {
        return u * tan(u) - sqrt(p * p * X(1, P(1) / 10) - u * u);
    }));
    // Twice round the branch point at -1/e brings Lambert's W back to where it began.
    visit(complex_branch("round Lambert's branch point", -0.78, 0, 4 * std::numbers::pi,
                         []<class X, class P>(X w, P p) {
                             return w * exp(w) + exp(P(-1)) - std::polar(P(1) / 100, p);
                         }));
    visit(complex_branch("a near exceptional point", 1, 0, 2, []<class X, class P>(X z, P p) {
        return z * z - P(1) + X(p, P(1) / 1000) * X(p, P(1) / 1000);
    }));
    visit(complex_branch("a leaky cavity", {7.85, -0.55}, 2, 8,
                         []<class X, class P>(X k, P p) { return cos(k) - X(0, 1) * sin(k) / p; }));
}

} // namespace problems
