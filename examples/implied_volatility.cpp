// The volatilities that a chain of call options implies, solved together on SIMD vectors, and
// again from those when the prices have moved.
#include <gensec/batch.hpp>

#include <cmath>
#include <cstddef>
#include <iomanip>
#include <iostream>
#include <numbers>
#include <vector>

int main() {
    // Half a year to expiry, spot 100, no interest. The last price is below the option's own worth.
    const std::vector<double> strikes{80, 90, 100, 110, 120, 70};
    std::vector<double> prices{21.30, 12.90, 6.20, 2.30, 0.75, 29.00};

    const auto excess = [](auto volatility, auto strike, auto price) {
        using std::erfc, std::log;
        const auto normal = [](auto z) { return 0.5 * erfc(-z / std::numbers::sqrt2); };
        const auto spread = volatility * std::sqrt(0.5);
        const auto d = log(100.0 / strike) / spread + 0.5 * spread;
        return 100.0 * normal(d) - strike * normal(d - spread) - price;
    };
    const auto print = [&](const gensec::batch_result<double>& out) {
        std::cout << "strike   price  volatility\n" << std::fixed << std::setprecision(2);
        for (std::size_t i = 0; i < strikes.size(); ++i) {
            std::cout << std::setw(6) << strikes[i] << std::setw(8) << prices[i] << "  ";
            if (out.statuses[i] == gensec::status::converged)
                std::cout << 100 * out.roots[i] << "%\n";
            else std::cout << out.statuses[i] << '\n';
        }
    };
    const gensec::bracket limits{1e-4, 5};
    const gensec::options<double> wanted{.abs_tol = 1e-10};
    const auto before =
        gensec::find_root_batch(excess, limits, gensec::columns(strikes, prices), wanted);
    print(before);

    // A failure's root is the best point that was tried, which serves as a guess too.
    prices = {21.35, 13.00, 6.35, 2.40, 0.80, 30.45};
    std::cout << '\n';
    print(gensec::find_root_batch(excess, before.roots, limits, gensec::columns(strikes, prices),
                                  wanted));
}
