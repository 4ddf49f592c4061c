// Lets a test compare a value with the figure that the manual shows for it.
#pragma once

#include <cstddef>
#include <iomanip>
#include <sstream>
#include <string>
#include <string_view>

namespace checks {

/// Prints a value with as many decimals as `shown` has. A whole number must be exact.
inline std::string as_shown(double value, std::string_view shown) {
    constexpr int all_digits = 17;
    std::ostringstream text;
    if (const std::size_t point = shown.find('.'); point == std::string_view::npos)
        text << std::setprecision(all_digits);
    else text << std::fixed << std::setprecision(static_cast<int>(shown.size() - point - 1));
    text << value;
    return text.str();
}

} // namespace checks
