// Keeps the samples on the edges of boxes, so that neighbours and halves can share them.
#pragma once

#include <gensec/solvers/region/region_search.hpp>
#include <gensec/vocabulary/starts.hpp>

#include <array>
#include <cstddef>
#include <map>
#include <vector>

namespace gensec::detail {

/// Says whether a value has all its digits, so that its logarithm can be modelled.
template <complex_number T> bool has_digits(const T& value, const precision<real_t<T>>& format) {
    return is_finite(value) && magnitude(value) >= format.underflow_limit();
}

/// Says where to sample between two neighbours. It is off centre, since a periodic f can look
/// smooth at evenly spaced points.
template <complex_number T> T point_between(const T& from, const T& to) {
    return from + half_difference(to, from) * fraction<real_t<T>>(894, 1000);
}

template <complex_number T> class boundary_samples {
    using real = real_t<T>;

public:
    explicit boundary_samples(region_search<T>& search) : search_(search) {}

    /// Gives f at z, which is called only if z is new. A corner of the region only marks its place,
    /// with the value 1. Users choose round numbers for corners, where f may be 0 / 0, and then it
    /// is all noise just inside.
    sample<T> at(const T& z) {
        const auto [place, is_new] = rows_[z.imag()].try_emplace(z.real());
        if (is_new)
            columns_[z.real()][z.imag()] =
                place->second = {z, search_.is_corner(z) ? T(1) : search_(z)};
        return place->second;
    }

    /// Gives all the samples on the boundary, anticlockwise. It takes any that are lacking: the
    /// corners, and enough to leave no gap as long as the box's size. Beside a value that has no
    /// digits the gaps are far smaller, so as to tell a root there from a stretch of overflow.
    std::vector<sample<T>> around(const rectangle<T>& box) {
        std::vector<sample<T>> ring = known_around(box);
        const real size = detail::size_of_box(box);
        for (std::size_t i = 0; i < ring.size() && !search_.is_spent();) {
            const sample<T>& next = ring[(i + 1) % ring.size()];
            const bool is_mixed = detail::has_digits(ring[i].fx, search_.tol) !=
                                  detail::has_digits(next.fx, search_.tol);
            const T z = detail::point_between(ring[i].x, next.x);
            const real widest = size * (is_mixed ? fraction<real>(1, 8) : fraction<real>(7, 8));
            if (gap(ring[i].x, next.x) <= widest || z == ring[i].x || z == next.x) ++i;
            else ring.insert(ring.begin() + static_cast<std::ptrdiff_t>(i) + 1, at(z));
        }
        return ring;
    }

private:
    using line = std::map<real, sample<T>>;

    std::vector<sample<T>> known_around(const rectangle<T>& box) {
        const real left = box.lower.real();
        const real right = box.upper.real();
        const real bottom = box.lower.imag();
        const real top = box.upper.imag();
        for (const T& corner : std::array{box.lower, T(right, bottom), box.upper, T(left, top)})
            at(corner);

        std::vector<sample<T>> ring;
        const auto follow = [&](const line& edge, const real& from, const real& to) {
            auto place = edge.find(from);
            for (; place->first != to; from < to ? ++place : --place) ring.push_back(place->second);
        };
        follow(rows_[bottom], left, right);
        follow(columns_[right], bottom, top);
        follow(rows_[top], right, left);
        follow(columns_[left], top, bottom);
        return ring;
    }

    region_search<T>& search_;
    // Each sample is in both maps, sorted by one part and then by the other.
    std::map<real, line> rows_;
    std::map<real, line> columns_;
};

} // namespace gensec::detail
