// A user's program, which finds the square root of 4.
#ifdef WITH_BATCH
#include <gensec/batch.hpp>
#endif
#include <gensec/gensec.hpp>

int main() {
    const auto f = [](auto x) { return x * x - 4.0; };
#ifdef WITH_BATCH
    const double root =
        gensec::find_root_batch(f, gensec::bracket{0, 3}, gensec::columns()).roots.at(0);
#else
    const double root = gensec::find_root(f, gensec::bracket{0, 3}).value();
#endif
    return 1.999 < root && root < 2.001 ? 0 : 1;
}
