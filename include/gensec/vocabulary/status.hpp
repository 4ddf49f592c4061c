// Names the ways in which a solve can end.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdio>
#include <exception>
#include <iosfwd>
#include <string_view>

namespace gensec {

enum class status : unsigned char {
    converged,        ///< There is evidence of a root within the tolerance.
    no_sign_change,   ///< f has one sign at both ends, or wherever the search looked.
    pole,             ///< f changes sign by growing without bound.
    not_finite,       ///< f returned NaN, or the plain iteration met infinity.
    stalled,          ///< No further step can be made, and there is no evidence of a root.
    budget_exhausted, ///< The calls of f that were allowed are spent.
    invalid_argument  ///< The starting points or the options make no sense.
};

namespace detail {

struct status_text {
    const char* name;
    const char* message;
};

constexpr status_text text_of(status code) {
    switch (code) {
    case status::converged: return {"converged", "a root was found"};
    case status::no_sign_change:
        return {"no_sign_change", "f has the same sign at every point tried"};
    case status::pole: return {"pole", "f changes sign by growing without bound"};
    case status::not_finite: return {"not_finite", "f or a step was NaN or infinite"};
    case status::stalled:
        return {"stalled", "the steps make no progress, and nothing shows a root"};
    case status::budget_exhausted:
        return {"budget_exhausted", "the calls of f that were allowed are spent"};
    case status::invalid_argument: break;
    }
    return {"invalid_argument",
            "a start is NaN, repeated or out of bounds, or an option is out of range"};
}

/// A function that takes this is called with a status, but gives way to any of the user's own.
struct any_status {
    template <std::convertible_to<status> Status>
    constexpr any_status(const Status& given) noexcept : code(given) {}
    status code;
};

} // namespace detail

/// Gives the name of a status, such as "no_sign_change". The text lasts as long as the program.
[[nodiscard]] constexpr std::string_view to_string(detail::any_status given) noexcept {
    return detail::text_of(given.code).name;
}

/// Writes the enumerator's name.
template <class Char, class Traits>
std::basic_ostream<Char, Traits>& operator<<(std::basic_ostream<Char, Traits>& out, status code) {
    return out << detail::text_of(code).name;
}

/// `result::value()` throws this when there is no root to return. It is no std::runtime_error,
/// whose <string> would add a tenth to every user's time to compile.
class error : public std::exception {
public:
    explicit error(status code) noexcept : code_(code) {
        const detail::status_text text = detail::text_of(code);
        std::snprintf(what_.data(), what_.size(), "gensec: %s: %s", text.name, text.message);
    }

    /// Gives the status's name and meaning.
    [[nodiscard]] const char* what() const noexcept override { return what_.data(); }

    /// Says why the solve failed.
    [[nodiscard]] status code() const noexcept { return code_; }

private:
    static constexpr std::size_t room = 128; // This is more than the longest text.

    status code_;
    std::array<char, room> what_{};
};

} // namespace gensec
