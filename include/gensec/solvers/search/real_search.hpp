// Finds a real root from a guess, nearest first.
#pragma once

#include <gensec/solvers/bracketed/solve_bracketed.hpp>
#include <gensec/solvers/search/closer_looks.hpp>
#include <gensec/solvers/search/nearer_roots.hpp>
#include <gensec/solvers/search/real_descent.hpp>
#include <gensec/solvers/search/short_steps.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <span>

namespace gensec::detail {

/// Decides what to do next. It has no phase to remember, since each step is the first in
/// `take_step` that the samples call for.
template <floating_number T> class real_search {
public:
    constexpr real_search(function_ref<T>& f, const T& guess, const bounds<T>& limits,
                          const options<T>& wanted)
        : search_(f, guess, limits, wanted), descent_(search_.done() ? T(1) : search_.scale()) {}

    /// Takes a call that has been made already.
    constexpr void adopt(const sample<T>& point) {
        search_.consider(point);
        search_.keep(point);
    }

    constexpr result<T> run() {
        if (is_zero(search_.visit(search_.guess).fx) && !search_.done()) examine_guess();
        if (!search_.done()) measure_slope();
        while (!search_.done() && !map().is_full() && !must_close_pole() && take_step()) {
        }
        while (!search_.done() && !search_.held && may_close_pole() && close_likely_pole()) {
        }
        return search_.result_of(conclusion());
    }

private:
    /// Judges a zero at the guess. Should f be zero wherever the judge looks, the whole search
    /// looks for a value, since the guess may lie far out on a tail.
    constexpr void examine_guess() {
        const T& guess = search_.guess;
        verdict<T> seen =
            detail::judge_given_zero(search_, guess, detail::ends_from(guess, search_.limits),
                                     search_.lengths, search_.tol());
        if (nearest_signed() == nullptr) {
            while (!search_.done() && nearest_signed() == nullptr &&
                   (expand() || detail::fill_in_around_guess(search_))) {
            }
            if (const sample<T>* const outside = nearest_signed())
                seen = detail::judge_given_stretch(search_, guess, sample<T>(*outside),
                                                   search_.limit(guess < outside->x),
                                                   search_.lengths, search_.tol());
        }
        if (seen.found == finding::root && seen.place.x == guess) search_.accept_guess(guess);
        else search_.note(seen);
    }

    [[nodiscard]] constexpr const sample<T>* nearest_signed() const {
        const sample<T>* nearest = nullptr;
        for (const sample<T>& point : map())
            if (is_signed(point) && (!nearest || search_.half_distance_to(point.x) <
                                                     search_.half_distance_to(nearest->x)))
                nearest = &point;
        return nearest;
    }

    /// Says whether there was anything left to do.
    constexpr bool take_step() {
        // Noise near the guess must not hold the search for ever. So looking closer is paid for out
        // of a credit, to which each sample elsewhere adds.
        constexpr int earned = 4;
        if (search_.held) return look_nearer();
        if (credit_ < 0 &&
            ((is_short_of_room() && has_gone_far() && detail::fill_in_around_guess(search_)) ||
             expand())) {
            credit_ += has_gone_far() ? earned : 1;
            return true;
        }
        const int calls_before = search_.calls();
        if (!look_closer(false)) {
            if (descend() || pass_noise()) return true;
            if (!look_closer(true)) return expand() || detail::fill_in_around_guess(search_);
        }
        credit_ -= search_.calls() - calls_before;
        return true;
    }

    [[nodiscard]] constexpr const search_map<T>& map() const { return search_.map; }

    /// Once a third of the room for samples is used, any root will do, however far it is.
    [[nodiscard]] constexpr bool is_short_of_room() const {
        return map().size() > search_capacity / 3;
    }

    /// With a root in hand, takes a step towards a nearer one, and says whether it did. Unless
    /// there is cause to doubt the way to that root, only what lies behind the guess is worth it: a
    /// sign change, or anything if the root is far.
    constexpr bool look_nearer() {
        const std::optional<located_feature> seen = nearest_feature(false);
        const T& root = search_.held->place.x;
        const bool is_behind =
            seen &&
            (seen->kind == feature::sign_change || search_.findings.is_beyond(root, nearby_bits)) &&
            (seen->x < search_.guess) != (root < search_.guess);
        if ((has_doubts_ || is_behind) && look_closer(false)) return true;
        if (!detail::look_nearer_than_held(search_)) return false;
        return has_doubts_ = true;
    }

    [[nodiscard]] constexpr bool has_gone_far() const {
        const std::optional<bool> upper = nearer_side();
        return !upper || search_.findings.is_beyond(search_.outermost(*upper).x, far_bits);
    }

    /// Samples the guess and a point beside it, further off while f is the same there.
    constexpr void measure_slope() {
        const T& guess = search_.guess;
        const T start = search_.visit(guess).fx;
        if (!is_finite(start) || is_zero(start)) return;
        T x = detail::second_point_for(guess, search_.limits.lower, search_.limits.upper,
                                       search_.tol());
        while (x != guess && gap(x, guess) < search_.scale() && search_.visit(x).fx == start)
            x = guess + (x - guess) * T(second_point_widening);
    }

    /// Once a last resort is in hand, only a plain root nearby is worth more calls.
    [[nodiscard]] constexpr bool is_out_of_reach(const T& x) const {
        if (search_.findings.is_in_noise(x) && search_.findings.is_in_noise(far_end<T>()) &&
            magnitude(x) > magnitude(search_.guess))
            return true;
        if (search_.held)
            return search_.half_distance_to(x) >=
                   search_.half_distance_to(search_.held->place.x) * fraction<T>(7, 8);
        const std::optional<verdict<T>> kept = search_.findings.last_resort();
        return kept && status_of(kept->found, search_.tol().accepts_jump()) == status::converged &&
               scaled(search_.half_distance_to(x), -nearby_bits) >
                   larger(search_.half_distance_to(kept->place.x), search_.scale());
    }

    // These look into what has been stepped over.

    struct located_feature {
        feature kind;
        std::size_t index;
        T x; ///< This is the point of it that is nearest to the guess.
    };

    [[nodiscard]] constexpr std::optional<located_feature> nearest_feature(bool in_noise) const {
        const auto is_urgent = [&](const located_feature& seen) {
            return is_short_of_room() && seen.kind == feature::sign_change;
        };
        std::optional<located_feature> nearest;
        for (std::size_t i = 0; i < map().size(); ++i) {
            const feature kind = detail::feature_at(search_, i);
            if (kind == feature::none || (kind == feature::minimum_in_noise) != in_noise) continue;
            const bool is_point = kind == feature::local_minimum || in_noise;
            const located_feature seen{
                kind, i, is_point || search_.guess <= map()[i].x ? map()[i].x : map()[i + 1].x};
            if (!nearest ||
                (is_urgent(seen) == is_urgent(*nearest)
                     ? search_.half_distance_to(seen.x) < search_.half_distance_to(nearest->x)
                     : is_urgent(seen)))
                nearest = seen;
        }
        return nearest;
    }

    /// Looks into the nearest feature, and says whether there was one. If `in_noise` it takes only
    /// minima that may be noise, and otherwise all the rest.
    constexpr bool look_closer(bool in_noise) {
        const std::optional<located_feature> seen = nearest_feature(in_noise);
        if (!seen || is_out_of_reach(seen->x)) return false;
        const std::size_t i = seen->index;
        switch (seen->kind) {
        case feature::sign_change:
            if (!detail::look_nearer_than(search_, i, !is_short_of_room()))
                detail::close_sign_change(search_, i, true);
            break;
        case feature::zero: detail::examine_zero(search_, i); break;
        case feature::edge_of_domain: detail::approach_edge(search_, i); break;
        case feature::minimum_in_noise:
        case feature::local_minimum: detail::refine_minimum(search_, i); break;
        default: search_.split(i, detail::round_split(map()[i].x, map()[i + 1].x, search_.tol()));
        }
        return true;
    }

    /// If a likely pole is all that has been found, the last calls are kept to show that it is one.
    [[nodiscard]] constexpr bool must_close_pole() const {
        if (search_.held || search_.findings.kept() ||
            search_.can_afford(detail::bracketed_call_bound(search_.tol())) ||
            search_.calls() < detail::bracketed_call_bound(search_.tol()))
            return false;
        for (std::size_t i = 0; i + 1 < map().size(); ++i)
            if (is_put_off(i)) return true;
        return false;
    }

    [[nodiscard]] constexpr bool is_put_off(std::size_t i) const {
        return map()[i].cell == cell_progress::likely_pole &&
               changes_sign(map()[i].fx, map()[i + 1].fx);
    }

    [[nodiscard]] constexpr bool may_close_pole() const {
        return !search_.findings.kept() ||
               search_.can_afford(detail::bracketed_call_bound(search_.tol()));
    }

    /// Closes on the nearest sign change that was put off, and says whether there was one.
    constexpr bool close_likely_pole() {
        T distance = far_end<T>();
        std::optional<std::size_t> nearest;
        for (std::size_t i = 0; i + 1 < map().size(); ++i) {
            if (!is_put_off(i) || search_.half_distance_to(map()[i].x) > distance) continue;
            nearest = i;
            distance = search_.half_distance_to(map()[i].x);
        }
        if (nearest) detail::close_sign_change(search_, *nearest, false);
        return nearest.has_value();
    }

    // These go further out.

    /// Takes one step, if |f| is least at an outermost sample and the run up to it leads somewhere.
    constexpr bool descend() {
        const bool upwards = search_.outermost(true).x == search_.best().x;
        std::array<sample<T>, default_degree + 1> run{search_.outermost(upwards)};
        if (run[0].x != search_.best().x || is_out_of_reach(run[0].x) ||
            search_.findings.is_in_noise(run[0].x))
            return false;
        std::size_t length = 1;
        for (; length < run.size(); ++length) {
            const T& fx = (run[length] = search_.outermost(upwards, length)).fx;
            if (!is_finite(fx) || !same_sign(fx, run[0].fx) ||
                magnitude(fx) <= magnitude(run[length - 1].fx))
                break;
        }
        if (length < 2) return false;
        const std::optional<T> wanted = descent_.next(std::span(run).first(length), search_.tol());
        if (!wanted || is_nan(*wanted)) return false;
        const T x = clamped(*wanted, search_.limits.lower, search_.limits.upper);
        if (!search_.add(x)) return false;
        if (!is_zero(search_.visit(x).fx)) return true;
        if (detail::is_expected_zero(x, run[0], run[1], search_.tol()))
            search_.note({finding::root, {x, T(0)}});
        // A sign change past the zero is the quickest evidence.
        else search_.visit(x + (x - run[0].x) * T(2));
        return true;
    }

    /// Near its best point a descent may find f level or rising only because of noise. That may be
    /// so within a few tolerances, or within rounding errors, which reach further once it has all
    /// but found a root. This takes ever longer strides to get past the noise, and says whether it
    /// took one.
    constexpr bool pass_noise() {
        constexpr int lengthening = 4;
        const sample<T>& best = search_.best();
        const T size = magnitude(best.x);
        const T half_digits = search_.tol().root_of_epsilon(2);
        const bool has_collapsed = magnitude(best.fx) < map().peak() * half_digits;
        const T noise =
            larger(search_.tol().clear_of_noise(size),
                   has_collapsed ? T(size * half_digits) : search_.tol().noise_floor(size));
        for (const bool upper : std::array<bool, 2>{false, true}) {
            const T half_stride = half_difference(search_.outermost(upper).x, best.x);
            if (magnitude(half_stride) < noise / T(2) && !is_zero(half_stride) &&
                search_.add(best.x + half_stride * T(2 * lengthening)))
                return true;
        }
        return false;
    }

    /// Says whether the upper side is the one to extend. There is no answer if both are at their
    /// ends.
    [[nodiscard]] constexpr std::optional<bool> nearer_side() const {
        const T& lowest = search_.outermost(false).x;
        const T& highest = search_.outermost(true).x;
        const bool is_open_below = lowest != search_.limits.lower && !is_out_of_reach(lowest);
        const bool is_open_above = highest != search_.limits.upper && !is_out_of_reach(highest);
        if (!is_open_below && !is_open_above) return std::nullopt;
        return is_open_above && (!is_open_below || search_.half_distance_to(highest) <=
                                                       search_.half_distance_to(lowest));
    }

    /// Samples further out, and says whether there was anywhere to go.
    constexpr bool expand() {
        for (const bool upper : std::array<bool, 2>{false, true}) examine_bound(upper);
        const std::optional<bool> upper = nearer_side();
        if (!upper) return false;
        const sample<T> last = search_.outermost(*upper);
        const T& before = search_.outermost(*upper, 1).fx;
        const bool is_featureless = last.fx == before || (is_nan(last.fx) && is_nan(before)) ||
                                    search_.findings.is_beyond(last.x, far_bits);
        const T& limit = search_.limit(*upper);
        const T x =
            detail::next_outwards(search_.guess, search_.scale(), last.x, limit, is_featureless);
        if (strictly_between(x, last.x, limit) || x == limit) return search_.add(x);
        const T least_step =
            with_sign_of(half_difference(limit, last.x), search_.tol().spacing(last.x));
        return search_.add(
            clamped(T(last.x + least_step), search_.limits.lower, search_.limits.upper));
    }

    /// Rounding may have put a root just beyond a bound, as pi is for sin.
    constexpr void examine_bound(bool upper) {
        search_point<T>& last = search_.map[upper ? map().size() - 1 : 0];
        if (last.is_examined || last.x != search_.limit(upper) || map().size() < 2) return;
        last.is_examined = true;
        const sample<T>& inner = search_.outermost(upper, 1);
        if (magnitude(last.x) < far_end<T>() && magnitude(last.fx) < magnitude(inner.fx) / T(2))
            detail::examine_minimum<T>(search_, last, inner.x);
    }

    /// Gives the verdict of a search that has run its course with no root. If signs differ with no
    /// finding to explain it, they lie around a NaN or around a step that rounding has made.
    constexpr verdict<T> failure() {
        if (search_.findings.kept()) return *search_.findings.kept();
        std::optional<std::size_t> last; // This is the last sample that had a sign.
        for (std::size_t i = 0; i < map().size(); ++i) {
            if (!is_signed(map()[i])) continue;
            const std::size_t before = std::exchange(last, i).value_or(i);
            if (same_sign(map()[before].fx, map()[i].fx)) continue;
            const sample<T> between = map()[before + 1];
            if (!is_nan(between.fx)) return {finding::no_evidence, search_.best()};
            const finding seen =
                detail::judge_sign_change(search_, sample<T>(map()[before]), sample<T>(map()[i]),
                                          search_.limits, search_.lengths, search_.tol());
            return {seen == finding::pole ? seen : finding::undefined, between};
        }
        return {last ? finding::one_sign : finding::undefined, search_.best()};
    }

    constexpr verdict<T> conclusion() {
        if (search_.held) return *search_.held;
        if (!search_.done()) return failure();
        verdict<T> found = search_.outcome();
        if (found.found != finding::out_of_calls) return found;
        for (std::size_t i = 0; i + 1 < map().size(); ++i)
            if (detail::feature_at(search_, i) == feature::sign_change)
                found.enclosure.emplace(map()[i].x, map()[i + 1].x);
        // Among endless poles a search never runs its course, so its own budget is its end.
        const std::optional<verdict<T>> kept = search_.findings.kept();
        if (kept && kept->found == finding::pole &&
            search_.calls() >= detail::open_budget(search_.tol()))
            return *kept;
        return search_.findings.last_resort().value_or(found);
    }

    sampler<T> search_;
    real_descent<T> descent_;
    // So many calls may go to looking closer. At first they are about those that a pole takes.
    int credit_ = 64;
    bool has_doubts_ = false; // A nearer root than the one held has been looked for.
};

template <floating_number T>
GENSEC_OUT_OF_LINE constexpr result<T> search_on(function_ref<T>& f, call_log<T>* log,
                                                 const T& guess, const bounds<T>& limits,
                                                 const options<T>& wanted) {
    const bool is_mirrored = is_negative(guess) || (is_zero(guess) && is_zero(limits.upper));
    const auto turned = [&](const T& x) -> T { return is_mirrored ? T(T(0) - x) : x; };
    if (is_mirrored) f.mirror();
    real_search<T> search(f, turned(guess), {turned(limits.lower), turned(limits.upper)}, wanted);
    for (int i = 0; i < f.calls(); ++i) search.adopt({turned((*log)[i].x), (*log)[i].fx});
    return is_mirrored ? detail::mirrored(search.run()) : search.run();
}

template <floating_number T, class F>
GENSEC_INLINE constexpr result<T> search_from(F& f, const T& guess, const bounds<T>& limits,
                                              const options<T>& wanted) {
    if constexpr (standard_float<T>) {
        call_log<T> log;
        logging_caller<T, F> logged(f, wanted, log);
        const auto hand_over = [&]() GENSEC_INLINE {
            function_ref_to<T, F> counted(f);
            counted.count(logged.calls());
            return detail::search_on<T>(counted, &log, guess, limits, wanted);
        };
        const short_steps<T> rules{length_scale<T>(magnitude(guess), wanted.abs_tol).unit(),
                                   limits};
        return detail::quickly_from_guess(logged, guess, detail::made_finite(limits.lower),
                                          detail::made_finite(limits.upper), rules, hand_over);
    } else {
        // Limits that the caller did not give, or that are infinite, have no precision to follow.
        T start = guess;
        for (const T& limit : std::array{limits.lower, limits.upper})
            if (magnitude(limit) < far_end<T>()) start = detail::widened(start, limit);
        function_ref_to<T, F> counted(f);
        return detail::search_on<T>(
            counted, nullptr, start,
            {detail::widened(limits.lower, start), detail::widened(limits.upper, start)}, wanted);
    }
}

} // namespace gensec::detail
