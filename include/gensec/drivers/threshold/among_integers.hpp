// The least integer at which f has left its first sign.
#pragma once

#include <gensec/drivers/threshold/among_reals.hpp>
#include <gensec/drivers/threshold/integer_enclosure.hpp>

#include <concepts>
#include <type_traits>

namespace gensec::detail {

/// Points are offsets from the lower end, which span any T without overflow. Signs are judged in
/// double.
template <std::integral T, class F> class integer_threshold {
    using value = evaluated_t<std::invoke_result_t<F&, const T&>>;
    using offset = std::common_type_t<std::make_unsigned_t<T>, unsigned>;
    static constexpr bool is_predicate = std::same_as<value, bool>;
    static_assert(is_predicate || !std::unsigned_integral<value>,
                  "gensec: f must return a bool or a signed number, which a difference of unsigned "
                  "ones is not");

public:
    template <class Tolerance>
    constexpr integer_threshold(F& f, const bracket<T>& range, const options<Tolerance>& wanted)
        : f_(f), range_(range),
          tol_(options<double>{static_cast<double>(wanted.abs_tol),
                               static_cast<double>(wanted.rel_tol),
                               is_predicate ? 0 : static_cast<double>(wanted.f_tol)},
               {1.0, 1.0}),
          counter_(wanted.max_evaluations.value_or(unlimited_calls)), found_{range.lower, value{}} {
    }

    constexpr result<T, value> solve() {
        found_.status = status_of(search(), true);
        found_.evaluations = counter_.calls();
        return found_;
    }

private:
    constexpr finding search() {
        if (!tol_.valid() || !counter_.is_valid() || range_.upper < range_.lower)
            return finding::bad_argument;
        if (is_spent()) return finding::out_of_calls;
        const double first = call(0);
        report(0);
        if (is_nan(first)) return finding::undefined;
        if (magnitude(first) <= tol_.residual()) {
            found_.enclosure.emplace(range_.lower, range_.lower);
            return finding::root;
        }

        const offset width = static_cast<offset>(range_.upper) - static_cast<offset>(range_.lower);
        if (width == 0) return finding::one_sign;
        if (is_spent()) return finding::out_of_calls;
        const double at_lower = detail::past_threshold(first, first, tol_);
        const double at_upper = detail::past_threshold(call(width), first, tol_);
        if (!(at_upper <= at_lower)) report(width);
        if (is_nan(at_upper)) return finding::undefined;
        if (at_upper < 0) return finding::one_sign;
        return close({at_lower, width, at_upper}, first);
    }

    constexpr finding close(integer_enclosure<offset> enclosure, double first) {
        for (;;) {
            found_.enclosure.emplace(at(enclosure.lower()), at(enclosure.upper()));
            if (enclosure.is_closed()) return finding::root;
            if (is_spent()) return finding::out_of_calls;
            const offset x = enclosure.next();
            const double seen = detail::past_threshold(call(x), first, tol_);
            if (!(seen < 0)) report(x);
            if (is_nan(seen)) return finding::undefined;
            enclosure.absorb(x, seen);
        }
    }

    [[nodiscard]] constexpr bool is_spent() const { return !counter_.can_afford(1); }

    [[nodiscard]] constexpr T at(offset x) const {
        return static_cast<T>(static_cast<offset>(range_.lower) + x);
    }

    /// A value that underflows in a double keeps its sign.
    constexpr double call(offset x) {
        counter_.count();
        latest_ = f_(at(x));
        if constexpr (is_predicate) {
            return detail::sign_of_predicate<double>(latest_, x == 0);
        } else {
            const auto rounded = static_cast<double>(latest_);
            if (!is_zero(rounded) || latest_ == value(0)) return rounded;
            return latest_ < value(0) ? -tol_.least_normal() : tol_.least_normal();
        }
    }

    /// Makes the latest call, which was at x, the answer so far.
    constexpr void report(offset x) {
        found_.root = at(x);
        found_.residual = latest_;
    }

    F& f_;
    bracket<T> range_;
    tolerance<double> tol_;
    call_counter counter_;
    result<T, value> found_;
    value latest_{};
};

} // namespace gensec::detail
