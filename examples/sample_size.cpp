// How many subjects each of two groups needs for a two-sided z-test at the 5% level to detect a
// difference of means, in standard deviations, with a power of 80%.
#include <gensec/gensec.hpp>

#include <cmath>
#include <iostream>
#include <numbers>

int main() {
    const auto normal = [](double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; };
    const double critical =
        gensec::find_root([&](double z) { return normal(z) - 0.975; }, 2.0).value();

    for (const double difference : {0.8, 0.5, 0.2, 0.05}) {
        const auto excess_power = [&](int n) {
            return normal(difference * std::sqrt(n / 2.0) - critical) - 0.8;
        };
        const auto size = gensec::find_threshold(excess_power, gensec::bracket<int>{2, 1'000'000});
        std::cout << "a difference of " << difference << " needs " << size.value() << '\n';
    }
}
