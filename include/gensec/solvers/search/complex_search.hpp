// Finds a complex root from a guess, by one descent after another.
//
// The |f| of an analytic f has no local minimum but at a root. So a descent can only be lost to a
// plateau, to a tail or to a cut, and what is left to choose is where the next one starts.
#pragma once

#include <gensec/interpolation/nearest_factor.hpp>
#include <gensec/solvers/search/complex_descent.hpp>

#include <optional>

namespace gensec::detail {

template <complex_number T> class complex_searcher {
    using real = real_t<T>;

public:
    constexpr complex_searcher(function_ref<T>& f, const T& guess, const options<T>& wanted)
        : state_(f, guess, wanted), lengths_(magnitude(guess), wanted.abs_tol), guess_(guess) {}

    constexpr result<T> run() {
        // A tail that has fallen by so many bits is followed no further, until nothing is found
        // behind it.
        constexpr int tail_bits = 100;
        const sample<T> start = state_.call(guess_);
        const real height = is_finite(start.fx) ? magnitude(start.fx) : real(0);
        floor_ = scaled(height, -tail_bits);
        descend(start, first_heading(), floor_, true);

        const bool has_met_tail = magnitude(state_.best().fx) < height / real(collapse);
        if (has_met_tail) look_from_circles();
        if (const sample<T> lowest = state_.best(); magnitude(lowest.fx) < floor_ && may_restart())
            descend(lowest, (lowest.x - guess_) / T(4), real(0));
        spiral_outwards();
        spiral_inwards();

        const sample<T>& best = state_.best();
        state_.finish({is_finite(best.fx) ? finding::no_evidence : finding::undefined, best});
        return state_.result_of(state_.outcome());
    }

private:
    /// This turn is no rational share of a circle, so it leaves the real axis and never repeats.
    static constexpr T turned(const T& z) {
        return z * T(fraction<real>(3, 5), fraction<real>(4, 5));
    }

    /// It turns with the guess, so that a mirrored equation gets the mirrored search.
    [[nodiscard]] constexpr T first_heading() const {
        return turned(is_zero(guess_) ? T(lengths_.unit())
                                      : detail::step_towards(T(0), guess_, lengths_.unit()));
    }

    /// A quarter of the default budget is left for the last descent, so that a search that finds
    /// no root ends as `stalled`.
    [[nodiscard]] constexpr bool may_restart() const {
        return !state_.done() && state_.calls() < detail::open_budget(state_.tol()) / 4 * 3;
    }

    /// Descends from a sample, and again from wherever that has leapt over a root.
    constexpr void descend(sample<T> start, T heading, const real& floor, bool is_given = false) {
        constexpr int most_leaps = 3;
        for (int leaps = 1;; ++leaps) {
            const std::optional<T> next = complex_descent<T>(state_, lengths_, heading, floor)
                                              .run(start, is_given && leaps == 1);
            if (!next || !is_finite(*next) || leaps == most_leaps) return;
            heading = (start.x - *next) / T(8);
            start = state_.call(*next);
        }
    }

    constexpr void restart(const T& start, const T& heading) {
        if (is_finite(start) && may_restart()) descend(state_.call(start), heading, floor_);
    }

    /// A tail leads away from the root that it hides, but a small circle shows that root. Each
    /// circle is drawn where the last one pointed, or beside the guess if that saw only a pole.
    constexpr void look_from_circles() {
        constexpr int most_circles = 8;
        // A blur of several factors has an order between these, and is only followed.
        const real root_order = fraction<real>(1, 8);
        const real pole_order = fraction<real>(-1, 2);
        const auto f = [&](const T& z) { return state_.call(z).fx; };
        T aside = first_heading();
        T centre = guess_;
        T way = aside; // A circle has a quarter of this for its radius.
        for (int circles = 0; circles < most_circles && may_restart(); ++circles) {
            const std::optional<factor<T>> seen =
                detail::factor_nearest_to_circle(f, centre, T(way / T(4)));
            if (!seen || seen->order < pole_order) {
                way = aside = turned(turned(aside));
                centre = guess_ + aside / T(2);
                continue;
            }
            way = seen->place - centre;
            if (seen->order > root_order) restart(seen->place, way / T(4));
            centre = seen->place;
        }
    }

    /// Restarts on a widening spiral around the guess.
    constexpr void spiral_outwards() {
        constexpr int most_restarts = 10; // The last is 2^64 times as far out as the first.
        T heading = first_heading();
        for (int restarts = 0; restarts < most_restarts; ++restarts) {
            heading = turned(turned(heading)) *
                      T(power_of_two<real>(restarts < 3 ? restarts : 1 << (restarts / 2)));
            restart(guess_ + heading, heading);
        }
    }

    /// Restarts on a narrowing spiral around the best point, unless that is far down a tail.
    constexpr void spiral_inwards() {
        constexpr int most_restarts = 4; // The last is 1/16 of a unit from that point.
        constexpr int nearby = 4;        // This is in units.
        T heading = first_heading();
        for (int restarts = 0; restarts < most_restarts &&
                               gap(state_.best().x, guess_) / real(nearby) < lengths_.unit();
             ++restarts) {
            heading = turned(turned(heading)) / T(2);
            restart(state_.best().x + heading, heading);
        }
    }

    search_state<T> state_;
    length_scale<real> lengths_;
    T guess_;
    real floor_ = real(0);
};

template <complex_number T>
constexpr result<T> complex_search(function_ref<T>& f, const T& guess, const options<T>& wanted) {
    return complex_searcher<T>(f, guess, wanted).run();
}

} // namespace gensec::detail
