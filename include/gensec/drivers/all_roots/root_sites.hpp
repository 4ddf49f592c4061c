// Where a finished grid shows that a root may lie, without any further call of f.
#pragma once

#include <gensec/drivers/all_roots/cells.hpp>
#include <gensec/numbers/distances.hpp>
#include <gensec/verdict/tolerance.hpp>

#include <cstddef>
#include <vector>

namespace gensec::detail {

/// A site is a zero, the sample before a sign change, or the bottom of a dip.
template <floating_number T> class root_sites {
public:
    root_sites(const grid<T>& points, const tolerance<T>& tol) : points_(points), tol_(tol) {}

    [[nodiscard]] bool crosses(std::size_t i) const {
        return i < last() && points_[i].state != cell_state::pole &&
               changes_sign(points_[i].fx, points_[i + 1].fx);
    }

    /// The sites, ascending, in patches. Within a patch f never rises clear of its own noise, so it
    /// holds one root at most, and only its few best sites are kept, the best first.
    [[nodiscard]] std::vector<std::vector<std::size_t>> patches() const {
        constexpr int clear = 1024; // a measure of noise may be far below its full height
        std::vector<std::vector<std::size_t>> patches;
        T peak = T(0); // since the last site
        T noise = T(0);
        T noise_here = T(0); // a cell too narrow to measure has that of the one before
        int blanks = 0;      // a lone NaN, as of 0/0, does not end a patch
        for (std::size_t i = 0; i < points_.size(); ++i) {
            if (is_nan(points_[i].fx)) ++blanks;
            else peak = larger(peak, size_at(i));
            if (points_[i].state != cell_state::finest) noise_here = points_[i].noise;
            noise = larger(noise, noise_here);
            if (!is_zero(points_[i].fx) && !crosses(i) && !may_touch(i)) continue;
            if (patches.empty() || blanks > 1 || peak > noise * T(clear)) {
                patches.emplace_back();
                noise = noise_here;
            }
            rank_among(patches.back(), i);
            peak = T(0);
            blanks = 0;
        }
        return patches;
    }

private:
    [[nodiscard]] std::size_t last() const { return points_.size() - 1; }
    [[nodiscard]] T size_at(std::size_t i) const { return magnitude(points_[i].fx); }
    /// The best site is f(0) = 0, then a sign change, which noise hides least, then the lowest.
    [[nodiscard]] bool outranks(std::size_t i, std::size_t earlier) const {
        if (is_zero(points_[i].x) && is_zero(points_[i].fx)) return true;
        if (is_zero(points_[earlier].x) && is_zero(points_[earlier].fx)) return false;
        return !crosses(earlier) && (crosses(i) || size_at(i) < size_at(earlier));
    }

    /// A run of zeros is one site.
    void rank_among(std::vector<std::size_t>& sites, std::size_t i) const {
        constexpr std::size_t most_sites = 4; // each may cost a whole solve
        if (!sites.empty() && is_zero(points_[i].fx) && is_zero(points_[i - 1].fx) &&
            !is_zero(points_[i].x))
            return;
        auto place = sites.begin();
        while (place != sites.end() && !outranks(i, *place)) ++place;
        sites.insert(place, i);
        if (sites.size() > most_sites) sites.pop_back();
    }

    /// Whether |f| is least here, with no sign change beside it. NaN and bounds count as larger.
    [[nodiscard]] bool dips(std::size_t i) const {
        const bool from_left = i == 0 || (!(size_at(i - 1) <= size_at(i)) && !crosses(i - 1));
        const bool from_right = i == last() || (!(size_at(i + 1) < size_at(i)) && !crosses(i));
        return from_left && from_right && is_finite(points_[i].fx);
    }

    /// Whether the grid gave up on the cell, or followed f into it down to a third of the digits.
    [[nodiscard]] bool is_fine(std::size_t i) const {
        const cell_state state = points_[i].state;
        return state == cell_state::finest || state == cell_state::noisy ||
               half_difference(points_[i + 1].x, points_[i].x) <=
                   magnitude(points_[i].x) * tol_.root_of_epsilon(3);
    }

    [[nodiscard]] bool may_touch(std::size_t i) const {
        return dips(i) && (i == 0 || i == last() || is_fine(i - 1) || is_fine(i) ||
                           tol_.accepts_residual(size_at(i)));
    }

    const grid<T>& points_;
    const tolerance<T>& tol_;
};

} // namespace gensec::detail
