// Makes a whole bracketed solve by ask and tell. It takes the kernel's steps, and handles all that
// the kernel leaves out.
#pragma once

#include <gensec/solvers/bracketed/enclosure.hpp>
#include <gensec/solvers/bracketed/end_search.hpp>
#include <gensec/solvers/common/ask_tell.hpp>
#include <gensec/verdict/zero.hpp>

#include <cstddef>
#include <initializer_list>
#include <optional>

namespace gensec::detail {

/// Chooses the kernel's points for as long as the kernel would go on. So a faster driver of the
/// kernel can hand over at any step, by passing on the samples that it has paid for.
template <floating_number T, std::size_t K = default_degree>
class careful_solver : public ask_tell_state<T> {
public:
    /// Asks for the lower end, then the upper.
    GENSEC_OUT_OF_LINE constexpr careful_solver(const bracket<T>& range, const options<T>& wanted)
        : careful_solver(range, wanted, detail::precision_of(range.lower, range.upper)) {}

    /// Starts from two ends at which f is known.
    GENSEC_OUT_OF_LINE constexpr careful_solver(const sample<T>& a, const sample<T>& b,
                                                const options<T>& wanted)
        : careful_solver({a.x, b.x}, wanted) {
        if (!is_open()) return;
        const raised_default<T> finer(this->tol().epsilon());
        const sample<T> lower{lower_limit(), this->tol().widen((a.x <= b.x ? a : b).fx)};
        const sample<T> upper{upper_limit(), this->tol().widen((a.x <= b.x ? b : a).fx)};
        if (is_accepted(lower) || is_accepted(upper)) return;
        take_ends(lower, upper);
    }

    /// Asks for the guess first, and for the ends only if they are needed. A slope other than zero
    /// is that of a root known to be near, and saves the second point.
    GENSEC_OUT_OF_LINE constexpr careful_solver(const T& guess, const bracket<T>& range,
                                                const options<T>& wanted, const T& slope = T(0))
        : careful_solver({detail::widened(range.lower, guess), range.upper}, wanted) {
        phase_ = phase::guess;
        take_from_guess_ = &careful_solver::take_from_guess;
        known_slope_ = slope;
        if (is_nan(guess)) this->finish(finding::bad_argument);
        if (is_open()) this->request(clamped(guess, lower_limit(), upper_limit()));
    }

    /// Gives f(ask()).
    constexpr void tell(const T& fx) {
        if (!this->done()) take_call({this->ask(), this->tol().widen(fx)});
    }

    /// Takes a call that another driver has made, in place of the answer to its own question.
    constexpr void take_call(const sample<T>& point) {
        const raised_default<T> finer(this->tol().epsilon());
        this->count_call();
        take_known(point);
        // If the calls run out while it looks past a pole, that pole stands.
        if (pole_ && is_open() && this->done()) this->finish(*pole_);
    }

    /// Does the same for a sample that costs no call. It is ignored if the solve has passed it by.
    constexpr void take_known(const sample<T>& point) {
        if (!is_open()) return;
        if (phase_ == phase::closing && !strictly_between(point.x, enclosure_->points().newest.x,
                                                          enclosure_->points().opposite.x))
            return this->request(this->ask());
        if (is_accepted(point)) return;
        switch (phase_) {
        case phase::lower_end: return take_lower_end(point);
        case phase::upper_end: return take_ends(start_, point);
        case phase::guess:
        case phase::second_point:
        case phase::approach: return (this->*take_from_guess_)(point);
        case phase::end_search: return search_ends({point});
        case phase::closing: return take_inside(point);
        }
    }

    using ask_tell_state<T>::outcome;

    /// Stops the solver from looking past a pole at an end. That is for ends that a search has
    /// found, since nobody typed those as poles.
    constexpr void keep_to_sign_change() { may_look_past_ = false; }

    /// Goes on with a solve that has ended within the tolerance, until the ends are neighbours.
    constexpr void close_fully() {
        this->drop_tolerance();
        close_in();
    }

    /// Gives the ends of the enclosure, which must exist.
    [[nodiscard]] constexpr const triple<T>& ends() const { return enclosure_->points(); }

private:
    enum class phase { lower_end, upper_end, guess, second_point, approach, end_search, closing };

