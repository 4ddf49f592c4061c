// Models f on the boundary of one box by a rational function, with the known roots divided out.
#pragma once

#include <gensec/interpolation/continued_fraction.hpp>
#include <gensec/solvers/region/boundary_samples.hpp>
#include <gensec/solvers/region/deflation.hpp>
#include <gensec/verdict/finding.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace gensec::detail {

/// A model may be this much worse between its samples than its accuracy at them.
inline constexpr int prediction_margin = 10;

enum class agreement : unsigned char { agrees, differs, unknown };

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
        take_samples();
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
    /// own error. It notes those, to leave them out of `test_at`.
    std::vector<located_root<T>> estimates() {
        twins_.clear();
        constexpr int least_separation = 30; // This is in units of the accuracy.
        std::vector<T> poles = fraction_->poles(search_.tol);
        std::vector<located_root<T>> all;
        for (const T& zero : fraction_->zeros(search_.tol)) {
            const auto twin = std::find_if(poles.begin(), poles.end(), [&](const T& pole) {
                return gap(pole, zero) < accuracy_ * real(least_separation);
            });
            if (twin == poles.end()) {
                all.push_back({centre_ + zero * size_, 1, real(0)});
                continue;
            }
            if (is_zero(detail::distance_from(box_, T(centre_ + zero * size_))))
                twins_.emplace_back(zero, *twin);
            poles.erase(twin);
        }
        for (const T& pole : poles) all.push_back({centre_ + pole * size_, -1, real(0)});
        return all;
    }

    /// Compares the model with f at a point inside the box, where f varies on this `scale`. Nothing
    /// is known if f's noise, or the error of a root nearby, could hide a difference.
    [[nodiscard]] agreement test_at(const T& z, const real& scale) const {
        // Over one part in this of the scale, noise changes fully and an analytic f hardly.
        constexpr int fine = 256;
        const auto misfit_at = [&](const T& at) -> T {
            const T fz = search_(at);
            if (!detail::has_digits(fz, search_.tol)) return not_a_number<T>();
            const T w = scaled_point(at);
            T modelled = (*fraction_)(w);
            for (const auto& [zero, pole] : twins_) modelled *= (w - pole) / (w - zero);
            return exp(T(log(fz) - deflation_.log_at(at) - trend_at(at))) / modelled - T(1);
        };
        const real allowed = accuracy_ * real(prediction_margin) + deflation_.error_at(z);
        if (!(allowed < fraction<real>(1, 2))) return agreement::unknown;
        const real misfit = magnitude(misfit_at(z));
        if (misfit <= allowed) return agreement::agrees;
        if (!is_finite(misfit)) return agreement::unknown;
        const real noise =
            detail::departure_from_analytic(misfit_at, search_.region, z, real(scale / real(fine)));
        return noise < misfit / real(collapse) ? agreement::differs : agreement::unknown;
    }

    [[nodiscard]] bool fits() const { return fraction_ && fraction_->fits(); }

    /// Gives f's relative noise, if that is what kept the model from fitting. Then a rough model
    /// fits with few nodes, and half as many again make it little better.
    [[nodiscard]] std::optional<real> noise() const {
        constexpr int step = 8; // Each rough model may be this much less accurate than the last.
        constexpr std::size_t few_nodes = most_nodes / 2;
        constexpr std::size_t more_nodes = most_nodes * 3 / 4;
        if (!fraction_) return std::nullopt;
        const std::vector<sample<T>> points = without_trend(scaled_logarithms());
        for (real rough = accuracy_ * real(step); rough < fraction<real>(1, collapse);
             rough *= real(step)) {
            if (!continued_fraction<T>(points, rough, few_nodes).fits()) continue;
            if (continued_fraction<T>(points, real(rough / real(collapse)), more_nodes).fits())
                break;
            return rough;
        }
        return std::nullopt;
    }

    /// Gives the samples at which |f| is least or greatest for their part of the boundary, once all
    /// that is known is divided out. Each is a rough estimate of a zero or a pole.
    std::vector<located_root<T>> extremes() {
        take_samples();
        const std::vector<sample<T>> ring = scaled_logarithms();
        const auto level = [&](std::size_t i) -> real {
            const sample<T>& point = ring[i % ring.size()];
            return T(point.fx - trend_.log_at(point.x)).real();
        };
        std::vector<located_root<T>> found;
        for (std::size_t i = 1; i <= ring.size(); ++i)
            if (const bool falls = level(i) < level(i - 1); falls != (level(i + 1) < level(i)))
                found.push_back({centre_ + ring[i % ring.size()].x * size_, falls ? 1 : -1, size_});
        return found;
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
        if (search_.is_corner(point.x) || !deflation_.is_clear_of_roots(point.x, accuracy_))
            return {point, std::nullopt, true};
        return {point, T(log(point.fx) - deflation_.log_at(point.x)), true};
    }

    void take_samples() {
        deflation_ = {search_.roots(), box_};
        ring_.clear();
        for (const sample<T>& point : samples_.around(box_)) ring_.push_back(deflated(point));
    }

    /// One sample without digits may be at a zero or a pole. Two in a row show overflow, NaN or
    /// underflow.
    [[nodiscard]] std::optional<finding> stretch_without_digits() const {
        for (std::size_t i = 0; i < ring_.size(); ++i)
            if (!ring_[i].has_digits && !ring_[(i + 1) % ring_.size()].has_digits)
                return is_finite(ring_[i].fx) ? finding::underflow : finding::undefined;
        return std::nullopt;
    }

    [[nodiscard]] std::vector<sample<T>> scaled_logarithms() const {
        std::vector<sample<T>> points;
        for (const ring_point& point : ring_)
            if (point.log) points.push_back({scaled_point(point.x), *point.log});
        return points;
    }

    /// Turns those logarithms into the samples that the fraction is to match.
    [[nodiscard]] std::vector<sample<T>> without_trend(std::vector<sample<T>> points) const {
        for (sample<T>& point : points) point.fx = exp(T(point.fx - trend_.log_at(point.x)));
        return points;
    }

    /// Fits the model anew, and gives the number of samples that were fitted.
    std::size_t refit() {
        const std::vector<sample<T>> logarithms = scaled_logarithms();
        if (logarithms.empty()) return 0;
        trend_ = exponential_trend<T>(logarithms);
        fraction_.emplace(without_trend(logarithms), accuracy_, most_nodes);
        return logarithms.size();
    }

    /// Samples the gap where the model is least sure, or every other time the widest, in case it is
    /// sure and wrong. Says whether there was room for a sample.
    bool sample_where_least_sure() {
        // No gap below one part in this of the box's size is split.
        constexpr int finest = 100;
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
        // A temporary is moved in. Boost 1.74 crashes on a copy into a moved-from mpc_complex.
        ring_.insert(ring_.begin() + static_cast<std::ptrdiff_t>(*chosen) + 1, ring_point(point));
        if (point.log) {
            const T ratio = (*fraction_)(scaled_point(z)) / exp(T(*point.log - trend_at(z)));
            predicted_ =
                gap(ratio, T(1)) < accuracy_ * real(prediction_margin) ? predicted_ + 1 : 0;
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
    std::vector<std::pair<T, T>> twins_; // These zeros and poles in the box were taken for error.
    std::size_t predicted_ = 0;          // The model has predicted so many samples in a row.
};

} // namespace gensec::detail
