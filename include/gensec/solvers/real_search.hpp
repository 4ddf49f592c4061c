// Finds a real root from a guess.
#pragma once

#include <gensec/solvers/closing_dialogue.hpp>
#include <gensec/solvers/descent.hpp>
#include <gensec/solvers/outward_ray.hpp>
#include <gensec/solvers/zero_check.hpp>

#include <array>
#include <cstddef>
#include <initializer_list>
#include <optional>

namespace gensec::detail {

/// Descends from the guess, and if that gets stuck, scans outwards on both sides in turn. A sign
/// change goes to the bracketed solver; a dip in |f| starts a new descent. After a pole, an
/// asymptote or a descent in vain, the scan goes on.
template <floating_number T, std::size_t K = default_degree>
class real_search : public closing_dialogue<T, K> {
    using sighting = typename outward_ray<T>::sighting;

public:
    constexpr real_search(const T& guess, const bounds<T>& limits, const options<T>& wanted)
        : closing_dialogue<T, K>(guess, wanted, detail::precision_of(guess, guess),
                                 detail::open_budget(detail::precision_of(guess, guess))),
          limits_(detail::made_finite(limits.lower), detail::made_finite(limits.upper)),
          origin_(sample<T>{guess, T(0)}) {
        if (!(limits_.lower <= guess && guess <= limits_.upper))
            this->finish(status::invalid_argument);
        if (!this->done()) this->request(guess);
    }

    /// Gives f(ask()).
    constexpr void tell(const T& fx) {
        if (this->done()) return;
        const sample<T> point = this->answer(fx);
        if (is_zero(first_size_) && is_finite(fx)) first_size_ = magnitude(fx);
        if (this->is_closing()) this->close_in(point);
        else if (zero_check_) take_zero_check(point);
        else if (this->accepts(point)) take_zero(point);
        else if (this->calls() == 1) take_guess(point);
        else if (descent_) take_descent(point);
        else take_rung(point);
        while (this->is_closing() && this->done() && is_dead_end()) pass_dead_end();
    }

private:
    static constexpr int collapse =
        1024; // |f| falls by more than this at a root, and not at a jump
    static constexpr int most_descents = 8; // an oscillating f has a dip at every third rung

    [[nodiscard]] constexpr const precision<T>& grain() const { return this->tol().grain(); }

    /// The guess's own scale, or 1 for a guess of zero; no more than the bounds allow.
    [[nodiscard]] constexpr T scale() const {
        const T room = larger(half_difference(limits_.upper, origin_.x),
                              half_difference(origin_.x, limits_.lower));
        const T own = is_zero(origin_.x) ? T(1) : magnitude(origin_.x);
        return larger(room < own / T(2) ? T(room + room) : own, grain().spacing(origin_.x));
    }

    constexpr void take_guess(const sample<T>& point) {
        origin_ = point;
        this->consider(point);
        is_finite(point.fx) ? descend_from(point, scale()) : scan();
    }

    constexpr bracket_closer<T, K>& open_enclosure(const sample<T>& a, const sample<T>& b) {
        for (const sample<T>* end : {&a, &b})
            if (is_finite(end->fx)) height_ = larger(height_, magnitude(end->fx));
        // Far from the guess a relative tolerance may be wider than the distance between two poles,
        // and must not make a root look like a jump. So |f| has to fall first.
        bracket_closer<T, K>& closer = this->enclose(a, b);
        T limit = rays_ ? T(magnitude(this->best().fx) / T(2)) : number_traits<T>::largest();
        if (!detail::is_nearby(b.x, origin_.x, nearby_bits) ||
            !detail::is_nearby(a.x, origin_.x, nearby_bits))
            limit = smaller(limit, T(height_ / T(collapse)));
        closer.expect_residual_below(limit);
        return closer;
    }

    // Descending

    constexpr void descend_from(const sample<T>& start, const T& radius) {
        const bool upwards = half_difference(limits_.upper, start.x) >=
                             smaller(T(radius / T(2)), half_difference(start.x, limits_.lower));
        descent_.emplace(start, upwards ? radius : T(-radius), grain());
        height_ = magnitude(start.fx);
        ++descents_;
        seen_root_ = false;
        descend();
    }

    constexpr void descend() {
        // Evidence of a root earns one more step, which gives a simple root its enclosure.
        const std::optional<T> step = seen_root_ ? std::nullopt : descent_->next(this->tol());
        seen_root_ = descent_->found_root();
        if (step) {
            const T x = clamped(*step, limits_.lower, limits_.upper);
            if (!descent_->knows(x)) return this->request(x);
        }
        // Far out f may swing within the tolerance, so a dip must also be far below the guess.
        constexpr int deep = 256;
        const bool is_deep = !rays_ || !(magnitude(descent_->best().fx) * T(deep) > first_size_);
        if (seen_root_ && is_deep) return this->finish(status::converged, descent_->best());
        scan();
    }