    constexpr careful_solver(const bracket<T>& range, const options<T>& wanted,
                             const precision<T>& format)
        : ask_tell_state<T>(range.lower, wanted, format,
                            smaller(wanted.max_evaluations.value_or(unlimited_calls),
                                    detail::bracketed_call_bound(format))),
          range_(format.widen(range.lower), format.widen(range.upper)), clues_{{range_.lower,
                                                                                range_.upper}} {
        if (is_nan(range.lower) || is_nan(range.upper)) this->finish(finding::bad_argument);
        if (is_open()) this->request(lower_limit());
    }

    [[nodiscard]] constexpr bool is_open() const { return !this->is_final(); }
    [[nodiscard]] constexpr T lower_limit() const {
        return this->tol().widen(detail::made_finite(range_.lower));
    }
    [[nodiscard]] constexpr T upper_limit() const {
        return this->tol().widen(detail::made_finite(range_.upper));
    }

    [[nodiscard]] constexpr length_scale<T> lengths() const {
        return length_scale<T>::between(lower_limit(), upper_limit(), this->tol().absolute());
    }

    constexpr bool is_accepted(const sample<T>& point) {
        this->consider(point);
        // A small value at an infinite end is only an asymptote.
        if (this->tol().accepts_residual(magnitude(point.fx)) && magnitude(point.x) != far_end<T>())
            this->finish(finding::root, point);
        return !is_open();
    }

    // These start from the ends.

    constexpr void take_lower_end(const sample<T>& point) {
        if (!is_signed(point) || point.x == upper_limit()) return search_ends({point});
        start_ = point;
        phase_ = phase::upper_end;
        this->request(upper_limit());
    }

    constexpr void take_ends(const sample<T>& lower, const sample<T>& upper) {
        if (changes_sign(lower.fx, upper.fx) && lower.x < upper.x) enclose(lower, upper);
        else search_ends({lower, upper});
    }

    /// Logs these samples, and does what the search of the ends makes of the log.
    constexpr void search_ends(std::initializer_list<sample<T>> known) {
        phase_ = phase::end_search;
        if (!log_) log_.emplace();
        for (const sample<T>& point : known)
            if (log_->find(point.x) == nullptr) log_->insert(point);
        const end_search<T> search(*log_, clues_, lengths(), this->tol());
        const std::optional<reply<T>> next = search.next();
        if (!next) {
            enclose(search.sign_change()->first, search.sign_change()->second);
        } else if (next->question) {
            this->request(*next->question);
            if (const auto found = search.presumption()) this->presume(found->found, found->place);
        } else if (pole_ && !detail::is_root(next->found.found)) {
            this->finish(*pole_);
        } else {
            this->finish(next->found.found, next->found.place);
        }
    }

    // These start from a guess.

    constexpr void take_from_guess(const sample<T>& point) {
        if (phase_ == phase::guess) take_guess(point);
        else if (phase_ == phase::second_point) take_second_point(point);
        else take_approach(point);
    }

    constexpr void take_guess(const sample<T>& point) {
        start_ = point;
        const bool is_predicted = !is_zero(known_slope_);
        const T beside =
            detail::second_point_for(point.x, lower_limit(), upper_limit(), this->tol());
        if (!is_signed(point)) (is_predicted ? clues_.zero : clues_.guess) = point.x;
        phase_ = phase::second_point;
        if (is_predicted && is_zero(point.fx) && beside != point.x) return this->request(beside);
        if (!detail::is_moderate(point.fx, this->tol()) || beside == point.x)
            return search_ends({point});
        if (!is_predicted) return this->request(beside);

        // A point on the known tangent, well behind the guess, stands in for the second point.
        constexpr int behind = 128;
        const T back = point.fx / known_slope_ * T(behind);
        const T run = with_sign_of(back, larger(magnitude(back), gap(beside, point.x)));
        take_second_point({T(point.x + run), T(point.fx + run * known_slope_)}, false);
    }

    constexpr void take_second_point(const sample<T>& point, bool is_real = true) {
        // The zero was predicted, and f has not underflowed beside it.
        if (is_zero(start_.fx) && detail::is_moderate(point.fx, this->tol()))
            return this->finish(finding::root, start_);
        if (!is_finite(point.x) || !detail::suit_kernel(start_, point, this->tol()) ||
            !detail::shows_slope(start_.fx, point.fx, this->tol()))
            return search_ends({start_, is_real ? point : start_});
        approach_.emplace(start_, point, lower_limit(), upper_limit());
        if (is_real) start_ = approach_->points().dropped;
        else approach_->expect_root();
        // The end that lies ahead is looked at first.
        if (approach_->points().newest.x < approach_->points().opposite.x)
            clues_.ends = {range_.upper, range_.lower};
        phase_ = phase::approach;
        approach(approach_->first_point(this->tol()));
    }

