// A user's program. Its build must bring in no flag but the language standard.
#include <gensec/gensec.hpp>

#if defined(_OPENMP) || defined(NDEBUG) || defined(__OPTIMIZE__)
#error "gensec::gensec pushed a flag on its consumer"
#endif

// Any use will do, and this one is quick to compile. The secant method's order is the golden ratio.
int main() {
    return 1.618 < gensec::convergence_order(1) && gensec::convergence_order(1) < 1.619 ? 0 : 1;
}