    constexpr void take_descent(const sample<T>& point) {
        this->consider(point);
        const sample<T> near = descent_->best();
        if (!changes_sign(near.fx, point.fx)) {
            descent_->absorb(point, this->tol());
            return descend();
        }
        const sample<T> far = descent_->previous();
        const bool has_both = strictly_between(near.x, far.x, point.x);
        bracket_closer<T, K>& closer = open_enclosure(has_both ? far : near, point);
        if (has_both) closer.absorb(near);
        if (is_finite(point.fx)) closer.adopt(descent_->polynomial_with(point), point);
        if (descent_->found_root()) closer.assume_no_pole();
        this->ask_inside();
    }

    // Scanning

    constexpr void scan() {
        if (descent_) last_rest_ = descent_->best().x;
        descent_.reset();
        height_ = T(0);
        if (!rays_)
            rays_ = {{{origin_, scale(), limits_.upper}, {origin_, scale(), limits_.lower}}};
        for (int tries = 0; tries < 2; ++tries) {
            side_ = 1 - side_;
            if (const std::optional<T> x = ray().next()) return this->request(*x);
        }
        if (dead_end_) this->finish(dead_end_->outcome, dead_end_->place);
        else if (is_nan(this->best().fx)) this->finish(status::not_finite);
        else this->finish(status::no_sign_change);
    }

    constexpr outward_ray<T>& ray() { return (*rays_)[side_]; }

    constexpr void take_rung(const sample<T>& point) {
        if (!is_zero(point.fx)) this->consider(point);
        const sighting seen = ray().absorb(point, grain());
        const sample<T>& before = ray().before();
        const T stride = magnitude(half_difference(point.x, before.x));
        const bool may_descend = descents_ < most_descents && !is_zero(stride);
        if (seen == sighting::sign_change &&
            !(dead_end_ && strictly_between(dead_end_->place.x, before.x, point.x))) {
            open_enclosure(before, point);
            this->ask_inside();
        } else if (seen == sighting::dip && may_descend &&
                   !(last_rest_ && gap(*last_rest_, before.x) / T(2) < stride)) {
            descend_from(before, stride);
        } else if (seen == sighting::foothold && may_descend) {
            descend_from(point, stride);
        } else {
            scan();
        }
    }

    // Dead ends

    /// A pole or a NaN; or a jump that is likely a rounding error in f, or a pole too fine for T.
    /// That is one very far out, or one that is not nearby and about which |f| rose.
    [[nodiscard]] constexpr bool is_dead_end() {
        if (this->outcome() != status::converged)
            return this->outcome() != status::budget_exhausted;
        const sample<T>& root = this->place();
        const bool is_jump = !this->accepts(root) && magnitude(root.fx) * T(collapse) > height_;
        return is_jump &&
               !detail::is_nearby(root.x, origin_.x,
                                  this->closer().has_risen() ? nearby_bits : grain().bits() / 2);
    }

    constexpr void pass_dead_end() {
        if (this->outcome() != status::converged) dead_end_ = {this->outcome(), this->place()};
        this->abandon_enclosure();
        scan();
    }

    constexpr void take_zero(const sample<T>& zero) {
        if (this->calls() == 1 || !this->tol().wants_exact_zero() ||
            (descent_ && descent_->expected_zero_at(zero.x, grain())))
            return this->finish(status::converged, zero);
        const sample<T> edge = descent_ ? descent_->best() : ray().last();
        if (is_zero(edge.fx)) return take_rung(zero); // the same plateau
        zero_check_.emplace(sample<T>{origin_.x, first_size_}, edge, zero);
        unchecked_zero_ = zero;
        check_zero();
    }

    constexpr void take_zero_check(const sample<T>& point) {
        const sample<T>& edge = zero_check_->edge();
        if (strictly_between(point.x, edge.x, zero_check_->zero().x) &&
            changes_sign(edge.fx, point.fx)) {
            open_enclosure(zero_check_->edge(), point);
            zero_check_.reset();
            return this->ask_inside();
        }
        zero_check_->absorb(point, grain());
        check_zero();
    }

    constexpr void check_zero() {
        if (const std::optional<T> x = zero_check_->next(limits_, grain()))
            return this->request(*x);
        if (zero_check_->is_root()) return this->finish(status::converged, zero_check_->zero());
        zero_check_.reset();
        descent_ ? scan() : take_rung(unchecked_zero_);
    }

    struct dead_end {
        status outcome;
        sample<T> place;
    };

    bounds<T> limits_;
    sample<T> origin_;
    std::optional<descent<T, K>> descent_;
    std::optional<std::array<outward_ray<T>, 2>> rays_;
    std::optional<zero_check<T>> zero_check_;
    sample<T> unchecked_zero_;
    std::optional<dead_end> dead_end_; // the last one passed
    std::optional<T> last_rest_;       // where the last descent got stuck
    T first_size_ = T(0);              // the first finite |f|
    T height_ = T(0); // the largest |f| from which the present descent or enclosure began
    std::size_t side_ = 1;
    int descents_ = 0;
    bool seen_root_ = false;
};

} // namespace gensec::detail
