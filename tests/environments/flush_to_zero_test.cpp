// Built twice: as it is, and with -ffast-math.
#include "problems/function.hpp"
#include "support/catch.hpp"

#include <gensec/gensec.hpp>

#include <xmmintrin.h>

#include <cmath>
#include <limits>
#include <stdexcept>

namespace flush_to_zero_test {

/// Subnormal numbers are read and written as zero while this lives.
class flush_to_zero {
public:
    flush_to_zero() { _mm_setcsr(saved_ | both_bits); }
    ~flush_to_zero() { _mm_setcsr(saved_); }
    flush_to_zero(const flush_to_zero&) = delete;
    flush_to_zero& operator=(const flush_to_zero&) = delete;

private:
    static constexpr unsigned both_bits = 0x8040;
    unsigned saved_ = _mm_getcsr();
};

#ifdef __FAST_MATH__
constexpr bool is_exact = false; // which voids every guarantee but the bound
#else
constexpr bool is_exact = true;
#endif

/// Every way to solve must end within its bound, and a bracket must close on the root.
template <class T> void check_ends(T (*f)(T), T lower, T upper, T error) {
    int calls = 0;
    const problems::function<T(T)> counted = [&](T x) {
        if (++calls > 1000) throw std::runtime_error("the solves do not end");
        return f(x);
    };
    const flush_to_zero mode;
    const gensec::bracket range{lower, upper};
    for (const gensec::result<T>& found :
         {gensec::find_root(counted, range), gensec::find_root(counted, upper / 2, range),
          gensec::find_threshold(counted, range)}) {
        CHECK(found.evaluations <= (sizeof(T) == 4 ? 68 : 100));
        if constexpr (is_exact) CHECK(std::abs(found.root) <= error);
    }
    CHECK(gensec::find_root(counted, upper / 2).evaluations <= 500);
}

TEST_CASE("a solve ends though the root is among the subnormal numbers") {
    constexpr double least = 4 * std::numeric_limits<double>::min();
    check_ends<double>([](double x) { return x < 0 ? -1.0 : 1.0; }, -1, 2, least);
    check_ends<double>([](double x) { return x > 0 ? std::log(x) + 720 : -1e3; }, 0, 2, least);
    check_ends<float>([](float x) { return x + 3 * std::tanh(x) - 2e-38F; }, -1, 1,
                      4 * std::numeric_limits<float>::min());
}

} // namespace flush_to_zero_test
