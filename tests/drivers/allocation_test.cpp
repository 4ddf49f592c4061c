// This replaces the global operator new of its whole program, only to count its calls.
#include "support/checks.hpp"

#ifdef GENSEC_TEST_BATCH
#include <gensec/batch.hpp>
#endif

#include <array>
#include <cmath>
#include <complex>
#include <cstdlib>
#include <new>

namespace {

std::size_t& allocations() {
    static std::size_t count = 0;
    return count;
}

template <class Work> std::size_t allocations_in(Work work) {
    const std::size_t before = allocations();
    const bool solved = static_cast<bool>(work());
    const std::size_t made = allocations() - before;
    CHECK(solved);
    return made;
}

} // namespace

[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
    ++allocations();
    return std::malloc(size + 1);
}
void* operator new(std::size_t size) {
    if (void* memory = operator new(size, std::nothrow)) return memory;
    throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept {
    std::free(memory);
}

TEST_CASE("a scalar solve allocates nothing") {
    using gensec::bracket, gensec::find_root;
    const auto f = [](auto x) { return std::cos(x) - x; };
    CHECK(allocations_in([&] { return gensec::generalized_secant<double, 7>(0, 1).solve(f); }) ==
          0);
    CHECK(allocations_in([&] { return find_root(f, bracket{-1e9L, 1e9L}); }) == 0);
    CHECK(allocations_in([&] { return find_root(f, 100.0F); }) == 0);
    CHECK(allocations_in([&] { return find_root(f, std::complex(1.0, 1.0)); }) == 0);
    gensec::root_tracker<double> tracker(bracket{0, 1});
    CHECK(allocations_in([&] { return tracker.solve(0, f) && tracker.solve(1, f); }) == 0);
    // This path passes a branch point.
    CHECK(allocations_in([] {
              return gensec::root_path([](auto z, double p) { return z * z - p; },
                                       std::complex(1.0), 1)
                  .at(-1);
          }) == 0);
    // The counter does count.
    CHECK(allocations_in([&] { return gensec::find_all_roots(f, gensec::bounds{0, 1}); }) > 0);
}

#ifdef GENSEC_TEST_BATCH
TEST_CASE("a batch into the caller's spans allocates nothing") {
    constexpr std::size_t size = 37;
    std::array<double, size> targets{};
    for (std::size_t i = 0; i < size; ++i) targets[i] = static_cast<double>(i) / 10;
    std::array<double, size> roots{};
    std::array<gensec::status, size> statuses{};
    std::array<int, size> calls{};
    const auto triple_root = [](auto x, auto y) { return (x - y) * (x - y) * (x - y); };
    CHECK(allocations_in([&] {
              return gensec::find_root_batch(
                         triple_root, gensec::bracket{0, 9}, gensec::columns(std::array(targets)),
                         gensec::batch_spans{roots, statuses, calls}) == gensec::status::converged;
          }) == 0);
}
#endif
