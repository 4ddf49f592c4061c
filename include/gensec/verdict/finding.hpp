// Lists what samples of f can show. This is the one place where that becomes a status.
#pragma once

#include <gensec/numbers/arithmetic.hpp>
#include <gensec/numbers/compiler.hpp>
#include <gensec/vocabulary/result.hpp>
#include <gensec/vocabulary/starts.hpp>

#include <optional>

namespace gensec::detail {

enum class finding : unsigned char {
    root,
    root_in_underflow, ///< f sinks below T's range as it does on the way to a root.
    jump,              ///< f steps across zero, or onto it, by a finite amount.
    pole,              ///< f changes sign by growing without bound.
    undefined,         ///< f is NaN where it was needed.
    overflow,          ///< f changes sign where it is too large for T to show how.
    one_sign,          ///< f keeps its sign, or at most saturates at zero.
    underflow,         ///< f is zero only because it is too small for T.
    no_evidence,       ///< The steps have ended, and the samples show none of these.
    out_of_calls,      ///< The budget is spent, or the solve is still under way.
    bad_argument
};

constexpr status status_of(finding found, bool accept_jump) {
    switch (found) {
    case finding::root:
    case finding::root_in_underflow: return status::converged;
    case finding::jump: return accept_jump ? status::converged : status::stalled;
    case finding::pole: return status::pole;
    case finding::undefined:
    case finding::overflow: return status::not_finite;
    case finding::one_sign:
    case finding::underflow: return status::no_sign_change;
    case finding::no_evidence: return status::stalled;
    case finding::out_of_calls: return status::budget_exhausted;
    case finding::bad_argument: break;
    }
    return status::invalid_argument;
}

constexpr bool is_root(finding found) { return status_of(found, false) == status::converged; }

/// Holds a finding and the place where it was made.
template <number T> struct verdict {
    finding found = finding::out_of_calls;
    // GCC prints a note on the ABI if a complex float is less aligned than this.
    alignas(T) alignas(double) sample<T> place;
    std::optional<bracket<real_t<T>>> enclosure = std::nullopt;

    [[nodiscard]] GENSEC_INLINE constexpr result<T> as_result(int calls, bool accept_jump) const {
        result<T> outcome{place.x, place.fx, enclosure, calls, status_of(found, accept_jump)};
        if constexpr (real_number<T>)
            if (outcome && is_zero(place.fx)) outcome.enclosure.emplace(place.x, place.x);
        return outcome;
    }
};

/// Gives the result of a call whose arguments make no sense.
template <number T> constexpr result<T> refusal(const T& start) {
    return verdict<T>{finding::bad_argument, {start, not_a_number<T>()}}.as_result(0, false);
}

} // namespace gensec::detail
