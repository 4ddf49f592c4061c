// A week's sunrises and sunsets in Tromsø, as the Sun returns after the polar night. The model of
// the Sun is good to a few minutes on most days, and the times are local solar time.
#include <gensec/gensec.hpp>

#include <cmath>
#include <iomanip>
#include <iostream>
#include <numbers>

namespace {

using std::numbers::pi;

/// Gives the sine of the Sun's altitude, less its value at sunrise, so many days into the year.
double above_horizon(double day) {
    constexpr double degree = pi / 180;
    constexpr double latitude = 69.65 * degree;
    constexpr double at_sunrise = -0.833 * degree; // for refraction and the Sun's radius
    const double declination = -23.44 * degree * std::cos(2 * pi * (day + 10) / 365.25);
    return std::sin(latitude) * std::sin(declination) -
           std::cos(latitude) * std::cos(declination) * std::cos(2 * pi * day) -
           std::sin(at_sunrise);
}

} // namespace

int main() {
    const gensec::options<double> to_a_second{.abs_tol = 1.0 / 86'400};
    const auto first = gensec::find_first_root(above_horizon, gensec::scan{0.0}, to_a_second,
                                               {.only = gensec::crossing::rising});
    const double first_day = std::floor(first.value());

    auto events =
        gensec::roots_in_order(above_horizon, gensec::scan{first_day, first_day + 7}, to_a_second);
    std::cout << std::setfill('0');
    for (const auto& event : events) {
        const auto minutes = static_cast<int>(event.root * 24 * 60);
        const bool is_sunrise = event.crossing == gensec::crossing::rising;
        if (is_sunrise) std::cout << minutes / (24 * 60) + 1 << " January: rises at ";
        else std::cout << ", sets at ";
        std::cout << std::setw(2) << minutes / 60 % 24 << ':' << std::setw(2) << minutes % 60
                  << (is_sunrise ? "" : "\n");
    }
    return events.status() == gensec::status::converged ? 0 : 1;
}
