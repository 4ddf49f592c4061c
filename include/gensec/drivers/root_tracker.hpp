// A root that moves with a parameter.
#pragma once

#include <gensec/drivers/tracker/slope_meter.hpp>
#include <gensec/interpolation/local_model.hpp>
#include <gensec/solvers/bracketed/careful_solver.hpp>

#include <cstddef>
#include <optional>

namespace gensec {

/// Solves a sequence of equations whose root depends smoothly on a parameter p, in two or
/// three calls of f each. It predicts each root from the earlier ones, and starts there as from a
/// guess within the bracket.
template <class T>
requires(detail::check_ordered<T>()) class root_tracker {
public:
    /// f is never called outside the bracket. The options apply to each solve.
    constexpr explicit root_tracker(const bracket<T>& range, const options<T>& wanted = {})
        : range_(range), wanted_(wanted) {}

    /// The root of f, which is the equation at parameter p, verified as `find_root` verifies it.
    /// The values of p need not be evenly spaced, and may repeat or turn back.
    template <class F = detail::overloaded_name>
    [[nodiscard]] constexpr result<T> solve(const T& p, F&& f) {
        if constexpr (detail::check_function<F, T>()) {
            if (!detail::is_finite(p)) return detail::refusal(p);
            const T finest = detail::widened(range_.lower, range_.upper);
            const detail::raised_default<T> finer(finest);
            detail::slope_meter<T> meter;
            const auto metered = [&](const T& x) { return meter.measure(f, x); };
            const std::optional<T> prediction = predict(detail::widened(p, finest));
            auto solver = prediction
                              ? detail::careful_solver<T>(*prediction, range_, wanted_, slope_)
                              : detail::careful_solver<T>(range_, wanted_);
            const result<T> found = detail::run(solver, metered);
            if (prediction && found.evaluations > most_warm_calls)
                path_.clear(); // the root has jumped
            learn(detail::widened(p, finest), found, meter);
            return found;
        } else {
            return {};
        }
    }

private:
    /// Chosen by measurement: beyond it the roots' rounding errors spoil the prediction.
    static constexpr std::size_t prediction_degree = 6;

    /// A solve from the whole bracket takes little more.
    static constexpr int most_warm_calls = 8;

    [[nodiscard]] constexpr std::optional<T> predict(const T& p) const {
        if (detail::is_zero(slope_) || path_.size() == 0) return std::nullopt;
        const T x = path_.size() == 1 ? path_.recent(0).fx : path_.polynomial().extrapolate(p);
        return detail::is_finite(x) ? std::optional<T>(x) : std::nullopt;
    }

    constexpr void learn(const T& p, const result<T>& found, const detail::slope_meter<T>& meter) {
        const bool goes_on = path_.size() > 1
                                 ? detail::strictly_between(path_.recent(0).x, path_.recent(1).x, p)
                                 : !path_.has_sample_at(p);
        if (!found || !goes_on) path_.clear();
        if (!found) return;
        slope_ = meter.slope_at(found).value_or(slope_);
        // Errors grow in extrapolation, so the root is first taken beyond the tolerance asked for.
        const T polished =
            detail::is_zero(slope_) ? found.root : T(found.root - found.residual / slope_);
        path_.push({p, found.enclosure ? detail::clamped(polished, found.enclosure->lower,
                                                         found.enclosure->upper)
                                       : found.root});
    }

    bracket<T> range_;
    options<T> wanted_;
    detail::local_model<T, prediction_degree> path_; // the root against p
    T slope_ = T(0);                                 // zero until one is measured
};

} // namespace gensec
