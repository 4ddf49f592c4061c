// What the lanes of a batch compute. Built once for each instruction set that can be run.
#include "problems/generic.hpp"
#include "problems/problem.hpp"
#include "support/checks.hpp"

#include <gensec/batch.hpp>

#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <type_traits>
#include <vector>

namespace batch_lanes_test {

using gensec::bracket, gensec::columns, gensec::find_root_batch, gensec::status;

template <class Mask, class V> V pick(const Mask& first, const V& a, const V& b) {
    if constexpr (std::is_floating_point_v<V>) return first ? a : b;
    else return select(first, a, b);
}

template <class V> struct lane_of : std::type_identity<V> {};
#ifdef XSIMD_NO_SUPPORTED_ARCHITECTURE
template <class T> constexpr std::size_t lane_count = 1;
#else
template <class T> constexpr std::size_t lane_count = xsimd::batch<T>::size;
template <class T> struct lane_of<xsimd::batch<T>> : std::type_identity<T> {};
#endif

/// Easy and hostile equations, told apart by a column. Each rounds alike in scalars and in vectors.
const auto mixed = [](auto x, auto kind, auto root) {
    using V = decltype(x);
    using scalar = typename lane_of<V>::type;
    using std::abs, std::sqrt;
    const V t = x - root;
    const V one = V(1);
    const V huge = V(static_cast<scalar>(1e30));
    const V sign = pick(t < V(0), -one, one);
    const std::array<V, 10> kinds{t * (x + V(8)),
                                  t / (abs(t) + one),
                                  t * t * t,    // a multiple root
                                  sign,         // a jump
                                  one / t,      // a pole
                                  abs(t) + one, // no sign change
                                  sqrt(t) * t,  // NaN at an end
                                  pick(abs(t) < one / V(4), sqrt(-one - abs(t)), t), // NaN inside
                                  t * huge * huge * (x + V(8)), // huge, or infinite in float
                                  t / huge};
    V value = kinds[0];
    for (std::size_t i = 1; i < kinds.size(); ++i)
        value = pick(kind == V(static_cast<scalar>(i)), kinds[i], value);
    return value;
};

template <class T> struct mixed_batch {
    std::vector<T> kinds;
    std::vector<T> roots;
    std::vector<bracket<T>> brackets;

    mixed_batch(std::size_t size, std::uint64_t seed) {
        problems::random_source random(seed);
        for (std::size_t i = 0; i < size; ++i) {
            kinds.push_back(
                T(random.integer(0, 1) == 0 ? random.integer(0, 1) : random.integer(0, 9)));
            const T root = static_cast<T>(random.uniform(-1, 3));
            roots.push_back(root);
            const T upper = root + static_cast<T>(random.log_uniform(0.3, 1e3));
            switch (random.integer(0, 15)) {
            case 0: brackets.emplace_back(root, upper); break;
            case 1: brackets.emplace_back(upper, upper); break;
            case 2: brackets.emplace_back(std::numeric_limits<T>::quiet_NaN(), upper); break;
            case 3: brackets.emplace_back(root - 1, std::numeric_limits<T>::infinity()); break;
            default: brackets.emplace_back(upper, root - static_cast<T>(random.uniform(0.3, 5)));
            }
        }
    }
};

template <class T>
void check_against_scalar(const mixed_batch<T>& batch, const gensec::batch_result<T>& out,
                          const gensec::options<T>& wanted) {
    REQUIRE(out.roots.size() == batch.roots.size());
    for (std::size_t i = 0; i < out.roots.size(); ++i) {
        const auto f = [&](T x) { return mixed(x, batch.kinds[i], batch.roots[i]); };
        const auto scalar = gensec::find_root(f, batch.brackets[i], wanted);
        CAPTURE(i, batch.kinds[i], batch.roots[i], batch.brackets[i].lower, batch.brackets[i].upper,
                scalar, out.roots[i]);
        REQUIRE(out.statuses[i] == scalar.status);
        REQUIRE(out.evaluations[i] <= (std::is_same_v<T, float> ? 68 : 100));
        const T allowed =
            wanted.abs_tol +
            (wanted.rel_tol + 2 * std::numeric_limits<T>::epsilon()) * std::abs(out.roots[i]);
        if (scalar)
            REQUIRE((std::abs(out.roots[i] - batch.roots[i]) <= allowed || f(out.roots[i]) == 0));
    }
}

std::vector<double> uniform_column(std::size_t size, double low, double high) {
    problems::random_source random(size + static_cast<std::size_t>(100 * high));
    std::vector<double> column(size);
    for (double& value : column) value = random.uniform(low, high);
    return column;
}

TEMPLATE_TEST_CASE("mixed problems agree with the scalar solver at every length", "", float,
                   double) {
    using T = TestType;
    std::vector<std::size_t> sizes{1000};
    for (std::size_t size = 0; size <= 3 * lane_count<T> + 1; ++size) sizes.push_back(size);
    for (const std::size_t size : sizes) {
        const mixed_batch<T> batch(size, size);
        for (const gensec::options<T>& wanted :
             {gensec::options<T>{}, gensec::options<T>{.abs_tol = T(1e-5), .rel_tol = T(1e-4)}})
            check_against_scalar(
                batch,
                find_root_batch(mixed, batch.brackets, columns(batch.kinds, batch.roots), wanted),
                wanted);
    }
}

#ifndef XSIMD_NO_SUPPORTED_ARCHITECTURE
TEMPLATE_TEST_CASE("no lane calls f outside its problem's bracket, and the counts are true", "",
                   float, double) {
    using T = TestType;
    using vector = xsimd::batch<T>;
    const mixed_batch<T> batch(501, 12);
    std::vector<int> numbers(batch.roots.size());
    for (std::size_t i = 0; i < numbers.size(); ++i) numbers[i] = static_cast<int>(i);
    for (const int budget : {0, 1, 2, 3, 6, 1000}) {
        std::vector<std::vector<T>> points(numbers.size());
        const auto spy = [&](const vector& x, const vector& kind, const vector& root,
                             const vector& number) {
            std::array<T, vector::size> xs{};
            std::array<T, vector::size> owners{};
            x.store_unaligned(xs.data());
            number.store_unaligned(owners.data());
            for (std::size_t lane = 0; lane < vector::size; ++lane) {
                auto& seen = points.at(static_cast<std::size_t>(owners[lane]));
                if (std::find(seen.begin(), seen.end(), xs[lane]) == seen.end())
                    seen.push_back(xs[lane]);
            }
            return mixed(x, kind, root);
        };
        const auto out =
            find_root_batch(spy, batch.brackets, columns(batch.kinds, batch.roots, numbers),
                            {.max_evaluations = budget});
        for (std::size_t i = 0; i < points.size(); ++i) {
            CAPTURE(budget, i, batch.kinds[i], out.statuses[i]);
            REQUIRE(out.evaluations[i] == static_cast<int>(points[i].size()));
            REQUIRE(out.evaluations[i] <= budget);
            for (const T x : points[i])
                REQUIRE((batch.brackets[i].lower <= x && x <= batch.brackets[i].upper));
        }
    }
}
#endif

TEST_CASE("a slow lane costs the others little") {
    std::vector<double> kinds(4096, 0);
    // Every fourth vector has a jump, whatever its width.
    for (std::size_t i = 0; i < kinds.size(); i += 4 * lane_count<double>) kinds[i] = 3;
    const auto roots = uniform_column(kinds.size(), 0.5, 2.5);
    std::size_t lane_calls = 0;
    const auto counted = [&](auto x, auto kind, auto root) {
        lane_calls += lane_count<double>;
        return mixed(x, kind, root);
    };
    const auto out = find_root_batch(counted, bracket{0, 3}, columns(kinds, roots));
    std::size_t needed = 0;
    for (const int calls : out.evaluations) needed += static_cast<std::size_t>(calls);
    CHECK((out && lane_calls < needed * 3 / 2));
}

TEST_CASE("a lane at a multiple root or a cusp is handed over in time to end within 20 calls") {
    const auto roots = uniform_column(500, -4, 4);
    const auto check = [&](auto f) {
        const auto out =
            find_root_batch(f, bracket{-5, 5}, columns(roots),
                            {.abs_tol = 1e-14, .rel_tol = 1e-14, .max_evaluations = 20});
        REQUIRE(out);
        for (std::size_t i = 0; i < roots.size(); ++i)
            REQUIRE(std::abs(out.roots[i] - roots[i]) <= 5e-14);
    };
    check([](auto x, auto root) {
        const auto t = x - root;
        return t * t * t * t * t;
    });
    check([](auto x, auto root) {
        using V = decltype(x);
        using std::abs, std::sqrt;
        const V height = sqrt(abs(x - root));
        return pick(x < root, -height, height);
    });
}

TEST_CASE("results are identical for any number of threads, and in the caller's spans") {
    const auto e = uniform_column(20'011, 0, 0.99);
    const auto m = uniform_column(e.size(), 0.001, 3.11);
    const auto one = find_root_batch(problems::kepler, bracket{0.0, 3.2}, columns(e, m));
    REQUIRE(one);
    for (std::size_t i = 0; i < e.size(); ++i)
        REQUIRE(std::abs(problems::kepler(one.roots[i], e[i], m[i])) < 2e-15);
    for (const int count : {2, 3, 64}) {
        std::vector<double> roots(e.size());
        std::vector<status> statuses(e.size());
        std::vector<int> calls(e.size());
        CHECK(find_root_batch(problems::kepler, bracket{0.0, 3.2}, columns(e, m),
                              gensec::batch_spans{roots, statuses, calls}, {},
                              gensec::threads{count}) == status::converged);
        CHECK((roots == one.roots && statuses == one.statuses && calls == one.evaluations));
    }
}

TEST_CASE("guesses save calls, and a bad one spoils only its own problem") {
    problems::random_source random(9);
    std::vector<double> es;
    std::vector<double> ms;
    std::vector<double> guesses;
    for (int i = 0; i < 1001; ++i) {
        es.push_back(random.uniform(0, 0.9));
        ms.push_back(random.uniform(0.01, 3.11));
        guesses.push_back(ms.back() + es.back() * std::sin(ms.back()));
    }
    guesses[5] = checks::not_a_number;
    guesses[6] = 1e9;
    const auto solve = [&] {
        return find_root_batch(problems::kepler, guesses, bracket{0, 3.2}, columns(es, ms),
                               checks::tight);
    };
    const auto out = solve();
    int calls = 0;
    for (std::size_t i = 0; i < es.size(); ++i) {
        CHECK(out.statuses[i] == (i == 5 ? status::invalid_argument : status::converged));
        if (i != 5) CHECK(std::abs(problems::kepler(out.roots[i], es[i], ms[i])) < 1e-13);
        calls += out.evaluations[i];
    }
    CHECK(calls <= (lane_count<double> > 1 ? 6 : 7) * 1001);

    guesses.pop_back();
    CHECK(solve().evaluations == std::vector<int>(es.size(), 0));
    CHECK(solve().status == status::invalid_argument);
}

TEMPLATE_TEST_CASE("the lanes take the same steps at any scale of x and of f", "", float, double) {
    using T = TestType;
    const auto f = [](auto x, auto level, auto per_unit, auto height) {
        const auto t = x * per_unit;
        return (t * t * t + t - level) * height;
    };
    problems::random_source random(3);
    std::vector<T> levels(203);
    for (T& level : levels) level = static_cast<T>(random.uniform(1, 9));
    const auto calls = [&](int x_bits, int f_bits, bool from_guesses) {
        const T unit = std::ldexp(T(1), x_bits);
        const auto all = columns(levels, std::vector(levels.size(), 1 / unit),
                                 std::vector(levels.size(), std::ldexp(T(1), f_bits)));
        const bracket<T> range(unit / 2, 3 * unit);
        const auto out = from_guesses
                             ? find_root_batch(f, std::vector(levels.size(), unit), range, all)
                             : find_root_batch(f, range, all);
        CHECK(out);
        return out.evaluations;
    };
    for (const bool from_guesses : {false, true})
        for (const int x_bits : {-40, 40})
            for (const int f_bits : {-60, 60})
                CHECK(calls(x_bits, f_bits, from_guesses) == calls(0, 0, from_guesses));
}

TEST_CASE("an end that dwarfs the rest does not make the lanes creep") {
    const auto f = [](auto w, auto z) {
        using std::exp;
        return w * exp(w) - z;
    };
    const auto out = find_root_batch(f, bracket{0, 100}, columns(uniform_column(500, 0.01, 1e3)));
    // Bisection takes 6 calls to come within 2 of the root, from where the steps take about 7.
    CHECK((out && std::accumulate(out.evaluations.begin(), out.evaluations.end(), 0) <= 18 * 500));
}

TEMPLATE_TEST_CASE("the lanes take no pole for a root, however narrow the bracket", "", float,
                   double) {
    using T = TestType;
    problems::random_source random(4);
    std::vector<T> poles;
    std::vector<bracket<T>> ranges;
    for (int i = 0; i < 500; ++i) {
        const T pole = poles.emplace_back(static_cast<T>(random.uniform(1, 2)));
        const double width =
            random.log_uniform(1e4, 1e6) * static_cast<double>(std::numeric_limits<T>::epsilon());
        ranges.emplace_back(pole - static_cast<T>(width * random.uniform(0.1, 1)),
                            pole + static_cast<T>(width * random.uniform(0.1, 1)));
    }
    const auto f = [](auto x, auto pole) { return decltype(x)(1) / (x - pole); };
    CHECK(find_root_batch(f, ranges, columns(poles)).statuses ==
          std::vector(poles.size(), status::pole));
}

TEST_CASE("a batch refuses jumps when asked to") {
    const std::vector<double> kinds{3, 0};
    const std::vector<double> roots{0.3, 0.3};
    const auto out =
        find_root_batch(mixed, bracket{-1, 2}, columns(kinds, roots), {.accept_jump = false});
    CHECK(out.statuses == std::vector{status::stalled, status::converged});
}

} // namespace batch_lanes_test
