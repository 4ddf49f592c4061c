// Models f on the boundary of one box by a rational function, with the known roots divided out.
#pragma once

#include <gensec/interpolation/continued_fraction.hpp>
#include <gensec/solvers/region/boundary_samples.hpp>
#include <gensec/solvers/region/deflation.hpp>
#include <gensec/verdict/finding.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

namespace gensec::detail {

/// If the model is close to f all round the boundary, then by Rouche's theorem the two have as many
/// zeros less poles inside. A zero beside a pole shows too, unless it is within the accuracy.
/// The model's variable is w, which is z from the box's centre in units of its size.
template <complex_number T> class boundary_model {
    using real = real_t<T>;

public:
    boundary_model(region_search<T>& search, boundary_samples<T>& samples, const rectangle<T>& box)
        : search_(search), samples_(samples), box_(box), centre_(detail::centre_of(box)),
          size_(detail::size_of_box(box)), accuracy_(search.accuracy_in(box)),
          deflation_(search.roots(), box) {}

    /// Samples f until a model has predicted three samples in a row. Gives what kept it from that,
    /// if anything did. It may be called again once more roots are known.
    std::optional<finding> fit() {
        deflation_ = {search_.roots(), box_};
        ring_.clear();
        for (const sample<T>& point : samples_.around(box_)) ring_.push_back(deflated(point));
        while (!search_.is_spent()) {
            if (const std::optional<finding> fault = stretch_without_digits()) return fault;
            const std::size_t used = refit();
            if (used == 0 || !fraction_->fits()) return finding::no_evidence;
            if (predicted_ >= needed_predictions && used >= fraction_->size() + needed_predictions)
                return std::nullopt;
            if (!sample_where_least_sure()) return finding::no_evidence;
        }
        return finding::out_of_calls;
    }

    /// Gives the model's zeros and poles, except for pairs that are too close to be told from its
    /// own error.
    [[nodiscard]] std::vector<located_root<T>> estimates() const {
        constexpr int least_separation = 30; // This is in units of the accuracy.
        std::vector<T> poles = fraction_->poles(search_.tol);
        std::vector<located_root<T>> all;
        for (const T& zero : fraction_->zeros(search_.tol)) {
            const auto twin = std::find_if(poles.begin(), poles.end(), [&](const T& pole) {
                return gap(pole, zero) < accuracy_ * real(least_separation);
            });
            if (twin != poles.end()) poles.erase(twin);
            else all.push_back({centre_ + zero * size_, 1, real(0)});
        }
        for (const T& pole : poles) all.push_back({centre_ + pole * size_, -1, real(0)});
        return all;
    }

    /// Gives the logarithm of the exponential that was divided out.
    [[nodiscard]] T trend_at(const T& z) const { return trend_.log_at(scaled_point(z)); }

private:
    static constexpr std::size_t needed_predictions = 3;
    /// Beyond this, two halves of the box take fewer calls and far less time.
    static constexpr std::size_t most_nodes = 48;

    struct ring_point : sample<T> {
        /// This is log f with the roots divided out, where that is accurate.
        std::optional<T> log;
        bool has_digits;
    };

    [[nodiscard]] T scaled_point(const T& z) const { return (z - centre_) * real(real(1) / size_); }

    [[nodiscard]] ring_point deflated(const sample<T>& point) const {
        if (!detail::has_digits(point.fx, search_.tol)) return {point, std::nullopt, false};
        if (!deflation_.is_clear_of_roots(point.x, accuracy_)) return {point, std::nullopt, true};
        return {point, T(log(point.fx) - deflation_.log_at(point.x)), true};
    }

    /// One sample without digits may be at a zero or a pole. Two in a row show overflow, NaN or
    /// underflow.
    [[nodiscard]] std::optional<finding> stretch_without_digits() const {
        for (std::size_t i = 0; i < ring_.size(); ++i)
            if (!ring_[i].has_digits && !ring_[(i + 1) % ring_.size()].has_digits)
                return is_finite(ring_[i].fx) ? finding::underflow : finding::undefined;
        return std::nullopt;
    }

    /// Fits the model anew, and gives the number of samples that were fitted.
    std::size_t refit() {
        std::vector<sample<T>> points;
        for (const ring_point& point : ring_)
            if (point.log) points.push_back({scaled_point(point.x), *point.log});
        if (points.empty()) return 0;
        trend_ = exponential_trend<T>(points);
        for (sample<T>& point : points) point.fx = exp(T(point.fx - trend_.log_at(point.x)));
        fraction_.emplace(points, accuracy_, most_nodes);
        return points.size();
    }

    /// Samples the gap where the model is least sure, or every other time the widest, in case it is
    /// sure and wrong. Says whether there was room for a sample.
    bool sample_where_least_sure() {
        // No gap below one part in this of the box's size is split.
        constexpr int finest = 100;
        // The model is this much worse between its samples.
        constexpr int extrapolation = 10;
        std::optional<std::size_t> chosen;
        real most = real(0);
        T z = centre_;
        for (std::size_t i = 0; i < ring_.size(); ++i) {
            const T& next = ring_[(i + 1) % ring_.size()].x;
            const T between = detail::point_between(ring_[i].x, next);
            real need = rough_magnitude(T(next - ring_[i].x));
            if (need < size_ / real(finest) || need <= most || between == ring_[i].x ||
                between == next)
                continue;
            if (predicted_ % 2 == 0) need *= fraction_->error_estimate_at(scaled_point(between));
            if (chosen && !(need > most)) continue;
            chosen = i;
            most = need;
            z = between;
        }
        if (!chosen) return false;
        const ring_point point = deflated(samples_.at(z));
        ring_.insert(ring_.begin() + static_cast<std::ptrdiff_t>(*chosen) + 1, point);
        if (point.log) {
            const T ratio = (*fraction_)(scaled_point(z)) / exp(T(*point.log - trend_at(z)));
            predicted_ = gap(ratio, T(1)) < accuracy_ * real(extrapolation) ? predicted_ + 1 : 0;
        }
        return true;
    }

    region_search<T>& search_;
    boundary_samples<T>& samples_;
    rectangle<T> box_;
    T centre_;
    real size_;
    real accuracy_;
    deflation<T> deflation_;
    exponential_trend<T> trend_;
    std::vector<ring_point> ring_; // The points run anticlockwise.
    std::optional<continued_fraction<T>> fraction_;
    std::size_t predicted_ = 0; // The model has predicted so many samples in a row.
};

} // namespace gensec::detail