    constexpr void approach(const T& x) {
        if (approach_->holds(x) && this->calls() < most_kernel_calls) this->request(x);
        else search_ends({start_, approach_->points().newest});
    }

    constexpr void take_approach(const sample<T>& point) {
        const triple<T> before = approach_->points();
        if (detail::is_usual_zero(point, false, before.newest, before.dropped, this->tol()))
            return this->finish(finding::root, point);
        if (is_zero(point.fx)) clues_.zero = point.x;
        if (!detail::suit_kernel(before.newest, point, this->tol()))
            return search_ends({start_, before.newest, point});
        approach_->absorb(point);
        if (approach_->is_enclosed()) return enclose(before.newest, point, approach_);
        T x = point.x;
        approach(approach_->next(this->tol(), x) ? x : point.x);
    }

    // These close an enclosure.

    constexpr void enclose(const sample<T>& a, const sample<T>& b,
                           const std::optional<stepper<T, K>>& found_by = std::nullopt) {
        phase_ = phase::closing;
        first_points_ = {a, b, b};
        enclosure_.emplace(a, b, lengths(), found_by);
        // If the ends took so long that splits by count could not finish, the usual steps may yet.
        if (!detail::has_spare_call(this->calls() - 1, ends().lower(), ends().upper(), this->tol()))
            calls_forgiven_ = this->calls();
        close_in();
    }

    constexpr void take_inside(const sample<T>& point) {
        if (is_signed(point)) {
            if (first_points_.dropped.x == first_points_.opposite.x) first_points_.dropped = point;
            enclosure_->absorb(point, this->tol());
        } else if (is_nan(point.fx) && is_zero(point.x)) {
            enclosure_->avoid_zero();
        } else {
            return this->finish(is_nan(point.fx) ? finding::undefined : finding::root, point);
        }
        close_in();
    }

    constexpr void close_in() {
        const triple<T>& points = enclosure_->points();
        this->set_enclosure(points.newest.x, points.opposite.x);
        const std::optional<finding> found = enclosure_->found(this->tol());
        if (!found)
            return this->request(enclosure_->next(this->calls() - calls_forgiven_, this->tol()));
        if (found == finding::undefined) return this->finish(*found, {T(0), not_a_number<T>()});
        if (found == finding::pole && look_past(points.better_end())) return;
        this->finish(*found, points.better_end());
    }

    /// Looks past a pole at an end, and says whether it has gone to do so. Such an end was typed as
    /// a pole and rounded to its far side, and so has drawn the solve to itself. If the other end
    /// is the same, the root lies in the part that the first split gave up.
    constexpr bool look_past(const sample<T>& pole) {
        const auto [a, b, inside] = first_points_;
        const T& end = same_sign(inside.fx, a.fx) ? b.x : a.x;
        const T noise = this->tol().noise_floor(lengths().at(end));
        if (!may_look_past_ || inside.x == b.x || (end != range_.lower && end != range_.upper) ||
            magnitude(half_difference(end, pole.x)) > noise)
            return false;
        may_look_past_ = false;
        clues_.pole = end;
        pole_ = {finding::pole, pole, this->outcome().enclosure};
        this->forget_enclosure();
        search_ends({a, b, inside});
        return true;
    }

    bracket<T> range_;
    end_clues<T> clues_;
    phase phase_ = phase::lower_end;
    // This is set only with a guess, so that a program which gives none links none of that code.
    void (careful_solver::*take_from_guess_)(const sample<T>&) = nullptr;
    sample<T> start_; // This is the lower end, or the hindmost sample from a guess.
    T known_slope_ = T(0);
    int calls_forgiven_ = 0;
    bool may_look_past_ = true;
    std::optional<verdict<T>> pole_; // This is kept while the solve looks past it.
    // These are the enclosure's first ends, and the first sample inside.
    triple<T> first_points_;
    std::optional<stepper<T, K>> approach_;
    std::optional<sample_log<T>> log_; // This logs the search of the ends.
    std::optional<enclosure<T, K>> enclosure_;
};

} // namespace gensec::detail
