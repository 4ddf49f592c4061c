// Calls of f, which are exact. With the argument `totals`, prints only one line of our own.
#include "peers.hpp"
#include "problems/awkward.hpp"
#include "problems/cash_flows.hpp"
#include "problems/practice.hpp"
#include "problems/published.hpp"

#include <gensec/gensec.hpp>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <string>

using problems::problem, problems::problem_set;

namespace {

constexpr gensec::options<double> wanted{.abs_tol = peers::tolerance, .rel_tol = peers::tolerance};

/// Checked on f alone: it is zero at x, or takes both signs within the tolerance.
bool is_root(const problem& p, double x) {
    bool below = false;
    bool above = false;
    for (int i = -8; i <= 8; ++i) {
        const double y = p.f(x + i * peers::allowed_width(x) / 8);
        below = below || y <= 0;
        above = above || y >= 0;
    }
    return below && above;
}

/// `solve(f, lower, upper)` gives a root, which is verified.
template <class Solve> int calls(const problem_set& set, Solve solve) {
    int total = 0;
    for (const problem& p : set) {
        const auto f = [&](double x) { return ++total, p.f(x); };
        const double root = solve(f, p.lower, p.upper);
        // Where f is noisy the signs may miss each other, but the value is then at rounding level.
        if (is_root(p, root) || std::abs(p.f(root)) < 1e-12) continue;
        std::printf("a wrong root of %s\n", p.family.c_str());
        std::exit(1);
    }
    return total;
}

template <std::size_t K = 0>
int our_calls(const problem_set& set, const gensec::options<double>& options = wanted) {
    return calls(set, [&](auto f, double a, double b) {
        if constexpr (K == 0) return gensec::find_root(f, gensec::bracket{a, b}, options).value();
        else
            return gensec::bracketed_secant<double, K>(gensec::bracket{a, b}, options)
                .solve(f)
                .value();
    });
}

void compare(const std::string& name, const problem_set& set) {
    const peers::brent brent;
    const std::array theirs{calls(set, [](auto... all) { return peers::toms748(all...); }),
                            calls(set, std::ref(brent)),
                            calls(set, [](auto... all) { return peers::chandrupatla(all...); })};
    const int ours = our_calls(set);
    std::printf("%-34s %8d %8d %12d %8d %8.2f\n", name.c_str(), theirs[0], theirs[1], theirs[2],
                ours, 1.0 * ours / *std::min_element(theirs.begin(), theirs.end()));
}

void compare_families(const problem_set& set) {
    std::map<std::string, problem_set> families;
    for (const problem& p : set) families[p.family].push_back(p);
    for (const auto& [name, family] : families) compare("  " + name, family);
}

void with_brackets() {
    std::printf("%-34s %8s %8s %12s %8s %8s\n", "With a bracket", "TOMS 748", "Brent",
                "Chandrupatla", "gensec", "/ best");
    compare("APS 154", problems::aps());
    compare("Chandrupatla 45", problems::chandrupatla());
    for (const double shift : problems::odd_shifts) {
        compare("APS, shifted " + std::to_string(shift), problems::shifted(problems::aps(), shift));
        compare("Chandrupatla, shifted " + std::to_string(shift),
                problems::shifted(problems::chandrupatla(), shift));
    }
    compare("practice 3200", problems::practice());
    compare_families(problems::practice());
    compare("awkward 600", problems::awkward());
    compare_families(problems::awkward());

    std::printf("\nCalls on practice 3200 by degree\n");
    []<std::size_t... K>(std::index_sequence<K...>) {
        (std::printf("  K = %zu: %d\n", K, our_calls<K>(problems::practice())), ...);
    }
    (std::index_sequence<1, 2, 3, 4, 5, 7>{});
}

/// Boost is also told whether f rises, and doubles its guess. Only what both solve is counted.
template <class Guess>
void from_guesses(const char* name, const problem_set& set, Guess guess_for) {
    std::array<int, 2> totals{};
    std::array<int, 2> failures{};
    for (const problem& p : set) {
        const double guess = guess_for(p);
        if (!(p.lower < guess && guess < p.upper)) continue;
        const auto ours = gensec::find_root(p.f, guess, wanted);
        int theirs = 0;
        bool solved = false;
        try {
            std::uintmax_t steps = peers::step_limit;
            const auto f = [&](double x) { return ++theirs, p.f(x); };
            const auto [a, b] = boost::math::tools::bracket_and_solve_root(
                f, guess, 2.0, p.f(p.upper) > 0, peers::narrow_enough<>, steps);
            solved = peers::narrow_enough(a, b) && (is_root(p, a) || std::abs(p.f(a)) < 1e-12);
        } catch (const std::exception&) {
            solved = false;
        }
        failures = {failures[0] + (solved ? 0 : 1), failures[1] + (ours ? 0 : 1)};
        if (solved && ours) totals = {totals[0] + theirs, totals[1] + ours.evaluations};
    }
    std::printf("%-42s %7d %7d %6.2f %9d %7d\n", name, totals[0], totals[1],
                1.0 * totals[1] / totals[0], failures[0], failures[1]);
}

void from_guesses() {
    std::printf("\n%-42s %7s %7s %6s %17s\n", "From a guess", "Boost", "gensec", "ratio",
                "failures of each");
    problems::random_source random(3);
    const auto within = [&](double factor) {
        return [&random, factor](const problem& p) {
            return peers::chandrupatla(p.f, p.lower, p.upper) *
                   random.log_uniform(1 / factor, factor);
        };
    };
    const auto one_or_middle = [](const problem& p) {
        return p.lower < 1 && 1 < p.upper ? 1 : (p.lower + p.upper) / 2;
    };
    from_guesses("practice, within 10% of the root", problems::practice(), within(1.1));
    from_guesses("practice, within a factor of 2", problems::practice(), within(2));
    from_guesses("practice, within a factor of 1000", problems::practice(), within(1000));
    from_guesses("practice, from 1 or the bracket's middle", problems::practice(), one_or_middle);
    from_guesses("APS 154, likewise", problems::aps(), one_or_middle);
    from_guesses("Chandrupatla 45, likewise", problems::chandrupatla(), one_or_middle);
}

void rates_of_return() {
    std::map<std::string, std::array<int, 3>> tally; // problems, those solved, calls
    for (const auto& flow : problems::cash_flows()) {
        const auto found = gensec::find_root(flow.f, problems::customary_guess, wanted);
        auto& [count, solved, total] = tally[flow.family];
        ++count;
        if (found && std::abs(found.root - flow.rate) <= 1e-7 * (1 + std::abs(flow.rate))) ++solved;
        total += found.evaluations;
    }
    std::printf("\nRates of return from 0.1\n");
    for (const auto& [family, row] : tally)
        std::printf("  %-8s %d of %d found, in %.1f calls each\n", family.c_str(), row[1], row[0],
                    1.0 * row[2] / row[0]);
}

/// QuantLib takes only an absolute tolerance, so it is given ours at the root.
template <class Guess> void from_guesses_in_brackets(const char* name, Guess guess_for) {
    const problem_set set = problems::practice();
    int ours = 0;
    int theirs = 0;
    for (const problem& p : set) {
        const double root = peers::chandrupatla(p.f, p.lower, p.upper);
        const double guess = guess_for(p, root);
        ours += calls({p}, [&](auto f, double a, double b) {
            return gensec::find_root(f, guess, gensec::bracket{a, b}, wanted).value();
        });
        theirs += calls({p}, [&](auto f, double a, double b) {
            return peers::quantlib_brent(f, guess, a, b, peers::allowed_width(root));
        });
    }
    const auto size = static_cast<double>(set.size());
    std::printf("  %-24s QuantLib's Brent %.2f, gensec %.2f: %.2f\n", name, theirs / size,
                ours / size, 1.0 * ours / theirs);
}

void from_guesses_in_brackets() {
    std::printf("\nCalls a solve on practice 3200, from a guess in the bracket\n");
    problems::random_source random(6);
    from_guesses_in_brackets("5% off", [&](const problem& p, double root) {
        const double guess = root * (random.integer(0, 1) == 0 ? 0.95 : 1.05);
        return p.lower < guess && guess < p.upper ? guess : 2 * root - guess;
    });
    from_guesses_in_brackets("anywhere in the bracket", [&](const problem& p, double) {
        return random.uniform(p.lower, p.upper);
    });
}

void many_roots() {
    constexpr int steps = 1000;
    std::printf("\nCalls a solve over %d steps of Kepler's equation\n", steps);
    for (const double e : {0.3, 0.967}) {
        gensec::root_tracker<double> tracker(gensec::bracket{0, 3.2}, wanted);
        int warm = 0;
        int cold = 0;
        for (int i = 0; i < steps; ++i) {
            const double m = 0.01 + 3.1 * i / steps;
            const auto f = [&](double x) { return problems::kepler(x, e, m); };
            warm += tracker.solve(m, f).evaluations;
            cold += gensec::find_root(f, gensec::bracket{0, 3.2}, wanted).evaluations;
        }
        std::printf("  e = %.3f: root_tracker %.2f, find_root %.2f\n", e, 1.0 * warm / steps,
                    1.0 * cold / steps);
    }
    std::printf("\nAll zeros of J0\n");
    for (const double end : {1e3, 1e4}) {
        const auto found = gensec::find_all_roots([](double x) { return std::cyl_bessel_j(0, x); },
                                                  gensec::bounds{0, end});
        std::printf("  on [0, %.0f]: %zu roots, %.1f calls each\n", end, found.size(),
                    found.evaluations / static_cast<double>(found.size()));
    }
    const auto modes = gensec::find_all_roots([](double x) { return std::tan(x) + x; },
                                              gensec::bounds{1.0, 500.0});
    std::printf("tan x + x on [1, 500]: %zu roots, %.1f calls each\n", modes.size(),
                modes.evaluations / static_cast<double>(modes.size()));
}

} // namespace

int main(int argument_count, char** /*arguments*/) {
    if (argument_count > 1) {
        const double shift = problems::odd_shifts[1];
        std::printf("%9d %9d %9d %9d %15d %15d\n",
                    our_calls(problems::aps()) + our_calls(problems::chandrupatla()),
                    our_calls(problems::shifted(problems::aps(), shift)) +
                        our_calls(problems::shifted(problems::chandrupatla(), shift)),
                    our_calls(problems::practice()), our_calls(problems::awkward()),
                    our_calls(problems::practice(), {}), our_calls<7>(problems::practice()));
        return 0;
    }
    with_brackets();
    from_guesses_in_brackets();
    from_guesses();
    rates_of_return();
    many_roots();
}
