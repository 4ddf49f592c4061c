// Equations that have no root, though f as computed may be zero or change sign. Any "converged" on
// them is false.
#pragma once

#include "contract.hpp"
#include "typed_equations.hpp"

#include <cmath>
#include <string>

namespace problems {

// Below, add(kind, name, ranges, make) is called for each family, as for the typed equations. The
// equation's ends span the guesses that a user would try.

template <class Add> void add_underflowing_families(Add add) {
    using std::erfc, std::exp, std::pow;
    add("underflow", "decay", {decades(1e-3, 1e20), decades(1, 30)},
        []<class V>(V height, V rate, V) -> equation<V> {
            return {[=](V x) { return height * exp(-rate * x); }, 0, 900};
        });
    add("underflow", "bell", {range{5, 60}, decades(0.5, 2)},
        []<class V>(V centre, V width, V) -> equation<V> {
            return {[=](V x) { return exp(-squared((x - centre) / width)); }, 0, 2 * centre};
        });
    add("underflow", "gamma density", {whole(2, 8)}, []<class V>(V shape, V, V) -> equation<V> {
        return {[=](V x) { return pow(x, shape) * exp(-x); }, 50, 1000};
    });
    add("underflow", "normal tail", {decades(0.5, 4)}, []<class V>(V rate, V, V) -> equation<V> {
        return {[=](V x) { return erfc(rate * x); }, 0, 100};
    });
}

/// Each target lies just beyond the limit at which the formula cancels to noise.
template <class Add> void add_cancelling_families(Add add) {
    using std::abs, std::cos, std::exp, std::log, std::pow, std::sin;
    const parameter_ranges ranges{range{0.5, 3}, decades(0.002, 0.2)};
    add("noise", "compound interest", ranges, []<class V>(V rate, V excess, V) -> equation<V> {
        return {[=](V n) { return pow(1 + rate / abs(n), abs(n)) - exp(rate) * (1 + excess); }, 1,
                100};
    });
    add("noise", "continuous yield", ranges, []<class V>(V rate, V excess, V) -> equation<V> {
        return {[=](V n) { return abs(n) * log(1 + rate / abs(n)) - rate * (1 + excess); }, 1, 100};
    });
    add("noise", "versine", ranges, []<class V>(V k, V excess, V) -> equation<V> {
        return {[=](V x) { return (1 - cos(k * x)) / squared(k * x) - (1 + excess) / 2; }, V(0.1),
                3};
    });
    add("noise", "segment of a circle", ranges, []<class V>(V k, V excess, V) -> equation<V> {
        return {
            [=](V x) { return (k * x - sin(k * x)) / (k * x * squared(k * x)) - (1 + excess) / 6; },
            V(0.1), 3};
    });
}

template <class Add> void add_near_misses(Add add) {
    using std::abs, std::tanh;
    const parameter_ranges ranges{range{0.5, 3}, decades(1e-3, 1)};
    add("near miss", "parabola", ranges, []<class V>(V centre, V miss, V) -> equation<V> {
        return {[=](V x) { return squared(x - centre) + miss; }, 0, 5};
    });
    add("near miss", "kink", ranges, []<class V>(V centre, V miss, V) -> equation<V> {
        return {[=](V x) { return abs(x - centre) + miss; }, 0, 5};
    });
    add("near miss", "saturation", ranges, []<class V>(V rate, V, V) -> equation<V> {
        return {[=](V x) { return tanh(rate * x) - 1; }, -1, 2};
    });
    add("near miss", "pole", ranges, []<class V>(V place, V strength, V) -> equation<V> {
        return {[=](V x) { return strength / (x - place); }, 0, 5};
    });
}

} // namespace problems

namespace faults {

/// Puts one new equation of each family through the calls. The bounds of a search take in the
/// noise.
template <class T> void check_rootless(tally& counts, problems::random_source& random) {
    const auto check = [&](const std::string& kind, const char* name,
                           const problems::parameter_ranges& ranges, auto make) {
        const auto a = static_cast<T>(ranges[0].draw(random));
        const auto b = static_cast<T>(ranges[1].draw(random));
        const problems::equation<T> typed = make(a, b, T(0));
        const auto guess = static_cast<T>(
            random.uniform(static_cast<double>(typed.lower), static_cast<double>(typed.upper)));
        const gensec::options<T> wanted{
            .rel_tol =
                random.integer(0, 1) == 0 ? 0 : static_cast<T>(random.log_uniform(1e-12, 1e-3))};
        counts.begin(text_of(name, sizeof(T) == 4 ? " in float" : "", " (", a, ", ", b, ") from ",
                             guess, ", rel_tol ", wanted.rel_tol));
        const auto judge = [&](const char* call, const gensec::result<T>& r) {
            counts.count("no root, " + kind + ": false root, " + call, static_cast<bool>(r), r,
                         r.evaluations);
        };
        checked_calls<T> calls(counts, typed.f, typed.lower, typed.upper, wanted);
        judge("bracket", calls.bracket());
        judge("guess in a bracket", calls.guess_in_bracket(guess));
        judge("plain iteration", calls.plain_iteration(guess, guess + guess / 16));
        const gensec::root_list<T> list = calls.all_roots();
        counts.count("no root, " + kind + ": false root, list", !list.empty(), list.size(),
                     list.evaluations);
        const gensec::root_list<T> scanned = calls.in_order();
        counts.count("no root, " + kind + ": false root, scan", !scanned.empty(), scanned.size(),
                     scanned.evaluations);
        // A gamma density does have a root at 0.
        const T least = kind == "underflow" ? typed.lower : -problems::infinity_in<T>;
        judge("guess", checked_calls<T>(counts, typed.f, least, problems::infinity_in<T>, wanted)
                           .guess_within_bounds(guess));
    };
    problems::add_underflowing_families(check);
    problems::add_cancelling_families(check);
    problems::add_near_misses(check);
}

} // namespace faults
