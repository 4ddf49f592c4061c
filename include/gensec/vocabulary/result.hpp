// Defines what a solve returns.
#pragma once

#include <gensec/vocabulary/starts.hpp>
#include <gensec/vocabulary/status.hpp>

#include <cstdlib>
#include <iosfwd>
#include <optional>

namespace gensec {

namespace detail {

[[noreturn]] inline void raise([[maybe_unused]] status code) {
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
    throw error(code);
#else
    std::abort();
#endif
}

} // namespace detail

/// Tells how a solve ended. `Residual` differs from T only for a threshold among integers.
template <class T, class Residual = T> struct result {
    /// This is the root, or the place of a `pole` or of `not_finite`. On other failures it is the
    /// best point seen.
    T root{};
    /// This is f at `root`, or NaN if f was never called.
    Residual residual{};
    /// This is the narrowest interval known to hold a sign change or a zero of f, if there is one.
    std::optional<bracket<detail::real_t<T>>> enclosure = std::nullopt;
    /// f was called so many times.
    int evaluations = 0;
    gensec::status status = gensec::status::invalid_argument;

    /// Says whether the solve converged.
    constexpr explicit operator bool() const noexcept {
        return status == gensec::status::converged;
    }

    /// Gives the root. If there is none, it throws gensec::error, or aborts where exceptions are
    /// disabled.
    [[nodiscard]] constexpr T value() const {
        if (!*this) detail::raise(status);
        return detail::converted<T>(root);
    }
};

namespace detail {

/// Passes the parts of a result's line in turn to `text`, but the root and f's value to `number`.
template <class T, class Residual>
void write_line(const result<T, Residual>& r, const auto& text, const auto& number) {
    const status_text said = detail::text_of(r.status);
    text(said.name);
    text(": ");
    if (!r) {
        text(said.message);
        text("; ");
    }
    if (r || r.evaluations > 0) {
        text("f(");
        number(r.root);
        text(") = ");
        number(r.residual);
        text(" after ");
    }
    text(r.evaluations);
    text(r.evaluations == 1 ? " call" : " calls");
}

} // namespace detail

/// Writes one line, without its end: the status, its meaning, the point and the count of calls.
template <class Char, class Traits, class T, class Residual>
requires requires(std::basic_ostream<Char, Traits>& out, const T& x) { out << x; }
std::basic_ostream<Char, Traits>& operator<<(std::basic_ostream<Char, Traits>& out,
                                             const result<T, Residual>& r) {
    const auto write = [&](const auto& part) { out << part; };
    detail::write_line(r, write, write);
    return out;
}

} // namespace gensec
