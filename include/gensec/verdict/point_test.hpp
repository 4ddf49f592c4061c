// Whether a point with no sign change around it is a root.
#pragma once

#include <gensec/verdict/tolerance.hpp>
#include <gensec/verdict/underflow_test.hpp>

#include <optional>

namespace gensec::detail {

/// Whether two values are both real, or both imaginary. If one part of a complex f has saturated or
/// cancelled, the other still has zeros along whole lines, and they are no roots.
template <complex_number T>
constexpr bool are_on_one_axis(const T& a, const T& b, const precision<real_t<T>>& format) {
    using real = real_t<T>;
    const auto is_lost = [&](const real& part, const real& other) {
        return magnitude(part) <= magnitude(other) * format.epsilon();
    };
    return (is_lost(a.real(), a.imag()) && is_lost(b.real(), b.imag())) ||
           (is_lost(a.imag(), a.real()) && is_lost(b.imag(), b.real()));
}

/// For an unexpected zero, the bottom of a dip, or the edge of f's domain. It is a root if f
/// vanishes there like a power, to within a few roundings of x. The tolerance has no say in that:
/// it may loosen the place of a root, but not whether there is one.
template <number T> class point_test {
    using real = real_t<T>;

public:
    /// Probes towards `limit`. `outside` is the nearest sample that way at which f is not zero, if
    /// the edge of a stretch of zeros is to be sought.
    constexpr point_test(const sample<T>& point, const T& limit, const precision<real>& format,
                         const std::optional<sample<T>>& outside = std::nullopt)
        : point_(point), outside_(outside), format_(format), order_(point.x, limit, format) {
        go_on();
    }

    /// The point that would tell; none once `is_root` is final.
    [[nodiscard]] constexpr std::optional<T> next() const {
        if (underflow_) return underflow_->next();
        return mirror_ ? mirror_ : order_.next();
    }

    constexpr void take(const sample<T>& probe) {
        if (underflow_) return underflow_->take(probe);
        if (mirror_) {
            if constexpr (real_number<T>) is_confirmed_ = changes_sign(probe.fx, last_probe_.fx);
            else
                is_confirmed_ = !detail::are_on_one_axis(probe.fx, last_probe_.fx, format_) &&
                                !is_nan(probe.fx);
            return mirror_.reset();
        }
        last_probe_ = probe;
        order_.take(probe.fx);
        go_on();
    }

    [[nodiscard]] constexpr bool is_root() const {
        if (underflow_) return underflow_->found() == finding::root;
        return (real_number<T> && is_explained()) || is_confirmed_;
    }

    /// For a stretch of zeros, that is at its edge.
    [[nodiscard]] constexpr sample<T> root() const {
        return underflow_ ? underflow_->zero() : point_;
    }

private:
    [[nodiscard]] constexpr bool is_explained() const {
        return order_.explains(magnitude(point_.fx),
                               real(few_roundings) * format_.spacing(magnitude(point_.x)));
    }

    /// The one allowance: noise may hide a simple root a little further off. A real f can turn back
    /// just short of zero, as |x - 1| + 1e-13 does, so it must then be seen to change sign.
    [[nodiscard]] constexpr bool is_in_noise() const {
        return order_.shows_line() &&
               order_.explains(magnitude(point_.fx), format_.noise_floor(magnitude(point_.x)));
    }

    constexpr void go_on() {
        if (order_.next()) return;
        const T back = point_.x - last_probe_.x;
        if constexpr (real_number<T>) {
            if (!is_explained() && is_in_noise()) mirror_ = point_.x + back;
        } else if (is_explained() || is_in_noise()) {
            mirror_ = point_.x - back * T(real(4) / real(5), real(3) / real(5));
        }
        if (is_zero(point_.fx) && !order_.shows_power() && order_.met_blank() && outside_)
            underflow_.emplace(point_.x, *outside_, outside_->x, magnitude(outside_->fx), format_);
    }

    sample<T> point_;
    std::optional<sample<T>> outside_;
    precision<real> format_;
    order_test<T> order_;
    std::optional<underflow_test<T>> underflow_;
    sample<T> last_probe_;
    std::optional<T> mirror_; // of that probe; for complex numbers it is only turned
    bool is_confirmed_ = false;
};

} // namespace gensec::detail
