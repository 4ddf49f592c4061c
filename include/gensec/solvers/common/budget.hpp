// Sets how often a solver may call f, and counts its calls.
#pragma once

#include <gensec/numbers/splitting.hpp>

#include <concepts>
#include <limits>

namespace gensec::detail {

inline constexpr int unlimited_calls = (std::numeric_limits<int>::max)();

/// Every solver asks this before each call, so a solve ends whatever arithmetic does.
class call_counter {
public:
    constexpr explicit call_counter(int budget = unlimited_calls) : budget_(budget) {}

    [[nodiscard]] constexpr int calls() const { return calls_; }
    [[nodiscard]] constexpr int calls_left() const { return budget_ - calls_; }
    [[nodiscard]] constexpr bool is_valid() const { return budget_ >= 0; }
    [[nodiscard]] constexpr bool can_afford(int calls) const { return calls <= budget_ - calls_; }

    constexpr void count(int calls = 1) { calls_ += calls; }
    constexpr void set_budget(int budget) { budget_ = budget; }

private:
    int budget_;
    int calls_ = 0;
};

/// A bracketed solve may spend this many calls on steps that gain nothing. That brings the bound
/// for double to a round 100.
inline constexpr int least_spare_calls = 32;

/// Gives the most calls that a bracketed solve can make. They are both ends, the spare calls, and
/// the splits by count that close all of T, of which two cut off zero.
template <floating_number T> constexpr int bracketed_call_bound(const precision<T>& format) {
    const exponent_t spare = larger(least_spare_calls, format.bits() / 2);
    exponent_t range = 0; // This counts the binades of T.
    if constexpr (standard_float<T>) {
        using limits = std::numeric_limits<T>;
        range = limits::max_exponent - limits::min_exponent + limits::digits + 1;
    } else {
        range = binades(T(0), number_traits<T>::largest()).count;
    }
    const exponent_t bound = 2 + spare + 2 + ceil_log2(range) + format.bits() - 1;
    return static_cast<int>(smaller(bound, exponent_t{unlimited_calls}));
}

/// Says whether, should the next call gain nothing, splits by count could still close the interval
/// within the bound.
template <floating_number T>
constexpr bool has_spare_call(int calls, const T& lower, const T& upper,
                              const precision<T>& format) {
    return calls <= least_spare_calls || calls + 1 + detail::splits_left(lower, upper, format) <=
                                             detail::bracketed_call_bound(format);
}

/// Gives the default budget of a solve that has no bracket. It is that of five bracketed solves, or
/// 500 calls for double. An exact type gets 20, as the length of its numbers multiplies at every
/// step.
template <real_number T> constexpr int open_budget([[maybe_unused]] const precision<T>& format) {
    constexpr int solves = 5;
    constexpr int exact_budget = 20;
    if constexpr (floating_number<T>)
        return solves * smaller(detail::bracketed_call_bound(format), unlimited_calls / solves);
    else return exact_budget;
}

/// This is enough for some five thousand roots, and is spent in a few hundredths of a second on a
/// cheap f.
inline constexpr int all_roots_budget = 100'000;

} // namespace gensec::detail
