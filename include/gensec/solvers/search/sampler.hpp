// Calls f for a real search, and keeps the samples in order, with what is known between them.
#pragma once

#include <gensec/interpolation/samples.hpp>
#include <gensec/solvers/search/common.hpp>
#include <gensec/verdict/search_findings.hpp>
#include <gensec/vocabulary/starts.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>

namespace gensec::detail {

/// Says how far the search has got with the cell from a sample to the next.
enum class cell_progress : unsigned char {
    open,
    likely_pole, ///< Its sign change is put off until nothing else is left.
    closed       ///< It is explained, though not all the samples in it may have been kept.
};

template <class T> struct search_point : sample<T> {
    /// The cell has been split so often since the search stepped over it.
    std::int16_t depth = 0;
    std::int16_t first_depth = 0; ///< The cell had this depth when the point was sampled.
    cell_progress cell = cell_progress::open;
    bool is_examined = false; ///< The point has been judged as a minimum or as a bound.
};

/// A search ends when it has this many samples, whatever its budget. That is enough for a scan of
/// all of double on both sides, and a dozen features on the way.
inline constexpr std::size_t search_capacity = 384;

template <class T> using search_map = ordered_samples<search_point<T>, search_capacity>;

/// Asks for no point outside the bounds, and for none that it has kept.
template <floating_number T> class sampler : public search_state<T> {
public:
    constexpr sampler(function_ref<T>& f, const T& start, const bounds<T>& given,
                      const options<T>& wanted)
        : search_state<T>(f, start, wanted), guess(start),
          limits(detail::made_finite(given.lower), detail::made_finite(given.upper)),
          lengths(start, limits.lower, limits.upper, wanted.abs_tol),
          findings(start, lengths, this->tol()) {
        if (!(given.lower <= start && start <= given.upper))
            this->finish({finding::bad_argument, this->best()});
    }

    const T guess;
    const bounds<T> limits;
    const length_scale<T> lengths;
    search_findings<T> findings;
    search_map<T> map;
    /// This root waits while the search looks for a nearer one.
    std::optional<verdict<T>> held;

    /// A shallow minimum was still this deep when it had been narrowed down, as one in a sawtooth
    /// is.
    T ripple = T(0);

    [[nodiscard]] constexpr const T& limit(bool upper) const {
        return upper ? limits.upper : limits.lower;
    }

    /// Gives the sample that is so many from the lowest or the highest, or the last one that way.
    [[nodiscard]] constexpr const search_point<T>& outermost(bool upper,
                                                             std::size_t inwards = 0) const {
        const std::size_t last = map.size() - 1;
        return map[upper ? last - smaller(inwards, last) : smaller(inwards, last)];
    }

    /// Gives half the distance from the guess, which cannot overflow.
    [[nodiscard]] constexpr T half_distance_to(const T& x) const {
        return magnitude(half_difference(x, guess));
    }

    /// Gives the length of the search's first moves, which T must resolve.
    [[nodiscard]] constexpr T scale() const {
        return larger(lengths.unit(), this->tol().spacing(guess));
    }

    /// Takes a call that has been made.
    constexpr void keep(const sample<T>& point) {
        search_point<T> kept{point};
        if (const std::size_t i = map.rank(point.x); i > 0 && i < map.size()) {
            // A zero shows that the cell was put off wrongly.
            if (is_zero(point.fx) && map[i - 1].cell == cell_progress::likely_pole)
                map[i - 1].cell = cell_progress::open;
            kept.cell = map[i - 1].cell;
            kept.depth = kept.first_depth = ++map[i - 1].depth;
        }

        map.insert(kept);
    }

    /// Gives f at x, which is called only if x is new. The value is NaN if f may not be called.
    constexpr sample<T> visit(const T& x) {
        if (const sample<T>* known = map.find(x)) return *known;
        if (!(limits.lower <= x && x <= limits.upper) || map.is_full())
            return {x, not_a_number<T>()};
        const sample<T> point = this->call(x);
        if (!this->done()) keep(point);
        return point;
    }

    /// Visits x, and says whether that added a sample.
    constexpr bool add(const T& x) {
        const std::size_t before = map.size();
        visit(x);
        return map.size() > before;
    }

    /// Gives f at x to a judge. The sample may show a sign change, but is not taken for a local
    /// minimum.
    constexpr T operator()(const T& x) {
        if (map.is_full()) return glance(x);
        if (add(x)) map[map.rank(x)].is_examined = true;
        return visit(x).fx;
    }

    /// Gives f at x to a judge whose samples are not worth their room.
    constexpr T glance(const T& x) {
        if (const sample<T>* known = map.find(x)) return known->fx;
        return limits.lower <= x && x <= limits.upper ? this->call(x).fx : not_a_number<T>();
    }

    /// Gives the limit on the side of x where `towards` lies, or the further one if that is x
    /// itself.
    [[nodiscard]] constexpr T limit_past(const T& x, const T& towards) const {
        return towards == x ? detail::further_end(x, limits) : limit(x < towards);
    }

    /// Samples at x inside cell i; or closes the cell, if it has no inside.
    constexpr void split(std::size_t i, const T& x) {
        if (strictly_between(x, map[i].x, map[i + 1].x)) visit(x);
        else map[i].cell = cell_progress::closed;
    }

    constexpr void mark_cells(const T& lower, const T& upper, cell_progress status) {
        for (std::size_t i = map.rank(lower); i < map.size() && map[i].x < upper; ++i)
            map[i].cell = status;
    }

    /// A root is held until the search has seen that no nearer one is likely. Anything else is kept
    /// in case no root is found.
    constexpr void note(const verdict<T>& found) {
        if (found.found == finding::jump &&
            !findings.trusts_jump_at(found.place.x, is_level_up_to(found.place.x)))
            return;
        if (found.found != finding::root) findings.note(found);
        else if (!held || half_distance_to(found.place.x) < half_distance_to(held->place.x))
            held = found;
    }

private:
    [[nodiscard]] constexpr bool is_level_up_to(const T& x) const {
        for (const sample<T>& point : map)
            if (strictly_between(point.x, guess, x) && point.fx != map.find(guess)->fx)
                return false;
        return true;
    }
};

} // namespace gensec::detail
