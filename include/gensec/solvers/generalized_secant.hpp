// Sidi's generalized secant method, as the paper gives it.
#pragma once

#include <gensec/interpolation/local_model.hpp>
#include <gensec/solvers/dialogue.hpp>
#include <gensec/solvers/run.hpp>
#include <gensec/solvers/slope_evidence.hpp>
#include <gensec/solvers/vanishing.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <optional>

namespace gensec {

namespace detail {

template <class Range, class T>
concept range_of = requires(const Range& range) {
    static_cast<T>(*std::begin(range));
    std::end(range);
};

} // namespace detail

/// The iteration x_{n+1} = x_n - f(x_n) / p'(x_n) of equation (8), where p is the polynomial
/// through the last K + 1 points. It has order s_K near a simple root, and no safeguards: from far
/// away it may fail, and then says so. Only to decide how it has ended does it ask for any other
/// point.
template <class T, std::size_t K>
requires(detail::check_number<T>()) class generalized_secant : public detail::dialogue<T> {
    using base = detail::dialogue<T>;
    using typename base::real;

public:
    /// Starts from two distinct finite points; the degree then grows from 1 to K.
    constexpr generalized_secant(const T& x0, const T& x1, const options<T>& wanted = {})
        : generalized_secant(std::array<T, 2>{x0, x1}, wanted) {}

    /// Starts from a range of 2 to K + 1 distinct finite points, which are asked for in order.
    template <detail::range_of<T> Starts = std::initializer_list<T>>
    constexpr explicit generalized_secant(const Starts& starts, const options<T>& wanted = {})
        : generalized_secant(start_list(starts), wanted) {}

    /// Gives f(ask()).
    GENSEC_INLINE constexpr void tell(const T& fx) {
        if (this->done()) return;
        const sample<T> point = this->answer(fx);
        const real size = detail::magnitude(fx);
        if (doubtful_zero_ || !this->tol().rejects_residual(size) || !detail::is_finite(size))
            [[unlikely]]
            return take_last(point);

        const bool improved = this->consider(point);
        model_.push(point);
        if (asked() < starts_.count) return this->request(starts_.points[asked()]);
        if (!improved && wanders_too_long()) return this->finish(status::stalled);
        const T step = model_.polynomial().sidi_step();
        const T next = point.x + step;
        if (!evidence_) [[likely]] {
            const real length = detail::magnitude(step);
            const real floor = detail::noise_floor(point.x, this->tol());
            const real reach = this->tol().at(detail::magnitude(point.x));
            if (improved && length <= floor + reach && is_at_simple_root())
                return this->finish(status::converged);
            const bool may_be_ending = length <= (improved ? reach : real(floor + reach));
            if (!may_be_ending && detail::is_finite(next) && !is_known(next))
                return this->request(next);
        }
        shows_root(improved) ? this->finish(status::converged) : step_with_care();
    }

    /// Runs the iteration to its end.
    template <class F> constexpr gensec::result<T> solve(F&& f) { return detail::run(*this, f); }

    /// p' at the latest point, which estimates f' there; zero until two points are known.
    [[nodiscard]] constexpr T slope() const { return model_.polynomial().slope(); }

private:
    struct start_list {
        std::array<T, K + 1> points{};
        std::size_t count = 0;
        bool valid = true;

        template <class Starts> constexpr explicit start_list(const Starts& starts) {
            for (const auto& start : starts) {
                const T x = static_cast<T>(start);
                valid = valid && count <= K && detail::is_finite(x);
                for (std::size_t i = 0; i < count; ++i) valid = valid && !(points[i] == x);
                if (count > K) break;
                points[count++] = x;
            }
            valid = valid && count >= 2;
        }

        [[nodiscard]] constexpr detail::precision<real> grain() const {
            return detail::precision_of(points[0], points[1]);
        }
    };

    constexpr generalized_secant(const start_list& starts, const options<T>& wanted)
        : base(starts.points[0], wanted, starts.grain(), detail::open_budget(starts.grain())),
          starts_(starts) {
        if (!starts.valid) this->finish(status::invalid_argument);
        if (!this->done()) this->request(starts.points[0]);
    }

    [[nodiscard]] constexpr std::size_t asked() const {
        return static_cast<std::size_t>(this->calls());
    }

    /// Exact numbers grow several times as long at each step, so only a few may be wasted.
    constexpr bool wanders_too_long() {
        constexpr int most_setbacks = 3;
        return !detail::floating_number<real> && asked() > starts_.count &&
               ++setbacks_ > most_setbacks;
    }

    /// The usual ending, which the latest three samples show by themselves.
    GENSEC_INLINE constexpr bool is_at_simple_root() {
        if (model_.size() < 3 ||
            !detail::is_close(model_.recent(1).x, model_.recent(0).x, this->tol()))
            return false;
        line_.look(model_.recent(0), model_.recent(1), model_.recent(2));
        return line_.shows_root_at(model_.recent(0), this->tol());
    }

    /// Gives the latest sample to the evidence, which on first need is told the earlier ones too.
    GENSEC_OUT_OF_LINE constexpr bool shows_root(bool improved) {
        const std::size_t untold = evidence_ ? 1 : model_.size();
        if (!evidence_) {
            evidence_.emplace(line_);
            if (!model_.has_sample_at(this->best().x)) evidence_->note(this->best());
        }
        for (std::size_t age = untold - 1; age > 0; --age)
            evidence_->shows_root_with(model_.recent(age), this->tol());
        const sample<T>& point = model_.recent(0);
        return evidence_->shows_root_with(point, this->tol()) ||
               (!improved && evidence_->at_noise_floor(point.x, this->tol()));
    }

    GENSEC_OUT_OF_LINE constexpr void step_with_care() {
        model_.lower_degree_to_fit();
        const sample<T>& point = model_.recent(0);
        if (model_.polynomial().is_flat()) {
            const bool by_rounding =
                detail::is_close(point.x, this->best().x, this->tol()) &&
                detail::is_close(model_.recent(1).x, this->best().x, this->tol());
            return by_rounding ? seek_evidence() : this->finish(status::stalled);
        }
        const T next = point.x + model_.polynomial().sidi_step();
        if (!detail::is_finite(next) || model_.polynomial().has_overflowed())
            return this->finish(status::not_finite, point);
        is_known(next) ? seek_evidence() : this->request(next);
    }

    [[nodiscard]] GENSEC_INLINE constexpr bool is_known(const T& x) const {
        return model_.has_sample_at(x) || x == this->best().x;
    }

    /// The nodes have merged: either at a root, or because a far node made the slope huge.
    GENSEC_OUT_OF_LINE constexpr void seek_evidence() {
        if (evidence_->at_noise_floor(this->best().x, this->tol()))
            return this->finish(status::converged);
        while (const std::optional<T> x = evidence_->probe(this->tol()))
            if (detail::is_finite(*x) && !is_known(*x)) return this->request(*x);
        this->finish(status::stalled);
    }

    constexpr void take_zero(const sample<T>& zero) {
        if (!detail::floating_number<real> || !this->tol().wants_exact_zero() ||
            asked() <= starts_.count)
            return this->finish(status::converged, zero);
        // Later steps should halve. The first has only the starts to compare with, and may be
        // longer.
        const real last_step = detail::gap(model_.recent(0).x, model_.recent(1).x);
        const real expected = detail::scaled(last_step, asked() == starts_.count + 1 ? 2 : -1);
        const auto& grain = this->tol().grain();
        const T beyond = detail::beyond_zero(starts_.points[0], zero.x, grain);
        if (detail::zero_was_expected(model_.recent(0), zero.x, expected, grain) ||
            is_known(beyond))
            return this->finish(status::converged, zero);
        doubtful_zero_ = zero;
        detail::is_finite(beyond) ? this->request(beyond) : this->finish(status::stalled);
    }

    /// An answer that ends the iteration.
    GENSEC_OUT_OF_LINE constexpr void take_last(sample<T> point) {
        if (doubtful_zero_)
            detail::has_revived(point.fx) ? this->finish(status::converged, *doubtful_zero_)
                                          : this->finish(status::stalled);
        else if (detail::is_finite(point.fx)) take_zero(point);
        else this->finish(status::not_finite, point);
    }

    start_list starts_;
    detail::local_model<T, detail::checked_degree<K>()> model_;
    detail::straight_stretch<T> line_;
    std::optional<detail::slope_evidence<T>> evidence_; // most solves end without it
    std::optional<sample<T>> doubtful_zero_;
    int setbacks_ = 0;
};

} // namespace gensec
