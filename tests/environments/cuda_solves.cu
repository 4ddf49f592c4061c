// The scalar solves, as device code and as the host code of the same file.
#include <gensec/gensec.hpp>

#include <cmath>
#include <cstdlib>

constexpr int ways = 5;

template <class T> __host__ __device__ T solve_each_way(T square) {
    const auto f = [square](T x) { return x * x - square; };
    const gensec::bracket<T> range{0, 9};
    return gensec::find_root(f, range).root + gensec::find_root(f, T(2), range).root +
           gensec::find_root(f, T(2)).root + gensec::find_threshold(f, range).root +
           gensec::generalized_secant<T, 3>(T(1), T(2)).solve(f).root;
}

__global__ void solve(double* wide, float* narrow) {
    *wide = solve_each_way(*wide);
    *narrow = solve_each_way(*narrow);
}

int main() {
    const double root = std::sqrt(2.0);
    const auto f = [](double x) { return x * x - 2; };
    const bool is_right =
        std::abs(solve_each_way(2.0) / ways - root) < 1e-14 &&
        std::abs(static_cast<double>(solve_each_way(2.0F)) / ways - root) < 1e-6 &&
        gensec::find_all_roots(f, gensec::bounds{-2.0, 2.0}).size() == 2 &&
        std::abs(gensec::find_first_root(f, gensec::scan{0.0}).root - root) < 1e-14;
    return is_right ? EXIT_SUCCESS : EXIT_FAILURE;
}
