// Tests a model inside its box. A group of zeros and poles that is small for the box may leave no
// trace on its boundary: far out, 1 + 1 / z^6 is 1 to every digit.
#pragma once

#include <gensec/solvers/region/boundary_model.hpp>

#include <array>
#include <optional>

namespace gensec::detail {

/// Names the part of a box in which a model has failed.
template <complex_number T> struct disagreement {
    T centre;
    real_t<T> reach;
};

/// Compares a model that has no roots in the box with f, near the centre and then ever nearer to 0.
/// Users' equations have their features there, and a point near 0 sees them at any scale.
template <complex_number T>
std::optional<disagreement<T>> disagreement_inside(const boundary_model<T>& model,
                                                   const rectangle<T>& box) {
    using real = real_t<T>;
    // Each point is 2^-bits of the way across. They close in slowly enough to meet the noise of a
    // 0 / 0 at z = 0 while it is still slight.
    constexpr std::array<int, 5> bits{4, 9, 15, 22, 30};
    constexpr int bordering = 16; // A box borders on 0 if that is within one part in this.
    const real size = detail::size_of_box(box);
    // It is on no line of symmetry.
    const auto skewed = [](const T& way) {
        return T(way.real() * fraction<real>(13, 14), way.imag() * fraction<real>(6, 7));
    };

    const T middle = box.lower + skewed(half_difference(box.upper, box.lower));
    if (model.test_at(middle, size) == agreement::differs)
        return disagreement<T>{middle, size / real(4)};

    const T origin = detail::nearest_in(box, T(0));
    if (magnitude(origin) > size / real(bordering)) return std::nullopt;
    const T way = skewed(T(detail::further_corner(box, origin) - origin));
    real agreed = size; // The last point was this far out.
    for (const int exponent : bits) {
        const T step = way * power_of_two<real>(-exponent);
        const agreement seen = model.test_at(T(origin + step), magnitude(step));
        if (seen == agreement::differs) return disagreement<T>{origin, agreed / real(4)};
        agreed = magnitude(step);
        if (seen == agreement::unknown || agreed < magnitude(origin)) break;
    }
    return std::nullopt;
}

} // namespace gensec::detail
