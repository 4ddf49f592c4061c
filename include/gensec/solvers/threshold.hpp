// Finds the least real or integer x at which f has left its first sign.
#pragma once

#include <gensec/solvers/bracketed/careful_solver.hpp>
#include <gensec/solvers/bracketed/kernel.hpp>
#include <gensec/solvers/bracketed/stepper.hpp>
#include <gensec/solvers/common/calling.hpp>

#include <concepts>
#include <optional>
#include <type_traits>

namespace gensec::detail {

/// Gives f as a solver must see it. It is negative while f has the sign of `first` and is beyond
/// f_tol, and otherwise positive, however little. So no zero ends the solve.
template <floating_number T>
constexpr T past_threshold(const T& fx, const T& first, const tolerance<T>& tol) {
    const T excess = tol.residual() + (is_negative(first) ? fx : T(-fx));
    return is_zero(excess) ? T(tol.least_normal() * T(2)) : excess;
}

template <floating_number T, class F>
constexpr result<T> real_threshold(F& f, const bracket<T>& range, options<T> wanted) {
    const tolerance<T> tol(wanted, detail::precision_of(range.lower, range.upper));
    const T start = detail::made_finite(range.lower);
    if (!tol.valid()) return detail::refusal(start);
    const raised_default<T> finer(tol.epsilon());
    wanted.f_tol = T(0);
    wanted.accept_jump = true;
    careful_solver<T> solver(range, wanted);
    std::optional<T> first; // This is f's first value that is not NaN.
    sample<T> best{start, not_a_number<T>()};
    // These samples lie past the threshold. There is room for as many as an end search may take.
    typename replay<T>::samples past;
    sample<T> latest = best;
    while (!solver.done()) {
        const sample<T> point{solver.ask(), detail::evaluate<T>(f, solver.ask())};
        if (!first && magnitude(point.fx) <= tol.residual())
            return verdict<T>{finding::root, point}.as_result(solver.result().evaluations + 1,
                                                              true);
        if (!first && !is_nan(point.fx)) first = point.fx;
        const T seen = detail::past_threshold(point.fx, first.value_or(point.fx), tol);
        if (seen > T(0)) past.insert(latest = point);
        if (!is_nan(point.fx) && (is_nan(best.fx) || magnitude(point.fx) < magnitude(best.fx)))
            best = point;
        solver.tell(seen);
    }
    result<T> found = solver.result();
    if (found.status == status::not_finite || found.evaluations == 0) return found;
    if (found.enclosure) { // The answer is the end that lies past the threshold.
        best = latest;
        for (const T& end : {found.enclosure->lower, found.enclosure->upper})
            if (const sample<T>* const known = past.find(end)) best = *known;
    }
    found.root = best.x;
    found.residual = best.fx;
    return found;
}

/// Turns a predicate into a signed f. Where it holds at the lower end that is the answer, as a zero
/// is.
template <class T> constexpr T sign_of_predicate(bool holds, bool is_at_lower_end) {
    return T(holds ? (is_at_lower_end ? 0 : 1) : -1);
}

template <floating_number T, class Predicate>
constexpr result<T> predicate_threshold(Predicate& holds, const bracket<T>& range,
                                        options<T> wanted) {
    const T start = detail::made_finite(range.lower);
    const auto f = [&](const T& x) { return detail::sign_of_predicate<T>(holds(x), x == start); };
    wanted.f_tol = smaller(wanted.f_tol, T(0));
    result<T> found = detail::real_threshold(f, range, wanted);
    if (found.evaluations > 0) found.residual = T(is_negative(found.residual) ? 0 : 1);
    return found;
}

/// Closes an enclosure of offsets from the lower end, where f is negative below the threshold. The
/// stepper suggests each point, in double. That is then held to where bisection could still finish
/// in time, as in the ITP method of Oliveira and Takahashi.
template <std::unsigned_integral Offset> class integer_enclosure {
public:
    /// No more calls are made than bisection's, and these.
    static constexpr int spare_calls = 4;

    constexpr integer_enclosure(double lower_fx, Offset upper, double upper_fx)
        : upper_(upper), lower_fx_(lower_fx), upper_fx_(upper_fx),
          calls_left_(bisections(upper) + spare_calls) {}

    [[nodiscard]] constexpr Offset lower() const { return lower_; }
    [[nodiscard]] constexpr Offset upper() const { return upper_; }
    [[nodiscard]] constexpr bool is_closed() const { return upper_ - lower_ <= 1; }

    [[nodiscard]] constexpr Offset next() {
        const Offset width = upper_ - lower_;
        // Either part must be at most this wide, for the calls that are left after this one.
        const Offset widest = calls_left_ > bisections(width)
                                  ? Offset(width - 1)
                                  : Offset(Offset{1} << (calls_left_ - 1));
        return lower_ + clamped(suggestion(width), Offset(width - widest), widest);
    }

    constexpr void absorb(Offset x, double fx) {
        const bool is_new = stepper_ && stepper_->holds(place(x));
        (fx < 0 ? lower_ : upper_) = x;
        (fx < 0 ? lower_fx_ : upper_fx_) = fx;
        --calls_left_;
        if (is_new && detail::is_moderate(fx, tol_) && is_resolved())
            stepper_->absorb({place(x), fx});
        else stepper_.reset();
    }

private:
    static constexpr int bisections(Offset width) {
        int count = 0;
        for (Offset rest = width - 1; rest > 0; rest /= 2) ++count;
        return count;
    }

    [[nodiscard]] constexpr double place(Offset x) const {
        return static_cast<double>(x - origin_) + 1;
    }

    /// Beyond 2^53 a double runs out of digits, and the stepper must start anew from a nearer
    /// origin.
    [[nodiscard]] constexpr bool is_resolved() const {
        return place(upper_) < 0x1p52 ||
               static_cast<double>(upper_ - lower_) > place(upper_) * 0x1p-32;
    }

    /// Gives the stepper's point, as an offset from the lower end of the enclosure.
    constexpr Offset suggestion(Offset width) {
        double x = 0;
        if (stepper_) {
            stepper_->next(tol_, x);
            const triple<double>& points = stepper_->points();
            // A plateau gives no hint.
            if (points.newest.fx == points.dropped.fx) return width / 2;
        } else {
            if (!detail::is_moderate(lower_fx_, tol_) || !detail::is_moderate(upper_fx_, tol_))
                return width / 2;
            origin_ = lower_;
            x = stepper_.emplace(sample{place(lower_), lower_fx_}, sample{place(upper_), upper_fx_})
                    .first_point(tol_);
        }
        const double offset = x - place(lower_);
        if (!(offset > 0 && offset < static_cast<double>(width))) return offset > 0 ? width : 0;
        // The point is rounded away from the nearer end, to land on the other side of the
        // threshold.
        const auto whole = static_cast<Offset>(offset);
        return whole < width / 2 ? Offset(whole + 1) : whole;
    }

    tolerance<double> tol_{options<double>{}, {1.0, 1.0}};
    std::optional<stepper<double>> stepper_;
    Offset origin_ = 0;
    Offset lower_ = 0;
    Offset upper_;
    double lower_fx_;
    double upper_fx_;
    int calls_left_;
};

/// Finds a threshold among integers. Points are offsets from the lower end, which span any T
/// without overflow. Signs are judged in double.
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
