// A scaled diagonal that also keeps its samples, for iterations that may roam over T's whole range.
#pragma once

#include <gensec/interpolation/scaled_diagonal.hpp>

#include <array>
#include <cstddef>

namespace gensec::detail {

/// The polynomial through the last K + 1 samples. It changes units whenever they stop suiting.
template <number T, std::size_t K> class local_model {
public:
    /// Adds a finite sample at a new point.
    GENSEC_INLINE constexpr void push(const sample<T>& point) {
        const bool units_suit = diagonal_.f_unit().suits(magnitude(point.fx)) &&
                                diagonal_.x_unit().suits(gap(point.x, samples_[0].x));
        for (std::size_t age = kept - 1; age > 0; --age) samples_[age] = samples_[age - 1];
        samples_[0] = point;
        ++pushes_;
        if (units_suit) [[likely]]
            diagonal_.push(point);
        else rebuild(size());
    }

    constexpr void clear() { *this = local_model(); }

    /// The step -f / p' from the newest sample; zero if p' is. The oldest points are dropped for as
    /// long as they make p' overflow.
    GENSEC_INLINE constexpr T sidi_step() {
        while (diagonal_.size() > 2 && diagonal_.has_overflowed()) rebuild(diagonal_.size() - 1);
        return diagonal_.sidi_step();
    }

    [[nodiscard]] constexpr const scaled_diagonal<T, K>& polynomial() const { return diagonal_; }

    /// The number of samples kept: up to K + 1, or three if that is more.
    [[nodiscard]] constexpr std::size_t size() const { return smaller(pushes_, kept); }
    [[nodiscard]] constexpr std::size_t pushes() const { return pushes_; }

    /// The sample pushed `age` pushes ago.
    [[nodiscard]] constexpr const sample<T>& recent(std::size_t age) const { return samples_[age]; }

    [[nodiscard]] constexpr bool has_sample_at(const T& x) const {
        for (std::size_t age = 0; age < kept; ++age)
            if (samples_[age].x == x && age < pushes_) [[unlikely]]
                return true;
        return false;
    }

private:
    static constexpr std::size_t kept = larger(K + 1, std::size_t{3});

    constexpr void rebuild(std::size_t count) {
        diagonal_.restart(samples_[0], samples_[count > 1 ? 1 : 0]);
        for (std::size_t age = smaller(count, K + 1); age-- > 0;) diagonal_.push(samples_[age]);
    }

    scaled_diagonal<T, K> diagonal_;
    std::array<sample<T>, kept> samples_{};
    std::size_t pushes_ = 0;
};

} // namespace gensec::detail
