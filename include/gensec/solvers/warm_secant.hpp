// A short solve from a good prediction of the root and of the slope there.
#pragma once

#include <gensec/interpolation/local_model.hpp>
#include <gensec/solvers/closing_dialogue.hpp>

#include <cstddef>

namespace gensec::detail {

/// Steps towards the root until f changes sign, and then closes that enclosure. If the prediction
/// proves poor, it ends as `stalled` at once and leaves the work to a solver with a bracket.
template <floating_number T, std::size_t K = default_degree>
class warm_secant : public closing_dialogue<T, K> {
public:
    /// `prediction` lies within `limits`, and `slope` is not zero.
    constexpr warm_secant(const T& prediction, const T& slope, const bracket<T>& limits,
                          const options<T>& wanted)
        : closing_dialogue<T, K>(prediction, wanted,
                                 detail::precision_of(limits.lower, limits.upper), unlimited_calls),
          limits_(limits), slope_(slope) {
        if (!this->done()) this->request(prediction);
    }

    /// Gives f(ask()).
    constexpr void tell(const T& fx) {
        if (this->done()) return;
        const sample<T> point = this->answer(fx);
        if (this->is_closing()) return this->close_in(point);
        if (this->accepts(point)) return this->finish(status::converged, point);
        this->consider(point);
        if (!is_finite(fx)) return this->finish(status::stalled);
        model_.push(point);
        if (model_.size() == 1) return step_by(-fx / slope_);
        if (changes_sign(model_.recent(1).fx, fx)) return close_on(model_.recent(1), point);
        step_on(model_.recent(1), point);
    }

private:
    constexpr void step_on(const sample<T>& before, const sample<T>& point) {
        constexpr int most_steps = 6; // a cold solve takes little more
        constexpr int lengthening = 4;
        const T stride = point.x - before.x;
        const bool in_noise =
            magnitude(stride) <= scaled(magnitude(point.x), -(this->tol().grain().bits() * 3 / 4));
        const bool converging = magnitude(point.fx) <= magnitude(before.fx) / T(2);
        if (this->calls() > most_steps || !(converging || in_noise))
            return this->finish(status::stalled);
        step_by(converging ? model_.polynomial().step_to_zero() : T(stride * T(lengthening)));
    }

    constexpr void step_by(const T& step) {
        const T& from = model_.recent(0).x;
        const T length = larger(magnitude(step), this->tol().closing_step(magnitude(from)));
        const T x = clamped(T(from + with_sign_of(step, length)), limits_.lower, limits_.upper);
        is_nan(x) || model_.has_sample_at(x) ? this->finish(status::stalled) : this->request(x);
    }

    constexpr void close_on(const sample<T>& before, const sample<T>& point) {
        constexpr int leeway = 16; // a pole's chord is steeper than a root's by far more
        bracket_closer<T, K>& closer = this->enclose(before, point);
        closer.adopt(model_.polynomial(), point);
        closer.charge(this->calls());
        if (gap(point.fx, before.fx) / T(leeway) <= magnitude(slope_) * gap(point.x, before.x))
            closer.assume_no_pole();
        this->ask_inside();
    }

    bracket<T> limits_;
    T slope_;
    local_model<T, K> model_;
};

} // namespace gensec::detail
