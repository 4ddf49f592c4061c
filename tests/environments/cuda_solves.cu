// The scalar solves, as device code.
#include <gensec/gensec.hpp>

template <class T> __device__ T solve_each_way(T square) {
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
