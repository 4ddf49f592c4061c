// Looks just inside the ends of a bracket that show no plain sign change.
#pragma once

#include <gensec/solvers/common/ordered_samples.hpp>
#include <gensec/verdict/underflow_test.hpp>

#include <array>
#include <cstddef>
#include <optional>
#include <utility>

namespace gensec::detail {

/// At an end f may be NaN, as sin(x)/x is; it may have underflowed to zero; or the end may be a
/// pole that was rounded to its far side. This asks for points until a sign change shows, or a
/// zero proves to be a root, or nothing is left to try.
template <floating_number T> class end_search {
public:
    /// The end `first` is examined first.
    constexpr end_search(const T& first, const T& second, const precision<T>& format)
        : ends_{end{detail::made_finite(first), detail::made_finite(second), !is_finite(first)},
                end{detail::made_finite(second), detail::made_finite(first), !is_finite(second)}},
          cursor_(smaller(ends_[0].x, ends_[1].x)), format_(format) {}

    /// Takes in a sample that was not asked for.
    constexpr void add(const sample<T>& point) {
        if (samples_.find(point.x) != nullptr) return;
        samples_.insert(point);
        const bool is_at_end = point.x == ends_[0].x || point.x == ends_[1].x;
        if (is_nan(point.fx) && !is_at_end && end_count_ == 2) // a guess: look on both sides
            for (std::size_t i = 0; i < 2; ++i) ends_[end_count_++] = {point.x, ends_[i].x};
        if (is_zero(point.fx) && !order_ && !is_open_end(point.x)) test_zero_at(point.x);
    }

    /// Takes in the answer to `next`.
    constexpr void take(const sample<T>& point) {
        const bool is_first_zero = is_zero(point.fx) && !order_ && !underflow_ && splits_ == 0;
        if (is_first_zero) return add(point);
        if (beyond_pole_ && !(magnitude(point.fx) < magnitude(beyond_pole_->fx) / T(collapse)))
            return; // no pole, so the end's own sign stands
        if (samples_.find(point.x) == nullptr) samples_.insert(point);
        if (order_) order_->take(point.fx);
        else if (underflow_) underflow_->take(point);
    }

    /// Gives up an end that has proved to be a pole. `inside` is the sample furthest from it.
    constexpr void exclude(const T& x, const sample<T>& inside, const verdict<T>& pole) {
        pole_ = pole;
        if (const std::size_t i = samples_.rank(x); i < samples_.size()) samples_[i] = inside;
        for (end& each : ends_)
            if (each.x == x) each = {inside.x, each.towards, false, look::close};
    }

    /// The next point, which is new. There is none once `sign_change` or `outcome` is final.
    [[nodiscard]] constexpr std::optional<T> next() {
        while (!sign_change() && !root_ && !samples_.is_full()) {
            const std::optional<T> x = wanted();
            const sample<T>* const known = x ? samples_.find(*x) : nullptr;
            if (known == nullptr) return x;
            take(*known);
        }
        return std::nullopt;
    }

    /// The widest pair of neighbouring samples that differ in sign: a narrow one is likely a pole.
    [[nodiscard]] constexpr std::optional<std::pair<sample<T>, sample<T>>> sign_change() const {
        std::optional<std::pair<sample<T>, sample<T>>> widest;
        for (std::size_t i = 1; i < samples_.size(); ++i) {
            const sample<T>& a = samples_[i - 1];
            const sample<T>& b = samples_[i];
            if (changes_sign(a.fx, b.fx) &&
                (!widest ||
                 half_difference(b.x, a.x) > half_difference(widest->second.x, widest->first.x)))
                widest.emplace(a, b);
        }
        return widest;
    }

    /// With no sign change. If f is zero at every sample, there is no telling it from underflow.
    [[nodiscard]] constexpr verdict<T> outcome() const {
        if (root_ || pole_) return root_ ? *root_ : *pole_;
        const sample<T>* best = nullptr;
        for (const sample<T>& point : samples_) {
            if (is_nan(point.fx)) return {finding::undefined, point};
            if (is_signed(point) && (!best || magnitude(point.fx) < magnitude(best->fx)))
                best = &point;
        }
        if (best != nullptr) return {finding::one_sign, *best};
        return {ends_[0].is_open || ends_[1].is_open ? finding::one_sign : finding::root,
                samples_[0]};
    }

private:
    static constexpr std::size_t capacity = 64;
    static constexpr int collapse = 16; // just inside a pole, |f| is smaller by far more than this

    enum class look { none, first, close };

    struct end {
        T x{};
        T towards{};
        bool is_open = false; ///< infinite as given, so x is our choice
        look deepest = look::none;
    };

    [[nodiscard]] constexpr bool is_open_end(const T& x) const {
        return (ends_[0].is_open && ends_[0].x == x) || (ends_[1].is_open && ends_[1].x == x);
    }

    constexpr void test_zero_at(const T& x) {
        const bracket<T> range(ends_[0].x, ends_[1].x);
        zero_ = x;
        order_.emplace(x, detail::further_end(x, range.lower, range.upper), format_);
    }

    /// What to try, in order.
    constexpr std::optional<T> wanted() {
        beyond_pole_.reset();
        if (const std::optional<T> x = probe_zero(); x || root_) return x;
        for (std::size_t i = 0; i < end_count_; ++i)
            if (const std::optional<T> x = signed_value_at(ends_[i])) return x;
        if (const std::optional<T> x = probe_stretch_of_zeros(); x || root_) return x;
        for (std::size_t i = 0; i < end_count_; ++i)
            if (const std::optional<T> x = closer_look_at(ends_[i])) return x;
        return std::nullopt;
    }

    constexpr std::optional<T> probe_zero() {
        if (!order_) return std::nullopt;
        if (const std::optional<T> x = order_->next()) return x;
        if (order_->shows_power()) root_ = {finding::root, {zero_, T(0)}};
        else if (order_->shows_step(samples_.peak(), format_))
            root_ = {finding::jump, {zero_, T(0)}};
        order_.reset();
        return std::nullopt;
    }

    /// An infinite end moves in by square roots while f overflows to NaN or underflows out there.
    constexpr std::optional<T> signed_value_at(end& at) {
        const sample<T>* const known = samples_.find(at.x);
        if (known == nullptr) return at.x;
        if (is_signed(*known)) return std::nullopt;
        if (at.is_open) {
            const exponent_t exponent = exponent_of(at.x);
            const T nearer = scaled(at.x, exponent / 2 - exponent);
            if (exponent < 2 || !strictly_between(nearer, at.x, at.towards)) return std::nullopt;
            return at.x = nearer;
        }
        if (!is_nan(known->fx) || at.deepest != look::none) return std::nullopt;
        at.deepest = look::first;
        return inside(at, format_.bits() / 2); // a 0/0 cancels to noise much nearer than that
    }

    constexpr std::optional<T> closer_look_at(end& at) {
        const sample<T> known = *samples_.find(at.x);
        if (at.is_open || is_zero(known.fx) || at.deepest == look::close) return std::nullopt;
        at.deepest = look::close;
        beyond_pole_ = is_nan(known.fx) ? std::nullopt : std::optional(known);
        return inside(at, format_.bits() * 3 / 4);
    }

    [[nodiscard]] constexpr std::optional<T> inside(const end& at, exponent_t bits) const {
        const T reach = detail::length_scale(at.x, at.towards);
        const T scale = is_zero(at.x) ? reach : smaller(reach, magnitude(at.x));
        const T offset = larger(scaled(scale, -bits), format_.spacing(at.x));
        const T x = at.towards < at.x ? T(at.x - offset) : T(at.x + offset);
        return strictly_between(x, at.x, at.towards) ? std::optional<T>(x) : std::nullopt;
    }

    /// Tests each edge between zeros and signed values, from left to right.
    constexpr std::optional<T> probe_stretch_of_zeros() {
        for (;;) {
            if (underflow_) {
                if (const std::optional<T> x = underflow_->next()) return x;
                if (underflow_->found() != finding::one_sign)
                    root_ = {underflow_->found(), underflow_->zero()};
                underflow_.reset();
            }
            std::size_t i = samples_.rank(cursor_) + 1;
            while (i < samples_.size() && !is_edge(samples_[i - 1], samples_[i])) ++i;
            if (root_ || i >= samples_.size()) return root_ ? std::nullopt : split_zeros();
            const bool zero_first = is_zero(samples_[i - 1].fx);
            cursor_ = samples_[i].x;
            zero_ = samples_[zero_first ? i - 1 : i].x;
            underflow_.emplace(zero_, samples_[zero_first ? i : i - 1],
                               samples_[zero_first ? samples_.size() - 1 : 0].x, samples_.peak(),
                               format_);
        }
    }

    static constexpr bool is_edge(const sample<T>& a, const sample<T>& b) {
        return (is_zero(a.fx) && is_signed(b)) || (is_signed(a) && is_zero(b.fx));
    }

    /// While f is zero at every sample, splits the widest gap a few times.
    constexpr std::optional<T> split_zeros() {
        constexpr int most_splits = 15;
        std::size_t widest = 0;
        const auto width = [&](std::size_t i) {
            return half_difference(samples_[i + 1].x, samples_[i].x);
        };
        for (std::size_t i = 0; i < samples_.size(); ++i) {
            if (!is_zero(samples_[i].fx)) return std::nullopt;
            if (i + 1 < samples_.size() && width(i) > width(widest)) widest = i;
        }
        if (samples_.size() < 2 || ++splits_ > most_splits) return std::nullopt;
        return detail::split_evenly(samples_[widest].x, samples_[widest + 1].x);
    }

    ordered_samples<sample<T>, capacity> samples_;
    std::array<end, 4> ends_; // the bracket's, and the two sides of a guess at which f is NaN
    std::size_t end_count_ = 2;
    T zero_{}; // under test
    std::optional<order_test<T>> order_;
    std::optional<underflow_test<T>> underflow_;
    std::optional<sample<T>> beyond_pole_; // the end that is being looked at, if f has a sign there
    std::optional<verdict<T>> root_;
    std::optional<verdict<T>> pole_;
    T cursor_; // edges below it have been tested
    int splits_ = 0;
    precision<T> format_;
};

} // namespace gensec::detail
