// The last phase of every real solver: a dialogue that closes an enclosure.
#pragma once

#include <gensec/solvers/bracket_closer.hpp>
#include <gensec/solvers/dialogue.hpp>

#include <cstddef>
#include <optional>

namespace gensec::detail {

template <floating_number T, std::size_t K> class closing_dialogue : public dialogue<T> {
public:
    /// The outcome. Before `done()`, it is as if the budget had ended here.
    [[nodiscard]] GENSEC_INLINE constexpr gensec::result<T> result() const {
        gensec::result<T> outcome = dialogue<T>::result();
        if (!closer_ || outcome.enclosure) return outcome;
        outcome.enclosure.emplace(closer_->lower(), closer_->upper());
        if (outcome.status == status::budget_exhausted) {
            const sample<T> end = closer_->better_end();
            if (!(magnitude(outcome.residual) < magnitude(end.fx))) {
                outcome.root = end.x;
                outcome.residual = end.fx;
            }
        }
        return outcome;
    }

protected:
    using dialogue<T>::dialogue;

    [[nodiscard]] constexpr bool is_closing() const { return closer_.has_value(); }

    [[nodiscard]] constexpr bracket_closer<T, K>& closer() { return *closer_; }

    /// Takes up the sign change between two samples. `ask_inside` must follow.
    GENSEC_INLINE constexpr bracket_closer<T, K>& enclose(const sample<T>& a, const sample<T>& b) {
        return closer_.emplace(a, b);
    }

    /// Gives up the enclosure, and the verdict on it, to search elsewhere.
    constexpr void abandon_enclosure() {
        closer_.reset();
        this->resume();
    }

    /// Takes the answer to a question from `ask_inside`, and goes on.
    GENSEC_INLINE constexpr void close_in(const sample<T>& point) {
        if (this->tol().rejects_residual(magnitude(point.fx))) [[likely]] {
            // An end that a worse one replaces may have been the best point of all.
            if (!closer_->absorb(point)) this->consider(closer_->dropped());
        } else if (!is_nan(point.fx)) {
            return this->finish(status::converged, point);
        } else if (!closer_->steps_around_nan_at(point.x)) {
            return this->finish(status::not_finite, point);
        }
        ask_inside();
    }

    /// Asks for the next point of the enclosure, or ends the solve with the verdict on it.
    GENSEC_INLINE constexpr void ask_inside() {
        const T margin = closer_->margin(this->tol());
        if (closer_->upper() <= closer_->lower() + margin) {
            if (const std::optional<status> verdict = closer_->verdict(this->tol())) {
                const bool in_hole = *verdict == status::not_finite;
                return this->finish(*verdict, in_hole ? sample<T>{T(0), not_a_number<T>()}
                                                      : closer_->better_end());
            }
        }
        this->request(closer_->next(this->tol(), margin));
    }

private:
    std::optional<bracket_closer<T, K>> closer_;
};

} // namespace gensec::detail
