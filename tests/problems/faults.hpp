// Runs every solver on random formulas, and counts what the oracle finds wrong.
#pragma once

#include "contract.hpp"
#include "oracle.hpp"
#include "tally.hpp"

#include <gensec/gensec.hpp>

#include <algorithm>
#include <complex>
#include <initializer_list>
#include <set>
#include <string>

namespace faults {

template <class T>
inline constexpr auto
    epsilon = static_cast<double>(std::numeric_limits<decltype(std::abs(T()))>::epsilon());

class census {
public:
    census(tally& counts, std::uint64_t seed) : counts_(counts), random_(seed) {}

    /// One new real formula, through the solvers that find one root.
    template <class T> void solve_real() {
        const problems::formula f = draw(true);
        const auto guess = static_cast<T>(draw_guess());
        const gensec::options<T> wanted = draw_options<T>();
        const bool is_bounded = random_.integer(0, 2) == 0;
        const auto far_end = std::numeric_limits<T>::infinity();
        const gensec::bounds<T> around(guess - static_cast<T>(random_.log_uniform(0.5, 50)),
                                       guess + static_cast<T>(random_.log_uniform(0.5, 50)));
        const gensec::bounds<T> limits = is_bounded ? around : gensec::bounds<T>(-far_end, far_end);
        describe<T>(f, guess, limits.lower, limits.upper, wanted);

        std::set<T> points;
        const auto r =
            gensec::find_root([&](T x) { return points.insert(x), f(x); }, guess, limits, wanted);
        counts_.count("a point asked for twice", static_cast<int>(points.size()) != r.evaluations,
                      r, r.evaluations);
        judge("false root, real guess", f, r, wanted, {guess});
        judge_nearness(f, r, guess, limits, wanted);
        judge("false root, plain iteration", f,
              gensec::generalized_secant<T, 3>(guess, guess + 1, wanted).solve(f), wanted,
              {guess, guess + 1});
        if (!(f(around.lower) * f(around.upper) < 0)) return;
        describe<T>(f, guess, around.lower, around.upper, wanted);
        const gensec::bracket<T> range(around.lower, around.upper);
        judge("false root, bracket", f, gensec::find_root(f, range, wanted), wanted, {});
        judge("false root, guess in a bracket", f, gensec::find_root(f, guess, range, wanted),
              wanted, {guess});
    }

    void solve_complex() {
        using complex = std::complex<double>;
        const problems::formula f = draw(false);
        const double real_part = draw_guess();
        const complex guess(real_part, random_.integer(0, 1) == 0 ? 0 : draw_guess());
        const gensec::options<complex> wanted = draw_options<complex>();
        describe<complex>(f, guess, 0.0, 0.0, wanted);
        judge("false root, complex guess", f, gensec::find_root(f, guess, wanted), wanted, {guess});
    }

    /// One new real formula, through find_all_roots and a scan. Only lists that claim to be whole
    /// can miss.
    template <class T> void list_roots() {
        const problems::formula f = draw(true);
        const auto lower = static_cast<T>(random_.integer(0, 3) == 0 ? 0 : random_.uniform(-10, 5));
        const T upper = lower + static_cast<T>(random_.uniform(1, 15));
        const gensec::options<T> wanted = draw_options<T>();
        describe<T>(f, T(0), lower, upper, wanted);
        const std::vector<double> simple =
            oracle::simple_roots<T>(f, static_cast<double>(lower), static_cast<double>(upper));
        judge_list("list", f, gensec::find_all_roots(f, gensec::bounds<T>(lower, upper), wanted),
                   wanted, simple);
        // A scan leaves out a root at its start.
        std::vector<double> later = simple;
        std::erase_if(later, [&](double root) {
            return root - static_cast<double>(lower) <= radius(lower, wanted);
        });
        judge_list("scan", f, checked_calls<T>(counts_, f, lower, upper, wanted).in_order(), wanted,
                   later);
    }

private:
    template <class T>
    void judge_list(const std::string& call, const problems::formula& f,
                    const gensec::root_list<T>& list, const gensec::options<T>& wanted,
                    const std::vector<double>& simple) {
        counts_.count(call + " not claimed to be whole", !list, list.status, list.evaluations);

        std::optional<double> spurious;
        std::optional<double> duplicate;
        const std::size_t stride = 1 + list.size() / 30; // a sample of a long list
        for (std::size_t i = 0; i < list.size(); i += stride) {
            const auto x = static_cast<double>(list[i].root);
            if (!oracle::has_root_near(f, x, radius(list[i].root, wanted), epsilon<T>))
                spurious = x;
            if (i > 0 && !are_distinct(f, static_cast<double>(list[i - 1].root), x)) duplicate = x;
        }
        counts_.count(call + " with a spurious root", spurious.has_value(), spurious.value_or(0));
        counts_.count(call + " with a duplicate", duplicate.has_value(), duplicate.value_or(0));
        if (!list) return;
        std::optional<double> missed;
        for (const double root : simple)
            if (std::none_of(list.begin(), list.end(), [&](const auto& r) {
                    return std::abs(static_cast<double>(r.root) - root) <= radius(r.root, wanted);
                }))
                missed = root;
        counts_.count(call + " that misses a simple root", missed.has_value(), missed.value_or(0));
    }
    /// Formulas that are constant but for rounding, or divide by zero everywhere, have no right
    /// answer.
    problems::formula draw(bool is_real) {
        for (;;) {
            problems::formula f(random_, is_real);
            if (f.text().find("/(x-x)") != std::string::npos) continue;
            for (const double x : {-3.3, -0.4, 0.3, 1.7, 6.1})
                if (abs(oracle::exact(f, x) - oracle::exact(f, x + 0.07)) > 1e-30) return f;
        }
    }

