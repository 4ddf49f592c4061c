// Formats a status and a result as `<<` prints them.
#pragma once

#include <gensec/vocabulary/result.hpp>
#include <gensec/vocabulary/scans.hpp>

#include <version>

// libc++ had all that is needed two versions before it said so.
#if defined(__cpp_lib_format) || (defined(_LIBCPP_VERSION) && _LIBCPP_VERSION >= 170000)
#define GENSEC_HAS_FORMAT 1

#include <concepts>
#include <format>
#include <string_view>
#include <type_traits>

namespace gensec::detail {

template <class T>
concept has_formatter = std::default_initializable<std::formatter<T>>;

/// A format is meant for the root, unless that is an integer and f's value is not.
template <class T, class Residual>
using formatted_t =
    real_t<std::conditional_t<std::integral<T> && !std::integral<Residual>, Residual, T>>;

/// Writes a result's line, with the caller's format for each number of type Real.
template <has_formatter Real> class result_formatter {
public:
    constexpr auto parse(std::format_parse_context& context) { return real_.parse(context); }

    template <class T, class Residual, class Context>
    auto format(const result<T, Residual>& r, Context& context) const {
        detail::write_line(
            r, [&](const auto& text) { write_plainly(text, context); },
            [&](const auto& x) { write_number(x, context); });
        return context.out();
    }

private:
    static void write_plainly(const auto& part, auto& context) {
        context.advance_to(std::format_to(context.out(), "{}", part));
    }

    template <class T> void write_number(const T& x, auto& context) const {
        if constexpr (complex_number<T>) {
            write_plainly('(', context);
            write_number(x.real(), context);
            write_plainly(',', context);
            write_number(x.imag(), context);
            write_plainly(')', context);
        } else if constexpr (std::same_as<T, Real>) {
            context.advance_to(real_.format(x, context));
        } else {
            write_plainly(x, context);
        }
    }

    std::formatter<Real> real_;
};

} // namespace gensec::detail

// Char is left open in each of these, so that a user's own formatter is more specialised.

/// Writes the status's name, and takes the formats of a string.
template <std::same_as<char> Char>
struct std::formatter<gensec::status, Char> : std::formatter<std::string_view> {
    template <class Context> auto format(gensec::status code, Context& context) const {
        return std::formatter<std::string_view>::format(gensec::to_string(code), context);
    }
};

/// Writes the line that `<<` does. A format such as {:.6f} applies to the root and to f's value.
template <class T, class Residual, class Char>
requires std::same_as<Char, char> &&
    gensec::detail::has_formatter<gensec::detail::formatted_t<T, Residual>>
struct std::formatter<gensec::result<T, Residual>, Char>
    : gensec::detail::result_formatter<gensec::detail::formatted_t<T, Residual>> {
};

template <gensec::detail::has_formatter T, std::same_as<char> Char>
struct std::formatter<gensec::ordered_root<T>, Char> : gensec::detail::result_formatter<T> {};

#endif
