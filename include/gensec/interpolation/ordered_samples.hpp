// Samples in fixed storage, ascending if they are real.
#pragma once

#include <gensec/numbers/arithmetic.hpp>

#include <array>
#include <cstddef>

namespace gensec::detail {

/// `Sample` is a sample, perhaps with notes on it.
template <class Sample, std::size_t Capacity> class ordered_samples {
    using T = decltype(Sample::x);

public:
    [[nodiscard]] constexpr std::size_t size() const { return size_; }
    [[nodiscard]] constexpr bool is_full() const { return size_ == Capacity; }
    [[nodiscard]] constexpr const Sample& operator[](std::size_t i) const { return samples_[i]; }
    [[nodiscard]] constexpr Sample& operator[](std::size_t i) { return samples_[i]; }
    [[nodiscard]] constexpr const Sample* begin() const { return samples_.data(); }
    [[nodiscard]] constexpr const Sample* end() const { return samples_.data() + size_; }

    /// The number of samples below x.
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

    /// The largest finite |f|.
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
