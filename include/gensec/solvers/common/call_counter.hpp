// The count of calls of f, and the budget that limits it.
#pragma once

#include <limits>

namespace gensec::detail {

inline constexpr int unlimited_calls = (std::numeric_limits<int>::max)();

/// Every solver asks this before each call, so a solve ends whatever arithmetic does.
class call_counter {
public:
    constexpr explicit call_counter(int budget = unlimited_calls) : budget_(budget) {}

    [[nodiscard]] constexpr int calls() const { return calls_; }
    [[nodiscard]] constexpr bool is_valid() const { return budget_ >= 0; }
    [[nodiscard]] constexpr bool can_afford(int calls) const { return calls <= budget_ - calls_; }

    constexpr void count(int calls = 1) { calls_ += calls; }
    constexpr void set_budget(int budget) { budget_ = budget; }

private:
    int budget_;
    int calls_ = 0;
};

} // namespace gensec::detail
