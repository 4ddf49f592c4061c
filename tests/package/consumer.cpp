// A user's program. Its build must bring in no flag but the language standard.
#include <gensec/gensec.hpp>

#if defined(_OPENMP) || defined(NDEBUG) || defined(__OPTIMIZE__)
#error "gensec::gensec pushed a flag on its consumer"
#endif

int main() {
    return gensec::find_root([](double x) { return x - 2; }, gensec::bracket{0, 3}).value() == 2
               ? 0
               : 1;
}