    double draw_guess() {
        return random_.integer(0, 3) == 0 ? random_.integer(-5, 5) : random_.uniform(-8, 8);
    }

    template <class T> gensec::options<T> draw_options() {
        using real = decltype(std::abs(T()));
        const auto tolerance = static_cast<real>(
            std::array{0.0, 1e-8, 1e-3}[static_cast<std::size_t>(random_.integer(0, 2))]);
        return {.abs_tol = random_.integer(0, 1) == 0 ? tolerance : 0, .rel_tol = tolerance};
    }

    template <class T, class Real>
    void describe(const problems::formula& f, T guess, Real lower, Real upper,
                  const gensec::options<T>& wanted) {
        counts_.begin(text_of(f.text(), sizeof(Real) == 4 ? " in float" : "", " from ", guess,
                              " in [", lower, ", ", upper, "], tolerances ", wanted.abs_tol, ' ',
                              wanted.rel_tol));
    }

    /// Rounding in f moves a triple root by the cube root of epsilon.
    template <class T> static double radius(const T& root, const gensec::options<T>& wanted) {
        const auto size = static_cast<double>(std::abs(root));
        const double noise = 4 * std::cbrt(epsilon<T>);
        return 2 * (static_cast<double>(wanted.abs_tol) +
                    static_cast<double>(wanted.rel_tol) * size) +
               noise * std::max(size, 1.0);
    }

    /// Two roots have a hump between them that is higher than at either.
    static bool are_distinct(const problems::formula& f, double a, double b) {
        const oracle::real ends = std::max(abs(oracle::exact(f, a)), abs(oracle::exact(f, b)));
        if (b - a > 0.1) return true;
        const bool cross_back = oracle::exact(f, a) * oracle::exact(f, b) > 0;
        for (const double share : {1e-3, 0.1, 0.3, 0.5, 0.7, 0.9, 1 - 1e-3})
            if (const oracle::real y = oracle::exact(f, a + (b - a) * share);
                !(abs(y) <= ends) || (cross_back && y * oracle::exact(f, a) < 0))
                return a < b;
        return false;
    }

    /// An exact zero at a point that the caller has `given` is a root by definition.
    template <class T>
    void judge(const std::string& kind, const problems::formula& f, const gensec::result<T>& r,
               const gensec::options<T>& wanted, std::initializer_list<T> given) {
        using wide = std::conditional_t<std::is_floating_point_v<T>, double, T>;
        const bool is_given_zero =
            r.residual == T(0) && std::find(given.begin(), given.end(), r.root) != given.end();
        if (r)
            counts_.count(kind,
                          !is_given_zero &&
                              !oracle::has_root_near(f, static_cast<wide>(r.root),
                                                     radius(r.root, wanted), epsilon<T>),
                          r, r.evaluations);
    }

    template <class T>
    void judge_nearness(const problems::formula& f, const gensec::result<T>& r, T start,
                        const gensec::bounds<T>& limits, const gensec::options<T>& wanted) {
        const auto guess = static_cast<double>(start);
        const double lower = std::max(std::min({guess - 3, guess * 3, guess / 3}),
                                      static_cast<double>(limits.lower));
        const double upper = std::min(std::max({guess + 3, guess * 3, guess / 3}),
                                      static_cast<double>(limits.upper));
        std::optional<double> nearest;
        for (const double root : oracle::simple_roots<T>(f, lower, upper))
            if (!nearest || std::abs(root - guess) < std::abs(*nearest - guess)) nearest = root;
        const std::string outcome = text_of(r, ", nearest ", nearest.value_or(0));
        if (nearest) counts_.count("failure beside a simple root", !r, outcome);
        if (!r) return;
        const double distance =
            std::abs(static_cast<double>(r.root) - guess) - radius(r.root, wanted);
        counts_.count("a root three times as far as the nearest",
                      nearest && distance > 3 * std::abs(*nearest - guess), outcome);
    }

    tally& counts_;
    problems::random_source random_;
};

} // namespace faults
