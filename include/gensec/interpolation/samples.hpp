// Keeps samples in fixed storage: the three that describe an enclosure, or a list in order.
#pragma once

#include <gensec/numbers/arithmetic.hpp>
#include <gensec/numbers/lanes.hpp>
#include <gensec/vocabulary/starts.hpp>

#include <array>
#include <cstddef>
#include <utility>

namespace gensec::detail {

/// Gives the step from one sample to the zero of its chord with another, at which f differs.
template <floating_number T>
GENSEC_INLINE constexpr T secant_step(const sample<T>& from, const sample<T>& other) {
    return (from.x - other.x) * (from.fx / (other.fx - from.fx));
}

/// Holds the ends of an enclosure, and the end that `newest` replaced. So `newest` lies between the
/// other two, and f has the same sign there as at `dropped`.
template <field V> struct triple {
    sample<V> newest;
    sample<V> opposite;
    sample<V> dropped;

    [[nodiscard]] constexpr V lower() const { return smaller(newest.x, opposite.x); }
    [[nodiscard]] constexpr V upper() const { return larger(newest.x, opposite.x); }

    /// Gives the end with the smaller |f|.
    [[nodiscard]] GENSEC_INLINE constexpr sample<V> better_end() const {
        const mask_t<V> is_newest = magnitude(newest.fx) <= magnitude(opposite.fx);
        return {blend(is_newest, newest.x, opposite.x), blend(is_newest, newest.fx, opposite.fx)};
    }

    /// Takes in a sample between the ends. Says whether its sign is not that of the one before.
    /// A branch is quicker here than a blend: when it is predicted, no x has to wait for f.
    GENSEC_INLINE constexpr bool absorb(const sample<V>& point) {
        const bool crossed = differ_in_sign(point.fx, newest.fx);
        if (crossed) dropped = std::exchange(opposite, newest);
        else dropped = newest;
        newest = point;
        return crossed;
    }
};

/// Keeps samples in ascending order if they are real. A `Sample` may carry notes as well.
template <class Sample, std::size_t Capacity> class ordered_samples {
    using T = decltype(Sample::x);

public:
    [[nodiscard]] constexpr std::size_t size() const { return size_; }
    [[nodiscard]] constexpr bool is_full() const { return size_ == Capacity; }
    [[nodiscard]] constexpr const Sample& operator[](std::size_t i) const { return samples_[i]; }
    [[nodiscard]] constexpr Sample& operator[](std::size_t i) { return samples_[i]; }
    [[nodiscard]] constexpr const Sample* begin() const { return samples_.data(); }
    [[nodiscard]] constexpr const Sample* end() const { return samples_.data() + size_; }

    /// Counts the samples below x.
    [[nodiscard]] constexpr std::size_t rank(const T& x) const {
        std::size_t i = 0;
        while (i < size_ && precedes(samples_[i].x, x)) ++i;
        return i;
    }

    [[nodiscard]] constexpr const Sample* find(const T& x) const {
        const std::size_t i = rank(x);
        return i < size_ && samples_[i].x == x ? &samples_[i] : nullptr;
    }

    /// Adds a sample at a new point, if there is room.
    constexpr void insert(const Sample& point) {
        if (is_full()) return;
        std::size_t i = size_++;
        for (; i > 0 && !precedes(samples_[i - 1].x, point.x); --i) samples_[i] = samples_[i - 1];
        samples_[i] = point;
    }

    /// Gives the largest finite |f|.
    [[nodiscard]] constexpr T peak() const {
        T most = T(0);
        for (const Sample& point : *this)
            if (is_finite(point.fx)) most = larger(most, magnitude(point.fx));
        return most;
    }

private:
    /// Complex numbers have no order, so a new one comes last.
    static constexpr bool precedes(const T& kept, const T& x) {
        if constexpr (complex_number<T>) return kept != x;
        else return kept < x;
    }

    std::array<Sample, Capacity> samples_{};
    std::size_t size_ = 0;
};

} // namespace gensec::detail
