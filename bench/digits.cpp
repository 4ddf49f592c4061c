// find_root_digits on x e^x + sin x - 3, against Boost's solvers at full precision throughout.
#include "stopwatch.hpp"

#include <gensec/multiprecision.hpp>

#include <boost/math/tools/roots.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <boost/multiprecision/mpfr.hpp>

#include <cstdio>
#include <cstdlib>
#include <utility>

using number = boost::multiprecision::mpfr_float;

namespace {

number f(const number& x) { return x * exp(x) + sin(x) - 3; }

/// Shares what the two have in common, as a careful user of Newton's method would.
std::pair<number, number> with_slope(const number& x) {
    const number growth = exp(x);
    number sine;
    number cosine;
    mpfr_sin_cos(sine.backend().data(), cosine.backend().data(), x.backend().data(), MPFR_RNDN);
    return {x * growth + sine - 3, (1 + x) * growth + cosine};
}

void compare(int digits, int repetitions) {
    constexpr unsigned guard_digits = 10;
    number::default_precision(static_cast<unsigned>(digits) + guard_digits);
    const number tolerance = pow(number(10), -digits);
    const auto ours = [&] {
        return gensec::find_root_digits<number>(f, gensec::bracket{0, 2}, digits).value();
    };
    const number root = ours();
    const auto check = [&](const number& x) {
        if (abs(x - root) > 2 * tolerance) std::abort();
    };

    bench::stopwatch watch(repetitions);
    watch.add("ours", 1, [&] { check(ours()); });
    watch.add("f", 1, [&, x = number(root, number::default_precision())] {
        benchmark::DoNotOptimize(f(x));
    });
    watch.add("toms", 1, [&] {
        std::uintmax_t steps = 1000;
        const auto narrow = [&](const number& a, const number& b) {
            return abs(a - b) <= tolerance * abs(a);
        };
        check(boost::math::tools::toms748_solve(f, number(0), number(2), narrow, steps).first);
    });
    watch.add("newton", 1, [&] {
        const int bits =
            static_cast<int>(digits * 3.322 * 0.6); // the last step doubles them, as Boost advises
        check(boost::math::tools::newton_raphson_iterate(with_slope, number(1), number(0),
                                                         number(2), bits));
    });
    watch.run();
    std::printf("%7d digits: %9.2f ms, the time of %4.1f calls of f; %.2f times as fast as TOMS "
                "748, %.2f as Newton\n",
                digits, watch["ours"] / 1e6, watch["ours"] / watch["f"],
                watch["toms"] / watch["ours"], watch["newton"] / watch["ours"]);
}

} // namespace

int main() {
    compare(100, 9);
    compare(1'000, 9);
    compare(10'000, 9);
    compare(100'000, 1);
}
