// Puts the typed families through every call. Roots are judged by bisection in long double.
#pragma once

#include "contract.hpp"
#include "typed_equations.hpp"

#include <utility>

namespace faults {

/// One equation in T, and what its exact form says of a claimed root.
template <class T> class known_equation {
    using wide = long double;

public:
    known_equation(problems::equation<T> typed, problems::equation<wide> exact,
                   problems::crossing direction)
        : typed_(std::move(typed)), exact_(std::move(exact)), root_(bisect(direction)) {}

    [[nodiscard]] const problems::equation<T>& typed() const { return typed_; }
    [[nodiscard]] double root() const { return static_cast<double>(root_); }

    [[nodiscard]] double slope() const {
        const wide step = root_ / 1024;
        return static_cast<double>((exact_.f(root_ + step) - exact_.f(root_ - step)) / (2 * step));
    }

    void add_noise(double height, std::uint64_t seed) {
        typed_.f = [=, f = typed_.f](T x) {
            return f(x) + static_cast<T>(height * problems::noise(static_cast<double>(x), seed));
        };
    }

    [[nodiscard]] bool is_root(T x, const gensec::options<T>& wanted) const {
        return is_near(x, root_, wanted) ||
               (exact_.trivial_root && is_near(x, *exact_.trivial_root, wanted));
    }

    /// Two roots within the tolerance may be listed as one.
    [[nodiscard]] bool is_whole(const gensec::root_list<T>& list,
                                const gensec::options<T>& wanted) const {
        return std::any_of(list.begin(), list.end(),
                           [&](const auto& r) { return is_near(r.root, root_, wanted); }) &&
               list.size() == (exact_.trivial_root ? 2U : 1U);
    }

    /// The same for a scan, which leaves out a root at its start.
    [[nodiscard]] bool is_whole_from(T start, gensec::root_list<T> list,
                                     gensec::options<T> wanted) const {
        if (is_whole(list, wanted)) return true;
        // The enclosure of such a root reaches to within the tolerance of the start.
        wanted.abs_tol *= 2;
        wanted.rel_tol *= 2;
        list.push_back({.root = start});
        return is_root(start, wanted) && is_whole(list, wanted);
    }

private:
    [[nodiscard]] wide bisect(problems::crossing direction) const {
        constexpr wide beyond_any_root = 1e6L;
        wide below = std::max(exact_.lower, -beyond_any_root);
        wide above = std::min(exact_.upper, beyond_any_root);
        for (int step = 0; step < 110; ++step) {
            const wide middle = (below + above) / 2;
            const bool is_short =
                (exact_.f(middle) < 0) == (direction == problems::crossing::upwards);
            (is_short ? below : above) = middle;
        }
        return below;
    }

    /// How far from a root the errors of f in T can put a zero or a sign change.
    [[nodiscard]] wide blur(wide root) const {
        constexpr int samples = 8; // on each side
        const auto epsilon = static_cast<wide>(std::numeric_limits<T>::epsilon());
        wide distance = epsilon * std::max(std::abs(root), 1e-9L);
        for (; distance < exact_.upper - exact_.lower; distance *= 2) {
            wide error = 0;
            wide rise = std::numeric_limits<wide>::infinity();
            for (int i = -samples; i <= samples; ++i) {
                const auto x = static_cast<T>(root + distance * i / samples);
                if (x <= typed_.lower || x >= typed_.upper) continue;
                const wide fx = exact_.f(static_cast<wide>(x));
                error = std::fmax(error, std::abs(static_cast<wide>(typed_.f(x)) - fx));
                if (std::abs(i) == samples) rise = std::fmin(rise, std::abs(fx));
            }
            if (rise > 2 * error && std::isfinite(rise)) break;
        }
        return 4 * distance;
    }

    [[nodiscard]] bool is_near(T x, wide root, const gensec::options<T>& wanted) const {
        const wide miss = std::abs(static_cast<wide>(x) - root) -
                          static_cast<wide>(wanted.abs_tol + wanted.rel_tol * std::abs(x));
        return miss <= 0 || miss <= blur(root);
    }

    problems::equation<T> typed_;
    problems::equation<wide> exact_;
    wide root_;
};

template <class T> struct drawn_equation {
    std::string name;
    known_equation<T> equation;
    problems::function<T(T)> neighbour; ///< f one step back in a sweep
};

/// Gives what draws one equation of each family that it is called with, and hands it to `take`.
template <class T>
auto drawing(problems::random_source& random,
             problems::function<void(const drawn_equation<T>&)> take) {
    return [&random, take](const char* name, problems::crossing direction,
                           const problems::parameter_ranges& ranges, auto make) {
        const auto draw = [&](std::size_t i) { return static_cast<T>(ranges[i].draw(random)); };
        const std::array<T, 3> p{draw(0), draw(1), draw(2)};
        const auto wide = [&](std::size_t i) { return static_cast<long double>(p[i]); };
        const auto back = [&](std::size_t i) { return p[i] - p[i] / 128; };
        take({text_of(name, sizeof(T) == 4 ? " in float" : "", " (", p[0], ", ", p[1], ", ", p[2],
                      ')'),
              {make(p[0], p[1], p[2]), make(wide(0), wide(1), wide(2)), direction},
              make(back(0), back(1), back(2)).f});
    };
}

template <class T> class family_census {
public:
    family_census(tally& counts, problems::random_source& random)
        : counts_(counts), random_(random) {}

    /// One new equation of each family. The typed ones are solved with and without a tolerance.
    void run() {
        problems::for_each_typed_family(
            drawing<T>(random_, [&](const drawn& problem) { solve_typed(problem); }));
        problems::for_each_simulated_family(
            drawing<T>(random_, [&](const drawn& problem) { solve_noisy(problem); }));
    }

private:
    using drawn = drawn_equation<T>;

    void solve_typed(const drawn& problem) {
        const problems::equation<T>& typed = problem.equation.typed();
        const double root = problem.equation.root();
        const auto lower = static_cast<double>(typed.lower);
        const auto upper = static_cast<double>(typed.upper);
        const auto tolerance = static_cast<T>(random_.log_uniform(1e-12, 1e-3));
        for (const gensec::options<T>& wanted :
             {gensec::options<T>{}, random_.integer(0, 1) == 0
                                        ? gensec::options<T>{.abs_tol = tolerance}
                                        : gensec::options<T>{.rel_tol = tolerance}}) {
            const double guess = std::isfinite(upper - lower) ? random_.uniform(lower, upper)
                                                              : root * random_.log_uniform(0.1, 10);
            solve("families", problem, guess, wanted);
        }
    }

    /// The noise moves the root by up to the tolerance.
    void solve_noisy(drawn problem) {
        const double root = problem.equation.root();
        const double tolerance = root * random_.log_uniform(1e-3, 0.03);
        const double height = problem.equation.slope() * tolerance * random_.uniform(0.1, 1);
        const int seed = random_.integer(0, 1'000'000);
        problem.equation.add_noise(height, static_cast<std::uint64_t>(seed));
        problem.name += text_of(", noise ", height, " of seed ", seed);
        solve("noisy families", problem, root * random_.uniform(0.5, 1.5),
              {.abs_tol = static_cast<T>(tolerance)});
    }

    void solve(const std::string& group, const drawn& problem, double start,
               const gensec::options<T>& wanted) {
        const known_equation<T>& known = problem.equation;
        const problems::equation<T>& typed = known.typed();
        const T guess = std::clamp(static_cast<T>(start), typed.lower, typed.upper);
        counts_.begin(text_of(problem.name, " with the root ", known.root(), " from ", guess,
                              " in [", typed.lower, ", ", typed.upper, "], tolerances ",
                              wanted.abs_tol, ' ', wanted.rel_tol));
        const auto judge = [&](const char* call, const gensec::result<T>& r) {
            counts_.count(group + ": false root, " + call, r && !known.is_root(r.root, wanted), r);
            counts_.count(group + ": failure, " + call, !r, r, r.evaluations);
        };
        checked_calls<T> calls(counts_, typed.f, typed.lower, typed.upper, wanted);
        judge("bracket", calls.bracket());
        judge("ask and tell", calls.ask_and_tell());
        judge("guess in a bracket", calls.guess_in_bracket(guess));
        judge("guess within bounds", calls.guess_within_bounds(guess));
        judge("threshold", calls.threshold());
        judge("tracker", calls.tracker(problem.neighbour));
#ifdef GENSEC_TEST_BATCH
        judge("batch", calls.batch());
#endif
        const auto judge_list = [&](const std::string& call, const gensec::root_list<T>& list,
                                    bool is_whole) {
            std::string roots = text_of(list.status, " after ", list.evaluations, " calls:");
            for (const auto& r : list) roots += text_of(' ', r.root);
            counts_.count(
                group + ": false root, " + call,
                !std::all_of(list.begin(), list.end(),
                             [&](const auto& r) { return known.is_root(r.root, wanted); }),
                roots);
            counts_.count(group + ": failure, " + call, !is_whole, roots, list.evaluations);
        };
        const gensec::root_list<T> list = calls.all_roots();
        judge_list("list", list, known.is_whole(list, wanted));
        const bool downwards = std::isfinite(typed.upper) && random_.integer(0, 1) == 0;
        const gensec::root_list<T> scanned = calls.in_order(downwards);
        judge_list("scan", scanned,
                   known.is_whole_from(downwards ? typed.upper : typed.lower, scanned, wanted));
    }

    tally& counts_;
    problems::random_source& random_;
};

/// |(1 + x)^n - c| and its square touch zero where f rounds far more coarsely than x does.
template <class T> void check_touching_roots(tally& counts, problems::random_source& random) {
    for (int n = 2; n <= 41; ++n)
        for (const bool is_squared : {false, true}) {
            const auto c = static_cast<T>(random.uniform(1.05, 3));
            const double root = std::pow(static_cast<double>(c), 1.0 / n) - 1;
            const auto guess = static_cast<T>(root * random.uniform(0.8, 1.2));
            const auto f = [=](T x) {
                const T excess = std::pow(1 + x, static_cast<T>(n)) - c;
                return is_squared ? excess * excess : std::abs(excess);
            };
            const auto is_root = [&](const gensec::result<T>& r) {
                return r && std::abs(static_cast<double>(r.root) - root) <=
                                16 * static_cast<double>(std::numeric_limits<T>::epsilon());
            };
            counts.begin(text_of(is_squared ? "squared, " : "", sizeof(T) == 4 ? "in float, " : "",
                                 "n = ", n, ", c = ", c, ", from ", guess));
            checked_calls<T> calls(counts, f, 0, 1, {});
            const gensec::result<T> r = calls.guess_within_bounds(guess);
            counts.count("touching root: missed from a near guess", !is_root(r), r, r.evaluations);
            const gensec::root_list<T> list = calls.all_roots();
            counts.count("touching root: missed by a list", list.size() != 1 || !is_root(list[0]),
                         list.size(), list.evaluations);
            const gensec::root_list<T> scanned = calls.in_order();
            counts.count("touching root: missed by a scan",
                         scanned.size() != 1 || !is_root(scanned[0]), scanned.size(),
                         scanned.evaluations);
        }
}

} // namespace faults
