// Wraps the caller's f, to convert its values, count its calls and keep it within bounds.
#pragma once

#include <gensec/numbers/arithmetic.hpp>
#include <gensec/numbers/precision.hpp>
#include <gensec/solvers/common/budget.hpp>
#include <gensec/solvers/common/type_checks.hpp>
#include <gensec/vocabulary/result.hpp>
#include <gensec/vocabulary/starts.hpp>

#include <concepts>
#include <type_traits>

namespace gensec::detail {

/// Gives f(x) as a T. A wider value that underflows in T keeps its sign, so that it does not pass
/// for a root. Where precision is set at run time, f works and answers with at least the precision
/// of x.
template <number T, class F> constexpr T evaluate(F& f, const T& x) {
    using value = std::remove_cvref_t<decltype(f(x))>;
    if constexpr (std::floating_point<T> && std::floating_point<value> && !std::same_as<T, value>) {
        const value wide = f(x);
        const T fx = static_cast<T>(wide);
        return is_zero(fx) && !is_zero(wide) ? least_positive<T>() * T(is_negative(wide) ? -1 : 1)
                                             : fx;
    } else {
        const raised_default<T> finer(x);
        return detail::widened<T>(static_cast<T>(f(x)), x);
    }
}

/// Does the same for f(x, p).
template <number T, class F> constexpr T evaluate_at(F& f, const T& x, const real_t<T>& p) {
    // The value is made here, since an expression template may refer to f's own temporaries.
    const auto of_x = [&](const T& y) -> evaluated_t<decltype(f(y, p))> { return f(y, p); };
    return detail::evaluate<T>(of_x, x);
}

/// Hides the type of f, so that a long solver is compiled once for each T. It counts its calls, and
/// gives NaN once the budget is spent.
template <number T> class function_ref : public call_counter {
public:
    constexpr T operator()(const T& x) {
        if (!can_afford(1)) return not_a_number<T>();
        count();
        return call(is_mirrored_ ? T(T(0) - x) : x);
    }

    /// From now on this stands for f(-x). A solver that favours one direction where the samples
    /// give it no reason to is made even-handed by always solving the problem that leans towards
    /// positive x.
    constexpr void mirror() { is_mirrored_ = true; }

protected:
    constexpr function_ref() = default;
    ~function_ref() = default;

private:
    [[nodiscard]] virtual constexpr T call(const T& x) const = 0;

    bool is_mirrored_ = false;
};

/// Refers to an f, which must outlive it.
template <number T, class F> class function_ref_to final : public function_ref<T> {
public:
    constexpr explicit function_ref_to(F& f) : f_(f) {}

private:
    [[nodiscard]] constexpr T call(const T& x) const override { return detail::evaluate<T>(f_, x); }

    F& f_;
};

/// Turns a result for f(-x) into that for f(x).
template <floating_number T> constexpr result<T> mirrored(result<T> found) {
    found.root = T(0) - found.root;
    if (found.enclosure)
        found.enclosure =
            bracket<T>(T(T(0) - found.enclosure->upper), T(T(0) - found.enclosure->lower));
    return found;
}

/// Gives NaN outside the limits, as the verdict's judges expect.
template <floating_number T, class F> struct bounded_function {
    F& unbounded;
    bounds<T> limits;

    constexpr T operator()(const T& x) const {
        return limits.lower <= x && x <= limits.upper ? unbounded(x) : not_a_number<T>();
    }
};

} // namespace gensec::detail
