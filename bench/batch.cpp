// find_root_batch against a loop of the faster scalar peer. Built once for each instruction set.
// With the argument `scaling`, times threads and sizes instead.
#include "peers.hpp"
#include "stopwatch.hpp"
#include "workloads.hpp"

#include <gensec/batch.hpp>

#include <sys/resource.h>

#include <cstdio>
#include <cstdlib>
#include <numeric>

namespace {

constexpr gensec::options<double> wanted{.abs_tol = peers::tolerance, .rel_tol = peers::tolerance};
using vector = xsimd::batch<double>;

struct outputs {
    explicit outputs(std::size_t size) : roots(size), statuses(size), calls(size) {}
    std::vector<double> roots;
    std::vector<gensec::status> statuses;
    std::vector<int> calls;
};

/// Solves the first `size` problems.
template <class Workload>
void solve(const Workload& work, outputs& out, std::size_t size, int threads = 1) {
    const auto first = [&](auto& all) { return std::span(all).first(size); };
    const auto columns = std::apply(
        [&](const auto&... column) { return gensec::columns(first(column)...); }, work.columns);
    const gensec::batch_spans<double> spans{first(out.roots), first(out.statuses),
                                            first(out.calls)};
    if (gensec::find_root_batch(work.f, gensec::bracket{work.lower, work.upper}, columns, spans,
                                wanted, {threads}) != gensec::status::converged)
        std::abort();
}

template <class Workload> void compare(const Workload& work) {
    const std::size_t size = work.size();
    const peers::brent brent;
    outputs out(size);
    solve(work, out, size);
    const std::vector<double> roots = out.roots;
    for (std::size_t i = 0; i < size; ++i) // to the accuracy of xsimd's erfc
        if (!(std::abs(roots[i] - brent(work[i], work.lower, work.upper)) < 1e-8)) std::abort();
    const double calls =
        std::accumulate(out.calls.begin(), out.calls.end(), 0.0) / static_cast<double>(size);

    bench::stopwatch watch(9);
    watch.add("toms", size, [&] {
        for (std::size_t i = 0; i < size; ++i)
            out.roots[i] = peers::toms748(work[i], work.lower, work.upper);
    });
    watch.add("brent", size, [&] {
        for (std::size_t i = 0; i < size; ++i)
            out.roots[i] = brent(work[i], work.lower, work.upper);
    });
    watch.add("batch", size, [&] { solve(work, out, size); });
    watch.add("f", size, [&] {
        for (std::size_t i = 0; i < size; i += vector::size) {
            const auto at_root = [&](const auto&... column) {
                return work.f(vector::load_unaligned(&roots[i]),
                              vector::load_unaligned(&column[i])...);
            };
            std::apply(at_root, work.columns).store_unaligned(&out.roots[i]);
        }
    });
    watch.run();
    const double peer = std::min(watch["toms"], watch["brent"]);
    std::printf("  %-20s peer %4.0f ns, batch %5.1f ns: %4.1f times as fast; its %.1f calls of f "
                "alone take %5.1f ns\n",
                work.name.c_str(), peer, watch["batch"], peer / watch["batch"], calls,
                calls * watch["f"]);
}

void from_guesses(std::size_t size) {
    const auto work = bench::kepler(size);
    const auto& [es, ms] = work.columns;
    std::vector<double> guesses(size);
    for (std::size_t i = 0; i < size; ++i) guesses[i] = ms[i] + es[i] * std::sin(ms[i]);
    outputs out(size);
    const auto solve_from_guesses = [&] {
        const gensec::batch_spans<double> spans{out.roots, out.statuses, out.calls};
        if (gensec::find_root_batch(work.f, guesses, gensec::bracket{work.lower, work.upper},
                                    gensec::columns(work.columns[0], work.columns[1]), spans,
                                    wanted) != gensec::status::converged)
            std::abort();
    };
    bench::stopwatch watch(9);
    watch.add("without", size, [&] { solve(work, out, size); });
    watch.add("with", size, solve_from_guesses);
    watch.run();
    solve_from_guesses();
    std::printf("  Kepler from M + e sin M: %.2f calls, %.2f times as fast as without\n",
                std::accumulate(out.calls.begin(), out.calls.end(), 0.0) /
                    static_cast<double>(size),
                watch["without"] / watch["with"]);
}

void scaling() {
    constexpr std::size_t million = 1'000'000;
    const auto work = bench::kepler(10 * million);
    outputs out(work.size());
    const auto peak_megabytes = [] {
        rusage usage{};
        getrusage(RUSAGE_SELF, &usage);
        return static_cast<double>(usage.ru_maxrss) / 1024;
    };
    const double before = peak_megabytes();
    solve(work, out, work.size());
    const double growth = peak_megabytes() - before;

    bench::stopwatch watch(7);
    watch.add("small", million, [&] { solve(work, out, million); });
    watch.add("large", work.size(), [&] { solve(work, out, work.size()); });
    watch.add("two", work.size(), [&] { solve(work, out, work.size(), 2); });
    watch.run();
    std::printf("Kepler: %.1f ns each for 1e6, %.1f ns for 1e7; two threads are %.2f times as fast "
                "as one;\n"
                "solving 1e7 raised peak memory by %.1f MB over the inputs and outputs\n",
                watch["small"], watch["large"], watch["large"] / watch["two"], growth);
}

} // namespace

int main(int argument_count, char** /*arguments*/) {
    if (argument_count > 1) {
        scaling();
        return 0;
    }
    constexpr std::size_t size = 65'536;
    std::printf("%s, %zu doubles a vector\n", xsimd::default_arch::name(), vector::size);
    compare(bench::cheap_cubic(size));
    compare(bench::kepler(size));
    compare(bench::implied_volatility(size));
    from_guesses(size);
}
