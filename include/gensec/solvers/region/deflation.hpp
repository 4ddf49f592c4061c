// Divides out of f what is known of it in a box, so that the rest is easier to model.
#pragma once

#include <gensec/solvers/region/region_search.hpp>
#include <gensec/vocabulary/starts.hpp>

#include <vector>

namespace gensec::detail {

/// Holds the zeros and poles near a box. Their product may be beyond T's range, so it is kept as a
/// logarithm.
template <complex_number T> class deflation {
    using real = real_t<T>;

public:
    deflation(const std::vector<located_root<T>>& known, const rectangle<T>& box)
        : size_(detail::size_of_box(box)) {
        // A root that is further off does little to the boundary.
        for (const located_root<T>& root : known)
            if (detail::distance_from(box, root.place) <= size_ * fraction<real>(3, 10))
                roots_.push_back(root);
    }

    [[nodiscard]] T log_at(const T& z) const {
        T sum = T(0);
        for (const located_root<T>& root : roots_)
            sum += log(T((z - root.place) * real(real(1) / size_))) * real(root.order);
        return sum;
    }

    /// Says whether f at z keeps this relative accuracy once the roots are divided out.
    [[nodiscard]] bool is_clear_of_roots(const T& z, const real& accuracy) const {
        for (const located_root<T>& root : roots_)
            if (gap(z, root.place) <=
                size_ * detail::nth_root(accuracy, magnitude_of_order(root) + 1))
                return false;
        return true;
    }

    /// Gives the relative error that the roots' own errors leave at z.
    [[nodiscard]] real error_at(const T& z) const {
        real sum = real(0);
        for (const located_root<T>& root : roots_)
            sum += real(magnitude_of_order(root)) * root.radius / gap(z, root.place);
        return sum;
    }

private:
    static int magnitude_of_order(const located_root<T>& root) {
        return larger(root.order, -root.order);
    }

    std::vector<located_root<T>> roots_;
    real size_;
};

/// Fits the factor e^(a + c w) whose logarithm is the plane that best fits log |f|. A rational
/// function needs many terms to follow an exponential, and without this the calls would triple.
template <complex_number T> class exponential_trend {
    using real = real_t<T>;

public:
    exponential_trend() = default;

    /// Takes samples of log f, of which there must be some, at points of the order of 1. A slope is
    /// taken only if it is steep, and the plane explains most of what log |f| does.
    explicit exponential_trend(const std::vector<sample<T>>& logs) {
        const real share = real(1) / real(static_cast<int>(logs.size()));
        for (const sample<T>& point : logs) {
            centre_ += point.x * share;
            level_ += point.fx.real() * share;
        }
        // The fit needs the covariances of the points' two parts and of g = log |f|.
        const auto x = [&](const sample<T>& point) -> real {
            return point.x.real() - centre_.real();
        };
        const auto y = [&](const sample<T>& point) -> real {
            return point.x.imag() - centre_.imag();
        };
        const auto g = [&](const sample<T>& point) -> real { return point.fx.real() - level_; };
        const auto covariance = [&](const auto& one, const auto& other) -> real {
            real sum = real(0);
            for (const sample<T>& point : logs) sum += one(point) * other(point);
            return sum * share;
        };
        const real xx = covariance(x, x);
        const real xy = covariance(x, y);
        const real yy = covariance(y, y);
        const real xg = covariance(x, g);
        const real yg = covariance(y, g);
        const real gg = covariance(g, g);
        const real determinant = xx * yy - xy * xy;
        const bool is_line = !(determinant > real(0));
        const real along =
            is_line ? real(xg / larger(xx, yy)) : real((xg * yy - yg * xy) / determinant);
        const real up =
            is_line ? real(yg / larger(xx, yy)) : real((yg * xx - xg * xy) / determinant);
        const real unexplained = gg - along * xg - up * yg;
        if (!(gg > real(1) && unexplained < gg / real(10))) return;
        // Across a thin box, a slope that explains nothing may yet be steep.
        slope_ = T(along * along * xx > unexplained ? along : real(0),
                   up * up * yy > unexplained ? real(-up) : real(0));
    }

    [[nodiscard]] T log_at(const T& w) const { return slope_ * (w - centre_) + T(level_); }

private:
    T centre_ = T(0);
    T slope_ = T(0);
    real level_ = real(0);
};

} // namespace gensec::detail
