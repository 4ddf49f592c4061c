// Gives f as a search for all roots sees it: NaN outside the limits, and in the noise of a 0/0.
#pragma once

#include <gensec/numbers/length_scale.hpp>
#include <gensec/solvers/common/calling.hpp>
#include <gensec/verdict/zero_over_zero.hpp>

#include <optional>

namespace gensec::detail {

/// Extends a NaN at x = 0 over the noise on each side, which is measured when f is first wanted
/// there. Close up, each tooth of that noise would look like a true root.
template <floating_number T> class origin_filter {
public:
    /// A formula that cancels to the fourth order is all noise within a fourth root of epsilon, in
    /// its own unit. That may be some times the caller's.
    origin_filter(const length_scale<T>& lengths, const precision<T>& format)
        : format_(format), unit_(lengths.unit()), reach_(unit_ * format.root_of_epsilon(4) * T(8)) {
    }

    T operator()(const bounded_function<T, function_ref<T>>& f, const T& x) {
        const T& lower = f.limits.lower;
        const T& upper = f.limits.upper;
        if (!(magnitude(x) < reach_) || smaller(x, T(0)) < lower || larger(x, T(0)) > upper)
            return f(x);
        if (!at_zero_) at_zero_ = f(T(0));
        if (is_zero(x)) return *at_zero_;
        if (!is_nan(*at_zero_)) return f(x);

        std::optional<T>& noise = is_negative(x) ? noise_below_ : noise_above_;
        if (!noise)
            noise = detail::extent_of_noise(f, clamped(with_sign_of(x, unit_), lower, upper),
                                            reach_, format_);
        return magnitude(x) < *noise ? *at_zero_ : f(x);
    }

private:
    precision<T> format_;
    T unit_;
    T reach_; // No noise is looked for further out.
    std::optional<T> at_zero_;
    std::optional<T> noise_below_;
    std::optional<T> noise_above_;
};

/// A search for all roots calls f in no other way than this.
template <floating_number T> struct grid_function {
    function_ref<T>& unbounded;
    bounds<T> limits;
    origin_filter<T>& origin;

    T operator()(const T& x) const { return origin({unbounded, limits}, x); }
};

} // namespace gensec::detail
