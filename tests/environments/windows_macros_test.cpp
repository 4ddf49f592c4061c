// The library must compile after <windows.h>. Elsewhere its macros are defined here. The standard
// headers come first, as those of GCC do not withstand min and max.
#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cfenv>
#include <cmath>
#include <complex>
#include <functional>
#include <limits>
#include <optional>
#include <ostream>
#include <ranges>
#include <span>
#include <vector>

// NOLINTBEGIN(readability-identifier-naming)
#ifdef _WIN32
#include <windows.h>
#else
#define near
#define far
#define small char
#endif
#ifndef max // MinGW leaves these two out of C++
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
#endif
// NOLINTEND(readability-identifier-naming)

#include <gensec/gensec.hpp>
#ifdef GENSEC_TEST_BATCH
#include <gensec/batch.hpp>
#endif

int main() {
    const auto found =
        gensec::find_root([](double x) { return max(x, 0.0) - 2; }, gensec::bracket{0, 3});
    return found.root == 2 ? 0 : 1;
}
