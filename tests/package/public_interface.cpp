// Every public name of gensec, with its type. Programs rely on each line here: add, but never
// change or remove. `./dev lint` checks that no name outside gensec::detail is missing.
#include <gensec/format.hpp>
#include <gensec/gensec.hpp>
#ifdef GENSEC_TEST_BATCH
#include <gensec/batch.hpp>
#endif

#include <array>
#include <cmath>
#include <complex>
#include <concepts>
#include <exception>
#include <iostream>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

// Boost does not build without exceptions, and this driver does not need it.
#include <gensec/drivers/find_root_digits.hpp>

namespace {

using result = gensec::result<double>;
using gensec::status;

template <class Expected, class Actual> Expected is(const Actual& value) {
    static_assert(std::same_as<Expected, Actual>);
    return value;
}

double f(double x) { return x * x - 4; }
bool is_two(const result& r) { return r && std::abs(r.value() - 2) < 1e-6; }

const gensec::options<double> wanted{
    .abs_tol = 1e-9, .rel_tol = 0, .f_tol = 0, .max_evaluations = 400};
const gensec::bracket<double> range{0, 3};
const gensec::bounds<double> limits{0, 3};

bool vocabulary() {
    static_assert(std::derived_from<gensec::error, std::exception>);
    static_assert(std::same_as<decltype(std::declval<gensec::error>().code()), status>);
    const std::array statuses{
        status::converged,       status::no_sign_change, status::pole,
        status::not_finite,      status::stalled,        status::budget_exhausted,
        status::invalid_argument};
    const result r = gensec::find_root(f, range);
    std::cout << r << ' ' << statuses.back() << '\n';
    using traits = gensec::number_traits<double>;
    return is<double>(r.root) == is<double>(r.value()) && is<double>(r.residual) == f(r.root) &&
           is<std::optional<gensec::bracket<double>>>(r.enclosure) && is<int>(r.evaluations) > 2 &&
           is<status>(r.status) == statuses[0] &&
           is<double>(range.lower) < is<double>(range.upper) &&
           is<double>(limits.lower) < is<double>(limits.upper) &&
           is<std::optional<int>>(wanted.max_evaluations) &&
           is<double>(gensec::sample{1, 2}.x) < is<double>(gensec::sample{1, 2}.fx) &&
           is<double>(traits::smallest()) < is<double>(traits::epsilon(1)) &&
           is<double>(traits::largest()) > 1;
}

bool interpolation() {
    gensec::divided_differences<double, 2> p;
    p.push(0, 0);
    p.clear();
    p.push(1, 1);
    p.push(2, 4);
    return is<std::size_t>(p.size()) == 2 && is<std::size_t>(p.degree()) == 1 &&
           is<double>(p.node(0)) == 2 && is<double>(p.difference(1)) == 3 &&
           is<double>(p.slope()) == 3 && is<double>(p(3)) == 7;
}

template <std::copyable Solver> bool solves(Solver solver) {
    Solver copy = solver;
    while (!is<bool>(solver.done())) solver.tell(f(is<double>(solver.ask())));
    return is_two(is<result>(solver.result())) && is_two(is<result>(copy.solve(f)));
}

bool solvers() {
    using plain = gensec::generalized_secant<double, 3>;
    const gensec::sample<double> a{0, f(0)};
    const gensec::sample<double> b{3, f(3)};
    return solves(plain(5, 4)) && solves(plain(5, 4, wanted)) && solves(plain({5, 4, 3})) &&
           solves(plain(std::vector{5.0, 4.0}, wanted)) && is<double>(plain(5, 4).slope()) == 0 &&
           solves(gensec::bracketed_secant<double>(range)) &&
           solves(gensec::bracketed_secant<double, 2>(range, wanted)) &&
           solves(gensec::bracketed_secant<double>(a, b)) &&
           solves(gensec::bracketed_secant<double>(a, b, wanted));
}

bool drivers() {
    using gensec::find_root, gensec::sample;
    const std::complex<double> guess(1, 1);
    gensec::root_tracker<double> tracker(range, wanted);
    const gensec::root_list<double> all =
        gensec::find_all_roots(f, limits, wanted, gensec::sampling{.cells = 16});
    const auto shifted = [](double x, double p) { return x - p; };
    return is_two(find_root(f, range)) && is_two(find_root(f, range, wanted)) &&
           is_two(find_root(f, 1.0)) && is_two(find_root(f, 1.0, wanted)) &&
           is_two(find_root(f, 1.0, limits)) && is_two(find_root(f, 1.0, limits, wanted)) &&
           is_two(find_root(f, sample{0, f(0)}, sample{3, f(3)}, wanted)) &&
           is<gensec::result<std::complex<double>>>(
               find_root([](auto z) { return z * z + 1.0; }, guess, {.abs_tol = 1e-9})) &&
           is_two(is<result>(tracker.solve(0, f))) &&
           is_two(gensec::root_tracker<double>(range).solve(0, f)) && all &&
           is<status>(all.status) == status::converged && is<int>(all.evaluations) > 0 &&
           all.size() == 1 && is_two(all[0]) &&
           is_two(*gensec::find_all_roots(f, limits).begin()) &&
           is_two(gensec::find_root_digits<double>(f, range, 9)) &&
           is<std::optional<double>>(gensec::implicit_root(shifted, find_root(f, range), 2.0));
}

bool theory() {
    return is<gensec::bounds<double>>(gensec::convergence_order_bounds<double>(2)).upper >
               is<double>(gensec::convergence_order<double>(2)) &&
           is<double>(gensec::efficiency_index(gensec::kung_traub_order<double>(1), 1)) == 1 &&
           is<double>(gensec::asymptotic_error_constant(1, gensec::error_constant(1, 2.0, 1.0))) ==
               1 &&
           is<double>(gensec::observed_order(std::array{0.5, 0.25, 0.0625})) > 1;
}

bool batches() {
#ifdef GENSEC_TEST_BATCH
    const auto g = [](auto x, auto y) { return x * x - y; };
    const std::vector ys{4.0};
    gensec::batch_result<double> out =
        gensec::find_root_batch(g, range, gensec::columns(ys), wanted, gensec::threads{.count = 2});
    const gensec::batch_spans<double> spans{
        .roots = out.roots, .statuses = out.statuses, .evaluations = out.evaluations};
    return out && is<status>(out.status) == is<std::vector<status>>(out.statuses)[0] &&
           is<std::vector<double>>(out.roots)[0] > 1 &&
           is<std::vector<int>>(out.evaluations)[0] > 2 &&
           is<status>(gensec::find_root_batch(g, std::vector{range}, gensec::columns(ys), spans,
                                              wanted, gensec::threads{})) == status::converged;
#else
    return true;
#endif
}

bool guesses_and_thresholds() {
    static_assert(
        GENSEC_VERSION_MAJOR * 10'000 + GENSEC_VERSION_MINOR * 100 + GENSEC_VERSION_PATCH >= 200);
    const gensec::options<double> strict{.accept_jump = false};
#ifdef GENSEC_TEST_BATCH
    const auto g = [](auto x, auto y) { return x * x - y; };
    const auto ys = gensec::columns(std::vector{4.0});
    gensec::batch_result<double> out =
        gensec::find_root_batch(g, std::vector{2.1}, range, ys, strict, gensec::threads{});
    const gensec::batch_spans<double> spans{out.roots, out.statuses, out.evaluations};
    if (is<status>(gensec::find_root_batch(g, out.roots, std::vector{range}, ys, spans, strict,
                                           gensec::threads{})) != status::converged)
        return false;
#endif
    const gensec::result<int, double> least = gensec::find_threshold(f, gensec::bracket<int>{0, 9});
    return !is<bool>(strict.accept_jump) && is_two(gensec::find_root(f, 2.1, range, strict)) &&
           is_two(gensec::bracketed_secant<double>(2.1, range, strict).solve(f)) &&
           is_two(gensec::find_threshold(f, range, strict)) && is<int>(least.root) == 2 &&
           is<double>(least.residual) == 0;
}

bool names_and_predicates() {
    const auto holds = [](auto x) { return x >= 2; };
    const gensec::result<int, bool> least =
        gensec::find_threshold(holds, gensec::bracket<int>{0, 9});
    return is<std::string_view>(gensec::to_string(status::pole)) == "pole" && least.root == 2 &&
           is_two(gensec::find_threshold(holds, range, wanted));
}

bool rectangles() {
    using complex = std::complex<double>;
    const gensec::rectangle region{complex(3, -1), complex(1, 1)};
    const gensec::complex_root_list<complex> found =
        gensec::find_all_roots([](complex z) { return (z - 2.0) / (z - 2.5); }, region,
                               {.max_evaluations = 500}, {.noise = 1e-9});
    const gensec::complex_root<complex> zero = found.at(0);
    return found && is<status>(found.status) == status::converged &&
           is<int>(found.evaluations) > 0 &&
           is<complex>(region.lower).real() < is<complex>(zero.root).real() &&
           is<double>(zero.radius) < is<complex>(region.upper).imag() &&
           is<int>(zero.multiplicity) ==
               is<std::vector<gensec::complex_root<complex>>>(found.poles).at(0).multiplicity &&
           is<std::vector<gensec::rectangle<complex>>>(found.unresolved).empty() &&
           is<double>(gensec::sampling{}.noise) == 0;
}

bool scans() {
    using gensec::crossing, gensec::scan;
    const gensec::scan_options<double> asked{.longest_step = 0.5, .only = crossing::rising};
    auto roots = gensec::roots_in_order(f, scan{3, 0}, wanted, asked);
    int count = 0;
    for (const gensec::ordered_root<double>& r : roots)
        count += is_two(r) && is<crossing>(r.crossing) == crossing::rising ? 1 : 2;
    return count == 1 && is<status>(roots.status()) == status::converged &&
           is<long long>(roots.evaluations()) > 0 &&
           is<double>(scan{0}.from) < is<double>(scan{0}.to) &&
           crossing::falling != crossing::touching &&
           is_two(is<result>(gensec::find_first_root(f, scan{0.0}))) &&
           is_two(gensec::find_first_root(f, scan{0, 3}, wanted, {.only = crossing::rising}));
}

bool paths() {
    const auto shifted = [](auto x, double p) { return x - p; };
    gensec::root_path path(shifted, 1.0, 1.0);
    gensec::root_path loose(shifted, std::complex(1.0, 1.0), 0, {.abs_tol = 1e-9});
    return is_two(is<result>(path.at(2))) && is<double>(path.parameter()) == 2 &&
           is<gensec::result<std::complex<double>>>(loose.at(2));
}

bool formats() {
    static_assert(GENSEC_VERSION_MAJOR > 0 || GENSEC_VERSION_MINOR >= 3);
#ifdef GENSEC_HAS_FORMAT
    return std::format("{} {:.1f}", status::pole, gensec::find_root(f, range))
        .starts_with("pole converged: f(2.0)");
#else
    return true;
#endif
}

} // namespace

int main() {
    if (!formats()) return 1;
    if (!paths()) return 1;
    if (!scans()) return 1;
    if (!rectangles()) return 1;
    if (!names_and_predicates()) return 1;
    if (!guesses_and_thresholds()) return 1;
    return vocabulary() && interpolation() && solvers() && drivers() && theory() && batches() ? 0
                                                                                              : 1;
}
