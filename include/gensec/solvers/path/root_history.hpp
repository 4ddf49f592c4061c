// Predicts a root that moves with a parameter, from the roots before it.
#pragma once

#include <gensec/interpolation/local_model.hpp>
#include <gensec/numbers/distances.hpp>

#include <cstddef>
#include <optional>

namespace gensec::detail {

/// Models the root as a polynomial in p, for as long as p goes one way.
template <number T> class root_history {
    using real = real_t<T>;

public:
    constexpr void clear() { roots_.clear(); }

    /// Says whether p lies beyond the roots so far. After a turn they lie ahead, and mislead.
    [[nodiscard]] constexpr bool goes_on_to(const real& p) const {
        return roots_.size() > 1 ? strictly_between(last_, before_, p)
                                 : roots_.size() == 0 || p != last_;
    }

    /// Says whether the step to p is so much shorter than the last that the root there would bring
    /// the polynomial more rounding error than news.
    [[nodiscard]] constexpr bool is_sliver(const real& p) const {
        constexpr int much_shorter = 1024;
        return roots_.size() > 1 && gap(p, last_) < gap(last_, before_) / real(much_shorter);
    }

    /// Adds a root, and forgets the rest if p has turned back or stood still.
    constexpr void add(const real& p, const T& root) {
        if (!goes_on_to(p)) clear();
        if (is_sliver(p)) return;
        roots_.push({T(p), root});
        before_ = last_;
        last_ = p;
    }

    [[nodiscard]] constexpr std::optional<extrapolation<T>> predict(const real& p) const {
        if (roots_.size() == 0) return std::nullopt;
        if (roots_.size() == 1) return extrapolation<T>{roots_.recent(0).fx, real(0)};
        const extrapolation<T> root = roots_.polynomial().extrapolate(T(p));
        return is_finite(root.value) ? std::optional(root) : std::nullopt;
    }

private:
    /// This was chosen by measurement. Beyond it the roots' rounding errors spoil the prediction.
    static constexpr std::size_t degree = 6;

    local_model<T, degree> roots_;
    real last_ = real(0); // These are the last two values of p.
    real before_ = real(0);
};

} // namespace gensec::detail
