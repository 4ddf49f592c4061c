// The bracketed solver, for drivers that have paid for points of their own.
#pragma once

#include <gensec/solvers/bracketed_secant.hpp>

namespace gensec::detail {

template <floating_number T> class resumed_secant : public bracketed_secant<T> {
public:
    using bracketed_secant<T>::bracketed_secant;

    /// Takes a known sample in place of the answer to its question. It is no call, and is ignored
    /// unless it lies inside the enclosure.
    constexpr void offer(const sample<T>& point) {
        if (!this->is_closing() || this->outcome() != status::budget_exhausted) return;
        if (!strictly_between(point.x, this->closer().lower(), this->closer().upper())) return;
        this->resume();
        this->close_in(point);
    }

    /// Records that |f| was seen to fall towards the sign change, over so many calls.
    constexpr void vouch(int calls) {
        if (!this->is_closing()) return;
        this->closer().assume_no_pole();
        this->closer().charge(calls);
    }
};

/// The same options with a budget that is `spent` calls smaller.
template <number T> constexpr options<T> after_spending(options<T> wanted, int spent) {
    if (wanted.max_evaluations) *wanted.max_evaluations -= spent;
    return wanted;
}

} // namespace gensec::detail
