// A user's program that needs xsimd.
#include <gensec/batch.hpp>

int main() {
    const auto f = [](double x) { return x - 2; };
    return gensec::find_root_batch(f, gensec::bracket{0, 3}, gensec::columns()).roots.at(0) == 2
               ? 0
               : 1;
}
