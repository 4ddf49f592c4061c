// A caller's function with its type hidden, so that a long solver is compiled once for each T.
#pragma once

#include <gensec/solvers/common/call_counter.hpp>
#include <gensec/solvers/common/run.hpp>

namespace gensec::detail {

/// Counts its calls, and gives NaN once the budget is spent.
template <number T> class function_ref : public call_counter {
public:
    constexpr T operator()(const T& x) {
        if (!can_afford(1)) return not_a_number<T>();
        count();
        return call(x);
    }

protected:
    constexpr function_ref() = default;
    ~function_ref() = default;

private:
    [[nodiscard]] virtual constexpr T call(const T& x) const = 0;
};

/// f must outlive this.
template <number T, class F> class function_ref_to final : public function_ref<T> {
public:
    constexpr explicit function_ref_to(F& f) : f_(f) {}

private:
    [[nodiscard]] constexpr T call(const T& x) const override { return detail::evaluate<T>(f_, x); }

    F& f_;
};

} // namespace gensec::detail
