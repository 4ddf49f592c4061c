// Lists and scans keep out of the rounding noise beside a 0/0 at x = 0, and out of nothing else.
#include "problems/problem.hpp"
#include "support/checks.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace zero_over_zero_test {

using gensec::bounds, gensec::scan;
using std::abs, std::cos, std::exp, std::floor, std::log, std::pow, std::sin, std::tan;

/// A formula that is monotone on (0, end], and cancels towards 0.
template <class T> struct quotient {
    problems::function<T(T)> of;
    double end;
    bool is_even = false;
};

template <class T> std::vector<quotient<T>> quotients() {
    std::vector<quotient<T>> all{{[](T x) { return (1 - pow(1 + x, T(-30))) / x; }, 0.5},
                                 {[](T x) { return 1 / x - 1 / (exp(x) - 1); }, 20},
                                 {[](T x) { return (exp(x) - 1 - x) / (x * x); }, 5},
                                 {[](T x) { return (log(1 + x) - x) / (x * x); }, 30},
                                 {[](T x) { return (1 - cos(x)) / (x * x); }, 5, true},
                                 {[](T x) { return (x - sin(x)) / (x * x * x); }, 6, true},
                                 {[](T x) { return (tan(x) - x) / (x * x * x); }, 1.5, true}};
    if constexpr (std::is_same_v<T, double>) // In float, this one is noise before it is level.
        all.push_back({[](T x) { return (cos(x) - 1 + x * x / 2) / (x * x * x * x); }, 6, true});
    return all;
}

/// A list and a scan, either way, must each give these roots and no others.
template <class T>
void check_roots(const problems::function<T(T)>& f, T lower, T upper, const std::vector<T>& roots,
                 const gensec::options<T>& wanted) {
    const auto is_near = [](const gensec::result<T>& r, T root) {
        return abs(r.root - root) < abs(root) / 100;
    };
    const auto list = gensec::find_all_roots(f, bounds{lower, upper}, wanted);
    CHECK((list && std::equal(list.begin(), list.end(), roots.begin(), roots.end(), is_near)));
    CHECK(list.evaluations < 4000);
    for (const bool is_upwards : {true, false}) {
        auto sequence =
            gensec::roots_in_order(f, is_upwards ? scan{lower, upper} : scan{upper, lower}, wanted);
        std::vector<gensec::result<T>> found;
        for (const auto& r : sequence) found.insert(is_upwards ? found.end() : found.begin(), r);
        CHECK(sequence.status() == gensec::status::converged);
        CHECK(std::equal(found.begin(), found.end(), roots.begin(), roots.end(), is_near));
    }
}

TEMPLATE_TEST_CASE("the teeth of a formula that cancels are no roots", "", float, double) {
    using T = TestType;
    problems::random_source random(30);
    for (const quotient<T>& formula : quotients<T>())
        for (int trial = 0; trial < 12; ++trial) {
            const auto unit = static_cast<T>(random.log_uniform(1e-3, 1e3));
            const T end = static_cast<T>(formula.end) * unit;
            const T root = end * static_cast<T>(random.uniform(0.25, 0.9));
            const T target = formula.of(root / unit);
            const auto f = [&](T x) { return formula.of(x / unit) - target; };
            const gensec::options<T> wanted{.abs_tol = trial % 2 == 0 ? T(0) : end / T(1e5)};
            CAPTURE(formula.end, trial, unit, root);
            if (formula.is_even && trial % 3 == 0)
                check_roots<T>(f, -end, end, {-root, root}, wanted);
            else check_roots<T>(f, 0, end, {root}, wanted);
        }
}

TEMPLATE_TEST_CASE("true teeth, steps and poles beside a 0/0 keep their roots", "", float, double) {
    using T = TestType;
    const auto lists = [](const problems::function<T(T)>& f, T end, T root) {
        const auto list = gensec::find_all_roots(f, bounds{T(0), end});
        return std::any_of(list.begin(), list.end(),
                           [&](const auto& r) { return abs(r.root - root) < root / 1000; });
    };
    problems::random_source random(31);
    for (int trial = 0; trial < 20; ++trial) {
        const auto c = static_cast<T>(random.uniform(0.55, 0.9));
        const auto end = static_cast<T>(random.log_uniform(100, 5000));
        CAPTURE(c, end);
        CHECK(lists([=](T x) { return floor(x) / x - c; }, end, 1 / c));

        // A mean price by tiers: it is level on each side of a staircase that passes c at 2 or 3.
        const auto price = [=](T x) {
            return (x > end / 4 ? 4 : std::min(floor(x) / 3, T(2))) * x;
        };
        CHECK(lists([=](T x) { return price(x) / x - c; }, end, c < T(2) / 3 ? 2 : 3));

        const T small = c / 1000;
        CHECK(lists([=](T x) { return sin(x) / x + 1 - 2 * small / x; }, 3, small));
    }
}

} // namespace zero_over_zero_test
