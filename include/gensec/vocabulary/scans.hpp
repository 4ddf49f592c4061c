// Defines what a search for roots in order is given, and what it gives back.
#pragma once

#include <gensec/numbers/precision.hpp>
#include <gensec/vocabulary/result.hpp>

#include <concepts>
#include <limits>
#include <optional>
#include <type_traits>

namespace gensec {

/// A scan is the way from one point to another, which may lie below it and may be infinite. A root
/// at `to` counts, and one at `from` does not. f is not called outside.
template <class T> struct scan {
    T from{};
    T to{};

    template <class A, class B>
    requires std::constructible_from<T, A> && std::constructible_from<T, B>
    constexpr scan(const A& start, const B& end)
        : from(detail::converted<T>(start)), to(detail::converted<T>(end)) {}

    /// Goes upwards with no end.
    template <class A>
    requires std::constructible_from<T, A>
    constexpr explicit scan(const A& start) : from(detail::converted<T>(start)) {
        if constexpr (std::numeric_limits<T>::has_infinity) to = std::numeric_limits<T>::infinity();
        else if constexpr (detail::floating_number<T>) to = number_traits<T>::largest();
    }
};

template <class A> scan(A) -> scan<detail::deduced_t<A>>;
template <class A, class B> scan(A, B) -> scan<detail::deduced_t<A, B>>;

/// Says how f passes a root as x increases, whichever way a scan goes. Where f has a sign on one
/// side alone, as at the end of a scan or of f's domain, that side decides between the first two.
enum class crossing : unsigned char {
    rising,  ///< f goes from negative to positive.
    falling, ///< f goes from positive to negative.
    touching ///< f has one sign on both sides.
};

/// Says how closely a scan looks, and what for.
template <class T> struct scan_options {
    /// Samples are at most this far apart. Set it below the width of f's shortest feature.
    std::optional<T> longest_step = std::nullopt;
    /// Roots of any other kind are passed over.
    std::optional<crossing> only = std::nullopt;
};

/// Describes one root of a scan. Its `evaluations` are the calls since the root before.
template <class T> struct ordered_root : result<T> {
    gensec::crossing crossing = gensec::crossing::touching;
};

} // namespace gensec
