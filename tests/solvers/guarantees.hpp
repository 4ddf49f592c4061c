// The bracketed solver's guarantees, checked after every step on random and on hostile functions.
#pragma once

#include "problems/problem.hpp"
#include "support/checks.hpp"

#include <cmath>
#include <limits>
#include <map>

namespace guarantees {

using gensec::bracket, gensec::status;

/// As docs/method.md states it: 2 ends, 2 cuts at zero, the exponent's bits, the fraction's, and
/// spare.
template <class T> constexpr int call_bound() {
    using limits = std::numeric_limits<T>;
    const int binades = limits::max_exponent - limits::min_exponent + limits::digits;
    int exponent_bits = 0;
    while ((1 << exponent_bits) < binades) ++exponent_bits;
    return 4 + exponent_bits + limits::digits - 1 + std::max(32, limits::digits / 2);
}

static_assert(call_bound<double>() == 100 && call_bound<float>() == 68);

template <class T, std::size_t K, class F>
gensec::result<T> run_checked(F f, const bracket<T>& range, const gensec::options<T>& wanted) {
    gensec::bracketed_secant<T, K> solver(range, wanted);
    std::map<T, T> seen;
    bracket<T> before = range;
    bool sound = true;
    while (!solver.done() && sound) {
        const T x = solver.ask();
        const T fx = f(x, before);
        sound = before.lower <= x && x <= before.upper && seen.emplace(x, fx).second;
        solver.tell(fx);
        if (const auto now = solver.result().enclosure) {
            const T lower = seen.at(now->lower);
            const T upper = seen.at(now->upper);
            sound = sound &&
                    (now->lower == now->upper ? lower == T(0) : (lower < T(0)) != (upper < T(0)));
            sound = sound && before.lower <= now->lower && now->upper <= before.upper;
            before = *now;
        }
        sound = sound && static_cast<int>(seen.size()) <= call_bound<T>();
    }
    REQUIRE(sound);
    REQUIRE(solver.result().evaluations == static_cast<int>(seen.size()));
    return solver.result();
}

template <class T> T random_size(problems::random_source& random, int most_bits) {
    using std::ldexp;
    return ldexp(static_cast<T>(random.uniform(1, 2)), random.integer(-most_bits, most_bits));
}

/// Odd shapes with the sign of t.
template <class T> T shape(int kind, const T& t) {
    using std::sqrt;
    const T size = checks::size_of(t);
    const T sign = T(t < T(0) ? -1 : 1);
    switch (kind) {
    case 0: return t;
    case 1: return t * (T(1) + size);
    case 2: return sign * sqrt(size);
    case 3: return t / (T(1) + size);
    case 4: return sign;
    case 5: return t < T(0) ? t : T(1000) * t;
    case 6: return sign * size * sqrt(size);
    default: return t / (T(1) + size) / (T(1) + size);
    }
}

template <class T> void check_random_functions(int trials) {
    problems::random_source random(4);
    const int range_bits = std::numeric_limits<T>::max_exponent / 3;
    for (int i = 0; i < trials; ++i) {
        const T x_scale = random_size<T>(random, i % 3 == 0 ? range_bits : 3);
        const T f_scale =
            random_size<T>(random, i % 5 == 0 ? range_bits : 3) * T(i % 2 == 0 ? 1 : -1);
        const T root = x_scale * static_cast<T>(random.uniform(-2, 2));
        const T lower = root - x_scale * random_size<T>(random, 14);
        const bracket<T> range(lower, root + x_scale * random_size<T>(random, 14));
        gensec::options<T> wanted;
        if (random.integer(0, 1) == 0)
            wanted.abs_tol = x_scale * random_size<T>(random, 20) / T(1 << 22);
        if (random.integer(0, 1) == 0) wanted.rel_tol = random_size<T>(random, 20) / T(1 << 22);
        const int kind = random.integer(0, 7);
        const auto f = [&](const T& x, const auto&...) -> T {
            return f_scale * shape<T>(kind, (x - root) / x_scale);
        };

        CAPTURE(i, kind);
        const auto r =
            i % 4 == 0 ? run_checked<T, 1>(f, range, wanted) : run_checked<T, 4>(f, range, wanted);
        REQUIRE(checks::is_verified(r, f, wanted));
        REQUIRE((checks::near(r.root, root) ||
                 checks::size_of<T>(r.root - root) <=
                     wanted.abs_tol + wanted.rel_tol * checks::size_of(r.root)));
    }
}

/// An f that always keeps the larger side cannot pass the bound.
template <class T> void check_adversary(int trials) {
    using limits = std::numeric_limits<T>;
    problems::random_source random(5);
    // Grows in step with the number of values of T between zero and x.
    const auto rank = [](const T& x) -> T {
        using std::frexp;
        if (x == T(0)) return x;
        int exponent = 0;
        const T fraction = frexp(checks::size_of(x), &exponent);
        return T(x < T(0) ? -1 : 1) *
               (T(exponent - limits::min_exponent + limits::digits) + 2 * fraction);
    };
    int longest = 0;
    for (int i = 0; i < trials; ++i) {
        const T far =
            i % 2 == 0 ? limits::infinity() : random_size<T>(random, limits::max_exponent - 2);
        const bracket<T> range(i % 3 == 0 ? T(0) : T(-far), far);
        int calls = 0;
        const auto adversary = [&](const T& x, const bracket<T>& now) -> T {
            if (i % 14 == 4 && x < T(-4)) return limits::quiet_NaN(); // draws an end in
            ++calls;
            if (x == T(0) && calls > 2 && i % 7 == 0) return limits::quiet_NaN();
            const T below = rank(x) - rank(now.lower);
            const T above = rank(now.upper) - rank(x);
            const bool narrow = below + above < T(1) / T(4);
            const bool keep_upper = calls <= 2 ? calls == 1
                                    : narrow   ? now.upper - x > x - now.lower
                                               : above > below;
            // Sizes that invite interpolation, that say nothing, or that mislead.
            using std::ldexp;
            const T size = i % 5 == 0 ? T(1)
                           : i % 5 == 1
                               ? random_size<T>(random, 100)
                               : T(ldexp(random_size<T>(random, 0), -(calls * (i % 5 - 1)) / 3));
            return keep_upper ? T(-size) : size;
        };
        CAPTURE(i);
        const auto r = run_checked<T, 4>(adversary, range, {});
        REQUIRE(
            (r || r.status == status::pole || (r.status == status::not_finite && r.root == T(0))));
        longest = std::max(longest, r.evaluations);
    }
    CHECK(longest >= call_bound<T>() - 4); // so the adversary is a fair test of it
}

} // namespace guarantees
