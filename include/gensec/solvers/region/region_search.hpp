// Holds what all parts of a search in a rectangle share: f, the roots so far, and the accuracy to
// work to.
#pragma once

#include <gensec/numbers/distances.hpp>
#include <gensec/numbers/exponents.hpp>
#include <gensec/solvers/common/calling.hpp>
#include <gensec/verdict/tolerance.hpp>
#include <gensec/vocabulary/root_lists.hpp>

#include <vector>

namespace gensec::detail {

template <complex_number T> bool has_area(const rectangle<T>& box) {
    return box.lower.real() < box.upper.real() && box.lower.imag() < box.upper.imag();
}

template <complex_number T> T centre_of(const rectangle<T>& box) {
    return box.lower + half_difference(box.upper, box.lower);
}

/// Gives half the diagonal, which is the unit of length within a box.
template <complex_number T> real_t<T> size_of_box(const rectangle<T>& box) {
    return magnitude(half_difference(box.upper, box.lower));
}

template <complex_number T> T nearest_in(const rectangle<T>& box, const T& z) {
    using real = real_t<T>;
    return {clamped(real(z.real()), real(box.lower.real()), real(box.upper.real())),
            clamped(real(z.imag()), real(box.lower.imag()), real(box.upper.imag()))};
}

template <complex_number T> real_t<T> distance_from(const rectangle<T>& box, const T& z) {
    return gap(z, detail::nearest_in(box, z));
}

template <complex_number T> T further_corner(const rectangle<T>& box, const T& z) {
    const T centre = detail::centre_of(box);
    return {(z.real() < centre.real() ? box.upper : box.lower).real(),
            (z.imag() < centre.imag() ? box.upper : box.lower).imag()};
}

/// Gives the point at this distance from z, on the side on which the box has the most room.
template <complex_number T>
T step_inwards(const rectangle<T>& box, const T& z, const real_t<T>& distance) {
    return detail::step_towards(z, detail::further_corner(box, z), distance);
}

/// Gives x^(1 / n), for a finite x that is not negative.
template <floating_number T> T nth_root(const T& x, int n) {
    return is_zero(x) ? x : times_exp2(T(1), log2_ratio(x, T(1)) / static_cast<log_t<T>>(n));
}

/// Gives a box that lies just inside this one. A cut may run along an edge, and f there is then to
/// be its limit from inside.
template <complex_number T>
rectangle<T> just_inside(const rectangle<T>& box, const precision<real_t<T>>& format) {
    using real = real_t<T>;
    // This many roundings outlast those of f's first operations on z.
    constexpr int roundings = 2;
    const auto moved = [&](const real& edge, const real& opposite) -> real {
        const real half = magnitude(half_difference(opposite, edge));
        const real shift = larger(real(format.spacing(magnitude(edge)) * real(roundings)),
                                  real(half * format.epsilon() * format.epsilon()));
        return shift < half / real(2) ? detail::step_towards(edge, opposite, shift) : edge;
    };
    const auto corner = [&](const T& own, const T& opposite) {
        return T(moved(own.real(), opposite.real()), moved(own.imag(), opposite.imag()));
    };
    return {corner(box.lower, box.upper), corner(box.upper, box.lower)};
}

/// Says by how much g misses the Cauchy-Riemann equations on a cross about z. Noise misses them by
/// its own size, and an analytic g only by the cube of the arm.
template <complex_number T, class G>
real_t<T> departure_from_analytic(const G& g, const rectangle<T>& region, const T& z,
                                  const real_t<T>& length) {
    using real = real_t<T>;
    const T half = half_difference(region.upper, region.lower);
    const real arm = smaller(length, real(smaller(real(half.real()), real(half.imag())) / real(2)));
    const T middle =
        detail::nearest_in(rectangle<T>(region.lower + T(arm, arm), region.upper - T(arm, arm)), z);
    const auto rise = [&](const T& way) -> T {
        const T ahead = g(T(middle + way));
        return (ahead - g(T(middle - way))) * (T(arm) / ((middle + way) - (middle - way)));
    };
    const T along = rise(T(arm));
    return gap(along, rise(T(real(0), arm)));
}

/// Describes a zero or a pole, estimated or known. The order is negative for a pole.
template <complex_number T> struct located_root {
    T place;
    int order;
    real_t<T> radius;
};

template <complex_number T> class region_search {
    using real = real_t<T>;

public:
    /// `noise` is f's relative error.
    region_search(function_ref<T>& f, const rectangle<T>& whole, const tolerance<real>& wanted,
                  const real& noise)
        : region(detail::just_inside(whole, wanted)), tol(wanted), f_(f), noise_(noise) {}

    const rectangle<T> region; ///< f is called only here, just inside the caller's rectangle.
    const tolerance<real> tol;

    /// Gives f at the point of the region that is nearest to z, or NaN once the budget is spent.
    T operator()(const T& z) {
        is_spent_ = is_spent_ || !f_.can_afford(1);
        return f_(detail::nearest_in(region, z));
    }

    [[nodiscard]] bool is_corner(const T& z) const {
        return (z.real() == region.lower.real() || z.real() == region.upper.real()) &&
               (z.imag() == region.lower.imag() || z.imag() == region.upper.imag());
    }

    /// Gives f's relative error, as the caller gave it or as it has since been measured.
    [[nodiscard]] const real& noise() const { return noise_; }
    void allow_for(const real& noise) { noise_ = larger(noise_, noise); }

    /// Says whether a call has been refused. No conclusion may be drawn after that.
    [[nodiscard]] bool is_spent() const { return is_spent_; }

    /// Gives the relative error to which f is modelled in a box. Far from the origin, f's own
    /// roundings of z count too.
    [[nodiscard]] real accuracy_in(const rectangle<T>& box) const {
        const real rounding =
            tol.epsilon() * magnitude(detail::centre_of(box)) / detail::size_of_box(box);
        return clamped(real(larger(rounding, noise_) * real(noise_margin)), usual_accuracy(tol),
                       fraction<real>(1, collapse));
    }

    /// Gives the roots so far, of which some may lie just outside the region.
    [[nodiscard]] const std::vector<located_root<T>>& roots() const { return roots_; }

    /// Adds a root, and says whether it was new.
    bool add(const located_root<T>& root) {
        if (is_spent_) return false;
        for (const located_root<T>& known : roots_)
            if (gap(known.place, root.place) <= known.radius + root.radius) return false;
        roots_.push_back(root);
        return true;
    }

private:
    /// A model cannot follow noise, so its own error must be allowed to be this much larger.
    static constexpr int noise_margin = 16;

    /// Gives a little over half the digits, or 1e-9 for double, which leaves the rest to f's
    /// roundings. A finer model costs calls, and only serves to tell a zero from a pole that is
    /// nearer still.
    static real usual_accuracy(const precision<real>& format) {
        constexpr int most_bits = 40;
        return power_of_two<real>(-smaller(format.bits() * 9 / 16 + 1, most_bits));
    }

    function_ref<T>& f_;
    real noise_;
    std::vector<located_root<T>> roots_;
    bool is_spent_ = false;
};

} // namespace gensec::detail
