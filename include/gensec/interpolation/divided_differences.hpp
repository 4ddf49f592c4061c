// Keeps the rolling diagonal of a table of divided differences. Equations are numbered as in A.
// Sidi, "Generalization of the secant method for nonlinear equations", extended version (2020).
#pragma once

#include <gensec/numbers/compiler.hpp>
#include <gensec/numbers/concepts.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <utility>

namespace gensec {

namespace detail {

/// For these types a product with a reciprocal is quicker than a quotient, since the hardware
/// overlaps divisions that do not depend on each other.
template <class T>
concept pipelined = standard_float<T> || simd_vector<T>;

} // namespace detail

/// Holds the polynomial of degree at most K through the last K + 1 points pushed, in Newton's form
/// (9). It keeps only the nodes and the bottom diagonal of the table, both newest first.
template <detail::field T, std::size_t K> class divided_differences {
    static_assert(K >= 1, "gensec: K is the degree of the interpolant, and must be at least 1");

public:
    /// Adds a point in O(K), forgetting the oldest of K + 1. x must differ from the nodes kept.
    constexpr void push(const T& x, const T& fx) {
        T node = x;
        T entry = fx;
        GENSEC_UNROLL
        for (std::size_t i = 0; i <= K; ++i) {
            std::swap(node, nodes_[i]);
            std::swap(entry, diagonal_[i]);
            if (i == size_ || i == K) break;
            // This is equation (11). Each entry waits for the one before, but the reciprocals need
            // not.
            const T rise = diagonal_[i] - entry;
            if (detail::pipelined<T> && K > 1) entry = rise * (T(1) / (nodes_[0] - node));
            else entry = rise / (nodes_[0] - node);
        }
        if (size_ <= K) ++size_;
    }

    /// Forgets all points.
    constexpr void clear() noexcept { size_ = 0; }

    /// Gives the number of points kept, which grows to K + 1.
    [[nodiscard]] constexpr std::size_t size() const noexcept { return size_; }

    /// Gives the degree of the polynomial, which grows to K.
    [[nodiscard]] constexpr std::size_t degree() const noexcept {
        return size_ == 0 ? 0 : size_ - 1;
    }

    /// Gives x_{n-i}, for i < size().
    [[nodiscard]] constexpr const T& node(std::size_t i) const { return nodes_[i]; }

    /// Gives f[x_n, ..., x_{n-i}], for i < size().
    [[nodiscard]] constexpr const T& difference(std::size_t i) const { return diagonal_[i]; }

    /// Gives the slope at the newest node, by equation (12). It is zero until there are two points.
    [[nodiscard]] constexpr T slope() const {
        if (size_ < 2) return T(0);
        T sum = diagonal_[1];
        T product = T(1);
        GENSEC_UNROLL
        for (std::size_t i = 2; i <= K; ++i) {
            if (i >= size_) break;
            product = product * (nodes_[0] - nodes_[i - 1]);
            sum = sum + diagonal_[i] * product;
        }
        return sum;
    }

    /// Gives the polynomial's value at x. It is zero while there are no points.
    [[nodiscard]] constexpr T operator()(const T& x) const {
        T sum = T(0);
        for (std::size_t i = size_; i-- > 0;) sum = sum * (x - nodes_[i]) + diagonal_[i];
        return sum;
    }

private:
    std::array<T, K + 1> nodes_{};
    std::array<T, K + 1> diagonal_{};
    std::size_t size_ = 0;
};

} // namespace gensec
