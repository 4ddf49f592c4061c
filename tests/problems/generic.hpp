// Equations that also run on SIMD vectors.
#pragma once

#include <cmath>
#include <numbers>

namespace problems {

inline constexpr auto kepler = [](auto x, auto eccentricity, auto mean_anomaly) {
    using std::sin;
    return x - eccentricity * sin(x) - mean_anomaly;
};

inline constexpr auto cheap_cubic = [](auto x, auto e, auto m) { return x * x * x + e * x - m; };

/// Black and Scholes' value of a call, less `price`: spot 100, no interest.
inline constexpr auto call_excess = [](auto volatility, auto strike, auto years, auto price) {
    using std::erfc, std::log, std::sqrt;
    const auto spread = volatility * sqrt(years);
    const auto d1 = log(100.0 / strike) / spread + 0.5 * spread;
    const double scale = -1 / std::numbers::sqrt2;
    return 50.0 * erfc(scale * d1) - 0.5 * strike * erfc(scale * (d1 - spread)) - price;
};

} // namespace problems
