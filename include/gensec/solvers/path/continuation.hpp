// Follows a root within a bracket, where each equation is seen at one value of the parameter only.
#pragma once

#include <gensec/solvers/bracketed/careful_solver.hpp>
#include <gensec/solvers/path/root_history.hpp>

#include <array>
#include <cstddef>
#include <optional>

namespace gensec::detail {

/// Learns f' at a root from the last calls of a solve, at no further cost.
template <floating_number T> class slope_meter {
public:
    /// Calls f, and remembers the sample.
    template <class F> constexpr T measure(F& f, const T& x) {
        sample<T>& slot = latest_[count_++ % latest_.size()];
        slot = {x, detail::evaluate<T>(f, x)};
        return slot.fx;
    }

    /// Gives the slope of the shortest chord from the root that rounding errors do not swamp, if
    /// there is one.
    [[nodiscard]] constexpr std::optional<T> slope_at(const result<T>& found) const {
        const T shortest = T(spacings_clear_of_rounding) *
                           precision<T>(found.root, found.root).spacing(found.root);
        std::optional<T> slope;
        T length = T(0);
        for (std::size_t i = 0; i < smaller(count_, latest_.size()); ++i) {
            const T run = latest_[i].x - found.root;
            if (magnitude(run) < shortest || (slope && magnitude(run) >= length)) continue;
            const T chord = (latest_[i].fx - found.residual) / run;
            if (is_zero(chord) || !is_finite(chord)) continue;
            slope = chord;
            length = magnitude(run);
        }
        return slope;
    }

private:
    // At most three of the latest samples are in the noise.
    std::array<sample<T>, 4> latest_{};
    std::size_t count_ = 0;
};

/// Starts each solve from the extrapolated path of the roots, with the last slope that was
/// measured.
template <floating_number T> class continuation {
public:
    constexpr continuation(const bracket<T>& range, const options<T>& wanted)
        : range_(range), wanted_(wanted) {}

    template <class F> constexpr result<T> solve(const T& p, F& f) {
        if (!is_finite(p)) return detail::refusal(p);
        const T finest = detail::widened(range_.lower, range_.upper);
        const raised_default<T> finer(finest);
        slope_meter<T> meter;
        const auto metered = [&](const T& x) { return meter.measure(f, x); };
        const std::optional<extrapolation<T>> prediction =
            is_zero(slope_) ? std::nullopt : path_.predict(detail::widened(p, finest));
        auto solver = prediction ? careful_solver<T>(prediction->value, range_, wanted_, slope_)
                                 : careful_solver<T>(range_, wanted_);
        const result<T> found = detail::run(solver, metered);
        // The root has jumped, so the earlier ones would mislead.
        if (prediction && found.evaluations > most_warm_calls) path_.clear();
        learn(detail::widened(p, finest), found, meter);
        return found;
    }

private:
    /// A solve from the whole bracket takes little more than this.
    static constexpr int most_warm_calls = 8;

    constexpr void learn(const T& p, const result<T>& found, const slope_meter<T>& meter) {
        if (!found) return path_.clear();
        slope_ = meter.slope_at(found).value_or(slope_);
        // Errors grow in extrapolation, so the root is first taken beyond the tolerance asked for.
        const T polished = is_zero(slope_) ? found.root : T(found.root - found.residual / slope_);
        path_.add(p, found.enclosure
                         ? clamped(polished, found.enclosure->lower, found.enclosure->upper)
                         : found.root);
    }

    bracket<T> range_;
    options<T> wanted_;
    root_history<T> path_;
    T slope_ = T(0); // This is zero until a slope is measured.
};

} // namespace gensec::detail
