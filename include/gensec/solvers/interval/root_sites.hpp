// Finds where in a finished grid a root may be, and which of those places are one root.
#pragma once

#include <gensec/solvers/interval/noise_meter.hpp>
#include <gensec/vocabulary/scans.hpp>

#include <cstddef>
#include <vector>

namespace gensec::detail {

/// Names the samples from `first` up to but not including `end`. The rest of the grid only lends
/// them neighbours.
template <floating_number T> struct grid_part {
    std::size_t first;
    std::size_t end;
    T typical; ///< This is a typical |f| on the first grid.
};

/// A patch is a stretch in which f never rises clear of its own noise, so it holds one root at
/// most.
struct patch {
    std::size_t first; ///< These are its first site and its last.
    std::size_t last;
    std::vector<std::size_t> sites; ///< These are its few best, the best first.
};

/// Finds the sites where a root may be. A site is a zero, the sample before a sign change, or the
/// bottom of a local minimum.
template <floating_number T> class root_sites {
public:
    root_sites(const grid<T>& points, const tolerance<T>& tol) : points_(points), tol_(tol) {}

    [[nodiscard]] bool crosses(std::size_t i) const {
        return i < last() && points_[i].state != cell_state::pole &&
               (is_finite(points_[i].fx) || is_finite(points_[i + 1].fx)) &&
               changes_sign(points_[i].fx, points_[i + 1].fx);
    }

    /// Gives the sites in ascending patches.
    [[nodiscard]] std::vector<patch> patches(const grid_part<T>& part) const {
        std::vector<patch> patches;
        bool is_apart = true;
        const T faint = detail::faint_size(part.typical, tol_);
        std::size_t smooth_cells = 0;
        T peak = T(0); // This is the largest |f| since the last site.
        T noise = T(0);
        T noise_here = T(0); // A cell too narrow to measure has the noise of the one before.

        int nans = 0; // A lone NaN, as of 0/0, does not end a patch.
        for (std::size_t i = part.first; i < part.end; ++i) {
            if (is_nan(points_[i].fx)) ++nans;
            else peak = larger(peak, size_at(i));

            if (points_[i].state != cell_state::finest) noise_here = points_[i].noise;
            noise = larger(noise, noise_here);
            smooth_cells = detail::is_smooth(points_[i], faint) ? smooth_cells + 1 : 0;
            is_apart = is_apart || smooth_cells > most_smooth_cells_in_noise;
            if (!is_zero(points_[i].fx) && !crosses(i) && !may_touch(i)) continue;

            if (is_apart || nans > 1 || peak > noise * T(noise_clearance)) {
                patches.push_back({i, i, {}});
                noise = noise_here;
            }
            patches.back().last = i;
            rank_among(patches.back().sites, i);
            peak = T(0);
            nans = 0;
            smooth_cells = 0;
            is_apart = false;
        }
        return patches;
    }

    /// Says how f passes a patch, by its signs on either side.
    [[nodiscard]] crossing crossing_at(const patch& sites) const {
        const auto sign_at = [&](std::size_t i) {
            return i > last() || !is_signed(points_[i]) ? 0 : is_negative(points_[i].fx) ? -1 : 1;
        };
        std::size_t after = sites.last + 1;
        while (after < last() && is_zero(points_[after].fx)) ++after;
        const int rise =
            sign_at(after) - sign_at(crosses(sites.first) ? sites.first : sites.first - 1);
        return rise > 0 ? crossing::rising : rise < 0 ? crossing::falling : crossing::touching;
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

    /// Adds site i to a patch, in order of rank. A run of zeros is one site.
    void rank_among(std::vector<std::size_t>& sites, std::size_t i) const {
        constexpr std::size_t most_sites = 4; // Each may cost a whole solve.
        if (!sites.empty() && is_zero(points_[i].fx) && is_zero(points_[i - 1].fx) &&
            !is_zero(points_[i].x))
            return;
        auto place = sites.begin();
        while (place != sites.end() && !outranks(i, *place)) ++place;
        sites.insert(place, i);
        if (sites.size() > most_sites) sites.pop_back();
    }

    /// Says whether |f| is least here, with no sign change beside it. NaN and the bounds count as
    /// larger. Equal values count as one, since they may be only a step of rounding on a wall.
    [[nodiscard]] bool is_local_minimum(std::size_t i) const {
        const bool from_left = i == 0 || (!(size_at(i - 1) <= size_at(i)) && !crosses(i - 1));
        if (!from_left || !is_finite(points_[i].fx)) return false;
        while (i < last() && points_[i + 1].fx == points_[i].fx) ++i;
        return i == last() || (!(size_at(i + 1) < size_at(i)) && !crosses(i));
    }

    /// Says whether the grid gave up on the cell, or followed f into it down to a third of the
    /// digits.
    [[nodiscard]] bool is_fine(std::size_t i) const {
        const cell_state state = points_[i].state;
        return state == cell_state::finest || state == cell_state::noisy ||
               half_difference(points_[i + 1].x, points_[i].x) <=
                   magnitude(points_[i].x) * tol_.root_of_epsilon(3);
    }

    [[nodiscard]] bool may_touch(std::size_t i) const {
        return is_local_minimum(i) && (i == 0 || i == last() || is_fine(i - 1) || is_fine(i));
    }

    const grid<T>& points_;
    const tolerance<T>& tol_;
};

} // namespace gensec::detail
