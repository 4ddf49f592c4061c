// A caller's function with its type hidden, so that a long solver is compiled once for each T.
#pragma once

#include <gensec/solvers/common/run.hpp>

namespace gensec::detail {

/// Counts its calls.
template <number T> class function_ref {
public:
    constexpr T operator()(const T& x) {
        ++calls_;
        return call(x);
    }

    [[nodiscard]] constexpr int calls() const { return calls_; }

protected:
    constexpr explicit function_ref(int calls) : calls_(calls) {}
    ~function_ref() = default;

private:
    [[nodiscard]] virtual constexpr T call(const T& x) const = 0;

    int calls_;
};

/// f must outlive this. It may have been called already.
template <number T, class F> class function_ref_to final : public function_ref<T> {
public:
    constexpr explicit function_ref_to(F& f, int calls = 0) : function_ref<T>(calls), f_(f) {}

private:
    [[nodiscard]] constexpr T call(const T& x) const override { return detail::evaluate<T>(f_, x); }

    F& f_;
};

} // namespace gensec::detail
