// The paper's comparison at equal cost: correct digits against calls of f, with f' counted as a
// call. Prints a block of data for each method, as gnuplot reads it.
#include <gensec/gensec.hpp>

#include <boost/multiprecision/mpfr.hpp>

#include <cstdio>
#include <string>
#include <utility>
#include <vector>

using number = boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<3000>,
                                             boost::multiprecision::et_off>;

namespace {

constexpr int most_calls = 12;

number f(const number& x) { return x * exp(x) + sin(x) - 3; }
number slope(const number& x) { return (1 + x) * exp(x) + cos(x); }

/// Each method's estimates, with the calls made until then. All start from 0.5 and 1.5, or between.
using history = std::vector<std::pair<int, number>>;

template <std::size_t K> history sidi() {
    history estimates;
    gensec::generalized_secant<number, K> solver(1.5, 0.5);
    for (int calls = 1; calls <= most_calls; ++calls) {
        solver.tell(f(solver.ask()));
        if (calls >= 2) estimates.emplace_back(calls, solver.ask());
    }
    return estimates;
}

history newton() {
    history estimates;
    number x = 1;
    for (int calls = 2; calls <= most_calls; calls += 2)
        estimates.emplace_back(calls, x -= f(x) / slope(x));
    return estimates;
}

/// Brent's method (Algorithms for Minimization without Derivatives, 1973), since GSL's is in
/// double.
history brent() {
    using point = gensec::sample<number>;
    point best{0.5, f(0.5)};
    point previous{1.5, f(1.5)};
    point opposite = previous;
    number step = best.x - previous.x;
    number step_before = step;
    history estimates;
    for (int calls = 2; calls <= most_calls; ++calls) {
        if (abs(opposite.fx) < abs(best.fx)) previous = opposite = std::exchange(best, opposite);
        const number half = (opposite.x - best.x) / 2;
        const number run = (best.x - previous.x) / (best.fx - previous.fx); // dx/df
        number proposal = -best.fx * run;
        if (previous.x != opposite.x) // inverse quadratic interpolation
            proposal += best.fx * previous.fx *
                        (run - (previous.x - opposite.x) / (previous.fx - opposite.fx)) /
                        (best.fx - opposite.fx);
        const bool accepted = abs(previous.fx) > abs(best.fx) && proposal / half > 0 &&
                              proposal / half < 1.5 && abs(proposal) < abs(step_before) / 2;
        step_before = accepted ? step : half;
        step = accepted ? proposal : half;
        previous = std::exchange(best, {best.x + step, f(best.x + step)});
        estimates.emplace_back(calls, best.x);
        if ((best.fx < 0) == (opposite.fx < 0)) {
            opposite = previous;
            step = step_before = best.x - previous.x;
        }
    }
    return estimates;
}

} // namespace

int main() {
    const number root = gensec::find_root(f, gensec::bracket<number>{0, 2}).value();
    const std::vector<std::pair<std::string, history>> methods{
        {"K = 7", sidi<7>()}, {"K = 3", sidi<3>()}, {"K = 2", sidi<2>()},
        {"Brent", brent()},   {"K = 1", sidi<1>()}, {"Newton", newton()}};
    for (const auto& [name, estimates] : methods) {
        std::printf("calls \"%s\"\n", name.c_str());
        for (const auto& [calls, x] : estimates)
            std::printf("%d %.2f\n", calls, static_cast<double>(-log10(abs(x - root))));
        std::printf("\n\n");
    }
}
