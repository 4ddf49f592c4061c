// One branch of roots, beside what users write: a loop that solves from the last root.
#include "problems/branches.hpp"

#include <gensec/gensec.hpp>

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdio>

namespace {

struct score {
    int calls = 0;
    int jumps = 0; // The root is another branch's, and the one before was not.
    int failures = 0;
    bool is_astray = false;

    template <class X> void add(const gensec::result<X>& r, const X& root) {
        const bool is_wrong = r && std::abs(r.root - root) > 1e-10 * (1 + std::abs(root));
        calls += r.evaluations;
        failures += r ? 0 : 1;
        jumps += is_wrong && !is_astray ? 1 : 0;
        is_astray = r ? is_wrong : is_astray;
    }
};

void print(const char* name, const std::array<score, 2>& scores, int points) {
    std::printf("  %-30s", name);
    for (const score& each : scores)
        std::printf(" %8.2f %5d %8d", 1.0 * each.calls / points, each.jumps, each.failures);
    std::printf("\n");
}

} // namespace

int main() {
    for (const int count : {4, 20, 500}) {
        std::printf("At %3d points a curve %33s %23s\n", count, "root_path", "a loop of find_root");
        std::printf("%32s    calls jumps failures    calls jumps failures\n", "");
        std::array<score, 2> all{};
        int points = 0;
        problems::for_each_branch([&]<class X>(const problems::branch<X>& curve) {
            const std::vector<X> roots = curve.roots(count);
            std::array<score, 2> own{};
            gensec::root_path path(curve.f, curve.guess, curve.first_p);
            const auto from = [&](const X& guess, double p) {
                return gensec::find_root([&](const X& x) { return curve.f(x, p); }, guess);
            };
            gensec::result<X> last = from(curve.guess, curve.first_p);
            own[1].calls = last.evaluations;
            for (int i = 1; i <= count; ++i) {
                const X& root = roots[static_cast<std::size_t>(i - 1)];
                own[0].add(path.at(curve.parameter(i, count)), root);
                own[1].add(last = from(last.root, curve.parameter(i, count)), root);
            }
            print(curve.name.c_str(), own, count);
            for (std::size_t m = 0; m < all.size(); ++m)
                all[m] = {all[m].calls + own[m].calls, all[m].jumps + own[m].jumps,
                          all[m].failures + own[m].failures};
            points += count;
        });
        print("all", all, points);
    }
}
