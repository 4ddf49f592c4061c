// A program that makes one public call, in one type. What a compiler inlines, warns of and links
// depends on what else a program does, so each call is compiled alone, as in
//     g++ -DGENSEC_CALL=with_bracket -DGENSEC_NUMBER=float
#ifdef GENSEC_TEST_BATCH
#include <gensec/batch.hpp>
#endif
#include <gensec/gensec.hpp>

#ifdef GENSEC_TEST_PEER
#include <boost/math/tools/toms748_solve.hpp>
#endif

#include <complex>

#ifndef GENSEC_CALL
#define GENSEC_CALL with_bracket
#define GENSEC_NUMBER double
#endif

namespace {

using gensec::bounds, gensec::bracket, gensec::find_root, gensec::sample;

template <class T> T no_call(auto f, T a, T b) { return f(a) + b; }
template <class T> T with_bracket(auto f, T a, T b) { return find_root(f, bracket{a, b}).root; }

template <class T> T with_samples(auto f, T a, T b) {
    return find_root(f, sample{a, f(a)}, sample{b, f(b)}).root;
}

template <class T> T guess_in_bracket(auto f, T a, T b) {
    return find_root(f, a + 1, bracket{a, b}).root;
}

template <class T> T from_guess(auto f, T a, T /*b*/) { return find_root(f, a).root; }

template <class T> T within_bounds(auto f, T a, T b) {
    return find_root(f, a + 1, bounds{a, b}, {.abs_tol = b}).root;
}

template <class T> T complex_guess(auto f, T a, T b) {
    return find_root(f, std::complex(a, b)).root.real();
}

template <class T> T plain_iteration(auto f, T a, T b) {
    return gensec::generalized_secant<T, 3>(a, b).solve(f).root;
}

template <class T> T ask_and_tell(auto f, T a, T b) {
    gensec::bracketed_secant<T> solver(bracket{a, b});
    while (!solver.done()) solver.tell(f(solver.ask()));
    return solver.result().root;
}

template <class T> T threshold(auto f, T a, T b) {
    return gensec::find_threshold(f, bracket{a, b}).root;
}

template <class T> T integer_threshold(auto f, T a, T b) {
    const auto holds = [&](int n) { return f(T(n)) > a; };
    return T(gensec::find_threshold(holds, bracket<int>{0, b}).root);
}

template <class T> T tracker(auto f, T a, T b) {
    gensec::root_tracker<T> sweep(bracket{a, b});
    T sum = 0;
    for (T p = a; p < b; ++p) sum += sweep.solve(p, [&](T x) { return f(x) - p; }).root;
    return sum;
}

template <class T> T all_roots(auto f, T a, T b) {
    const auto roots = gensec::find_all_roots(f, bounds{a, b});
    return roots.empty() ? a : roots[0].root;
}

template <class T> T first_root(auto f, T a, T b) {
    return gensec::find_first_root(f, gensec::scan{a, b}).root;
}

template <class T> T path(auto f, T a, T b) {
    const auto g = [&](auto x, T p) { return f(x) - p; };
    return gensec::root_path(g, a, a).at(b).root +
           gensec::root_path(g, std::complex(a, b), a).at(b).root.real();
}

template <class T> T region(auto f, T a, T b) {
    const auto roots =
        gensec::find_all_roots(f, gensec::rectangle{std::complex(-a, -b), std::complex(a, b)});
    return roots.empty() ? a : roots[0].root.real();
}

/// These share most of their code, which takes too long to compile anew for each.
template <class T> T other_real_calls(auto f, T a, T b) {
    return with_samples(f, a, b) + guess_in_bracket(f, a, b) + ask_and_tell(f, a, b) +
           threshold(f, a, b) + tracker(f, a, b) + within_bounds(f, a, b);
}

#ifdef GENSEC_TEST_PEER
template <class T> T boost_toms748(auto f, T a, T b) {
    namespace policies = boost::math::policies;
    using no_throw = policies::policy<policies::domain_error<policies::ignore_error>>;
    std::uintmax_t steps = 100;
    return boost::math::tools::toms748_solve(f, a, b, boost::math::tools::eps_tolerance<T>(), steps,
                                             no_throw())
        .first;
}
#endif

#ifdef GENSEC_TEST_BATCH
template <class T> T batch(auto f, T a, T b) {
    const auto g = [&](auto x, auto p) { return f(x) - p; };
    const std::vector<T> ps(99, a);
    return gensec::find_root_batch(g, bracket{a, b}, gensec::columns(ps)).roots[0] +
           gensec::find_root_batch(g, ps, bracket{a, b}, gensec::columns(ps)).roots[0];
}
#endif

} // namespace

int main() {
    volatile GENSEC_NUMBER unknown = 2;
    const auto f = [c = unknown + 0](auto x) { return x * x * x - c; };
    unknown = GENSEC_CALL<GENSEC_NUMBER>(f, unknown, unknown);
}
