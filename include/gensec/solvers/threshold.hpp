// Finds the least real or integer x at which f has left its first sign.
#pragma once

#include <gensec/solvers/bracketed/careful_solver.hpp>
#include <gensec/solvers/bracketed/kernel.hpp>
#include <gensec/solvers/bracketed/stepper.hpp>
#include <gensec/solvers/common/calling.hpp>

#include <array>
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

/// Hands f to a bracketed solver as `past_threshold`, and keeps f's own values for the result.
template <floating_number T, class F> class real_threshold_search {
public:
    constexpr real_threshold_search(F& f, const bracket<T>& range, const options<T>& wanted,
                                    const tolerance<T>& tol)
        : f_(f), tol_(tol),
          limits_(detail::made_finite(range.lower), detail::made_finite(range.upper)),
          solver_(range, options<T>{wanted.abs_tol, wanted.rel_tol, T(0), wanted.max_evaluations}),
          best_{limits_.lower, not_a_number<T>()}, latest_(best_),
          budget_(smaller(wanted.max_evaluations.value_or(unlimited_calls),
                          detail::bracketed_call_bound(tol))) {}

    constexpr result<T> solve() {
        while (!solver_.done()) {
            const sample<T> point = call(solver_.ask());
            if (!first_ && magnitude(point.fx) <= tol_.residual())
                return verdict<T>{finding::root, point}.as_result(calls() + 1, true);
            take(point);
            if (const std::optional<verdict<T>> found = underflow_from(point))
                return found->as_result(calls(), true);
        }
        result<T> found = solver_.result();
        if (is_nan(found.residual)) return found;
        if (found.enclosure) { // The answer is the end that lies past the threshold.
            best_ = latest_;
            for (const T& end : std::array{found.enclosure->lower, found.enclosure->upper})
                if (const sample<T>* const known = past_.find(end)) best_ = *known;
        }
        found.root = best_.x;
        found.residual = best_.fx;
        return found;
    }

private:
    [[nodiscard]] constexpr int calls() const { return solver_.result().evaluations; }
    constexpr sample<T> call(const T& x) { return {x, detail::evaluate<T>(f_, x)}; }

    constexpr void take(const sample<T>& point) {
        if (!first_ && !is_nan(point.fx)) first_ = point.fx;
        const T seen = detail::past_threshold(point.fx, first_.value_or(point.fx), tol_);
        if (seen > T(0)) past_.insert(latest_ = point);
        else short_.insert(point);
        if (!is_nan(point.fx) && (is_nan(best_.fx) || magnitude(point.fx) < magnitude(best_.fx)))
            best_ = point;

        has_crossed_ = has_crossed_ || changes_sign(point.fx, first_.value_or(point.fx));
        solver_.take_call({point.x, seen});
    }

    /// f may reach zero by underflow, and never leave its sign. That is judged once, when a sample
    /// before the threshold is that small, while all that lie past it are zeros. A stretch that
    /// begins at x = 0 needs no judge.
    constexpr std::optional<verdict<T>> underflow_from(const sample<T>& before) {
        if (is_judged_ || past_.size() == 0 ||
            (past_.find(T(0)) != nullptr &&
             magnitude(latest_.x) <=
                 tol_.epsilon() * half_difference(limits_.upper, limits_.lower)) ||
            !is_signed(before) || has_crossed_ || !is_zero(tol_.residual()) ||
            !detail::is_near_underflow(magnitude(before.fx), short_.peak(), tol_))
            return std::nullopt;
        is_judged_ = true;
        // The probes count as the solver's calls, and those inside its enclosure narrow it.
        const auto counted = [&](const T& x) {
            for (const sample_log<T>* log : std::array{&short_, &past_})
                if (const sample<T>* const known = log->find(x)) return known->fx;
            if (calls() >= budget_) return not_a_number<T>();
            const sample<T> point = call(x);
            take(point);
            return point.fx;
        };
        const bounded_function<T, decltype(counted)> f{counted, limits_};
        const T zero = latest_.x;
        const verdict<T> seen = detail::judge_stretch_of_zeros(
            f, zero, before, limits_.lower, T(0),
            length_scale<T>::between(limits_.lower, limits_.upper, tol_.absolute()), tol_);
        if (seen.found != finding::underflow || has_crossed_) return std::nullopt;
        return verdict<T>{calls() < budget_ ? seen.found : finding::out_of_calls, before};
    }

    F& f_;
    tolerance<T> tol_;
    bounds<T> limits_;
    careful_solver<T> solver_;
    std::optional<T> first_; // This is f's first value that is not NaN.
    sample<T> best_;
    sample_log<T> short_; // These samples fall short of the threshold.
    sample_log<T> past_;  // These samples lie past the threshold.
    sample<T> latest_;    // This is the latest of them.
    int budget_;
    bool has_crossed_ = false; // f has had the other sign.
    bool is_judged_ = false;
};

template <floating_number T, class F>
constexpr result<T> real_threshold(F& f, const bracket<T>& range, const options<T>& wanted) {
    const tolerance<T> tol(wanted, detail::precision_of(range.lower, range.upper));
    if (!tol.valid()) return detail::refusal(detail::made_finite(range.lower));
    return real_threshold_search<T, F>(f, range, wanted, tol).solve();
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
    [[nodiscard]] constexpr double lower_value() const { return lower_fx_; }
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
        if (found_.status == status::no_sign_change) found_.enclosure = std::optional<bracket<T>>();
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
        ends_at_zero_ = latest_ == value(0);
        return close({at_lower, width, at_upper}, first);
    }

    constexpr finding close(integer_enclosure<offset> enclosure, double first) {
        for (;;) {
            found_.enclosure.emplace(at(enclosure.lower()), at(enclosure.upper()));
            if (enclosure.is_closed())
                return has_underflowed(enclosure.lower_value(), first) ? finding::underflow
                                                                       : finding::root;
            if (is_spent()) return finding::out_of_calls;
            const offset x = enclosure.next();
            const double seen = detail::past_threshold(call(x), first, tol_);
            if (!(seen < 0)) report(x);
            if (is_nan(seen)) return finding::undefined;
            enclosure.absorb(x, seen);
        }
    }

    /// Says whether the answer is a zero that f has sunk to by underflow, from its value `before`.
    [[nodiscard]] constexpr bool has_underflowed([[maybe_unused]] double before,
                                                 [[maybe_unused]] double first) const {
        if constexpr (std::floating_point<value>)
            return ends_at_zero_ && is_zero(found_.residual) && is_finite(first) &&
                   is_zero(tol_.residual()) &&
                   detail::is_near_underflow(static_cast<value>(-before),
                                             static_cast<value>(magnitude(first)),
                                             precision<value>(value(1), value(1)));
        else return false;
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
    bool ends_at_zero_ = false; // f is zero at the upper end.
};

} // namespace gensec::detail
